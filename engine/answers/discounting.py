"""One discount factor at one rate."""

import math
from dataclasses import dataclass
from datetime import date

from engine.curves.compounding import Compounding, discount_factor
from engine.curves.daycount import DayCount
from engine.curves.months import add_tenor
from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.limits import MAX_YEARS
from engine.questions.rates import DiscountQuestion


@dataclass(frozen=True)
class Discounted:
    """A factor, and the same rate in each compounding. `dates` are set where the years were counted between days."""

    years: float
    daycount: DayCount
    dates: tuple[date, date] | None
    comp: Compounding
    factor: float
    same_rates: dict[Compounding, float]
    present_value: float | None  # of the amount, if it is paid at the end
    future_value: float | None  # of the amount or of 1, if it is paid today


def _count_years(question: DiscountQuestion, daycount: DayCount, today: date) -> tuple[float, tuple[date, date] | None]:
    """Return the years to discount over, and the two days if a calendar was needed to count them."""
    end = question.years
    if isinstance(end, Tenor) and not question.start:
        if daycount is DayCount.ACT_360 and not end.months:
            return end.days / 360, None
        if daycount is DayCount.ACT_365:
            return end.years, None
    first = question.start or today
    last = add_tenor(first, end) if isinstance(end, Tenor) else end
    if last < first:
        raise InputError(f"The date `{last}` is before the start, {first}.")
    years = daycount.year_fraction(first, last)
    if years > MAX_YEARS * 366 / 360:
        raise InputError(f"The date `{last}` is past the limit of {MAX_YEARS} years.")
    return years, (first, last)


def discount_once(question: DiscountQuestion, today: date) -> Discounted:
    """Return the discount factor, and what the amount is worth at the other end."""
    daycount = question.daycount or DayCount.ACT_365
    comp = question.comp or Compounding.ANNUAL
    years, dates = _count_years(question, daycount, today)
    factor = discount_factor(question.rate, years, comp)
    continuous = comp.to_continuous(question.rate, years)
    same_rates = {other: float(other.from_continuous(continuous, years)) for other in Compounding}
    same_rates[comp] = question.rate
    if not all(map(math.isfinite, same_rates.values())):
        raise InputError(f"The rate `{question.rate * 100:.10g}%` overflows in another compounding over that time.")
    present_value = future_value = None
    if question.value == "future":
        future_value = (1.0 if question.amount is None else question.amount) / factor
    elif question.amount is not None:
        present_value = question.amount * factor
    return Discounted(years, daycount, dates, comp, factor, same_rates, present_value, future_value)

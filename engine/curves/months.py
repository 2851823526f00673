"""Month arithmetic, for single dates and for arrays of them."""

from calendar import monthrange
from datetime import date, timedelta

import numpy as np

from engine.arrays import Days, Ints
from engine.curves.tenor import Tenor

# The calendar repeats every 400 years. Looking a day up in one cycle is far quicker than numpy's change of units.
_CYCLE_MONTHS, _CYCLE_DAYS = 4_800, 146_097
_FIRST_DAYS = np.arange(_CYCLE_MONTHS + 1).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
_MONTH_OF_DAY = np.repeat(np.arange(_CYCLE_MONTHS, dtype=np.int16), np.diff(_FIRST_DAYS))


def is_month_end(day: date) -> bool:
    return day.day == monthrange(day.year, day.month)[1]


def add_months(day: date, months: int, *, to_month_end: bool = False) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = monthrange(year, month + 1)[1]
    return date(year, month + 1, last if to_month_end else min(day.day, last))


def add_tenor(day: date, tenor: Tenor) -> date:
    """With no calendar. A part of a month counts as its share of 30 days."""
    whole = int(tenor.months + 1e-9)
    return add_months(day, whole) + timedelta(round(tenor.days + (tenor.months - whole) * 30))


def days_in_year_after(day: date) -> int:
    """366 if the twelve months after `day` hold a 29 February."""
    end = add_months(day, 12, to_month_end=is_month_end(day))
    return (end - day).days


def add_days(days: Days, counts: Ints) -> Days:
    moved: Days = days + counts.astype("timedelta64[D]")
    return moved


def month_numbers(days: Days) -> Ints:
    """Months since January 1970."""
    cycles = days.view(np.int64) // _CYCLE_DAYS
    numbers: Ints = cycles * _CYCLE_MONTHS + _MONTH_OF_DAY[days.view(np.int64) - cycles * _CYCLE_DAYS]
    return numbers


def _first_days(months: Ints) -> Ints:
    cycles = months // _CYCLE_MONTHS
    firsts: Ints = cycles * _CYCLE_DAYS + _FIRST_DAYS[months - cycles * _CYCLE_MONTHS]
    return firsts


def month_ends(days: Days) -> Days:
    return (_first_days(month_numbers(days) + 1) - 1).view("datetime64[D]")


def shift_months(days: Days, months: Ints) -> Days:
    """The same day of the month, or the month's last day if it is shorter."""
    month = month_numbers(days)
    same_day = _first_days(month + months) + days.view(np.int64) - _first_days(month)
    shifted: Days = np.minimum(same_day, _first_days(month + months + 1) - 1).view("datetime64[D]")
    return shifted

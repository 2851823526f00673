"""What is known of the floating periods that have begun."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import Floats
from engine.curves.timeline import years_between
from engine.errors import InputError
from engine.markets.calendars import Calendar
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.curves import MarketCurve
from engine.swaps.swap import Leg, day_at

# The newest fixing is one business day old, and SONIA's two.
_LONGEST_GAP = 2


class MissingFixingsError(InputError):
    pass


@dataclass(frozen=True)
class Known:
    """For each floating period: what 1 has grown to by `until`, from where the curve takes over, and by today."""

    growth: Floats
    until: Floats
    accrued_growth: Floats
    filled: tuple[date, ...] = ()  # days that have no fixing yet, taken at the curve's first quote


def first_fixing_needed(leg: Leg, curve: MarketCurve) -> date | None:
    return day_at(curve, leg.start[0]) if leg.start[0] < 0 else None


def _with_gap_filled(
    fixings: Mapping[date, float], first: date, last: date, today: date, stand_in: float, calendar: Calendar
) -> tuple[dict[date, float], list[date]]:
    days = np.arange(np.datetime64(first), np.datetime64(last))
    days = days[calendar.roll(days, "following") == days].tolist()
    newest, filled = max(fixings, default=date.min), []
    for day in (day for day in days if day not in fixings):
        if day < newest and (earlier := max((known for known in fixings if known < day), default=None)):
            if calendar.advance(earlier, 2) >= day and calendar.advance(day, 1) in fixings:
                continue  # a day of mourning or a storm, on which none was published
        elif day >= calendar.advance(today, -_LONGEST_GAP):
            filled.append(day)
            continue
        raise MissingFixingsError(
            f"The running period needs the fixings since {first}, and that of {day} is missing. "
            "Give the rate compounded so far as `fixing`."
        )
    return {day: fixings.get(day, stand_in) for day in days if day in fixings or day in filled}, filled


def growth_between(fixings: Mapping[date, float], first: date, last: date, market: str) -> float:
    """What 1 has grown to. The newest fixing stands in for those that are not out yet."""
    terms = CURVE_MARKETS[market]
    if not (fixings and terms.calendar):
        raise MissingFixingsError(f"The fixings since {first} are needed.")
    rates, _ = _with_gap_filled(fixings, first, last, last, fixings[max(fixings)], terms.calendar)
    nights = np.diff([first.toordinal(), *(day.toordinal() for day in (*rates, last) if day > min(rates))])
    return float(np.prod(1 + np.array([*rates.values()]) * nights / terms.floating_daycount.year_days))


def _overnight(leg: Leg, curve: MarketCurve, fixings: Mapping[date, float], known: Known) -> Known:
    market = curve.timeline.market
    assert market.calendar
    last = min(curve.date, day_at(curve, leg.end[-1]))
    rates, filled = _with_gap_filled(
        fixings, day_at(curve, leg.start[0]), last, curve.date, curve.first_rate, market.calendar
    )
    for at in np.flatnonzero(leg.start < 0):
        start, end = day_at(curve, leg.start[at]), day_at(curve, leg.end[at])
        # Over a weekend, the last fixing runs on past the curve's date.
        until = min(end, market.calendar.advance(curve.date, 0))
        days = [day for day in rates if start <= day < until]
        own = np.array([rates[day] for day in days]) / market.floating_daycount.year_days
        for result, stop in ((known.growth, until), (known.accrued_growth, min(until, curve.date))):
            result[at] = np.prod(1 + own * np.diff([day.toordinal() for day in (*days, stop)]))
        known.until[at] = years_between(curve.date, until)
    return Known(known.growth, known.until, known.accrued_growth, tuple(filled))


def known_so_far(leg: Leg, curve: MarketCurve, fixings: Mapping[date, float] | float | None) -> Known:
    """One rate is the running period's Euribor, or its overnight rate compounded so far."""
    known = Known(np.ones(len(leg.start)), leg.start.copy(), np.ones(len(leg.start)))
    market, has_begun = curve.timeline.market, leg.start < 0
    if isinstance(fixings, int | float):
        daily = fixings * 365 / market.floating_daycount.year_days
        if market.index_per_year and not has_begun.any():
            has_begun[0] = day_at(curve, leg.start[0]) <= curve.timeline.spot_date  # it is fixed two days ahead
        today = leg.start.clip(np.minimum(leg.end, 0))
        until = leg.end if market.index_per_year else today
        known.until[has_begun] = until[has_begun]
        known.growth[has_begun] += daily * (until - leg.start)[has_begun]
        known.accrued_growth[has_begun] += daily * (today - leg.start)[has_begun]
        return known
    if not has_begun.any():
        return known
    if market.index_per_year:
        start = day_at(curve, leg.start[0])
        raise MissingFixingsError(f"Euribor's fixings are not free. Give that of the period from {start} as `fixing`.")
    return _overnight(leg, curve, fixings or {}, known)

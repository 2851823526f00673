"""A swap's terms, and its periods on a market's calendar."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.compounding import Compounding
from engine.curves.curve import coupons_per_year
from engine.curves.daycount import DayCount
from engine.curves.swaps import Swaps
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.limits import MAX_AMOUNT, MAX_YEARS
from engine.markets.curves import MarketCurve
from engine.markets.timeline import MarketTimeline

Side = Literal["pay", "receive"]
_LONGEST_LAG = 10


@dataclass(frozen=True)
class Swap:
    """Fixed against its curve's index. `side` is what is done with the fixed leg, and rates are decimals.

    `notional` is one amount, or one for each fixed period: all of them, or those still to be paid. With no
    `fixed_rate` it is struck at par, and with no `start` it starts at spot. `frequency` and `daycount` are the fixed
    leg's; an overnight leg follows that frequency. `spread` is on the floating leg, and `lag` is in business days.
    """

    side: Side
    notional: float | Sequence[float]
    maturity: Tenor | str | date
    fixed_rate: float | None = None
    start: Tenor | str | date | None = None
    frequency: Compounding | str | None = None
    daycount: DayCount | str | None = None
    spread: float = 0.0
    lag: int | None = None


@dataclass(frozen=True)
class Leg:
    """The periods that are still to be paid. Times are years from the curve's date, and may lie before it."""

    start: Floats
    end: Floats
    pay: Floats
    accrual: Floats
    notional: Floats


@dataclass(frozen=True)
class Schedule:
    fixed: Leg
    floating: Leg
    start: date
    maturity: date
    frequency: Compounding
    daycount: DayCount
    lag: int


def day_at(curve: MarketCurve, years: float) -> date:
    return curve.date + timedelta(round(years * 365))


def _notionals(swap: Swap, fixed: Swaps) -> Floats:
    amounts, total, live = np.atleast_1d(floats(swap.notional)), len(fixed.pay), int((fixed.pay > 0).sum())
    if not (amounts.size and amounts.min() >= 0 and 0 < amounts.max() <= MAX_AMOUNT):
        raise InputError("A notional must be above zero. The side says who pays.")
    if len(amounts) not in (1, total, live):
        still = f", or the {live} still to be paid" if live < total else ""
        raise InputError(f"There are {len(amounts)} notionals. Give one for each of the {total} fixed periods{still}.")
    return np.concatenate((np.full(total - len(amounts), amounts[0]), amounts))


def _live(periods: Swaps, notional: Floats) -> Leg:
    unpaid = periods.pay > 0
    return Leg(*(column[unpaid] for column in (periods.start, periods.end, periods.pay, periods.accrual, notional)))


def schedule_of(swap: Swap, curve: MarketCurve) -> Schedule:
    market = curve.timeline.market
    if not market.calendar:
        raise InputError(f"A swap needs a swap curve, and this one is {market.title}.")
    if swap.side not in ("pay", "receive"):
        raise InputError("A swap's side is `pay` or `receive`.")
    if not 0 <= (lag := market.payment_lag if swap.lag is None else swap.lag) <= _LONGEST_LAG:
        raise InputError(f"The payment lag must be from 0 to {_LONGEST_LAG} business days.")
    layout = MarketTimeline(replace(market, payment_lag=lag), curve.date).lay_out([Span.of(swap.maturity, swap.start)])
    (start,), (end,) = layout.bounds
    if not start < end < start + MAX_YEARS:
        raise InputError(f"A swap must end after it starts, and within {MAX_YEARS} years.")
    frequency, daycount = Compounding(swap.frequency or market.coupons), DayCount(swap.daycount or market.daycount)
    floating = fixed = layout.periods(coupons_per_year(frequency), daycount)
    if market.index_per_year or daycount is not market.floating_daycount:
        floating = layout.periods(market.index_per_year or coupons_per_year(frequency), market.floating_daycount)
    first, last = day_at(curve, fixed.start[0]), day_at(curve, fixed.end[-1])
    if fixed.pay[-1] <= 0:
        raise InputError(f"That swap matured on {last}, by the curve's date, {curve.date}.")
    if fixed.end[-1] > curve.nodes[-1] + 0.02:
        raise InputError(f"The swap runs to {last}, past the curve's last quote, {curve.tenors[-1]}.")
    notionals = _notionals(swap, fixed)
    of_floating = notionals[np.searchsorted(fixed.start, floating.start, side="right") - 1]
    return Schedule(_live(fixed, notionals), _live(floating, of_floating), first, last, frequency, daycount, lag)

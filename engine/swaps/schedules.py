"""The periods of many swaps at once, on a market's calendar."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.arrays import Days, Floats, floats
from engine.curves.compounding import Compounding
from engine.curves.curve import coupons_per_year
from engine.curves.daycount import DayCount
from engine.curves.months import add_months, imm_date
from engine.curves.swaps import Swaps
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.limits import MAX_AMOUNT, MAX_YEARS
from engine.markets.conventions import CurveMarket
from engine.markets.curves import MarketCurve
from engine.markets.timeline import MarketLayout, MarketTimeline
from engine.swaps.swap import Leg, Rolls, Schedule, Swap, day_at

_LONGEST_LAG, _DAYS_OF_PLAY = 10, 0.02
_FEWEST_DAYS = 7  # of a period before the first IMM date


class Terms(NamedTuple):
    """What swaps must share to be laid out together."""

    frequency: Compounding
    daycount: DayCount
    lag: int
    rolls: Rolls


@dataclass(frozen=True)
class Schedules:
    """A swap with a fault has no periods."""

    fixed: Leg
    floating: Leg
    starts: Floats
    ends: Floats
    terms: dict[int, Terms]
    faults: dict[int, str]

    def without(self, faults: dict[int, str]) -> "Schedules":
        fixed, floating = (leg.where(~np.isin(leg.owner, list(faults))) for leg in (self.fixed, self.floating))
        return replace(self, fixed=fixed, floating=floating, faults=faults | self.faults) if faults else self

    def of_only(self, curve: MarketCurve) -> Schedule:
        if self.faults:
            raise InputError(self.faults[0])
        return Schedule(
            self.fixed, self.floating, day_at(curve, self.starts[0]), day_at(curve, self.ends[0]), *self.terms[0][:3]
        )


@lru_cache(maxsize=256)
def _shared_terms(frequency: str, daycount: str, lag: int, rolls: Rolls) -> Terms:
    coupons_per_year(Compounding(frequency))
    return Terms(Compounding(frequency), DayCount(daycount), lag, rolls)


def _terms(swap: Swap, market: CurveMarket) -> Terms:
    if swap.side not in ("pay", "receive"):
        raise InputError("A swap's side is `pay` or `receive`.")
    lag = market.payment_lag if swap.lag is None else swap.lag
    if not (0 <= lag <= _LONGEST_LAG and 0 <= swap.lookback <= _LONGEST_LAG):
        raise InputError(f"A payment lag or a lookback must be from 0 to {_LONGEST_LAG} business days.")
    if swap.lookback and market.index_per_year:
        raise InputError("A lookback is for an overnight index, and this curve is Euribor's.")
    size = swap.notional
    least, most = (size, size) if isinstance(size, float | int) else (min(size, default=0), max(size, default=0))
    if not (least >= 0 and 0 < most <= MAX_AMOUNT):
        raise InputError("A notional must be above zero. The side says who pays.")
    return _shared_terms(swap.frequency or market.coupons, swap.daycount or market.daycount, lag, swap.rolls)


def _period_ends(first: date, last: date, step: int, rolls: Rolls, on_month_ends: bool) -> list[date]:
    """Unadjusted."""
    steps = range(step, (last.year - first.year + 2) * 12, step)
    if rolls == "imm":
        months = (add_months(last, -back) for back in (0, *steps))
        return [day for month in months if ((day := imm_date(month.year, month.month)) - first).days >= _FEWEST_DAYS][
            ::-1
        ] or [last]
    anchor, way = (first, 1) if rolls.endswith("last") else (last, -1)
    rolled = [add_months(anchor, way * count, to_month_end=on_month_ends) for count in steps]
    inside = [day for day in rolled if (day - first).days > 3 and (last - day).days > 3]
    has_stub = abs((rolled[len(inside)] - (last if way > 0 else first)).days) > 3
    return [*sorted(inside[:-1] if rolls.startswith("long") and has_stub else inside), last]


def _odd_periods(layout: MarketLayout, per_year: int, daycount: DayCount, rolls: Rolls) -> Swaps:
    timeline, calendar = layout.timeline, layout.timeline.market.calendar
    assert calendar
    each = zip(layout.starts.tolist(), layout.ends.tolist(), layout.on_month_ends.tolist(), strict=True)
    dates = [_period_ends(first, last, 12 // per_year, rolls, on_ends) for first, last, on_ends in each]
    owner = np.repeat(np.arange(len(dates)), list(map(len, dates)))
    end: Days = timeline.adjust(np.array([day for own in dates for day in own], "datetime64[D]"))
    start = np.where(np.diff(owner, prepend=-1), layout.starts[owner], np.roll(end, 1))
    pay = calendar.roll(end, "following", timeline.market.payment_lag)
    accrual = daycount.days_between(start, end) / daycount.year_days
    return Swaps(len(dates), owner, timeline.years(start), timeline.years(end), timeline.years(pay), accrual)


def _legs(layout: MarketLayout, terms: Terms) -> tuple[Swaps, Swaps]:
    market, per_year = layout.timeline.market, coupons_per_year(terms.frequency)

    def periods(count: int, daycount: DayCount) -> Swaps:
        return (
            layout.periods(count, daycount)
            if terms.rolls == "short-first"
            else _odd_periods(layout, count, daycount, terms.rolls)
        )

    fixed = periods(per_year, terms.daycount)
    is_shared = not market.index_per_year and terms.daycount is market.floating_daycount
    return fixed, fixed if is_shared else periods(market.index_per_year or per_year, market.floating_daycount)


def _notionals(swap: Swap, starts: Floats, unpaid: int) -> Floats:
    amounts, total = np.atleast_1d(floats(swap.notional)), len(starts)
    if swap.reduction:
        amount, every = swap.reduction
        left = amounts[0] - amount * np.floor((starts - starts[0] + _DAYS_OF_PLAY) / Tenor.of(every).years)
        if len(amounts) > 1 or left[-1] < -1e-9 * amounts[0]:
            raise InputError(
                f"Falling by {amount:,.0f} every {Tenor.of(every)}, the notional runs out before the swap ends."
            )
        return floats(np.maximum(left, 0))
    if len(amounts) not in (1, total, unpaid):
        still = f", or the {unpaid} still to be paid" if unpaid < total else ""
        raise InputError(f"There are {len(amounts)} notionals. Give one for each of the {total} fixed periods{still}.")
    return np.concatenate((np.full(total - len(amounts), amounts[0]), amounts))


def _sized(
    swaps: Sequence[Swap], places: list[int], fixed: Swaps, floating: Swaps, faults: dict[int, str]
) -> list[Leg]:
    level = floats([own if isinstance(own := swaps[at].notional, int | float) else 0 for at in places])
    of_fixed, of_floating = level[fixed.owner], level[floating.owner]
    for own, at in ((own, at) for own, at in enumerate(places) if swaps[at].reduction or not level[own]):
        mine, theirs = fixed.owner == own, floating.owner == own
        try:
            of_fixed[mine] = _notionals(swaps[at], fixed.start[mine], int((fixed.pay[mine] > 0).sum()))
        except InputError as error:
            faults[at] = str(error)
        of_floating[theirs] = of_fixed[mine][np.searchsorted(fixed.start[mine], floating.start[theirs], "right") - 1]
    legs = (fixed, of_fixed), (floating, of_floating)
    return [
        Leg(leg.start, leg.end, leg.pay, leg.accrual, notional, np.array(places)[leg.owner]) for leg, notional in legs
    ]


def _joined(legs: Sequence[Leg], since: float) -> Leg:
    none = Leg(empty := np.zeros(0), empty, empty, empty, empty, np.zeros(0, np.int64))
    whole = Leg(*(np.concatenate([getattr(leg, name) for leg in (none, *legs)]) for name in vars(none)))
    return whole.where(whole.pay > since)


def _date_fault(curve: MarketCurve, end: float, last_payment: float, since: float) -> str | None:
    if last_payment <= since:
        return f"That swap matured on {day_at(curve, end)}, by the curve's date, {curve.date}."
    if end > curve.nodes[-1] + _DAYS_OF_PLAY:
        return f"The swap runs to {day_at(curve, end)}, past the curve's last quote, {curve.tenors[-1]}."
    return None


def schedules_of(swaps: Sequence[Swap], curve: MarketCurve, since: float = 0.0) -> Schedules:
    """The periods that are paid after `since`, in years from the curve's date."""
    market = curve.timeline.market
    if not market.calendar:
        raise InputError(f"A swap needs a swap curve, and this one is {market.title}.")
    whole = curve.timeline.lay_out([Span.of(swap.maturity, swap.start) for swap in swaps])
    starts, ends = whole.bounds
    terms, faults, alike, legs = dict[int, Terms](), dict[int, str](), defaultdict(list), list[list[Leg]]()
    for at, (swap, start, end) in enumerate(zip(swaps, starts.tolist(), ends.tolist(), strict=True)):
        try:
            terms[at] = _terms(swap, market)
            if not start < end < start + MAX_YEARS:
                raise InputError(f"A swap must end after it starts, and within {MAX_YEARS} years.")
            alike[terms[at]].append(at)
        except InputError as error:
            faults[at] = str(error)
    for shared, places in alike.items():
        layout = whole.of(places, MarketTimeline(replace(market, payment_lag=shared.lag), curve.date))
        fixed, floating = _legs(layout, shared)
        legs.append(_sized(swaps, places, fixed, floating, faults))
        ends[places] = fixed.end[fixed.last_periods]
        for at, end, last_payment in zip(places, ends[places].tolist(), fixed.last_payments.tolist(), strict=True):
            if fault := _date_fault(curve, end, last_payment, since):
                faults[at] = fault
    fixed_leg, floating_leg = (_joined([pair[side] for pair in legs], since) for side in (0, 1))
    return Schedules(fixed_leg, floating_leg, starts, ends, terms, {}).without(faults)

"""Dated periods among a market's quotes: where they stand, and whether they can stand together."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from engine.arrays import Floats, with_origin
from engine.curves.period import Period, is_future
from engine.curves.swaps import Swaps
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.markets.conventions import CURVE_MARKETS, CurveMarket

OVERNIGHT = {1: "ON", 2: "TN", 3: "SN"}  # by the days that their plain tenors have
# A jump in the forwards this large, for long enough to be worth this much on a quote, is no step of policy.
_LARGEST_STEP, _LARGEST_MISS = 100e-4, 8e-4
_LEAST_OF_ITS_OWN = 0.25  # of a swap that runs on past the last period


class RunningPeriodError(InputError):
    """A future has begun, so its fixings since `start` are needed."""

    def __init__(self, name: str, start: date) -> None:
        super().__init__(f"`{name}` began on {start}, and needs the fixings since then. Leave it out.")
        self.start = start


def has_periods(tenors: Sequence[Tenor]) -> bool:
    return Period in map(type, tenors)


def overnight(name: str, market: CurveMarket, day: date) -> Period:
    """One business day, from the curve's date, the next day or spot."""
    assert market.calendar
    first = market.calendar.advance(day, 0)
    start = market.calendar.advance(first, {"ON": 0, "TN": 1, "SN": market.start_lag}[name])
    return Period(name=name, kind="overnight", start=start, length=market.calendar.advance(start, 1))


def other_market(own: str | None, market: str | None) -> str | None:
    """Why a period of one market has no place on a curve of another."""
    if own in (None, market):
        return None
    return (
        f"is on {CURVE_MARKETS[str(own)].title}, and the curve is "
        f"{CURVE_MARKETS[market].title if market else 'of no market'}"
    )


def _require_fit(period: Period, name: str, day: date, grown: Mapping[date, float]) -> None:
    market = CURVE_MARKETS[name]
    if fault := other_market(period.market, name):
        raise InputError(f"`{period}` {fault}.")
    if not market.calendar:
        raise InputError(f"`{period}` is a swap market's quote, and the curve is {market.title}.")
    if period.kind == "fra" and isinstance(period.length, Tenor):
        months = 12 / (market.index_per_year or 1)
        if period.length.months > months or (market.index_per_year and period.length.months < months):
            raise InputError(f"`{period}` covers {period.length}, so it is no FRA of {market.title}.")
    if isinstance(period.start, date) and period.start < day:
        if not is_future(period) or (isinstance(period.length, date) and period.length <= day):
            raise InputError(f"`{period}` starts before the curve's date, {day}. Leave it out.")
        if period.start not in grown:
            raise RunningPeriodError(period.name, period.start)


def placed(name: str, day: date, tenors: Sequence[Tenor], grown: Mapping[date, float]) -> list[Tenor]:
    """With ON, TN and SN on their days. Refuses a period that has no place on the market's curve of that day."""
    market, own = CURVE_MARKETS[name], list(tenors)
    for at, period in enumerate(own):
        if isinstance(period, Period):
            if period.kind == "overnight" and market.calendar:
                own[at] = period = overnight(period.name, market, day)
            _require_fit(period, name, day, grown)
    return own


def nodes_of(swaps: Swaps, tenors: Sequence[Tenor]) -> Floats:
    """A period's node is its end, so that the forward is level across it.

    The quote before the first period has its node where that begins, so its forward holds until then.
    """
    last, is_period = swaps.last_periods, np.array([isinstance(tenor, Period) for tenor in tenors])
    starts = swaps.start[np.append(0, last[:-1] + 1)]
    ends, nodes = swaps.end[last], np.where(is_period, swaps.end[last], swaps.pay[last])
    nodes[:-1] = np.where(nodes[:-1] < nodes[1:], nodes[:-1], ends[:-1])  # a payment lag must not cross the next end
    later = (at for at, tenor in enumerate(tenors) if isinstance(tenor, Period) and tenor.kind != "overnight")
    if first := next(later, 0):
        nodes[first - 1] = max(nodes[first - 1], starts[first])
    return nodes


def from_today(swaps: Swaps, tenors: Sequence[Tenor], grown: Mapping[date, float]) -> tuple[Swaps, Floats, Floats]:
    """A running future as the rest of its period, whose rate is its quote times a scale, plus an offset."""
    scale, offset = np.ones(swaps.count), np.zeros(swaps.count)
    if not (begun := np.flatnonzero(swaps.start < 0)).size:
        return swaps, scale, offset
    accrual = swaps.accrual * np.minimum(swaps.end / (swaps.end - swaps.start), 1)
    for period in begun:
        at = swaps.owner[period]
        growth = grown[Span(tenors[at]).start]  # type: ignore[index]
        scale[at], offset[at] = swaps.accrual[period] / growth / accrual[period], (1 / growth - 1) / accrual[period]
    return replace(swaps, start=np.maximum(swaps.start, 0), accrual=accrual), scale, offset


def require_consistent(swaps: Swaps, tenors: Sequence[Tenor], nodes: Floats, logs: Floats) -> None:
    """Quotes that overlap may put a step in the forwards, but not a spike."""
    grid, logs = with_origin(nodes), with_origin(logs)
    forwards = (logs[:-1] - logs[1:]) / (grid[1:] - grid[:-1])
    for at in (np.flatnonzero(np.abs(forwards[1:] - forwards[:-1]) > _LARGEST_STEP) + 1).tolist():
        before, tenor, gap = tenors[at - 1], tenors[at], abs(forwards[at] - forwards[at - 1])
        own = np.flatnonzero(swaps.owner == at)
        if isinstance(tenor, Period):
            # The two forwards average to its rate, so the other quote is out by the overlap's share of the gap.
            overlap = nodes[at - 1] - swaps.start[own[0]] if len(own) == 1 else 0
            share = overlap * (nodes[at] - nodes[at - 1]) / (nodes[at] - swaps.start[own[0]]) / nodes[at - 1]
        else:
            share = 1 - nodes[at - 1] / nodes[at]
            share *= isinstance(before, Period) and share < _LEAST_OF_ITS_OWN
        if gap * share > _LARGEST_MISS:
            raise InputError(
                f"`{before}` and `{tenor}` overlap, and contradict each other. Check both, or leave one out."
            )

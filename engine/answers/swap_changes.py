"""How the value of swaps has changed since an earlier curve, or would change under shocks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.markets.curves import MarketCurve
from engine.portfolio.instruments import ShockedValue, SwapPositions, under_shocks
from engine.portfolio.market import Market
from engine.questions.curves import Against
from engine.swaps.attribution import movement
from engine.swaps.schedules import schedules_of
from engine.swaps.swap import Swap, day_at


class ValueMovement(NamedTuple):
    """The value on the earlier day, and the parts of its change since. `cash` is the payments received, negated."""

    before: float
    cash: float
    rates: float
    time: float

    @property
    def change(self) -> float:
        return self.cash + self.rates + self.time


class SwapChanges(NamedTuple):
    """The movement since an earlier curve, or the values under shocks, whichever was asked for."""

    movement: ValueMovement | None = None
    shocks: Sequence[ShockedValue] = ()


def with_start_dates(swaps: Sequence[Swap], curve: MarketCurve) -> list[Swap]:
    """Return the swaps with each start as a date, so that they are the same trades on an earlier day's curve."""
    starts = schedules_of(swaps, curve).starts.tolist()
    return [
        swap if isinstance(swap.start, date) else replace(swap, start=day_at(curve, start))
        for swap, start in zip(swaps, starts, strict=True)
    ]


def _movement(positions: SwapPositions, names: Sequence[str], market: Market, earlier: Market) -> ValueMovement:
    name = positions.market_name
    unmoved = earlier.with_each_curve(lambda curve: curve.redated(market.date))
    curves = [each.swap_curve(name) for each in (market, earlier, unmoved)]
    swaps = with_start_dates(positions.swaps, curves[0])
    moved = movement(swaps, curves, earlier.fixings.get(name, {}), positions.given_fixings)
    for index, fault in moved.faults.items():
        raise InputError(f"The change of {quoted(names[index])} since {earlier.date} cannot be worked out. {fault}")
    return ValueMovement(*(float(part.sum()) for part in (moved.before, moved.cash, moved.rates, moved.time)))


def changes_of(
    positions: SwapPositions, names: Sequence[str], against: Against | None, market: Market, earlier: Market | None
) -> SwapChanges:
    """Return what `against` asks for. The `earlier` market has the fixings from its own date until today."""
    if isinstance(against, tuple):
        return SwapChanges(shocks=under_shocks(positions, market, against))
    return SwapChanges(_movement(positions, names, market, earlier) if earlier else None)

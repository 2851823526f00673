"""How the value of swaps has changed since an earlier curve, or would change under shocks."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.answers.what_if import all_shocks
from engine.markets.curves import MarketCurve
from engine.portfolio.instruments import ShockedValue, SwapPositions, under_shocks
from engine.portfolio.market import Market
from engine.questions.trades import SwapQuestion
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
    """The movement since an earlier curve, and the values under shocks, where each was asked for.

    `left_out` has the reason why a swap is no part of the movement, by its place among the swaps.
    """

    movement: ValueMovement | None = None
    shocks: Sequence[ShockedValue] = ()
    left_out: Mapping[int, str] = {}


def with_start_dates(swaps: Sequence[Swap], curve: MarketCurve) -> list[Swap]:
    """Return the swaps with each start as a date, so that they are the same trades on an earlier day's curve."""
    starts = schedules_of(swaps, curve).starts.tolist()
    return [
        swap if isinstance(swap.start, date) else replace(swap, start=day_at(curve, start))
        for swap, start in zip(swaps, starts, strict=True)
    ]


def _movement(positions: SwapPositions, market: Market, earlier: Market) -> SwapChanges:
    """Return the movement of the swaps for which it can be worked out, and why the others are left out."""
    name = positions.market_name
    unmoved = earlier.with_each_curve(lambda curve: curve.redated(market.date))
    curves = [each.swap_curve(name) for each in (market, earlier, unmoved)]
    swaps = with_start_dates(positions.swaps, curves[0])
    moved = movement(swaps, curves, earlier.fixings.get(name, {}), positions.given_fixings)
    parts = (np.delete(part, list(moved.faults)) for part in (moved.before, moved.cash, moved.rates, moved.time))
    total = ValueMovement(*(float(part.sum()) for part in parts))
    return SwapChanges(total if len(moved.faults) < len(swaps) else None, left_out=moved.faults)


def changes_of(positions: SwapPositions, question: SwapQuestion, market: Market, earlier: Market | None) -> SwapChanges:
    """Return what `against` and `shocks` ask for. The `earlier` market has the fixings from its date until today."""
    changes = _movement(positions, market, earlier) if earlier else SwapChanges()
    return changes._replace(shocks=under_shocks(positions, market, all_shocks(question.against, question.shocks)))

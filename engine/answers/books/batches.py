"""Lays a sleeve's positions out in batches, each of which is valued at once."""

from typing import NamedTuple

from engine.answers.books.figures import Sleeve
from engine.errors import InputError
from engine.markets.conventions import CURVE_MARKETS
from engine.portfolio.bond_batch import BondBatch
from engine.portfolio.instruments import PositionBatch
from engine.portfolio.market import Market
from engine.portfolio.positions import Position
from engine.portfolio.swap_batch import SwapBatch


class Batch(NamedTuple):
    """Positions of one currency that are valued together, with their places in the book."""

    places: list[int]
    positions: list[Position]
    instrument: PositionBatch
    market: Market
    earlier: Market | None


def market_fault(position: Position, market: Market) -> str | None:
    """Return why a curve that has been replaced by one of another market cannot value a position, or None."""
    if position.market == market.curve.spec.market:
        return None
    kind = f"a curve of {CURVE_MARKETS[position.market].title}" if position.market else "a curve with no market"
    return f"It was added on {kind}, which the curve of {market.date} is not."


def batches_of(sleeve: Sleeve) -> tuple[list[Batch], dict[int, str]]:
    """Return a sleeve's batches, and the reason for each position that is in none, by its place in the book."""
    market = sleeve.market
    if not market:
        return [], dict.fromkeys(sleeve.places, sleeve.fault or "There is no curve to value it on.")
    faults: dict[int, str] = {}
    groups: dict[tuple[bool, str], dict[int, Position]] = {}
    for place, position in zip(sleeve.places, sleeve.positions, strict=True):
        if fault := market_fault(position, market):
            faults[place] = fault
        else:
            groups.setdefault((position.kind == "bond", position.currency), {})[place] = position
    batches = []
    for (is_bond, _), group in groups.items():
        positions = list(group.values())
        try:
            instrument: PositionBatch = BondBatch(positions, market) if is_bond else SwapBatch(positions, market)
        except InputError as error:
            faults |= dict.fromkeys(group, str(error))
        else:
            batches.append(Batch(list(group), positions, instrument, market, sleeve.earlier))
    return batches, faults

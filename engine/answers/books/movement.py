"""The change in a batch's value since an earlier day: cash, then time, then rates, and new trades last."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.answers.books.batches import Batch, market_fault
from engine.answers.books.figures import BookMovement
from engine.answers.books.ladder import Bucket, pnl_by_tenor
from engine.arrays import Flags, Floats
from engine.errors import InputError
from engine.portfolio.market import Market


class BatchMovement(NamedTuple):
    """Each position's movement, or else why it has none, by its place in the batch."""

    since: date
    movements: dict[int, BookMovement]
    faults: dict[int, str]
    by_tenor: dict[Bucket, float]


def _split(batch: Batch, earlier: Market, npvs: Floats, is_valued: Flags) -> BatchMovement:
    """Return the parts of each valued position's change."""
    instrument, market, since = batch.instrument, batch.market, earlier.date
    if since > market.date:
        raise InputError(f"That day is after the curve's date, {market.date}.")
    if fault := market_fault(batch.positions[0], earlier):
        raise InputError(fault)
    earlier = replace(earlier, fixings={**earlier.fixings, **market.fixings})
    unmoved = earlier.with_each_curve(lambda curve: curve.redated(market.date))
    opening, aged = instrument.on(earlier), instrument.on(unmoved)
    is_new = np.array([position.traded > since for position in batch.positions], bool)
    received, cash_faults = instrument.received(since)
    faults = {
        place: fault for place, fault in (aged.faults | opening.faults).items() if not is_new[place]
    } | cash_faults
    is_explained = is_valued.copy()
    is_explained[list(faults)] = False

    before, at_old_rates = opening.values(earlier), aged.values(unmoved)
    zeros = np.zeros(len(npvs))
    held = (before, -received, at_old_rates - before + received, npvs - at_old_rates, zeros)
    new = (zeros, -received, zeros, zeros, npvs + received)
    parts = (np.where(is_new, new, held).T + 0.0).tolist()  # adding zero turns -0.0 into 0.0
    movements = {place: BookMovement(*parts[place]) for place in np.flatnonzero(is_explained).tolist()}
    return BatchMovement(since, movements, faults, pnl_by_tenor(instrument, is_explained & ~is_new, market, unmoved))


def movement_of(batch: Batch, npvs: Floats, is_valued: Flags) -> BatchMovement | None:
    """Return the batch's movement, or None if there is no earlier curve to measure it from."""
    if not batch.earlier:
        return None
    try:
        moved = _split(batch, batch.earlier, npvs, is_valued)
    except InputError as error:
        moved = BatchMovement(batch.earlier.date, {}, dict.fromkeys(range(len(npvs)), str(error)), {})
    opening = f"Its change since {moved.since} cannot be worked out."
    return moved._replace(faults={place: f"{opening} {fault}" for place, fault in moved.faults.items()})

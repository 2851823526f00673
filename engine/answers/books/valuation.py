"""A book's value, risk, P&L and what-ifs, position by position and in total for each currency."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.answers.books.batches import Batch, batches_of
from engine.answers.books.figures import BookHedge, BookMovement, BookResult, CurrencyFigures, PositionFigures, Sleeve
from engine.answers.books.ladder import Bucket, bucket_dv01
from engine.answers.books.movement import BatchMovement, movement_of
from engine.answers.hedges import hedge_for
from engine.arrays import Flags, Floats
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS
from engine.markets.bonds import outlasts
from engine.portfolio.instruments import Payments, ShockedValue, under_shocks
from engine.portfolio.market import Market
from engine.portfolio.scenarios import ParallelShift, Scenario
from engine.portfolio.swap_batch import SwapBatch
from engine.questions.books import BookQuestion
from engine.quotes.carry import USUAL_HORIZON
from engine.swaps.pricer import BP


@dataclass(frozen=True)
class _Valued:
    """A batch with its figures. As an `Instrument` it is the positions that could be valued."""

    batch: Batch
    faults: dict[int, str]
    is_valued: Flags
    npvs: Floats
    dv01s: Floats
    buckets: dict[Bucket, float]
    moved: BatchMovement | None

    def total(self, figures: Floats) -> float:
        """Return the sum of one figure over the positions that could be valued."""
        return float(figures[self.is_valued].sum())

    def value(self, market: Market) -> float:
        return self.total(self.batch.instrument.values(market))

    def cash_flows(self, market: Market) -> Payments:
        return self.batch.instrument.cash_flows(market)

    def rows(self) -> dict[int, PositionFigures]:
        """Return each position's figures, by its place in the book."""
        movements, reasons = (self.moved.movements, self.moved.faults) if self.moved else ({}, {})
        figures = zip(self.batch.positions, (self.npvs + 0.0).tolist(), (self.dv01s + 0.0).tolist(), strict=True)
        rows = [
            PositionFigures(position, reason=self.faults[owner])
            if owner in self.faults
            else PositionFigures(position, npv, dv01, movements.get(owner), reasons.get(owner))
            for owner, (position, npv, dv01) in enumerate(figures)
        ]
        return dict(zip(self.batch.places, rows, strict=True))


def _value_batch(batch: Batch) -> _Valued:
    instrument, market = batch.instrument, batch.market
    faults = instrument.faults | {
        owner: f"It was traded on {position.traded}, after the curve's date, {market.date}."
        for owner, position in enumerate(batch.positions)
        if position.traded > market.date
    }
    is_valued = ~np.isin(np.arange(len(batch.positions)), list(faults))
    npvs = instrument.values(market)
    down, up = (instrument.values(ParallelShift(size).apply(market)) for size in (-BP, BP))
    buckets = bucket_dv01(instrument, is_valued, market)
    return _Valued(batch, faults, is_valued, npvs, (down - up) / 2, buckets, movement_of(batch, npvs, is_valued))


def _merged(ladders: Iterable[dict[Bucket, float]]) -> dict[str, float]:
    """Return several curves' buckets added up by label, in order of tenor."""
    totals: dict[str, float] = defaultdict(float)
    for bucket, figure in sorted((rung for ladder in ladders for rung in ladder.items()), key=lambda rung: rung[0]):
        totals[bucket.label] += figure
    return dict(totals)


class _Totals:
    """Adds up one currency's batches. A figure that cannot be worked out is left out, and `notes` says why."""

    def __init__(self, currency: str, parts: Sequence[_Valued]) -> None:
        self.currency = currency
        self.parts = parts
        self.notes: list[str] = []

    def _shocked(self, scenario: Scenario) -> list[ShockedValue]:
        """Return the total under one shock, or nothing if any curve cannot take it, since a part would mislead."""
        try:
            values = [under_shocks(part, part.batch.market, [scenario])[0] for part in self.parts]
        except InputError as error:
            self.notes.append(f"The shock {quoted(scenario.label)} is left out for {self.currency}. {error}")
            return []
        return [ShockedValue(values[0].label, sum(part.value for part in values), sum(part.change for part in values))]

    def _carry_and_roll(self, horizon: Tenor) -> tuple[float | None, float | None]:
        try:
            figures = [list(map(part.total, part.batch.instrument.carry_and_roll(horizon))) for part in self.parts]
        except InputError as error:
            self.notes.append(f"Carry and roll are left out for {self.currency}. {error}")
            return None, None
        return sum(carry for carry, _ in figures), sum(roll for _, roll in figures)

    def _hedge(self, dv01: float, tenor: Tenor) -> BookHedge | None:
        """Return the par swap that offsets the DV01, on the swap curve that values the most positions."""
        on_swap_curves = [part for part in self.parts if (market := part.batch.market.curve.market) and market.index]
        try:
            if not on_swap_curves:
                raise InputError("A hedge is a swap, and none of those positions is valued on a swap curve.")
            largest = max(on_swap_curves, key=lambda part: len(part.batch.places))
            return hedge_for(dv01, tenor, largest.batch.market)
        except InputError as error:
            self.notes.append(f"There is no {tenor} hedge for {self.currency}. {error}")
            return None

    def _hedged_share(self) -> float | None:
        """Return the share of the running debt that is fixed. A missing fixing does not stop a notional counting."""
        debt = fixed = 0.0
        for part in self.parts:
            batch = part.batch
            if isinstance(batch.instrument, SwapBatch):
                is_traded = np.array([position.traded <= batch.market.date for position in batch.positions], bool)
                borrowed, made_fixed = batch.instrument.debt
                debt += float(borrowed[is_traded].sum())
                fixed += float(made_fixed[is_traded].sum())
        return fixed / debt if debt else None

    def _movement(self, moves: Sequence[BatchMovement]) -> BookMovement | None:
        """Return the sum of the movements that are known, and note what that leaves out."""
        movements = [movement for moved in moves for movement in moved.movements.values()]
        if not movements:
            return None
        valued = sum(int(part.is_valued.sum()) for part in self.parts)
        if len(movements) < valued:
            self.notes.append(
                f"The {self.currency} P&L covers {len(movements):,} of the {valued:,} positions that are valued. "
                "The rest lack an earlier curve or a fixing."
            )
        days = sorted({moved.since for moved in moves})
        if len(days) > 1:
            self.notes.append(
                f"The {self.currency} P&L runs from each curve's own earlier date, {days[0]} to {days[-1]}."
            )
        return BookMovement(*np.sum(movements, axis=0).tolist())

    def figures(self, question: BookQuestion) -> CurrencyFigures:
        """Return the currency's totals."""
        parts, horizon = self.parts, question.horizon or USUAL_HORIZON
        dv01 = sum(part.total(part.dv01s) for part in parts)
        carry, roll = self._carry_and_roll(horizon)
        moves = [part.moved for part in parts if part.moved and part.moved.movements]
        return CurrencyFigures(
            day=max(part.batch.market.date for part in parts),
            npv=sum(part.total(part.npvs) for part in parts),
            dv01=dv01,
            bucket_dv01=_merged(part.buckets for part in parts),
            horizon=horizon,
            carry=carry,
            roll=roll,
            shocks=[shocked for scenario in question.shocks or () for shocked in self._shocked(scenario)],
            since=min((moved.since for moved in moves), default=None),
            movement=self._movement(moves),
            pnl_by_tenor=_merged(moved.by_tenor for moved in moves) if moves else None,
            hedged_share=self._hedged_share(),
            hedge=self._hedge(dv01, question.hedge) if question.hedge else None,
        )


def _extrapolation_notes(parts: Sequence[_Valued]) -> list[str]:
    """Return a note if any bond outlasts its curve's quotes."""
    names = []
    for part in parts:
        market = part.batch.market
        reach = market.curve.extrapolated_after
        bonds = ((position.id, position.holding.bond) for position in part.batch.positions if position.holding)
        names += [name for name, bond in bonds if outlasts(bond, market.date, reach)]
    if not names:
        return []
    subject = f"{quoted(names[0])} outlasts its" if len(names) == 1 else f"{len(names):,} bonds outlast their"
    return [f"Extrapolated: {subject} curve's last market quote."]


def value_book(question: BookQuestion, sleeves: Sequence[Sleeve]) -> BookResult:
    """Return each position's figures and each currency's totals. What cannot be valued never stops the rest."""
    if question.horizon and not 0 < question.horizon.years <= MAX_YEARS:
        raise InputError(f"The horizon must be above zero, and at most {MAX_YEARS} years.")
    rows: dict[int, PositionFigures] = {}
    parts: list[_Valued] = []
    for sleeve in sleeves:
        batches, faults = batches_of(sleeve)
        for batch in batches:
            try:
                parts.append(_value_batch(batch))
            except InputError as error:
                faults |= dict.fromkeys(batch.places, str(error))
        positions = dict(zip(sleeve.places, sleeve.positions, strict=True))
        rows |= {place: PositionFigures(positions[place], reason=fault) for place, fault in faults.items()}

    parts_by_currency: dict[str, list[_Valued]] = defaultdict(list)
    for part in sorted(parts, key=lambda part: min(part.batch.places)):
        rows |= part.rows()
        parts_by_currency[part.batch.positions[0].currency].append(part)
    by_currency, notes = {}, _extrapolation_notes(parts)
    for currency, currency_parts in parts_by_currency.items():
        if any(part.is_valued.any() for part in currency_parts):
            totals = _Totals(currency, currency_parts)
            by_currency[currency] = totals.figures(question)
            notes += totals.notes
    return BookResult([rows[place] for place in sorted(rows)], by_currency, notes)

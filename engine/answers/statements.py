"""A bank's whole statement: each trade's value, one reading for all its marks, and the verdicts."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from engine.answers.runs import USUAL_TOLERANCE
from engine.answers.swap_changes import SwapChanges, changes_of
from engine.arrays import floats
from engine.errors import InputError, quoted
from engine.marks.swap_mark import READINGS, MarkedSwap, MarkReading, allowed_readings, best_reading, compare_mark
from engine.portfolio.instruments import SwapPositions
from engine.portfolio.market import Market
from engine.questions.scope import swap_mismatch
from engine.questions.statement import Statement, StatementRow
from engine.questions.trades import SwapQuestion
from engine.quotes.quoted import QuotedCurve
from engine.swaps.pricer import BP, Pricer
from engine.swaps.swap import Swap


class NothingValuedError(InputError):
    """No trade of a statement can be valued."""


class TradeFigures(NamedTuple):
    """One trade's figures, to its own side. `years` is the time to its maturity."""

    npv: float
    accrued: float
    dv01: float
    pv01: float
    years: float


@dataclass(frozen=True)
class StatementResult:
    """A statement, valued. Trades are keyed by their row, and the pricer's swaps stand at the rows in `places`."""

    statement: Statement
    pricer: Pricer
    places: list[int]
    faults: dict[int, str]
    tolerance: float
    changes: SwapChanges

    @cached_property
    def figures(self) -> dict[int, TradeFigures]:
        """The figures of each trade that could be valued."""
        pricer = self.pricer
        columns = (pricer.npvs, pricer.accrued(), pricer.gain_from_fall(), pricer.annuities * BP, pricer.schedules.ends)
        by_row = zip(self.places, np.transpose(columns).tolist(), strict=True)
        return {row: TradeFigures(*figures) for row, figures in by_row if row not in self.faults}

    @cached_property
    def marks(self) -> dict[int, MarkedSwap]:
        """Each valued trade that has a mark."""
        return {
            row: MarkedSwap(mark, figures.npv, figures.accrued, figures.pv01)
            for row, figures in self.figures.items()
            if (mark := self.statement.rows[row].mark) is not None
        }

    @cached_property
    def reading(self) -> str | None:
        """The side and the accrued interest under which most marks fit, of those that the statement allows."""
        if not self.marks:
            return None
        return best_reading(list(self.marks.values()), allowed_readings(self.statement.terms), self.tolerance)

    @cached_property
    def verdicts(self) -> dict[int, MarkReading]:
        """Each mark under that reading."""
        return self._under(self.reading) if self.reading else {}

    @cached_property
    def off(self) -> list[int]:
        """The rows whose marks are off, the worst first."""
        rows = (row for row, verdict in self.verdicts.items() if not verdict.fits)
        return sorted(rows, key=lambda row: -round(abs(self.verdicts[row].difference), 2))

    def _under(self, reading: str) -> dict[int, MarkReading]:
        return {row: compare_mark(reading, marked, self.tolerance) for row, marked in self.marks.items()}

    def better_reading(self) -> tuple[str, int] | None:
        """Return a reading that the statement rules out but that fits more marks, and how many it fits."""
        better = best_reading(list(self.marks.values()), READINGS, self.tolerance)
        fitting = sum(verdict.fits for verdict in self._under(better).values())
        return (better, fitting) if fitting > len(self.marks) - len(self.off) else None

    def total(self, name: str) -> float:
        """Return the sum of one figure over the valued trades."""
        return sum(getattr(figures, name) for figures in self.figures.values())


def _fault_of(row: StatementRow, curve: QuotedCurve) -> str | None:
    return row.fault or swap_mismatch(row.market_scope, bool(row.swap and row.swap.start), curve)


def swaps_to_value(question: SwapQuestion, statement: Statement, curve: QuotedCurve) -> dict[int, Swap]:
    """Return the swaps of the curve's market by their row. The question fills in what the statement leaves out."""
    return {
        index: replace(
            row.swap,
            frequency=row.swap.frequency or question.frequency or statement.frequency,
            daycount=row.swap.daycount or question.daycount or statement.daycount,
            lag=question.lag if row.swap.lag is None else row.swap.lag,
        )
        for index, row in enumerate(statement.rows)
        if row.swap and not _fault_of(row, curve)
    }


def _positions(swaps: dict[int, Swap], statement: Statement, curve: QuotedCurve) -> SwapPositions:
    # An overnight index's last fixing is not its period's rate so far, so only a term index's is used.
    is_term_index = bool(curve.market and curve.market.index_per_year)
    stated = [statement.rows[row].fixing if is_term_index else None for row in swaps]
    given = floats([np.nan if rate is None else rate for rate in stated])
    return SwapPositions(curve.spec.market, list(swaps.values()), given)


def value_statement(
    question: SwapQuestion, statement: Statement, market: Market, earlier: Market | None
) -> StatementResult:
    """Return every trade's value. One that cannot be valued gets its reason, and does not stop the others."""
    curve, rows = market.curve, statement.rows
    swaps = swaps_to_value(question, statement, curve)
    faults = {index: fault for index, row in enumerate(rows) if index not in swaps and (fault := _fault_of(row, curve))}
    pricer = _positions(swaps, statement, curve).pricer(market)
    for place, row in enumerate(swaps):
        if place in pricer.faults:
            advice = " Value it alone, with `fixing`." if place in pricer.coupons.faults else ""
            faults[row] = pricer.faults[place] + advice
    if len(faults) == len(rows):
        first_fault = f" {quoted(rows[0].id)}: {faults[0]}" if rows else ""
        raise NothingValuedError(f"None of the statement's trades can be valued.{first_fault}")
    changes = SwapChanges()
    if question.against or question.shocks:
        valued = {
            row: swap if swap.fixed_rate is not None else replace(swap, fixed_rate=float(pricer.rates[place]))
            for place, (row, swap) in enumerate(swaps.items())
            if row not in faults
        }
        changes = changes_of(_positions(valued, statement, curve), question, market, earlier)
        valued_rows = list(valued)
        changes = changes._replace(left_out={valued_rows[place]: why for place, why in changes.left_out.items()})
    tolerance = USUAL_TOLERANCE if question.tolerance is None else question.tolerance
    return StatementResult(statement, pricer, list(swaps), faults, tolerance, changes)

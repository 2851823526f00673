"""Joins the rows of a statement that has one for each leg, so that it has one for each trade."""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from engine.errors import InputError, quoted
from engine.notes import warning
from engine.questions.statement import MAX_TRADES
from engine.reading.sources.grid import Grid
from engine.reading.statements.frequencies import MONTHS, read_frequency
from engine.reading.statements.headings import heading_meanings
from engine.reading.statements.leg_pairs import FIXED, FLOATING, LegTable, Row, amount_in, is_leg_row
from engine.reading.statements.reshaped import Reshaped, RowFault
from engine.reading.statements.wording import (
    codes_in,
    has_letters,
    indices_in,
    other_product,
    product_of_legs,
    wording_of,
)
from engine.reading.tables.records import Records, meanings_in
from engine.reading.values.cells import is_figure, is_missing

_MOST_LEGS = 4 * MAX_TRADES
_EURIBOR_MONTHS = {"monthly": 1, "quarterly": 3, "semiannual": 6, "annual": 12}
_LARGEST_SPREAD_IN_PERCENT = 5
_NO_SUM = frozenset({"label:notional", "label:rate", "label:spread", "label:fixing", "cue:original", "role:counter"})


@dataclass
class _Joiner:
    """Makes one row of each trade's legs. It is the fixed leg's row, with what only the floating leg's has."""

    table: LegTable
    trades: list[list[Row]]
    _doubts: dict[str, None] = field(default_factory=dict)

    @cached_property
    def _pairs(self) -> list[list[Row]]:
        return [legs for legs in self.trades if len(legs) == 2]

    def _meanings(self, column: int) -> frozenset[str]:
        return heading_meanings(self.table.headings[column])

    def _figures(self, column: int) -> list[tuple[float, float]]:
        """Return both legs' amounts in a column, for each trade that has two."""
        pairs = ((amount_in(first[column]), amount_in(second[column])) for first, second in self._pairs)
        return [(first, second) for first, second in pairs if first is not None and second is not None]

    def _mostly_differs(self, column: int) -> bool:
        figures = self._figures(column)
        return 2 * sum(abs(first) != abs(second) for first, second in figures) > len(figures)

    @cached_property
    def _summed(self) -> dict[int, bool]:
        """Return the columns of each leg's own value, each with whether its amounts have signs."""
        return {
            column: any(min(pair) < 0 for pair in self._figures(column))
            for column in self.table.amounts
            if self._mostly_differs(column)
            and ("label:mark" in self._meanings(column) or not self._meanings(column) & _NO_SUM)
        }

    @cached_property
    def _notionals(self) -> list[int]:
        shared = [column for column in self.table.amounts if column not in self._summed]
        headed = [column for column in shared if "label:notional" in self._meanings(column)]
        return headed or [column for column in shared if not self._meanings(column)]

    @cached_property
    def _of_fixed_leg(self) -> set[int | None]:
        """Return the columns in which the floating leg's cell must not stand in for the fixed leg's."""
        records, table = self.table.records, self.table
        of_periods = records.headed("cue:frequency", "heads:daycount") + records.holding("frequency", "daycount")
        return {table.rate, table.side, table.kind, self._frequency, *of_periods}

    @cached_property
    def _frequency(self) -> int | None:
        """Return the column of frequencies. Under `Tenor` or `Period`, it is one that has nothing else."""
        if headed := self.table.records.headed("cue:frequency"):
            return headed[0]
        for column in self.table.records.headed("role:tenor", "role:counter"):
            cells = {row[column] for row in self.table.sample} - {""}
            with suppress(InputError):
                if cells and all(map(read_frequency, cells)):
                    return column
        return None

    @cached_property
    def _has_spreads_as_rates(self) -> bool:
        """Return whether the rates' column is headed as `Rate / spread`."""
        return self.table.rate is not None and "label:spread" in self._meanings(self.table.rate)

    @cached_property
    def _signed_values(self) -> int | None:
        """Return the column of legs' values whose signs are all that says who pays."""
        has_signed_notionals = any(min(pair) < 0 for column in self._notionals for pair in self._figures(column))
        if self.table.side is not None or has_signed_notionals or self.table.records.headed("side", "label:side"):
            return None
        return next((at for at, signed in self._summed.items() if signed and "label:mark" in self._meanings(at)), None)

    @cached_property
    def _moves_rates(self) -> bool:
        """Return whether the floating rows' rates need a column of their own."""
        rate = self.table.rate
        if rate is None or (self.table.records.headed("label:fixing") and not self._has_spreads_as_rates):
            return False
        return any(
            _rate_in(first[rate]) and _rate_in(second[rate]) and first[rate] != second[rate]
            for first, second in self._pairs
        )

    @property
    def headings(self) -> Row:
        """Return the headings, of which each keeps its place, and then those of the added columns."""
        headings = list(self.table.headings)
        if self._frequency is not None and "cue:frequency" not in self._meanings(self._frequency):
            headings[self._frequency] = "Frequency"
        if self._has_spreads_as_rates and self.table.rate is not None:
            headings[self.table.rate] = "Fixed rate %" if "%" in headings[self.table.rate] else "Fixed rate"
        if self._moves_rates:
            headings.append("Spread %" if self._has_spreads_as_rates else "Fixing")
        return headings if self._signed_values is None else [*headings, "Side"]

    def _fault(self, legs: list[Row]) -> str | None:
        """Return why the rows are not the two legs of a plain swap, if they are not."""
        table = self.table
        if len(legs) != 2:
            count = "only one leg" if len(legs) == 1 else f"{len(legs)} rows"
            return f"It has {count}, and a plain swap has one fixed leg and one floating one."
        first, second = legs
        if (kind := table.kind_of(first)) == table.kind_of(second):
            if table.kind is None and not table.indices and not any(wording_of(cell).legs for cell in first):
                return "Its two rows both have a rate, and neither names an index or says `Fixed` or `Floating`."
            return str(other_product(f"Having two {kind} legs", product_of_legs(kind)))
        if any(len({abs(size) for leg in legs if (size := amount_in(leg[at]))}) > 1 for at in self._notionals):
            return "Its legs have different notionals, and only a swap with one is valued."
        if any(first[column] and second[column] and first[column] != second[column] for column in table.dates):
            return "Its legs have different dates, and only a swap whose legs start and end together is valued."
        if table.side_of(first) and table.side_of(first) == table.side_of(second):
            return "Both of its legs have the same side, so it is not clear who pays the fixed rate."
        return None

    def _sum(self, legs: list[Row], column: int) -> str:
        """Return the legs' net value. Where no value has a sign, that of the leg that is paid counts against."""
        amounts = [(leg, amount_in(leg[column])) for leg in legs if not is_missing(leg[column])]
        if not amounts or any(amount is None for _, amount in amounts):
            return " ".join(leg[column] for leg, _ in amounts)
        needs_signs = not self._summed[column] and len(amounts) > 1
        if needs_signs and not all(map(self.table.side_of, legs)):
            return ""
        signs = [-1 if needs_signs and self.table.side_of(leg) == "pay" else 1 for leg, _ in amounts]
        return f"{sum(sign * (amount or 0) for sign, (_, amount) in zip(signs, amounts, strict=True)):.2f}"

    def _floating_rate(self, fixed: Row, floating: Row, rate: int) -> str:
        """Return the floating row's figure under the rates, as its spread or its fixing."""
        cell, size = floating[rate], _rate_in(floating[rate])
        if not size:
            return ""
        if self._has_spreads_as_rates:
            return f"{cell}bp" if abs(size) >= _LARGEST_SPREAD_IN_PERCENT and cell[-1].isdigit() else cell
        if abs(size) < abs(_rate_in(fixed[rate]) or 0) / 3 and not self.table.records.headed("label:spread"):
            heading = quoted(self.table.headings[rate])
            self._doubts[f"the floating legs' {heading} was taken as their fixing, and not as a spread."] = None
        return cell

    def _index_words(self, floating: Row) -> list[str]:
        """Return the index where no other cell of the trade's row would give it, or give it without its tenor."""
        words = [floating[at] for at in self._of_fixed_leg if at is not None and indices_in(floating[at])]
        names = {name for cell in floating if has_letters(cell) for name in indices_in(cell)}
        if names == {"euribor"} and self._frequency is not None:
            with suppress(InputError):
                words.append(f"{_EURIBOR_MONTHS[read_frequency(floating[self._frequency], MONTHS)]}M Euribor")
        return words

    def _check_frequencies(self, fixed: Row, floating: Row) -> None:
        column = self._frequency
        if column is None or not floating[column] or floating[column] == fixed[column]:
            return
        has_one_currency = len(codes_in(" ".join((*fixed, *floating)))) < 2
        is_overnight = not any("euribor" in cell.lower() for cell in floating)
        if has_one_currency and is_overnight and not is_missing(floating[column]):
            self._doubts["an overnight leg was valued as paying as often as its fixed leg, though its row differs."] = (
                None
            )

    def _fill(self, row: Row, other_leg: Row) -> list[str]:
        """Fill the trade's row with another leg's terms. Return the words of that leg for which the row has no room."""
        left_over = []
        for column, cell in enumerate(other_leg[: len(row)]):
            if is_missing(cell) or cell == row[column] or column in self._of_fixed_leg:
                continue
            meanings = self._meanings(column)
            if is_missing(row[column]) or column in self.table.indices or meanings & {"label:spread", "label:fixing"}:
                row[column] = cell
            elif has_letters(cell) and not meanings & {"party", "side"}:
                left_over.append(cell)
        return left_over

    def joined(self, legs: list[Row]) -> Row:
        """Return the trade's row. Words that only its other legs have go past the last heading, to be screened."""
        table = self.table
        width = len(table.headings)
        fixed, *others = sorted(legs, key=lambda leg: table.kind_of(leg) != FIXED)
        row, extra = fixed[:width], [cell for leg in legs for cell in leg[width:]]
        for other in others:
            extra += self._fill(row, other)
        for column in self._summed:
            row[column] = self._sum(legs, column)
        if table.side is not None and (side := table.side_of(fixed)) and "side" not in meanings_in(row[table.side]):
            row[table.side] = side.title()
        floating = next((leg for leg in others if table.kind_of(leg) == FLOATING), None)
        fault = self._fault(legs)
        if floating and not fault:
            extra += self._index_words(floating)
            self._check_frequencies(fixed, floating)
        return [*row, *self._added(fixed, floating), *extra, *([RowFault(fault)] if fault else [])]

    def _added(self, fixed: Row, floating: Row | None) -> Row:
        """Return the cells of the added columns."""
        cells = []
        if self._moves_rates and self.table.rate is not None:
            cells.append(self._floating_rate(fixed, floating, self.table.rate) if floating else "")
        if self._signed_values is not None:
            value = amount_in(fixed[self._signed_values])
            side = "Pay" if value and value < 0 else "Receive"
            cells.append(side if value else "")
            self._doubts["a fixed leg with a negative value was taken to be paid, and any other to be received."] = None
        return cells

    @property
    def notes(self) -> list[str]:
        """Return what was done with the rows, and a warning of each doubt."""
        note = "Each row is one leg, so each trade's rows were joined"
        if any("label:mark" in self._meanings(column) for column in self._summed):
            note += ", and its mark is the net value of its legs"
        return [f"{note}.", *map(warning, self._doubts)]


def _rate_in(cell: str) -> float | None:
    """Return the figure of a rate or a spread, whatever its unit."""
    bare = cell.rstrip("%bps ")
    return amount_in(bare) if bare and is_figure(bare) else None


def with_legs_joined(records: Records) -> Grid | None:
    """Return the table with one row for each trade, or None unless it has one for each leg."""
    table = LegTable(records)
    if records.header < 0 or not (gather := table.grouping()):
        return None
    grid = records.grid
    legs: list[Row] = []
    other_rows: dict[int, list[Row]] = {}  # by how many legs come before them
    for row in map(grid.row, range(records.header + 1, len(grid))):
        if row != table.headings and is_leg_row(row):
            legs.append(table.padded(row))
        elif any(row) and row != table.headings:
            other_rows.setdefault(len(legs), []).append(row)
        if len(legs) > _MOST_LEGS:
            raise InputError(f"The statement has more than the limit of {MAX_TRADES:,} trades.")
    joiner = _Joiner(table, gather(legs))
    by_first_leg = {id(trade[0]): trade for trade in joiner.trades}
    rows = [*map(grid.row, range(records.header)), joiner.headings]
    for at, leg in enumerate(legs):
        rows += other_rows.get(at, [])
        if id(leg) in by_first_leg:
            rows.append(joiner.joined(by_first_leg[id(leg)]))
    return Reshaped([*rows, *other_rows.get(len(legs), [])], grid, joiner.notes)

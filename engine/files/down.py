"""Tables with the tenors down a column: one curve, several side by side, or a long history with one row a rate."""

import re
from collections import Counter
from collections.abc import Callable
from datetime import date

from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.files.columns import DownColumns
from engine.files.grid import Grid, cell_at, clean, is_missing, starts_like_number
from engine.files.history import History
from engine.files.layouts import Layout
from engine.files.selection import Choices, Quote, Selection, pick, refuse_column
from engine.files.tenors import are_bare_tenors, cell_tenor
from engine.limits import MAX_POINTS
from engine.notation import headings
from engine.notation.dates import is_date
from engine.notation.numbers import is_number

ReadTenor = Callable[[str], Tenor | None]
_LONGEST_TYPO = 5
_SUMMARY = re.compile("avg|mean|min|max|sum|total|count|note|page|ufr|llp", re.IGNORECASE)


def find_named_tenors(grid: Grid, layout: Layout | None) -> int | None:
    """The column in which several cells are tenors that say so themselves."""
    if layout and layout.value_heading:
        rows = (row for row in grid.head.values() if layout.value_heading in row)
        return next((row.index(name) for row in rows for name in ("DATA_TYPE_FM", "KEY") if name in row), None)
    found = {(column, cell) for row in grid.head.values() for column, cell in enumerate(row[:40]) if cell_tenor(cell)}
    counts = Counter(sorted(column for column, _ in found)).most_common(1)
    return counts[0][0] if counts and counts[0][1] > 1 else None


def find_bare_tenors(grid: Grid) -> int | None:
    """The column headed like tenors, or else the first whose numbers could be."""
    body = {i: row for i, row in grid.head.items() if sum(is_number(c) or bool(cell_tenor(c)) for c in row) > 1}
    if not body:
        return None
    columns: dict[int, list[str]] = {}
    for column in range(min(40, max(map(len, body.values())))):
        cells = [cell_at(row, column) for row in body.values()]
        if numbers := [cell for cell in cells if is_number(cell) or cell_tenor(cell)]:
            columns[column] = numbers
    above = [row for index, row in grid.head.items() if index < min(body)][-2:]
    for column in columns:
        names = [cell_at(row, column) for row in above if sum(map(bool, row)) > 1]
        if any(headings.names_tenors(name) and not headings.names_values(name) for name in names):
            return column
    for column, cells in columns.items():
        counts_from_zero = len(columns) > 2 and cells[:2] == ["0", "1"]
        if not counts_from_zero and (cell_tenor(cells[0]) or (len(cells) > 1 and are_bare_tenors(cells))):
            return column
    return None


class DownTable:
    def __init__(self, grid: Grid, tenor_column: int, layout: Layout | None, choices: Choices) -> None:
        self._grid, self._tenor_column, self._layout, self._choices = grid, tenor_column, layout, choices
        self._notes: list[str] = []
        self._tenor: ReadTenor = layout.tenor if layout and layout.code else lambda cell: cell_tenor(cell, "y")
        self.columns = DownColumns(grid, tenor_column, self._tenor)
        if not (layout and layout.code):
            unit = headings.tenor_unit(self.columns.heading(tenor_column))
            self._tenor = lambda cell: cell_tenor(cell, unit)

    def _check_odd_row(self, index: int, row: list[str], column: int, is_inside: bool) -> None:
        """A row with no tenor is a title or a note, unless it has a rate that would vanish with it."""
        name, value = cell_at(row, self._tenor_column), cell_at(row, column)
        header = self.columns.header_rows
        if index <= max(header, default=-1) or row in header.values():
            return
        is_remark = (
            not is_inside and not starts_like_number(name) and (len(name) > _LONGEST_TYPO or _SUMMARY.match(name))
        )
        if is_number(value) and not is_remark:
            raise InputError(f"Row {index + 1}: {quoted(name)} is not a tenor.")
        if is_inside and name and value:
            raise InputError(f"Row {index + 1}: {quoted(name)} is not a tenor. Keep one table to a file.")
        if is_number(value) and len(self._notes) < 3:
            self._notes.append(f"Row {index + 1}, {quoted(name)}, has no tenor and was passed over.")

    def _tenor_rows(self, column: int) -> dict[int, Tenor]:
        cells = self._grid.column(self._tenor_column)
        known = {cell: self._tenor(clean(cell)) for cell in set(cells)}
        start = self.columns.first_row
        tenors = {index: tenor for index in range(start, len(cells)) if (tenor := known[cells[index]])}
        if not self._layout:
            last = max(tenors)
            for index in range(max(start - 3, 0), len(cells)):
                if index not in tenors and any(row := self._grid.row(index)):
                    self._check_odd_row(index, row, column, start < index < last)
        return tenors

    def _on_one_date(self, tenors: dict[int, Tenor], column: int) -> tuple[date | None, list[int]]:
        if (date_column := self.columns.date_column()) is None:
            return None, list(tenors)
        cells = self._grid.column(date_column)
        history = History({index: cells[index] for index in tenors}, self._choices, self._layout)
        if history.undated:
            raise InputError(f"Row {history.undated[0] + 1}: {quoted(cells[history.undated[0]])} is not a date.")
        day, rows = history.choose(lambda index: not is_missing(cell_at(self._grid.row(index), column)))
        if len(rows) == 1 and len({tenors[index] for index in tenors}) == 1:
            raise InputError("The file is the history of one tenor, not a curve. Download several tenors.")
        return day, history.positions[day]

    def _one_series(self, rows: dict[int, list[str]], tenors: dict[int, Tenor], wanted: str | None) -> list[int]:
        """Where tenors repeat, a column of names such as currencies may tell the curves apart."""
        repeats = len({tenors[index] for index in rows}) < len(rows)
        for column in range(max(map(len, rows.values()))) if repeats or wanted else ():
            names = {index: cell_at(row, column) for index, row in rows.items()}
            is_text = all(name and not is_number(name) and not is_date(name) for name in names.values())
            separates = len({(name, tenors[index]) for index, name in names.items()}) == len(rows)
            if is_text and separates and column != self._tenor_column and len(set(names.values())) < len(rows):
                chosen = pick({name: name for name in names.values()}, wanted, "curves")
                return [index for index, name in names.items() if name == chosen]
        if wanted:
            refuse_column(self._choices)
        return list(rows)

    def select(self, column: int | None = None) -> Selection:
        day, wanted = None, None
        if column is None:
            column, day, wanted = self.columns.choose(self._choices, self._layout)
        tenors = self._tenor_rows(column)
        row_day, indexes = self._on_one_date(tenors, column)
        if len(indexes) > 10 * MAX_POINTS:
            raise InputError(f"{len(indexes):,} points is past the limit of {MAX_POINTS:,} a curve.")
        rows = {index: self._grid.row(index) for index in indexes}
        indexes = self._one_series(rows, tenors, wanted)
        quotes = [Quote(tenors[index], cell_at(rows[index], column), index + 1) for index in indexes]
        heading = self.columns.heading(column)
        shape = f"tenors down, column {quoted(self.columns.name(column))}"
        return Selection(quotes, shape, "" if self._layout else heading, day or row_day, self._layout, self._notes)

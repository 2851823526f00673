"""Tables with the tenors down a column: one curve, several side by side, or a long history with one row a rate."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date

from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.files.grid import Grid, cell_at, clean, is_missing, starts_like_number
from engine.files.layouts import Layout
from engine.files.selection import Choices, Quote, Selection, pick_name, refuse_column
from engine.files.tables.columns import DownColumns
from engine.files.tables.history import History
from engine.files.tables.preamble import lines_above, stated_unit
from engine.files.tables.tenors import YEARS_ASSUMED, cell_tenor
from engine.limits import MAX_POINTS
from engine.notation import headings
from engine.notation.numbers import is_number

ReadTenor = Callable[[str], Tenor | None]
_LONGEST_TYPO = 5
_SUMMARY = re.compile("avg|mean|min|max|sum|total|count|note|page|ufr|llp", re.IGNORECASE)


class DownTable:
    def __init__(self, grid: Grid, tenor_column: int, layout: Layout | None, choices: Choices) -> None:
        self._grid, self._tenor_column, self._layout, self._choices = grid, tenor_column, layout, choices
        self._notes: list[str] = []
        self._tenor: ReadTenor = layout.tenor if layout and layout.code else lambda cell: cell_tenor(cell, "y")
        self.columns = DownColumns(grid, tenor_column, self._tenor)
        above = lines_above(grid, self.columns.first_row)
        self._unit = headings.stated_tenor_unit(self.columns.heading(tenor_column)) or stated_unit(above)
        if not (layout and layout.code):
            self._tenor = lambda cell: cell_tenor(cell, self._unit or "y")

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

    def _of_series(self, tenors: dict[int, Tenor], wanted: str) -> dict[int, Tenor]:
        """The rows that a column of names, such as currencies, gives to the series that is wanted."""
        names: dict[str, list[int]] = {}
        for column in self.columns.name_columns():
            cells = self._grid.column(column)
            rows = defaultdict(list)
            for index in tenors:
                rows[cells[index].strip()].append(index)
            if len(rows) < len(tenors):
                names = rows | names
        if not names:
            refuse_column(self._choices)
        return {index: tenors[index] for index in names[pick_name(names, wanted, "series")]}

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

    def _refuse_several_series(self, rows: dict[int, list[str]], tenors: dict[int, Tenor]) -> None:
        if len({tenors[index] for index in rows}) < len(rows):
            for column in self.columns.name_columns():
                names = {index: cell_at(row, column) for index, row in rows.items()}
                if len(set(names.values())) < len({(name, tenors[i]) for i, name in names.items()}) == len(rows):
                    pick_name(names.values(), None, "curves")

    def _check_bare_tenors(self, rows: dict[int, list[str]], tenors: dict[int, Tenor]) -> None:
        bare = [index for index, row in rows.items() if is_number(row[self._tenor_column])]
        years = [tenors[index].years for index in rows]
        if bare and len(bare) < len(rows) and years not in (sorted(years), sorted(years, reverse=True)):
            cell = rows[bare[0]][self._tenor_column]
            raise InputError(
                f"Row {bare[0] + 1}: the tenor {quoted(cell)} has no unit, unlike its neighbours. Add one."
            )
        self._notes += [YEARS_ASSUMED] * bool(bare and not self._unit)

    def select(self, column: int | None = None) -> Selection:
        day, wanted = None, None
        if column is None:
            column, day, wanted = self.columns.choose(self._choices, self._layout)
        if (own := self.columns.tenor_column_of(column)) != self._tenor_column:
            return DownTable(self._grid, own, self._layout, self._choices).select(column)
        tenors = self._tenor_rows(column)
        row_day, indexes = self._on_one_date(self._of_series(tenors, wanted) if wanted else tenors, column)
        if len(indexes) > 10 * MAX_POINTS:
            raise InputError(f"{len(indexes):,} points is past the limit of {MAX_POINTS:,} a curve.")
        rows = {index: self._grid.row(index) for index in indexes}
        self._refuse_several_series(rows, tenors)
        self._check_bare_tenors(rows, tenors)
        quotes = [Quote(tenors[index], cell_at(row, column), index + 1) for index, row in rows.items()]
        shape = f"tenors down, column {quoted(self.columns.name(column))}"
        selection = Selection(quotes, shape, "", day or row_day, self._layout, self._notes)
        if not self._layout:
            labels = " ".join(cell_at(rows[indexes[0]], at) for at in self.columns.name_columns())
            titles = lines_above(self._grid, min(self.columns.header_rows, default=self.columns.first_row))
            selection.heading = self.columns.heading(column)
            selection.context = [selection.heading, labels, *titles]
        return selection

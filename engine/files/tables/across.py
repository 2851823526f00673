"""Tables with the tenors across the top: one curve, several named ones, or a history with one row a date."""

import re
from collections import defaultdict
from dataclasses import dataclass

from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted, quoted_list
from engine.files.grid import Grid, cell_at, is_missing, starts_like_number
from engine.files.layouts import Layout
from engine.files.selection import Choices, Quote, Selection, matching, pick, refuse_column
from engine.files.tables.history import History, is_serial, names_dates
from engine.files.tables.preamble import lines_above, stated_unit
from engine.files.tables.tenors import YEARS_ASSUMED, are_bare_tenors, tenor_in
from engine.notation import headings
from engine.notation.dates import is_date
from engine.notation.numbers import is_number
from engine.notation.tenors import match_tenor

_LONGEST_LIST = 500


@dataclass(frozen=True)
class Header:
    index: int
    cells: list[str]
    # Tenors by column, grouped by the rest of their headings: "EUR" for "EUR 5Y".
    families: dict[str, dict[int, Tenor]]


def _named_tenors(row: list[str], layout: Layout | None) -> dict[str, dict[int, Tenor]]:
    families: dict[str, dict[int, Tenor]] = defaultdict(dict)
    for column, cell in enumerate(row):
        if layout and layout.code:
            if tenor := layout.tenor(cell):
                families[""][column] = tenor
        elif found := tenor_in(cell):
            families[found[1]][column] = found[0]
    return families


def _bare_tenors(row: list[str], is_two_rows: bool, titles: list[str]) -> dict[str, dict[int, Tenor]]:
    numbers = {column: cell for column, cell in enumerate(row) if is_number(cell)}
    label = " ".join(cell for cell in row if cell and not is_number(cell))
    is_labelled = (headings.names_tenors(label) or names_dates(label)) and len(numbers) > 1
    if not (is_labelled or (is_two_rows and len(numbers) > 2)) or not are_bare_tenors(list(numbers.values())):
        return {}
    unit = headings.stated_tenor_unit(label) or stated_unit(titles) or "y"
    return {"": {column: tenor for column, cell in numbers.items() if (tenor := match_tenor(cell, unit))}}


def find_header(grid: Grid, layout: Layout | None) -> Header | None:
    """The first row of tenors that has numbers under it. A lone tenor counts only above a history."""
    head = grid.head
    numeric = [index for index, row in head.items() if sum(map(is_number, row)) > 1]
    for index, row in list(head.items())[:60]:
        families = _named_tenors(row, layout) or _bare_tenors(
            row, numeric[:1] == [index] and len(numeric) == 2, lines_above(grid, index)
        )
        columns = [column for family in families.values() for column in family]
        below = [cells for at, cells in head.items() if at > index] if columns else []
        if len(columns) > 1 and (layout or any(is_number(cell_at(r, column)) for r in below for column in columns)):
            return Header(index, row, families)
        if columns and columns[0] and sum(is_date(r[0]) and is_number(cell_at(r, columns[0])) for r in below) > 1:
            name = quoted(row[columns[0]])
            raise InputError(f"The file is the history of one tenor, {name}, not a curve. Download several tenors.")
    return None


class AcrossTable:
    def __init__(self, grid: Grid, header: Header, layout: Layout | None, choices: Choices) -> None:
        self._grid, self._header, self._layout, self._choices = grid, header, layout, choices
        self._notes: list[str] = []
        self._wanted = None if layout and layout.series == (choices.column or "").upper() else choices.column
        self._heading = ""
        families = {name: tenors for name, tenors in header.families.items() if len(tenors) > 1}
        every = [tenor for family in header.families.values() for tenor in family.values()]
        if (
            len(families) > 1
            and len(set(every)) == len(every)
            and not self._wanted
            and every == sorted(every, key=lambda t: t.years)
        ):
            self._notes.append(f"The columns of {quoted_list(families)} were read as one curve.")
            families = {}
        if len(families) > 1:
            self._heading = pick({name: name or "(unnamed)" for name in families}, self._wanted, "series")
            self._tenors, self._wanted = families[self._heading], None
        else:
            self._heading = next(iter(families), "")
            self._tenors = {column: t for family in header.families.values() for column, t in family.items()}
        self._other_columns = [
            c for c in range(len(header.cells) + 1) if not any(c in f for f in header.families.values())
        ]

    def _has_data(self, index: int) -> bool:
        row = self._grid.row(index)
        return any(not is_missing(cell_at(row, column)) for column in self._tenors)

    def _has_wanted_data(self, index: int) -> bool:
        return self._has_data(index) and bool(matching({index: self._label(index)}, self._wanted or ""))

    def _has_numbers(self, index: int) -> bool:
        row = self._grid.row(index)
        return any(is_number(cell_at(row, column)) for column in self._tenors)

    def _label(self, index: int) -> str:
        row = self._grid.row(index)
        cells = (cell_at(row, column) for column in self._other_columns)
        return " ".join(cell for cell in cells if cell and not is_date(cell) and not is_number(cell))

    def _date_column(self) -> int | None:
        below = [row for index, row in self._grid.head.items() if index > self._header.index]
        for column in self._other_columns[:8]:
            serials = names_dates(cell_at(self._header.cells, column) or "date")
            if any(is_date(cell := cell_at(row, column)) or (serials and is_serial(cell)) for row in below):
                return column
        return None

    def _history(self, column: int) -> History:
        first = self._header.index + 1
        history = History(dict(enumerate(self._grid.column(column)[first:], first)), self._choices, self._layout)
        start = min(min(positions) for positions in history.positions.values())
        for index in history.undated:
            row = self._grid.row(index)
            if not any(row) or not self._has_numbers(index) or row == self._header.cells:
                continue
            cell = cell_at(row, column)
            if starts_like_number(cell) or (index > start and (not cell or re.search("[0-9]", cell))):
                raise InputError(f"Row {index + 1}: {quoted(cell)} is not a date.")
            if index > start and len(self._notes) < 3:
                self._notes.append(f"Row {index + 1}, {quoted(cell)}, has no date and was passed over.")
        return history

    def _one_of(self, rows: list[int]) -> int:
        distinct = {tuple(self._grid.row(index)): index for index in rows[:_LONGEST_LIST]}
        labels = {index: self._label(index) for index in distinct.values()}
        if len(labels) == 1 and not self._wanted:
            return rows[0]
        if len(labels) == 1 and not any(labels.values()):
            refuse_column(self._choices)
        if len(set(labels.values())) < len(labels):
            labels = {index: f"row {index + 1}" for index in labels}
        return pick(labels, self._wanted, "rows of rates")

    def _check_width(self, index: int) -> None:
        """A stray separator would move every later rate one tenor along."""
        row, header = self._grid.row(index), self._header.cells
        width = max(column for column, cell in enumerate(header) if cell) + 1
        if extra := next((cell for cell in row[width:] if is_number(cell)), None):
            raise InputError(f"Row {index + 1} has more cells than the header: {quoted(extra)} has no tenor.")
        for column in self._other_columns if not self._layout else ():
            name, cell = cell_at(header, column), cell_at(row, column)
            if is_number(cell) and column > min(self._tenors) and (not name or starts_like_number(name)):
                raise InputError(
                    f"Row {self._header.index + 1}: {quoted(name)} is not a tenor, yet has {quoted(cell)} under it."
                )
            if is_number(cell) and name and not names_dates(name):
                self._notes.append(f"The column {quoted(name)} is not a tenor and was passed over.")

    def select(self) -> Selection:
        day, column = None, self._date_column()
        if column is None:
            below = [index for index in self._grid.head if index > self._header.index]
            rows = [index for index in below if self._has_numbers(index)]
        else:
            # A named series may end before the others do.
            is_named = self._wanted and any(map(self._has_wanted_data, self._grid.head))
            day, rows = self._history(column).choose(self._has_wanted_data if is_named else self._has_data)
        if not rows:
            raise InputError("The file has tenors, but no rates under them.")
        index = self._one_of(rows)
        self._check_width(index)
        row = self._grid.row(index)
        quotes = [Quote(tenor, cell_at(row, column), index + 1) for column, tenor in self._tenors.items()]
        selection = Selection(quotes, f"tenors across, row {index + 1}", "", day, self._layout, self._notes)
        if not self._layout:
            titles = lines_above(self._grid, self._header.index + 1)
            selection.heading = f"{self._heading} {self._label(index)}".strip()
            selection.context = [selection.heading, *titles]
            is_bare = is_number(self._header.cells[min(self._tenors)])
            self._notes += [YEARS_ASSUMED] * (is_bare and not any(map(headings.stated_tenor_unit, titles)))
        return selection

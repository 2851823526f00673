"""Finds the column of a table that holds its tenors, however they are written."""

import re
from collections import Counter
from collections.abc import Callable

from engine.errors import InputError, quoted
from engine.files.grid import Grid, cell_at
from engine.files.layouts import Layout
from engine.files.selection import Choices
from engine.files.tables.tenors import are_bare_tenors, cell_tenor, tenor_in
from engine.notation import headings
from engine.notation.dates import MATURITY_REACH, is_date, read_date
from engine.notation.numbers import is_number
from engine.notation.tenors import TENOR_UNIT

MATURITY = re.compile(r"matur|expir|\bend\b", re.IGNORECASE)
_UNIT = re.compile(rf"{TENOR_UNIT}|dy", re.IGNORECASE)
_COUNTER = re.compile(r"#|no\.?|nr\.?|id|index|row|pillar|period|point", re.IGNORECASE)
_WIDEST = 40


class _Respelt(Grid):
    """A table with one column rewritten as plain tenors."""

    def __init__(self, grid: Grid, column: int, spell: Callable[[list[str]], str | None]) -> None:
        self._grid, self._column, self._spell = grid, column, spell

    def __len__(self) -> int:
        return len(self._grid)

    def row(self, index: int) -> list[str]:
        row = self._grid.row(index)
        if self._column < len(row):
            row[self._column] = self._spell(row) or row[self._column]
        return row

    def column(self, column: int) -> list[str]:
        if column != self._column:
            return self._grid.column(column)
        return [cell_at(self.row(index), column) for index in range(len(self))]


def _commonest(grid: Grid, holds: Callable[[list[str], int], object]) -> int | None:
    """The column in which most distinct cells pass the test, if at least two do."""
    found = {(c, row[c]) for row in grid.head.values() for c in range(min(len(row), _WIDEST)) if holds(row, c)}
    counts = Counter(sorted(column for column, _ in found)).most_common(1)
    return counts[0][0] if counts and counts[0][1] > 1 else None


def find_named_tenors(grid: Grid, layout: Layout | None) -> tuple[Grid, int] | None:
    """Tenors that carry their unit, or have it in the next cell."""
    if layout and layout.value_heading:
        rows = (row for row in grid.head.values() if layout.value_heading in row)
        return next(((grid, row.index(name)) for row in rows for name in ("DATA_TYPE_FM", "KEY") if name in row), None)
    if (column := _commonest(grid, lambda row, at: cell_tenor(row[at]))) is not None:
        return grid, column

    def with_unit(row: list[str], at: int) -> str | None:
        unit = cell_at(row, at + 1)
        return row[at] + unit[0] if _UNIT.fullmatch(unit) and is_number(row[at]) else None

    split = _commonest(grid, with_unit)
    return None if split is None else (_Respelt(grid, split, lambda row: with_unit(row, split)), split)


def _instrument_names(grid: Grid) -> tuple[Grid, int] | None:
    def spell(row: list[str], at: int) -> str | None:
        found = tenor_in(row[at]) if any(map(is_number, row)) else None
        return found[0].spell() if found else None

    column = _commonest(grid, spell)
    return None if column is None else (_Respelt(grid, column, lambda row: spell(row, column)), column)


def _maturity_dates(grid: Grid, choices: Choices) -> tuple[Grid, int] | None:
    column = _commonest(grid, lambda row, at: is_date(row[at]))
    if column is None or not any(MATURITY.search(cell_at(row, column)) for row in grid.head.values()):
        return None
    if (origin := choices.date) is None:
        raise InputError("The file gives maturity dates, not tenors. Add `date`, the day that they count from.")

    def spell(row: list[str]) -> str | None:
        if not is_date(row[column]) or not any(map(is_number, row)):
            return None
        try:
            days = (read_date(row[column], origin, choices.dates, MATURITY_REACH) - origin).days
        except InputError as error:
            raise InputError(f"{error} `dates` sets the order for the whole file.") from None
        if days < 0:
            raise InputError(f"The maturity {quoted(row[column])} is before the curve's date, {origin}.")
        return f"{days}d"

    return _Respelt(grid, column, spell), column


def find_other_tenors(grid: Grid, choices: Choices) -> tuple[Grid, int] | None:
    """Numbers headed like tenors; else instruments' names or maturity dates; else the first numbers that could be."""
    body = {i: row for i, row in grid.head.items() if sum(is_number(c) or bool(cell_tenor(c)) for c in row) > 1}
    above = [row for index, row in grid.head.items() if index < min(body, default=0) and sum(map(bool, row)) > 1][-2:]
    headed, counters, unheaded = [], [], []
    for column in range(min(_WIDEST, max(map(len, body.values()), default=0))):
        cells = [cell for row in body.values() if is_number(cell := cell_at(row, column)) or cell_tenor(cell)]
        names = [cell_at(row, column) for row in above]
        counts = cells[:3] in (["0", "1", "2"], ["1", "2", "3"], ["0", "1"], ["1", "2"])
        is_headed = any(headings.names_tenors(name) and not headings.names_values(name) for name in names)
        if counts and (any(map(_COUNTER.fullmatch, names)) or (cells[0] == "0" and not is_headed)):
            counters.append(column)
        elif cells and is_headed:
            headed.append(column)
        elif cells and (cell_tenor(cells[0]) or (len(cells) > 1 and are_bare_tenors(cells))):
            unheaded.append(column)
    if headed:
        return grid, headed[0]
    if found := _instrument_names(grid) or _maturity_dates(grid, choices):
        return found
    is_all_there_is = all(sum(map(is_number, row)) == 2 for row in body.values())
    columns = counters + unheaded if is_all_there_is else unheaded + counters
    return (grid, columns[0]) if columns else None

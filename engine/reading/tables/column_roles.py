"""A table's row of headings, and the axis in the column that a user says holds the times."""

from dataclasses import replace

from engine.errors import InputError, quoted
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.sources.grid import Grid
from engine.reading.tables.axis import TenorAxis, axis_of_column
from engine.reading.tables.taught import Taught, name_of_column, taught_for
from engine.reading.tables.view import View
from engine.reading.values.cells import is_dated, is_figure, is_missing

_DEEPEST_HEADER = 40  # in rows that hold anything


def _count_headings(row: list[str]) -> int:
    """Count a row's cells if all are words, and return 0 otherwise. A unit in brackets heads nothing by itself."""
    cells = [cell for cell in row if not is_missing(cell)]
    if any(is_figure(cell) or is_dated(cell) for cell in cells):
        return 0
    return sum(cell[0] not in "([" for cell in cells)


def heading_row(grid: Grid) -> int | None:
    """Return the widest row of words above the figures, or None if there is none.

    It is found from the cells alone, since a remembered layout is looked up by it before any column has a role.
    """
    widest, most = None, 0
    candidate, count = None, 0  # the best row since the last one with figures
    for index in grid.head[:_DEEPEST_HEADER]:
        row = grid.row(index)
        if (headings := _count_headings(row)) >= max(count, 1):
            candidate, count = index, headings
        elif any(map(is_figure, row)):
            if count > most:
                widest, most = candidate, count
            candidate, count = None, 0
    is_title = most == 1 and grid.width > 2
    return None if is_title else widest


def headings_in(grid: Grid, row: int | None) -> tuple[str, ...]:
    """Return the heading of every column from A on, without the empty columns at the end."""
    headings = [] if row is None else grid.row(row)
    width = grid.width
    while width > 1 and not any(grid.cell(index, width - 1) for index in grid.head):
        width -= 1
    return tuple(headings[column] if column < len(headings) else "" for column in range(width))


def roles_given(grid: Grid, headings: tuple[str, ...], read_options: ReadOptions) -> Taught:
    """Return the roles that a user gave. Only a file with headings can be known again as an earlier one's like."""
    if read_options.remembered and (grid.is_pasted or not any(headings)):
        read_options = replace(read_options, remembered=None)
    try:
        return taught_for("flows" if read_options.amounts else "curve", headings, read_options)
    except InputError as fault:  # another sheet may have those columns
        raise NoTableError(str(fault)) from None


def time_role(taught: Taught) -> str:
    """Return the name of the role whose column holds the times."""
    return "time" if taught.kind == "flows" else "tenor"


def taught_axis(grid: Grid, header: int | None, taught: Taught) -> TenorAxis | None:
    """Return the axis in the column that was given for the times, or None if none was given."""
    column = taught.columns.get(time_role(taught))
    if column is None:
        return None
    axis = axis_of_column(View(grid, across=False), column, -1 if header is None else header)
    if not axis:
        name = quoted(name_of_column(column, taught.headings))
        raise NoTableError(f"The column {name} holds no tenors or dates with figures beside them.")
    return axis

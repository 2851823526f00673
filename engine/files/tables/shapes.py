"""Works out which way a table runs, and takes one curve's cells from it."""

import re

from engine.errors import InputError, quoted
from engine.files.grid import Grid, cell_at, is_missing, starts_like_number
from engine.files.layouts import EIOPA, recognise
from engine.files.selection import Choices, NoCurveError, Quote, Selection, refuse_column
from engine.files.tables.across import AcrossTable, find_header
from engine.files.tables.down import DownTable
from engine.files.tables.eiopa import select_country
from engine.files.tables.tenor_column import find_named_tenors, find_other_tenors
from engine.notation import headings
from engine.notation.dates import is_date
from engine.notation.lists.quotes import yearly_tenors
from engine.notation.numbers import is_number, read_basis_points
from engine.quotes.spec import Published

_EXPORT_CONVENTIONS = ("type", "comp", "interp", "market")


def _own_export(grid: Grid, header: list[str], choices: Choices) -> Selection:
    table = DownTable(grid, header.index("tenor"), None, choices)
    selection = table.select(header.index("quote"))
    said = dict(zip(header, grid.row(selection.quotes[0].row - 1), strict=False))
    selection.shape, selection.heading, selection.context = "a Curvebot export, column `quote`", "", []
    selection.fields = {name: said[name].lower() for name in _EXPORT_CONVENTIONS if said.get(name)}
    if said.get("va_bp"):
        selection.fields["published"] = Published(va=read_basis_points(said["va_bp"]))
    return selection


def _bare_list(grid: Grid, choices: Choices) -> Selection:
    """One column or one row of rates, for years 1, 2, 3, ..."""
    places = [(i, c) for i, row in grid.head.items() for c, cell in enumerate(row) if is_number(cell)]
    rows, columns = {row for row, _ in places}, {column for _, column in places}
    if any(is_date(cell) for index in rows for cell in grid.head[index]):
        raise NoCurveError("The file has dates but no tenors, so it is a history and not a curve.")
    if len(places) < 2 or min(len(rows), len(columns)) > 1:
        raise NoCurveError("The file holds no curve: it needs tenors, down a column or across a row, with rates.")
    top, left = places[0]
    if len(columns) == 1:
        cells = [(i, cell_at(grid.row(i), left)) for i in range(min(len(grid), top + 1_000))]
        if label := next((c for i in rows for c in grid.head[i] if c and not is_number(c)), None):
            raise NoCurveError(f"The file holds no curve: {quoted(label)} is not a tenor.")
    else:
        cells = [(top, cell) for cell in grid.head[top]]
    numeric = [at for at, (_, cell) in enumerate(cells) if starts_like_number(cell) and not is_date(cell)]
    heading = next((cell for _, cell in reversed(cells[: numeric[0]]) if cell), "")
    cells = cells[numeric[0] : numeric[-1] + 1]
    if headings.names_tenors(heading) and not headings.names_values(heading):
        raise NoCurveError(f"The file has tenors under {quoted(heading)}, but no rates beside them.")
    if gap := next((index + 1 for index, cell in cells if is_missing(cell)), None):
        raise InputError(f"Row {gap} has an empty cell, which would shift every later year. Fill it, or add tenors.")
    refuse_column(choices)
    quotes = [Quote(tenor, cell, i + 1) for tenor, (i, cell) in zip(yearly_tenors(len(cells)), cells, strict=True)]
    return Selection(quotes, "a list of rates", heading, notes=["The file has no tenors: they were taken as 1Y, 2Y, …"])


def select_cells(grid: Grid, choices: Choices) -> Selection:
    head = list(grid.head.values())
    if not head:
        raise NoCurveError("The file is empty.")
    layout = recognise(head, choices.column)
    if layout is EIOPA:
        return select_country(grid, choices)
    if not layout and any(re.search("instantaneous.*forward", cell, re.I) for row in head[:3] for cell in row[:3]):
        raise InputError("The table holds instantaneous forward rates, which do not fix a curve. Use the spot rates.")
    export = next((row for row in head[:10] if {"tenor", "quote", "type", "comp"} <= set(row)), None)
    if export and not choices.column:
        return _own_export(grid, export, choices)
    found = find_named_tenors(grid, layout) if not layout or layout.value_heading else None
    if not found and (header := find_header(grid, layout)):
        return AcrossTable(grid, header, layout, choices).select()
    if not (found := found or find_other_tenors(grid, choices)):
        return _bare_list(grid, choices)
    return DownTable(*found, layout if layout and layout.code else None, choices).select()

"""A long table of cash flows, whose rows belong to several products or scenarios."""

import re
from dataclasses import replace

from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading.doubt import MOST_CHOICES, Alternative, Ambiguity
from engine.reading.lexicon.headings import ALTERNATIVES
from engine.reading.tables.amounts import ALL
from engine.reading.tables.series import Series

_MOST_PRODUCTS = 200
# `Claims [Annuity]` is one column's rows of one kind.
_WITH_ROWS = re.compile(r"(?P<column>.*?) ?\[(?P<rows>[^\[\]]+)\]")


def split_rows(wanted: str | None) -> tuple[str | None, str | None]:
    match = _WITH_ROWS.fullmatch(wanted or "")
    return (match["column"] or None, match["rows"]) if match else (wanted, None)


def _kinds(series: Series, most: int) -> tuple[str, list[str]] | None:
    """The heading and the cells of the first column of words that parts the rows into a few runs of times."""
    table = series.table
    if table.view.across or 4 * len(set(series.keys)) > 3 * len(series.keys):
        return None
    for line in table.name_lines:
        cells = table.view.cells(series.places, line)
        if 1 < len(set(cells)) < most:
            above = (table.view.cell(place, line) for place in table.header_places)
            return " ".join(above), cells
    return None


def of_one_kind(
    series: Series, column: str | None, rows: str | None, by_part: bool
) -> tuple[Series, list[str], list[Alternative]]:
    """The rows that are wanted, with notes and the other ways. A kind may also stand in place of the column."""
    heading, cells = _kinds(series, _MOST_PRODUCTS if by_part else MOST_CHOICES) or ("", [])
    if not cells and (rows or column or "").lower() in map(str.lower, set(series.labels) - {""}):
        cells = series.labels
    kinds = {kind.lower(): kind for kind in dict.fromkeys(cells)}
    ways = [Alternative(kind, {"column": f"{series.name} [{kind}]"}) for kind in kinds.values()]
    if not rows and (column or "").lower() in kinds:
        rows = column
    if kind := kinds.get((rows or "").lower()):
        kept = [at for at, cell in enumerate(cells) if cell == kind]
        return replace(series.only(kept), heading=f"{series.heading} [{kind}]"), [], []
    if rows and not kinds:
        raise InputError(f"The table has no rows for {quoted(rows)}.")
    if not kinds or rows == ALL:
        return replace(series, products=cells if by_part else ()), [], []
    listed = quoted_list(kinds.values())
    if rows or ALTERNATIVES.intersection(re.findall(r"\w+", f"{heading} {' '.join(kinds)}".lower())):
        together = Alternative("All of them, added", {"column": f"{series.name} [{ALL}]"})
        raise Ambiguity(f"The rows under {quoted(heading)} are for {listed}. Which?", [*ways, together], insists=True)
    if by_part:
        return replace(series, products=cells), [], []
    return series, [warning(f"the rows for {listed} were added together.")], ways

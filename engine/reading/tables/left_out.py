"""Figures in a series' own line that are not used. Each is a fault, a warning, or plainly something else."""

import re
from collections.abc import Iterator

from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading.lexicon.worded import wording
from engine.reading.tables.axis import is_coded_date
from engine.reading.tables.series import Series
from engine.reading.tables.table import DataTable
from engine.reading.values.cells import is_figure, starts_like_number

_LONGEST_TYPO, _ROWS_ABOVE, _ROWS_BELOW = 5, 3, 50
_RANGE = re.compile(r"[0-9]+ ?(?:to|-) ?[0-9]+ ?[a-z]|[0-9]+s[0-9]+s|[0-9]+y[0-9]+y|[0-9]+x[0-9]", re.IGNORECASE)
_NO_VALUES = frozenset({"total", "summary", "other", "counter", "date", "start", "change", "label"})


def _without_times(table: DataTable, line: int) -> Iterator[tuple[int, str]]:
    """The places that have a figure and no time, each with its label."""
    view, last, header = table.view, max(table.keys), max(table.header_places, default=-1)
    rows = range(max(table.first - _ROWS_ABOVE, header + 1), min(len(view.grid), last + _ROWS_BELOW))
    for place in view.places if view.across else rows:
        if place in table.keys or (view.across and place == table.date_place) or not is_figure(view.cell(place, line)):
            continue
        label = view.cell(place, table.axis.line)
        if not label and not view.across:
            label = next((cell for cell in view.at(place) if wording(cell).roles & {"total", "summary"}), "")
        if label or not view.across or place >= table.first:
            yield place, label


def _require_no_typo(table: DataTable, place: int, line: int, label: str) -> None:
    """A label that may be a mistyped tenor is a fault: its rate would vanish."""
    view, said, value = table.view, wording(label), table.view.cell(place, line)
    if view.across and not label:
        raise InputError(f"{view.where(place, line)}There are more cells than headings: {quoted(value)} has no tenor.")
    is_known = said.roles - {"link"} or said.all("market") or said.all("index") or said.all("product")
    is_typo = starts_like_number(label) or (len(label) <= _LONGEST_TYPO and not view.across and not is_known)
    is_title = place < table.first and (is_coded_date(value) or (label and is_coded_date(label)))
    if (is_typo or (view.grid.is_pasted and any(map(str.isdigit, label)))) and not (_RANGE.match(label) or is_title):
        fault = f"{quoted(label)} is not a {'date' if table.axis.kind == 'dated' else 'tenor'}"
        raise InputError(f"{view.where(place, line)}{fault if label else f'{quoted(value)} has no tenor'}.")


def account_for_the_rest(series: Series, has_publisher: bool) -> None:
    """Adds to the series what it passes over, and a warning with the figures that might have been its own."""
    table, shown = series.table, list(series.left_out)
    for place, label in _without_times(table, series.line) if table.axis.kind != "list" else ():
        _require_no_typo(table, place, series.line, label)
        said = wording(label)
        is_something_else = said.roles & _NO_VALUES and (said.is_known or said.phrases[0].means("role", "total"))
        if is_something_else or has_publisher or (place < table.first and not table.view.across):
            series.passed_over.append(label)
        else:
            shown.append(f"{label} {table.view.cell(place, series.line)}")
    if shown:
        series.warnings.append(warning(f"left out: {quoted_list(shown)}."))

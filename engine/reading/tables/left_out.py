"""Figures in a series' own line that are not used. Each is a fault, a warning, or plainly something else."""

import re
from collections.abc import Iterator, Sequence

from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading.lexicon.worded import wording
from engine.reading.tables.axis import is_coded_date
from engine.reading.tables.series import Series
from engine.reading.tables.table import DataTable
from engine.reading.values.cells import is_figure, is_missing, starts_like_number

_LONGEST_TYPO = 5
_ROWS_ABOVE, _ROWS_BELOW = 3, 50
_RANGE = re.compile(r"[0-9]+ ?(?:to|-) ?[0-9]+ ?[a-z]|[0-9]+s[0-9]+s|[0-9]+y[0-9]+y|[0-9]+x[0-9]", re.IGNORECASE)
_NO_VALUES = frozenset({"total", "summary", "other", "counter", "date", "start", "change", "label"})


def _places_to_check(table: DataTable) -> Sequence[int]:
    """Return the places in and near the table at which a stray figure may be one of its values."""
    view = table.view
    if table.axis.kind == "list":
        return ()
    if view.across:
        return [place for place in view.places if place != table.date_place]
    below_header = max(table.header_places, default=-1) + 1
    return range(max(table.first - _ROWS_ABOVE, below_header), min(len(view.grid), max(table.keys) + _ROWS_BELOW))


def _figures_without_times(table: DataTable, line: int) -> Iterator[tuple[int, str]]:
    """Yield the places at which the line has a figure and the table has no time, each with its label."""
    view = table.view
    for place in _places_to_check(table):
        if place in table.keys or not is_figure(view.cell(place, line)):
            continue
        label = view.cell(place, table.axis.line)
        if not label and not view.across:
            label = next((cell for cell in view.at(place) if wording(cell).roles & {"total", "summary"}), "")
        if label or not view.across or place >= table.first:
            yield place, label


def _may_be_mistyped_time(table: DataTable, label: str) -> bool:
    """Return whether a label has a number in it, or is a short unknown word. A range such as `3x6` is no typo."""
    if _RANGE.match(label):
        return False
    if starts_like_number(label) or (table.view.grid.is_pasted and any(map(str.isdigit, label))):
        return True
    words = wording(label)
    is_known = words.roles - {"link"} or words.all("market") or words.all("index") or words.all("product")
    return len(label) <= _LONGEST_TYPO and not table.view.across and not is_known


def _require_no_typo(table: DataTable, place: int, line: int, label: str) -> None:
    """Refuse a figure whose label is missing or may be a mistyped tenor, since its rate would vanish."""
    value = table.view.cell(place, line)
    where = table.view.where(place, line)
    if table.view.across and not label:
        raise InputError(f"{where}There are more cells than headings: {quoted(value)} has no tenor.")
    is_title = place < table.first and (is_coded_date(value) or is_coded_date(label))
    if is_title or not _may_be_mistyped_time(table, label):
        return
    if not label:
        raise InputError(f"{where}{quoted(value)} has no tenor.")
    raise InputError(f"{where}{quoted(label)} is not a {'date' if table.axis.kind == 'dated' else 'tenor'}.")


def _names_something_else(label: str) -> bool:
    """Return whether a label says that its figure is a total, a count or the like, and none of the values."""
    words = wording(label)
    return bool(words.roles & _NO_VALUES) and (words.is_known or words.phrases[0].means("role", "total"))


def _other_curve(series: Series, place: int) -> str | None:
    """Return a row's name, if it differs from the one name that all of the series' rows have in that column."""
    table = series.table
    for line in () if table.view.across or len(series.places) < 2 else table.name_lines:
        name = table.view.cell(place, line)
        if is_missing(name):
            continue
        names = {cell.casefold() for cell in table.view.cells(series.places, line)}
        is_series_name = len(names) == 1 and not is_missing(min(names))
        if (
            is_series_name
            and (not series.group or min(names) in series.group.casefold())
            and name.casefold() not in names
        ):
            return name
    return None


def account_for_the_rest(series: Series, has_publisher: bool, amounts: bool) -> None:
    """Add to the series the labels that it passes over, and a warning with the figures that might be its own."""
    table = series.table
    left_out = list(series.left_out)
    for place, label in _figures_without_times(table, series.line):
        if not amounts and (name := _other_curve(series, place)):
            if series.group:
                series.passed_over.append(name)
            else:
                left_out.append(" ".join(filter(None, (name, label, table.view.cell(place, series.line)))))
            continue
        _require_no_typo(table, place, series.line, label)
        is_above_table = place < table.first and not table.view.across
        if has_publisher or is_above_table or _names_something_else(label):
            series.passed_over.append(label)
        else:
            left_out.append(f"{label} {table.view.cell(place, series.line)}")
    if left_out:
        series.warnings.append(warning(f"left out: {quoted_list(left_out)}."))

"""Picks the rows and columns of one day from a table that may be a history.

A history has its dates by place if it has a `date_line`, with one row for each rate. Otherwise it has them by line.
A position is whichever of the two it uses.
"""

import datetime
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.sources.files import matching
from engine.reading.tables.axis import time_of
from engine.reading.tables.groups import by_names, labels_at
from engine.reading.tables.history import one_date
from engine.reading.tables.table import DataTable
from engine.reading.values.cells import is_figure, is_missing, starts_like_number

MOST_SOUGHT_ROWS = 30_000
_FAR_AHEAD = datetime.timedelta(31)
_Days = dict[int, datetime.date]  # by position


class OneDay(NamedTuple):
    """The part of a table that holds one day's values, and the labels of what was skipped."""

    places: list[int]
    lines: list[int]
    date: datetime.date | None = None
    skipped: Sequence[str] = ()
    warnings: Sequence[str] = ()


def _has_dated_columns(table: DataTable) -> bool:
    """Return whether a history has one column for each day."""
    return not table.view.across and table.date_line is None


def _label_of_undated_line(table: DataTable, line: int, first_dated: int) -> str | None:
    """Return what a line has in place of a date, or None if it has no figures or is part of the header."""
    view = table.view
    if not any(is_figure(view.cell(place, line)) for place in table.keys):
        return None
    label = view.cell(table.header_places[0], line) if table.header_places else ""
    repeats_tenors = view.grid.row(line) == view.grid.row(table.axis.line)
    is_above_history = line < first_dated and not starts_like_number(label)
    return None if repeats_tenors or is_above_history else label


def _skip_undated(table: DataTable, undated: Sequence[int], first_dated: int) -> list[str]:
    """Return the labels of a history's rows that have no date. Refuse a mistyped date, which could be the latest."""
    view = table.view
    skipped = []
    for position in undated:
        label: str | None
        if table.date_line is not None:
            label = view.cell(position, table.date_line)
            where = view.where(position, table.date_line)
        else:
            label = _label_of_undated_line(table, position, first_dated)
            where = view.where(table.first, position)
        if label is None:
            continue
        is_summary = wording(" ".join(view.grid.row(position))).roles & {"summary", "total"}
        should_be_date = table.date_line is not None or not label or any(map(str.isdigit, label))
        if should_be_date and not is_summary:
            raise InputError(f"{where}{quoted(label)} is not a date.")
        skipped.append(label)
    return skipped


def _data_test_by_place(table: DataTable, column: str | None) -> Callable[[int], bool]:
    """Return a test of whether a row holds a rate, of the named series if the sample shows that there is one."""
    lines = [line for line in table.value_lines if "other" not in wording(table.heading(line)).roles]

    def has_values(place: int) -> bool:
        return not all(is_missing(table.view.cell(place, line)) for line in lines)

    def has_named_values(place: int) -> bool:
        return has_values(place) and bool(matching(labels_at(table, [place]), column or ""))

    sample = (place for place in table.view.places if place in table.keys)
    return has_named_values if column and any(map(has_named_values, sample)) else has_values


def _data_test_by_line(table: DataTable, column: str | None) -> Callable[[int], bool]:
    """Return a test of whether a line holds rates, of the named series if the sample shows that there is one."""
    places = list(table.keys)
    if column and len({time_of(key) for key in table.keys.values()}) < len(places):
        groups = by_names(table, places) or {}
        places = [place for name in matching(groups, column) for place in groups[name]] or places

    def has_values(line: int) -> bool:
        return not all(is_missing(table.view.cell(place, line)) for place in places)

    def has_named_values(line: int) -> bool:
        return has_values(line) and bool(matching([table.heading(line)], column or ""))

    return has_named_values if column and any(map(has_named_values, table.value_lines)) else has_values


def _curve_of_mixed_dates(table: DataTable, days: _Days, lines: list[int]) -> OneDay | None:
    """Return rows of different dates as one curve, with a warning, if no tenor repeats and so it is no history."""
    if table.date_line is None or len(set(days.values())) < 2:
        return None
    if len({time_of(table.keys[place]) for place in days}) < len(days):
        return None
    usual = Counter(days.values()).most_common(1)[0][0]
    odd_rows = quoted_list(f"{table.keys[place]} of {day}" for place, day in days.items() if day != usual)
    note = warning(f"the table is of {usual}, and these were used with it: {odd_rows}.")
    return OneDay(list(days), lines, usual, warnings=[note])


def _all_rows(table: DataTable) -> list[int]:
    """Return every row with figures, and not just the sampled ones, of a long table with one series in each row."""
    grid = table.view.grid
    if len(grid) > MOST_SOUGHT_ROWS:
        raise InputError(f"The table has {len(grid):,} series, past the limit of {MOST_SOUGHT_ROWS:,}.")
    columns = list(table.keys)
    rows = range(table.axis.line + 1, len(grid))
    return [row for row in rows if any(is_figure(grid.cell(row, column)) for column in columns)]


def _require_past(days: _Days, today: datetime.date) -> None:
    """Refuse a history whose dates mostly lie well in the future."""
    if len(days) > 2 and sorted(days.values())[len(days) // 3] > today + _FAR_AHEAD:
        raise NoTableError(
            "The dates lie in the future, so these are projected fixings, which are not read as a curve. "
            "Give rates or factors by tenor or by maturity date."
        )


def _wanted_date(table: DataTable, days: _Days, read_options: ReadOptions) -> datetime.date | None:
    """Return the date that the options ask for, by naming its column or by giving it. None means the latest."""
    if read_options.column and _has_dated_columns(table):
        by_heading = {table.heading(line): day for line, day in days.items()}
        if headings := matching(by_heading, read_options.column):
            return by_heading[headings[0]]
    # A paste's only date is a title like any other, which an option may overrule.
    is_title = table.view.grid.is_pasted and len(set(days.values())) < 2
    return None if is_title else read_options.date


def _day_of_history(table: DataTable, days: _Days, lines: list[int], read_options: ReadOptions) -> OneDay:
    """Return the day that is asked for, or the latest. A paste or a table of a few dates lists those skipped."""
    is_by_place = table.date_line is not None
    # The series that is named may end before the others do.
    data_test = _data_test_by_place if is_by_place else _data_test_by_line
    day, positions = one_date(days, _wanted_date(table, days, read_options), data_test(table, read_options.column))
    skipped = []
    if table.view.grid.is_pasted or (_has_dated_columns(table) and len(days) < 4):
        skipped = [str(other) for other in dict.fromkeys(days.values()) if other != day]
    if is_by_place:
        return OneDay(positions, lines, day, skipped)
    return OneDay(list(table.keys), positions, day, skipped)


def _of_named_curve(table: DataTable, undated: Sequence[int], column: str | None) -> Sequence[int]:
    """Return the undated rows, without those that are labelled as another curve than the one that is named."""
    if not (undated and column) or table.date_line is None:
        return undated
    sample = [place for place in table.view.places if place in table.keys]
    if not matching(labels_at(table, sample), column):
        return undated
    labels = labels_at(table, list(undated))
    return [place for place, label in zip(undated, labels, strict=True) if not label or matching([label], column)]


def day_asked_for(table: DataTable, lines: list[int], read_options: ReadOptions, usual_order: str | None) -> OneDay:
    """Return the places and lines of one day of a history, or all of them if the table is no history."""
    dates = None if read_options.amounts else table.dates(read_options.today)
    if not dates:
        has_unsampled_lines = table.view.across and table.view.grid.is_sampled
        return OneDay(list(table.keys), _all_rows(table) if has_unsampled_lines else lines)
    days = dates.read(read_options, usual_order, is_history=True)
    undated = _skip_undated(
        table, _of_named_curve(table, dates.undated, read_options.column), first_dated=min(days, default=0)
    )
    if not read_options.date:
        _require_past(days, read_options.today)
    day = _curve_of_mixed_dates(table, days, lines) or _day_of_history(table, days, lines, read_options)
    return day._replace(skipped=[*undated, *day.skipped])

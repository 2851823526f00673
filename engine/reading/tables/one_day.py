"""Of a table that may be a history, the rows and columns of the day that is wished for."""

import datetime
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.sources.files import matching
from engine.reading.tables.groups import by_names, labels_at, time_of
from engine.reading.tables.history import one_date
from engine.reading.tables.table import DataTable
from engine.reading.values.cells import is_figure, is_missing, starts_like_number

MOST_SOUGHT_ROWS = 30_000
_FAR_AHEAD = datetime.timedelta(31)


def _check_undated(table: DataTable, undated: Sequence[int], first: int) -> list[str]:
    """A row of a history whose date is mistyped could be the latest."""
    view, skipped = table.view, []
    for position in undated:
        if table.date_line is not None:
            place, line, cell = position, table.date_line, view.cell(position, table.date_line)
        else:
            place, line = table.first, position
            if not any(is_figure(view.cell(own, line)) for own in table.keys):
                continue
            cell = " ".join(filter(None, (view.cell(own, line) for own in table.header_places[:1])))
            if view.grid.row(line) == view.grid.row(table.axis.line) or (
                position < first and not starts_like_number(cell)
            ):
                continue
        if wording(" ".join(view.grid.row(position))).roles & {"summary", "total"}:
            skipped.append(cell)
            continue
        if table.date_line is not None or not cell or any(map(str.isdigit, cell)):
            raise InputError(f"{view.where(place, line)}{quoted(cell)} is not a date.")
        skipped.append(cell)
    return skipped


def _data_test(table: DataTable, wanted: str | None) -> Callable[[int], bool]:
    """Whether a position of a history has values. A series that is wished for may end before the others do."""
    view, is_long = table.view, table.date_line is not None
    lines = (
        [line for line in table.value_lines if not wording(table.heading(line)).roles & {"other"}] if is_long else []
    )
    places = [] if is_long else list(table.keys)
    if wanted and not is_long and len({time_of(key) for key in table.keys.values()}) < len(places):
        groups = by_names(table, places) or {}
        places = [place for name in matching(groups, wanted) for place in groups[name]] or places

    def has_values(position: int) -> bool:
        cells = (view.cell(position, n) for n in lines) if is_long else (view.cell(p, position) for p in places)
        return not all(map(is_missing, cells))

    def is_wanted(position: int) -> bool:
        label = labels_at(table, [position])[0] if is_long else table.heading(position)
        return has_values(position) and bool(matching([label], wanted or ""))

    sample = [place for place in view.places if place in table.keys] if is_long else table.value_lines
    return is_wanted if wanted and any(map(is_wanted, sample)) else has_values


class _Day(NamedTuple):
    places: list[int]
    lines: list[int]
    date: datetime.date | None = None
    skipped: Sequence[str] = ()
    warnings: Sequence[str] = ()


def _of_mixed_dates(table: DataTable, days: dict[int, datetime.date], lines: list[int]) -> _Day | None:
    """Where no tenor repeats, rows of different dates are one curve and no history."""
    if (
        table.date_line is None
        or len(set(days.values())) < 2
        or len({time_of(table.keys[p]) for p in days}) < len(days)
    ):
        return None
    usual = Counter(days.values()).most_common(1)[0][0]
    odd = quoted_list(f"{table.keys[place]} of {day}" for place, day in days.items() if day != usual)
    return _Day(
        list(days), lines, usual, (), [warning(f"the table is of {usual}, and these were used with it: {odd}.")]
    )


def _all_rows(table: DataTable) -> list[int]:
    """Of a long table that has one series a row, and not just those of its sample."""
    grid, places = table.view.grid, list(table.keys)
    if len(grid) > MOST_SOUGHT_ROWS:
        raise InputError(f"The table has {len(grid):,} series, past the limit of {MOST_SOUGHT_ROWS:,}.")
    return [row for row in range(table.axis.line + 1, len(grid)) if any(is_figure(grid.cell(row, at)) for at in places)]


def day_asked_for(table: DataTable, lines: list[int], read_options: ReadOptions, usual_order: str | None) -> _Day:
    """Of a history, the places and lines of the day that is wished for, or else of the latest."""
    if read_options.amounts or not (dates := table.dates(read_options.today)):
        return _Day(list(table.keys), _all_rows(table) if table.view.across and table.view.grid.is_sampled else lines)
    days, view = dates.read(read_options, usual_order, is_history=True), table.view
    skipped = _check_undated(table, dates.undated, min(days, default=0))
    if (
        len(days) > 2
        and sorted(days.values())[len(days) // 3] > read_options.today + _FAR_AHEAD
        and not read_options.date
    ):
        raise NoTableError(
            "The dates lie in the future, so these are projected fixings, which are not read as a curve. "
            "Give rates or factors by tenor or by maturity date."
        )
    if mixed := _of_mixed_dates(table, days, lines):
        return mixed._replace(skipped=skipped)
    # One date is a title like any other, which an option may overrule.
    wanted = read_options.date if len(set(days.values())) > 1 or not view.grid.is_pasted else None
    if read_options.column and not view.across and table.date_line is None:
        named = {table.heading(line): line for line in days}
        wanted = next((days[named[name]] for name in matching(named, read_options.column)), wanted)
    day, positions = one_date(days, wanted, _data_test(table, read_options.column))
    if view.grid.is_pasted or (not view.across and table.date_line is None and len(days) < 4):
        skipped += [str(other) for other in dict.fromkeys(days.values()) if other != day]
    return _Day(*((positions, lines) if table.date_line is not None else (list(table.keys), positions)), day, skipped)

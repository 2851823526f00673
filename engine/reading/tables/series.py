"""Every series of values that a table holds, on the date that is wished for."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from engine.errors import InputError, quoted, quoted_list
from engine.limits import MAX_FLOWS
from engine.notes import warning
from engine.reading.doubt import NoTableError, Wishes
from engine.reading.lexicon.publishers import Publisher
from engine.reading.lexicon.worded import wording
from engine.reading.sources.files import matching
from engine.reading.sources.grid import Rows
from engine.reading.tables.axis import Axis
from engine.reading.tables.history import one_date
from engine.reading.tables.table import Table
from engine.reading.tables.view import View
from engine.reading.values.cells import is_figure, is_missing, starts_like_number, term_of

_MOST_SOUGHT_ROWS = 30_000
_FAR_AHEAD = datetime.timedelta(31)
_MEANINGS = ("currency", "market", "nature", "product")
Groups = dict[str, list[int]]


@dataclass
class Series:
    """Still text. `sides` has one list of values, or several: the sides of a rate, or the parts of an amount."""

    table: Table
    line: int
    places: list[int]
    name: str  # as a choice shows it, and `column` finds it
    heading: str
    keys: list[str]
    sides: list[list[str]]
    group: str = ""
    date: datetime.date | None = None
    is_odd_one: bool = False  # split from its table's other rows by what a word says of it
    terms: Sequence[tuple[int, str]] = ()  # the sign and the name of each side, where amounts are added
    products: Sequence[str] = ()  # that of each row, where several are added
    passed_over: list[str] = field(default_factory=list)
    left_out: Sequence[str] = ()  # the rows that were split from it, with their figures
    warnings: list[str] = field(default_factory=list)

    @property
    def texts(self) -> list[str]:
        return self.sides[0]

    @property
    def times(self) -> list[object]:
        return list(map(_time, self.keys))

    @property
    def own_heading(self) -> str:
        """Without the name of its group of rows."""
        return self.heading.removeprefix(self.group).strip()

    @cached_property
    def labels(self) -> list[str]:
        """The words that stand with each value."""
        return _labels(self.table, self.places)

    @cached_property
    def publisher(self) -> Publisher | None:
        keys = self.keys if self.table.axis.kind != "dated" else ()
        return next((term.publisher for key in keys if (term := term_of(key)) and term.publisher), None)

    def only(self, rows: Sequence[int]) -> "Series":
        sides = [[side[row] for row in rows] for side in self.sides]
        keys, places = [self.keys[row] for row in rows], [self.places[row] for row in rows]
        products = [self.products[row] for row in rows if self.products]
        return replace(self, keys=keys, places=places, sides=sides, products=products)

    def where(self, index: int) -> str:
        return self.table.view.where(self.places[index], self.line)


def known_series(pairs: Sequence[tuple[str, str]], first_row: int) -> Series:
    """Tenors with their values, from a layout that needs no searching."""
    if not pairs:
        raise NoTableError("There are no rates.")
    keys = dict(enumerate((key for key, _ in pairs), first_row))
    grid = Rows([*[()] * first_row, *pairs])
    grid.width = 2
    table = Table(Axis(View(grid, False), 0, "bare", keys))
    table.keys, table.value_lines, table.name_lines, table.titles = keys, [1], [], []
    return Series(table, 1, list(keys), "", "", list(keys.values()), [[value for _, value in pairs]])


def _family(key: str) -> str:
    term = term_of(key)
    return (term.rest or (term.publisher.title if term.publisher else "")) if term else ""


@lru_cache(maxsize=1024)
def _joined(*cells: str) -> str:
    return " ".join(cell for cell in cells if not is_missing(cell) and not ((own := term_of(cell)) and not own.rest))


def _is_descriptive(table: Table, line: int, cells: list[str]) -> bool:
    """A column under a heading says what kind each row is only if it has nothing but known words."""
    if table.view.across or not table.heading(line):
        return False
    return not all(wording(cell).is_known for cell in set(cells) - {""}) or 2 * cells.count("") > len(cells) + 1


def _labels(table: Table, places: list[int], *, kinds_only: bool = False) -> list[str]:
    by_line = {line: table.view.cells(places, line) for line in table.name_lines}
    columns = [cells for line, cells in by_line.items() if not (kinds_only and _is_descriptive(table, line, cells))]
    if table.axis.kind == "named":
        terms = (term_of(table.keys[place]) for place in places)
        columns.insert(0, [term.rest if term and not term.publisher else "" for term in terms])
    return list(map(_joined, *columns)) if columns else [""] * len(places)


def _time(key: str) -> object:
    return term.tenor if (term := term_of(key)) else key


def _filled(cells: list[str]) -> list[str]:
    """A merged cell has its text in its first place alone."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or "".join(filled[-1:]))
    return filled


def _sections(table: Table, places: list[int]) -> list[str]:
    """For tables that stand one above another: the words between each and the one before."""
    names = []
    for place in places if not table.view.across else ():
        above = place
        while above > 0 and above - 1 not in table.keys and place - above < 6:
            above -= 1
        rows = [[cell for cell in table.view.at(row) if cell] for row in range(above, place)]
        names.append(" ".join(cell for row in rows for cell in row if not wording(cell).names_times))
    return names or [""] * len(places)


def _by_names(table: Table, places: list[int]) -> Groups | None:
    """Where tenors repeat, the fewest words that tell the series apart."""
    times = [_time(table.keys[place]) for place in places]
    lines = [_filled([table.view.cell(place, line) for place in places]) for line in table.name_lines]
    names, distinct = [""] * len(places), len(set(times))
    for cells in ([_family(table.keys[place]) for place in places], *lines, _filled(_sections(table, places))):
        joined = [f"{name} {cell}".strip() for name, cell in zip(names, cells, strict=True)]
        if distinct < (count := len(set(zip(joined, times, strict=True)))) and len(set(joined)) < len(places):
            names, distinct = joined, count
    groups: Groups = defaultdict(list)
    for name, place in zip(names, places, strict=True):
        groups[name].append(place)
    # A lone row is more likely a correction or a slip than a series.
    has_lone_row = table.view.grid.is_pasted and min(map(len, groups.values())) < 2
    return groups if len(groups) > 1 and not has_lone_row else None


def _meaning(table: Table, place: int, label: str, category: str) -> str:
    term = term_of(table.keys[place]) if table.axis.kind != "dated" else None
    if term and term.publisher:
        return getattr(term.publisher, category) or ""
    said = wording(label)
    return (
        "forward" if category == "product" and "forward" in said.all("type") else " ".join(sorted(said.all(category)))
    )


def _by_currency(table: Table, places: list[int]) -> Groups | None:
    """Amounts are parted only by a column of currencies. Any other word describes its row."""
    for line in table.name_lines:
        cells = table.view.cells(places, line)
        codes = {cell: wording(cell).one("currency") for cell in set(cells) if len(cell) < 4}
        if len(codes) == len(set(cells)) and None not in codes.values() and len(set(codes.values())) > 1:
            groups: Groups = defaultdict(list)
            for cell, place in zip(cells, places, strict=True):
                groups[str(codes[cell])].append(place)
            return groups
    return None


def _by_meaning(table: Table, places: list[int]) -> Groups | None:
    """Rows of another currency or product are never part of one curve with the rest."""
    labels = _labels(table, places, kinds_only=True)
    for category in _MEANINGS if any(labels) or table.axis.kind == "named" else ():
        found = [_meaning(table, place, label, category) for place, label in zip(places, labels, strict=True)]
        found = _filled(found) if category in ("currency", "market") else found
        if len(set(found) - ({""} if category in ("currency", "market") else set())) > 1:
            groups: Groups = defaultdict(list)
            for name, place in zip(found, places, strict=True):
                groups[name].append(place)
            return groups
    return None


def _is_stacked(table: Table, place: int, line: int) -> bool:
    """Whether the place starts a later table, with a heading of its own."""
    above = (
        "" if table.view.across or place <= table.first or place - 1 in table.keys else table.view.cell(place - 1, line)
    )
    return bool(above) and not is_figure(above)


def _series(table: Table, places: list[int], lines: list[int], wishes: Wishes) -> list[Series]:
    may_be_several = table.axis.kind != "list" and not wishes.amounts
    repeats = may_be_several and len({_time(table.keys[place]) for place in places}) < len(places)
    named = _by_names(table, places) if repeats else None
    groups = named or (_by_currency if wishes.amounts else _by_meaning)(table, places) or {"": places}
    found = []
    for group, own in groups.items():
        keys, others = [table.keys[place] for place in own], [] if named else sorted(set(places) - set(own))
        for line in lines:
            heading = table.view.cell(own[0] - 1, line) if _is_stacked(table, own[0], line) else table.heading(line)
            name = f"{group} {heading if len(lines) > 1 or not group else ''}".strip()
            texts = table.view.cells(own, line)
            series = Series(table, line, own, name, f"{group} {heading}".strip(), keys, [texts], group)
            series.is_odd_one = len(groups) > 1 and (not named or len(own) < 2)
            series.left_out = [f"{table.keys[place]} {table.view.cell(place, line)}" for place in others[:50]]
            found.append(series)
    return found


def _check_undated(table: Table, undated: Sequence[int], first: int) -> list[str]:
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


def _data_test(table: Table, wanted: str | None) -> Callable[[int], bool]:
    """Whether a position of a history has values. A series that is wished for may end before the others do."""
    view, is_long = table.view, table.date_line is not None
    lines = (
        [line for line in table.value_lines if not wording(table.heading(line)).roles & {"other"}] if is_long else []
    )
    places = [] if is_long else list(table.keys)
    if wanted and not is_long and len({_time(key) for key in table.keys.values()}) < len(places):
        groups = _by_names(table, places) or {}
        places = [place for name in matching(groups, wanted) for place in groups[name]] or places

    def has_values(position: int) -> bool:
        cells = (view.cell(position, n) for n in lines) if is_long else (view.cell(p, position) for p in places)
        return not all(map(is_missing, cells))

    def is_wanted(position: int) -> bool:
        label = _labels(table, [position])[0] if is_long else table.heading(position)
        return has_values(position) and bool(matching([label], wanted or ""))

    sample = [place for place in view.places if place in table.keys] if is_long else table.value_lines
    return is_wanted if wanted and any(map(is_wanted, sample)) else has_values


def _require_whole_cells(table: Table, lines: list[int]) -> None:
    named, last = table.heading(lines[0]), lines[-1]
    if named and not table.view.across and not table.heading(last) and not table.view.grid.is_pasted:
        cells = [cell for place in list(table.keys)[:200] if (cell := table.view.cell(place, last))]
        if all(map(str.isdigit, cells)):
            raise InputError(
                f"The rows have more cells than the header, as if {quoted(named)} had decimal commas that were "
                "taken for separators. Save the file with semicolons or decimal points."
            )


class _Day(NamedTuple):
    places: list[int]
    lines: list[int]
    date: datetime.date | None = None
    skipped: Sequence[str] = ()
    warnings: Sequence[str] = ()


def _of_mixed_dates(table: Table, days: dict[int, datetime.date], lines: list[int]) -> _Day | None:
    """Where no tenor repeats, rows of different dates are one curve and no history."""
    if table.date_line is None or len(set(days.values())) < 2 or len({_time(table.keys[p]) for p in days}) < len(days):
        return None
    usual = Counter(days.values()).most_common(1)[0][0]
    odd = quoted_list(f"{table.keys[place]} of {day}" for place, day in days.items() if day != usual)
    return _Day(
        list(days), lines, usual, (), [warning(f"the table is of {usual}, and these were used with it: {odd}.")]
    )


def _all_rows(table: Table) -> list[int]:
    """Of a long table that has one series a row, and not just those of its sample."""
    grid, places = table.view.grid, list(table.keys)
    if len(grid) > _MOST_SOUGHT_ROWS:
        raise InputError(f"The table has {len(grid):,} series, past the limit of {_MOST_SOUGHT_ROWS:,}.")
    return [row for row in range(table.axis.line + 1, len(grid)) if any(is_figure(grid.cell(row, at)) for at in places)]


def _one_day(table: Table, lines: list[int], wishes: Wishes, usual_order: str | None) -> _Day:
    """Of a history, the places and lines of the day that is wished for, or else of the latest."""
    if wishes.amounts or not (dates := table.dates(wishes.today)):
        return _Day(list(table.keys), _all_rows(table) if table.view.across and table.view.grid.is_sampled else lines)
    days, view = dates.read(wishes, usual_order, is_history=True), table.view
    skipped = _check_undated(table, dates.undated, min(days, default=0))
    if len(days) > 2 and sorted(days.values())[len(days) // 3] > wishes.today + _FAR_AHEAD and not wishes.date:
        raise NoTableError(
            "The dates lie in the future, so these are projected fixings, which are not read as a curve. "
            "Give rates or factors by tenor or by maturity date."
        )
    if mixed := _of_mixed_dates(table, days, lines):
        return mixed._replace(skipped=skipped)
    # One date is a title like any other, which an option may overrule.
    wanted = wishes.date if len(set(days.values())) > 1 or not view.grid.is_pasted else None
    if wishes.column and not view.across and table.date_line is None:
        named = {table.heading(line): line for line in days}
        wanted = next((days[named[name]] for name in matching(named, wishes.column)), wanted)
    day, positions = one_date(days, wanted, _data_test(table, wishes.column))
    if view.grid.is_pasted or (not view.across and table.date_line is None and len(days) < 4):
        skipped += [str(other) for other in dict.fromkeys(days.values()) if other != day]
    return _Day(*((positions, lines) if table.date_line is not None else (list(table.keys), positions)), day, skipped)


def find_series(table: Table, wishes: Wishes, usual_order: str | None) -> list[Series]:
    if not (lines := [line for line in table.value_lines if not table.is_row_number(line)]):
        raise NoTableError(f"There are tenors, but no {'amounts' if wishes.amounts else 'rates'} beside them.")
    _require_whole_cells(table, [line for line in lines if line < table.side_start])
    day = _one_day(table, lines, wishes, usual_order)
    if wishes.amounts and len(day.places) > MAX_FLOWS:
        raise InputError(f"{len(day.places):,} cash flows is past the limit of {MAX_FLOWS:,}.")
    if len(day.places) > _MOST_SOUGHT_ROWS and not wishes.amounts:
        raise InputError(
            f"The table has {len(day.places):,} rows for one date, past the limit of {_MOST_SOUGHT_ROWS:,}."
        )
    found = _series(table, day.places, day.lines, wishes)
    for series in found:
        series.date, series.passed_over, series.warnings = day.date, list(day.skipped), list(day.warnings)
    return found

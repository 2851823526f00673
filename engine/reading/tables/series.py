"""Every series of values that a table holds, on the date that is wished for."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.errors import InputError, quoted
from engine.limits import MAX_FLOWS
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.publishers import Publisher
from engine.reading.sources.grid import Rows
from engine.reading.tables.axis import TenorAxis
from engine.reading.tables.groups import by_currency, by_meaning, by_names, labels_at, time_of
from engine.reading.tables.one_day import MOST_SOUGHT_ROWS, day_asked_for
from engine.reading.tables.table import DataTable
from engine.reading.tables.view import View
from engine.reading.values.cells import is_figure, term_of


@dataclass
class Series:
    """Still text. `sides` has one list of values, or several: the sides of a rate, or the parts of an amount."""

    table: DataTable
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
        return list(map(time_of, self.keys))

    @property
    def own_heading(self) -> str:
        """Without the name of its group of rows."""
        return self.heading.removeprefix(self.group).strip()

    @cached_property
    def labels(self) -> list[str]:
        """The words that stand with each value."""
        return labels_at(self.table, self.places)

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
    table = DataTable(TenorAxis(View(grid, False), 0, "bare", keys))
    table.keys, table.value_lines, table.name_lines, table.titles = keys, [1], [], []
    return Series(table, 1, list(keys), "", "", list(keys.values()), [[value for _, value in pairs]])


def _is_stacked(table: DataTable, place: int, line: int) -> bool:
    """Whether the place starts a later table, with a heading of its own."""
    above = (
        "" if table.view.across or place <= table.first or place - 1 in table.keys else table.view.cell(place - 1, line)
    )
    return bool(above) and not is_figure(above)


def _series(table: DataTable, places: list[int], lines: list[int], read_options: ReadOptions) -> list[Series]:
    may_be_several = table.axis.kind != "list" and not read_options.amounts
    repeats = may_be_several and len({time_of(table.keys[place]) for place in places}) < len(places)
    named = by_names(table, places) if repeats else None
    groups = named or (by_currency if read_options.amounts else by_meaning)(table, places) or {"": places}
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


def _require_whole_cells(table: DataTable, lines: list[int]) -> None:
    named, last = table.heading(lines[0]), lines[-1]
    if named and not table.view.across and not table.heading(last) and not table.view.grid.is_pasted:
        cells = [cell for place in list(table.keys)[:200] if (cell := table.view.cell(place, last))]
        if all(map(str.isdigit, cells)):
            raise InputError(
                f"The rows have more cells than the header, as if {quoted(named)} had decimal commas that were "
                "taken for separators. Save the file with semicolons or decimal points."
            )


def find_series(table: DataTable, read_options: ReadOptions, usual_order: str | None) -> list[Series]:
    if not (lines := [line for line in table.value_lines if not table.is_row_number(line)]):
        raise NoTableError(f"There are tenors, but no {'amounts' if read_options.amounts else 'rates'} beside them.")
    _require_whole_cells(table, [line for line in lines if line < table.side_start])
    day = day_asked_for(table, lines, read_options, usual_order)
    if read_options.amounts and len(day.places) > MAX_FLOWS:
        raise InputError(f"{len(day.places):,} cash flows is past the limit of {MAX_FLOWS:,}.")
    if len(day.places) > MOST_SOUGHT_ROWS and not read_options.amounts:
        raise InputError(
            f"The table has {len(day.places):,} rows for one date, past the limit of {MOST_SOUGHT_ROWS:,}."
        )
    found = _series(table, day.places, day.lines, read_options)
    for series in found:
        series.date, series.passed_over, series.warnings = day.date, list(day.skipped), list(day.warnings)
    return found

"""The cells around an axis: which lines hold values, dates or names, and what heads them."""

import math
import re
from bisect import bisect_right
from collections.abc import Callable
from datetime import date
from functools import cached_property

from engine.reading import plausibility as looks
from engine.reading.lexicon.worded import wording
from engine.reading.sources.grid import clean
from engine.reading.tables.axis import TenorAxis, is_coded_date
from engine.reading.tables.history import DateList
from engine.reading.values.cells import is_dated, is_figure, is_missing, term_of
from engine.reading.values.dates import MONTH, is_date, is_month_code, is_serial
from engine.reading.values.numbers import is_number, is_plain_number

_MOST_TITLES, _MOST_HEADER_ROWS, _WIDEST_MERGE = 30, 3, 200
_IS_KEY: dict[str, Callable[[str], object]] = {
    "named": term_of,
    "bare": lambda text: is_number(text) or term_of(text),
    "mixed": lambda text: is_number(text) or term_of(text) or is_date(text),
    "dated": lambda text: is_dated(text) or is_date(text) or is_coded_date(text),
}


def _is_qualifier(cell: str) -> bool:
    """A heading that only adds a unit, or names a month, so that there is more in the row above."""
    said = wording(cell)
    is_unit = said.all("scale") and len(said.phrases) < 3 and not said.names_values
    is_unit = is_unit or (said.all("currency") and all(p.means("currency") or len(p.text) < 4 for p in said.phrases))
    return bool(is_missing(cell) or is_unit or re.fullmatch(rf"[(\[].*[)\]]|(?:{MONTH})\.?", cell, re.IGNORECASE))


class DataTable:
    """`stop` is where the next table to the right begins."""

    def __init__(self, axis: TenorAxis, start: int = 0, stop: int | None = None) -> None:
        self.axis, self.view = axis, axis.view
        self.first = self._first_place()
        own = [line for line in self.view.lines if line not in (axis.line, axis.unit_line) and line >= start]
        self._lines = [line for line in own if stop is None or line < stop]
        self._sample = [place for place in axis.keys if place >= self.first]
        self._sampled: dict[int, list[str]] = {}
        self._headings: dict[int, str] = {}
        self._dates: dict[date, DateList | None] = {}

    def _first_place(self) -> int:
        """A title may mention a tenor, but does not stand right above the others."""
        keys = self.axis.keys
        if self.axis.kind != "named":
            return min(keys)
        plain = [p for p, key in keys.items() if (term := term_of(key)) and (term.publisher or not term.rest)]
        valued = [place for place in keys if self.view.figures[place] - {self.axis.line}]
        first = min(plain) if self.axis.is_plain and not self.view.across else min(valued)
        while first - 1 in keys or (
            self.view.figures.get(first - 1) and _IS_KEY["mixed"](self.view.cell(first - 1, self.axis.line))
        ):
            first -= 1
        return first

    @cached_property
    def keys(self) -> dict[int, str]:
        """The time at every place that has one, sampled or not."""
        axis = self.axis
        if axis.kind == "list":
            cells = self.view.along(self.value_lines[0])
            last = max(place for place, cell in enumerate(cells) if is_figure(clean(cell)))
            return dict.fromkeys(range(self.first, max(last, *axis.keys) + 1), "")
        cells = self.view.along(axis.line)
        if self.view.across:
            cells = [axis.keys.get(place, cell) for place, cell in enumerate(cells)]
        if axis.unit_line is not None:
            cells = [f"{count} {unit}" for count, unit in zip(cells, self.view.along(axis.unit_line), strict=True)]
        # Among tenors with units, one may have none, or be a date.
        is_key = _IS_KEY["mixed" if axis.kind == "named" and axis.is_plain else axis.kind]
        known = {cell: text for cell in set(cells[self.first :]) if is_key(text := clean(cell))}
        keys = {place: known[cell] for place, cell in enumerate(cells) if place >= self.first and cell in known}
        last = max(place for place in keys if place not in self.view.figures or self.view.figures[place] - {axis.line})
        return {p: key for p, key in keys.items() if p <= last or (p - 1 in keys and self._is_gap(p, key))}

    def _is_gap(self, place: int, key: str) -> bool:
        """Whether a last row with no figure belongs to the table. A date on its own is a footnote."""
        if is_date(key):
            return any(cell and is_missing(cell) for cell in self.view.at(place))
        return " " not in key

    def _cells(self, line: int) -> list[str]:
        if line not in self._sampled:
            self._sampled[line] = [
                cell for place in self._sample if not is_missing(cell := self.view.cell(place, line))
            ]
        return self._sampled[line]

    @cached_property
    def side_start(self) -> float:
        """The line at which notes beside the table begin: words after an empty column, to the right of its figures."""
        lines = [] if self.view.across or not self.value_lines else self._lines
        for line in (line for line in lines if line > max(self.value_lines[0], self.axis.line) + 1):
            is_apart = not any(self.view.cell(place, line - 1) for place in self.view.places if place >= self.first - 1)
            cells = self._cells(line)
            if (
                is_apart
                and cells
                and not any(map(is_figure, cells))
                and not all((t := term_of(c)) and not t.rest for c in cells)
            ):
                return line
        return math.inf

    @cached_property
    def sections(self) -> list[str]:
        """The words between blocks of rows, such as `Swaps` under the deposits."""
        last = max(self.keys)
        places = (place for place in self.view.places if self.first < place < last and place not in self.keys)
        return [] if self.view.across else [" ".join(filter(None, self.view.at(place))) for place in places]

    @cached_property
    def side_notes(self) -> list[str]:
        """Each row of the notes beside the table, and each column that says one thing, with its heading."""
        rows = (
            (self.view.at(place)[int(self.side_start) :] for place in self.view.places)
            if self.side_start < math.inf
            else ()
        )
        notes = [" ".join(filter(None, row)) for row in rows if any(row)]
        for line in (*self.name_lines, *self._date_lines) if not self.view.across else ():
            if len(cells := set(self._cells(line))) == 1 < len(self._cells(line)) and line != self.date_line:
                notes.append(f"{self.heading(line)}: {cells.pop()}")
        return notes

    def _holds_dates(self, line: int) -> bool:
        cells = self._cells(line)
        if all(map(is_plain_number, cells[:3])) and not any(map(is_serial, cells[:3])) and cells:
            return False
        if 2 * sum(map(is_dated, cells)) > len(cells):
            return True
        above = [cell for place in self.view.places if place < self.first and (cell := self.view.cell(place, line))]
        is_headed = bool(above and wording(above[-1]).roles & {"date", "maturity", "start"})
        return is_headed and bool(cells) and all(is_serial(cell) or is_month_code(cell) for cell in cells)

    @cached_property
    def _date_lines(self) -> list[int]:
        return [] if self.view.across else list(filter(self._holds_dates, self._lines))

    @property
    def has_maturities(self) -> bool:
        """Whether a column of maturity dates stands beside the tenors."""
        return any("maturity" in wording(self.heading(line)).roles for line in self._date_lines)

    @cached_property
    def value_lines(self) -> list[int]:
        """In a long history, a sample."""
        lines = [
            line for line in self._lines if line not in self._date_lines and any(map(is_figure, self._cells(line)))
        ]
        return [line for line in lines if line > self.axis.line] if self.view.across else lines

    @cached_property
    def name_lines(self) -> list[int]:
        """Lines of words. Where tenors run across, these are the other rows of the heading."""
        taken = {*self.value_lines, *self._date_lines}
        lines = [line for line in self._lines if line not in taken and self._cells(line)]
        if not self.view.across:
            return [line for line in lines if line < self.side_start]
        top = min(self.value_lines)
        above = [line for line in lines if line < top and not any(map(is_figure, self._cells(line)))]
        above = [line for line in above if len(self._cells(line)) > 1]  # one cell alone is a title
        return sorted(above, key=lambda line: abs(line - self.axis.line))[: 2 * _MOST_HEADER_ROWS]

    @cached_property
    def header_places(self) -> list[int]:
        """Where the lines' headings are: the nearest row above that has some, and those above it that add to them."""
        if self.view.across:
            return [place for place in self.view.places if place not in self.keys]
        found: list[int] = []
        for place in [place for place in self.view.places if place < self.first][::-1]:
            cells = [cell for line in self.value_lines if (cell := self.view.cell(place, line))]
            if found and place < found[0] - 2:
                break
            if cells and not all(is_figure(cell) and not is_coded_date(cell) for cell in cells):
                found.insert(0, place)
                is_whole = len(set(cells)) == len(cells) and not all(map(_is_qualifier, cells))
                if is_whole or len(found) == _MOST_HEADER_ROWS:
                    break
        return found

    @cached_property
    def _header_shift(self) -> int:
        """1 where the empty cell over the tenors was lost, as it is from the start of a paste."""
        if self.view.across or self.axis.line or len(self.header_places) != 1:
            return 0
        row = self.view.at(self.header_places[0])
        filled = max(at for at, cell in enumerate(row) if cell) + 1
        said = wording(row[0])
        heads_axis = said.names_times or said.roles & {"date", "counter", "label"}
        return int(bool(row[0]) and not heads_axis and filled == max(self.value_lines + self.name_lines))

    def _merged(self, place: int, line: int) -> str:
        """An upper heading covers the empty cells to its right."""
        line -= self._header_shift
        end = bisect_right(self.value_lines, line)
        is_upper = place != self.header_places[-1] and self.value_lines[end - 1 : end] == [line]
        lines = self.value_lines[max(end - _WIDEST_MERGE, 0) : end][::-1] if is_upper else [line]
        return next(filter(None, (self.view.cell(place, other) for other in lines)), "")

    def heading(self, line: int) -> str:
        if line not in self._headings:
            self._headings[line] = self._heading(line)
        return self._headings[line]

    def _heading(self, line: int) -> str:
        if self.view.across:
            cells = (self.view.cell(place, line) for place in self.header_places)
            return " ".join(cell for cell in cells if not (is_missing(cell) or is_figure(cell) or is_dated(cell)))
        return " ".join(cell for place in self.header_places if not is_missing(cell := self._merged(place, line)))

    @cached_property
    def titles(self) -> list[str]:
        """The words above, below and around the table, a line at a time."""
        grid = self.view.grid
        if self.view.across:
            top = min(self.value_lines) if self.axis.kind == "list" else self.axis.line
            valued = set(self.value_lines)
            outside = [row for row in grid.sample if row < top or (row > top and row not in valued)]
            outside = [row for row in outside if row not in self.name_lines or len(set(self._cells(row))) < 2]
        else:
            top, last = min(self.header_places, default=self.first), max(self.keys)
            outside = [row for row in grid.sample if row < top or (row > last and not self.view.figures[row])]
        rows = ([cell for cell in grid.row(row)[:12] if not is_missing(cell)] for row in outside[:_MOST_TITLES])
        return [
            *grid.remarks,
            *(" ".join(dict.fromkeys(row)) for row in rows if (row and not all(map(is_dated, row))) or len(row) == 1),
        ]

    @cached_property
    def date_line(self) -> int | None:
        """The curve's date, in a table with one row a rate. Another date for each tenor is its maturity instead."""
        keys = [self.axis.keys[place] for place in self._sample]
        for line in self._date_lines:
            cells = self._cells(line)
            repeats = len(set(cells)) == 1 or len(set(keys)) < len(keys) or len(set(cells)) < len(cells)
            if repeats and len(cells) > 1 and not wording(self.heading(line)).roles & {"maturity", "start"}:
                return line
        return None

    @cached_property
    def date_place(self) -> int | None:
        for place in self.header_places[:8] + self.header_places[-2:]:
            cells = [cell for line in self.value_lines if (cell := self.view.cell(place, line))]
            said = wording(self.view.cell(place, self.axis.line) or "date") if self.axis.line >= 0 else wording("")
            may_be_coded = said.roles & {"date", "counter"} or said.all("unit")
            if any(is_dated(cell) or (may_be_coded and is_coded_date(cell)) for cell in cells):
                return place
        return None

    def dates(self, today: date) -> DateList | None:
        """A history's dates: by place if there is a `date_line`, and otherwise by line."""
        if today not in self._dates:
            self._dates[today] = DateList(cells, today, self._where) if (cells := self._date_cells()) else None
        return self._dates[today]

    def _where(self, position: int) -> str:
        is_row = self.view.across or self.date_line is not None
        return self.view.where(position, position) if is_row else ""

    def _date_cells(self) -> dict[int, str]:
        if self.date_line is not None:
            cells = self.view.along(self.date_line)
            return {place: cells[place] for place in self.keys}
        if self.view.across:
            first = self.axis.line + 1
            return {} if self.date_place is None else dict(enumerate(self.view.at(self.date_place)[first:], first))
        headings = {line: self.heading(line) for line in self.value_lines}
        headings = {n: text for n, text in headings.items() if not wording(text).roles & {"change", "other"}}
        dated = {line: text for line, text in headings.items() if is_dated(text) or is_serial(text)}
        if len(dated) == len(headings) or all(map(is_coded_date, headings.values())):
            return headings
        return {}

    def is_row_number(self, line: int) -> bool:
        cells = [cell.rstrip(".") for cell in self._cells(line)]
        return line < self.axis.line and not self.heading(line) and looks.is_counter(cells)

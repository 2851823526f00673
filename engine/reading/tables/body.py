"""The cells beside an axis: which places have times, and which lines hold values, dates or names."""

import math
from collections.abc import Callable
from functools import cached_property

from engine.reading.lexicon.worded import wording
from engine.reading.sources.grid import clean
from engine.reading.tables.axis import TenorAxis, is_coded_date, is_tenor_alone
from engine.reading.tables.taught import Taught
from engine.reading.values.cells import is_dated, is_figure, is_missing, term_of
from engine.reading.values.dates import is_date, is_month_code, is_serial
from engine.reading.values.numbers import is_number, is_plain_number

MOST_HEADER_ROWS = 3
UNTAUGHT = Taught("curve", (), {})
_IS_KEY: dict[str, Callable[[str], object]] = {
    "named": term_of,
    "bare": lambda text: is_number(text) or term_of(text),
    "mixed": lambda text: is_number(text) or term_of(text) or is_date(text),
    "dated": lambda text: is_dated(text) or is_date(text) or is_coded_date(text),
}


def _first_place(axis: TenorAxis) -> int:
    """Return the place of the table's first time. A title may mention a tenor, but not right above the others."""
    view, keys = axis.view, axis.keys
    if axis.kind != "named":
        return min(keys)
    if axis.is_plain and not view.across:
        first = min(
            place for place, key in keys.items() if (term := term_of(key)) and (term.publisher or not term.rest)
        )
    else:
        first = min(place for place in keys if view.figures[place] - {axis.line})

    def has_time(place: int) -> bool:
        return place in keys or bool(view.figures.get(place) and _IS_KEY["mixed"](view.cell(place, axis.line)))

    while has_time(first - 1):
        first -= 1
    return first


class TableBody:
    """A table without its headings. Its lines run from `start` to `stop`, where the next table to the right begins.

    `taught` has the headings of the whole grid, and the roles that a user gave to its columns.
    """

    def __init__(self, axis: TenorAxis, start: int = 0, stop: int | None = None, taught: Taught = UNTAUGHT) -> None:
        self.taught = taught
        self.axis = axis
        self.view = axis.view
        self.first = _first_place(axis)
        end = math.inf if stop is None else stop
        of_axis = (axis.line, axis.unit_line)
        self._lines = [line for line in self.view.lines if start <= line < end and line not in of_axis]
        self._sampled_places = [place for place in axis.keys if place >= self.first]
        self._samples: dict[int, list[str]] = {}

    @cached_property
    def keys(self) -> dict[int, str]:
        """Return the time at every place that has one, sampled or not."""
        if self.axis.kind == "list":
            return self._places_of_list()
        cells = self._axis_cells()
        # Among tenors with units, one may have none, or be a date.
        is_key = _IS_KEY["mixed" if self.axis.kind == "named" and self.axis.is_plain else self.axis.kind]
        # A long history repeats its few tenors, so each distinct cell is judged once.
        cleaned = {cell: text for cell in set(cells[self.first :]) if is_key(text := clean(cell))}
        keys = {place: cleaned[cell] for place, cell in enumerate(cells) if place >= self.first and cell in cleaned}
        return self._without_footnotes(keys)

    def _places_of_list(self) -> dict[int, str]:
        """Return an empty key for each place from a list's first value to its last."""
        cells = self.view.along(self.value_lines[0])
        last = max(place for place, cell in enumerate(cells) if is_figure(clean(cell)))
        return dict.fromkeys(range(self.first, max(last, *self.axis.keys) + 1), "")

    def _axis_cells(self) -> list[str]:
        """Return every cell of the axis, with what a legend or a column of units adds to it."""
        axis = self.axis
        cells = self.view.along(axis.line)
        if self.view.across:
            cells = [axis.keys.get(place, cell) for place, cell in enumerate(cells)]
        if axis.unit_line is not None:
            cells = [f"{count} {unit}" for count, unit in zip(cells, self.view.along(axis.unit_line), strict=True)]
        return cells

    def _without_footnotes(self, keys: dict[int, str]) -> dict[int, str]:
        """Drop the keys after the last figure, apart from rows of the table whose value is missing."""
        figures = self.view.figures
        last = max(place for place in keys if place not in figures or figures[place] - {self.axis.line})
        return {
            place: key
            for place, key in keys.items()
            if place <= last or (place - 1 in keys and self._is_row_without_value(place, key))
        }

    def _is_row_without_value(self, place: int, key: str) -> bool:
        """Return whether a last row with no figure belongs to the table. A date on its own is a footnote."""
        if is_date(key):
            return any(cell and is_missing(cell) for cell in self.view.at(place))
        return " " not in key

    def _sample(self, line: int) -> list[str]:
        """Return the line's cells at the sampled times, without the missing ones."""
        if line not in self._samples:
            cells = (self.view.cell(place, line) for place in self._sampled_places)
            self._samples[line] = [cell for cell in cells if not is_missing(cell)]
        return self._samples[line]

    def _starts_side_notes(self, line: int) -> bool:
        """Return whether the column follows an empty one, and holds words that are not just tenors."""
        if any(self.view.cell(place, line - 1) for place in self.view.places if place >= self.first - 1):
            return False
        cells = self._sample(line)
        return bool(cells) and not any(map(is_figure, cells)) and not all(map(is_tenor_alone, cells))

    @cached_property
    def side_start(self) -> float:
        """Return the line at which notes to the right of the table begin, or infinity if there are none."""
        if self.view.across or not self.value_lines:
            return math.inf
        earliest = max(self.value_lines[0], self.axis.line) + 2
        return next((line for line in self._lines if line >= earliest and self._starts_side_notes(line)), math.inf)

    def _holds_dates(self, line: int) -> bool:
        """Return whether the column is mostly dates, or is all coded dates under a heading that says so."""
        if line == self.taught.columns.get("date"):
            return True
        cells = self._sample(line)
        if not cells:
            return False
        if all(map(is_plain_number, cells[:3])) and not any(map(is_serial, cells[:3])):
            return False
        if 2 * sum(map(is_dated, cells)) > len(cells):
            return True
        above = [cell for place in self.view.places if place < self.first and (cell := self.view.cell(place, line))]
        is_headed = bool(above and wording(above[-1]).roles & {"date", "maturity", "start"})
        return is_headed and all(is_serial(cell) or is_month_code(cell) for cell in cells)

    @cached_property
    def date_lines(self) -> list[int]:
        """Return the columns that hold dates."""
        return [] if self.view.across else list(filter(self._holds_dates, self._lines))

    @cached_property
    def value_lines(self) -> list[int]:
        """Return the lines that hold figures, or a sample of them in a long history."""
        taken = {*self.date_lines, *(() if self.view.across else self.taught.columns.values())}
        lines = [line for line in self._lines if line not in taken and any(map(is_figure, self._sample(line)))]
        return [line for line in lines if line > self.axis.line] if self.view.across else lines

    @cached_property
    def name_lines(self) -> list[int]:
        """Return the lines of words. Where the tenors run across, these are the other rows of the heading."""
        taken = {*self.value_lines, *self.date_lines}
        lines = [line for line in self._lines if line not in taken and self._sample(line)]
        if not self.view.across:
            return [line for line in lines if line < self.side_start]
        top = min(self.value_lines)
        above = [line for line in lines if line < top and not any(map(is_figure, self._sample(line)))]
        headings = [line for line in above if len(self._sample(line)) > 1]  # one cell alone is a title
        return sorted(headings, key=lambda line: abs(line - self.axis.line))[: 2 * MOST_HEADER_ROWS]

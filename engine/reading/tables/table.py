"""A table's headings, its titles and notes, and the dates that make it a history."""

import math
import re
from bisect import bisect_right
from datetime import date
from functools import cached_property

from engine.reading.lexicon.worded import wording
from engine.reading.plausibility import is_counter
from engine.reading.tables.axis import TenorAxis, is_coded_date
from engine.reading.tables.body import MOST_HEADER_ROWS, UNTAUGHT, TableBody
from engine.reading.tables.history import DateList
from engine.reading.tables.taught import Taught
from engine.reading.values.cells import is_dated, is_figure, is_missing
from engine.reading.values.dates import MONTH, is_serial

_MOST_TITLES, _WIDEST_TITLE = 30, 12  # in rows, and in cells
_WIDEST_MERGE = 200


def _is_qualifier(cell: str) -> bool:
    """Return whether a heading only adds a unit, a currency or a month, so that there is more in the row above."""
    words = wording(cell)
    is_scale = words.all("scale") and len(words.phrases) < 3 and not words.names_values
    is_currency = words.all("currency") and all(
        phrase.means("currency") or len(phrase.text) < 4 for phrase in words.phrases
    )
    if is_missing(cell) or is_scale or is_currency:
        return True
    return bool(re.fullmatch(rf"[(\[].*[)\]]|(?:{MONTH})\.?", cell, re.IGNORECASE))


class DataTable(TableBody):
    """A table's body with the words and dates around it."""

    def __init__(self, axis: TenorAxis, start: int = 0, stop: int | None = None, taught: Taught = UNTAUGHT) -> None:
        super().__init__(axis, start, stop, taught)
        self._headings: dict[int, str] = {}
        self._dates: dict[date, DateList | None] = {}

    def _value_cells(self, place: int) -> list[str]:
        """Return the filled cells that the lines of values have at a place."""
        return [cell for line in self.value_lines if (cell := self.view.cell(place, line))]

    @cached_property
    def header_places(self) -> list[int]:
        """Return the places of the lines' headings: the nearest row that has some, and those that add to them."""
        if self.view.across:
            return [place for place in self.view.places if place not in self.keys]
        header: list[int] = []
        for place in reversed([place for place in self.view.places if place < self.first]):
            if header and place < header[0] - 2:
                break
            cells = self._value_cells(place)
            if all(is_figure(cell) and not is_coded_date(cell) for cell in cells):
                continue
            header.insert(0, place)
            is_complete = len(set(cells)) == len(cells) and not all(map(_is_qualifier, cells))
            if is_complete or len(header) == MOST_HEADER_ROWS:
                break
        return header

    @cached_property
    def _header_shift(self) -> int:
        """Return 1 if the empty cell over the tenors was lost, as it is from the start of a paste, and otherwise 0."""
        if self.view.across or self.axis.line or len(self.header_places) != 1:
            return 0
        row = self.view.at(self.header_places[0])
        corner = wording(row[0])
        if not row[0] or corner.names_times or corner.roles & {"date", "counter", "label"}:
            return 0
        last_heading = max(line for line, cell in enumerate(row) if cell)
        is_one_short = last_heading + 1 == max(self.value_lines + self.name_lines)
        return int(is_one_short)

    def _header_cell(self, place: int, line: int) -> str:
        """Return the line's cell in one row of the header. An upper heading covers the empty cells to its right."""
        line -= self._header_shift
        end = bisect_right(self.value_lines, line)
        is_value_line = self.value_lines[end - 1 : end] == [line]
        if place == self.header_places[-1] or not is_value_line:
            return self.view.cell(place, line)
        leftwards = reversed(self.value_lines[max(end - _WIDEST_MERGE, 0) : end])
        return next(filter(None, (self.view.cell(place, other) for other in leftwards)), "")

    def heading(self, line: int) -> str:
        """Return the words that head a line, joined from all of the header's places."""
        if line not in self._headings:
            self._headings[line] = self._read_heading(line)
        return self._headings[line]

    def _read_heading(self, line: int) -> str:
        if self.view.across:
            cells = (self.view.cell(place, line) for place in self.header_places)
            return " ".join(cell for cell in cells if not (is_missing(cell) or is_figure(cell) or is_dated(cell)))
        cells = (self._header_cell(place, line) for place in self.header_places)
        return " ".join(cell for cell in cells if not is_missing(cell))

    def is_row_number(self, line: int) -> bool:
        """Return whether the line only numbers the rows, with no heading and before the tenors."""
        if line >= self.axis.line or self.heading(line):
            return False
        return is_counter([cell.rstrip(".") for cell in self._sample(line)])

    def _rows_outside_down(self) -> list[int]:
        """Return the rows above the header, and those without figures below the last tenor."""
        top = min(self.header_places, default=self.first)
        last = max(self.keys)
        return [row for row in self.view.grid.sample if row < top or (row > last and not self.view.figures[row])]

    def _rows_outside_across(self) -> list[int]:
        """Return the rows that hold neither the tenors, nor values, nor names that differ from tenor to tenor."""
        top = min(self.value_lines) if self.axis.kind == "list" else self.axis.line
        valued = set(self.value_lines)
        rows = [row for row in self.view.grid.sample if row < top or (row > top and row not in valued)]
        return [row for row in rows if row not in self.name_lines or len(set(self._sample(row))) < 2]

    @cached_property
    def titles(self) -> list[str]:
        """Return the words above, below and around the table, a row at a time. A row of several dates is no title."""
        grid = self.view.grid
        rows = self._rows_outside_across() if self.view.across else self._rows_outside_down()
        titles = list(grid.remarks)
        for row in rows[:_MOST_TITLES]:
            cells = [cell for cell in grid.row(row)[:_WIDEST_TITLE] if not is_missing(cell)]
            if len(cells) == 1 or not all(map(is_dated, cells)):
                titles.append(" ".join(dict.fromkeys(cells)))
        return titles

    @cached_property
    def sections(self) -> list[str]:
        """Return the words between blocks of rows, such as `Swaps` under the deposits."""
        if self.view.across:
            return []
        last = max(self.keys)
        between = (place for place in self.view.places if self.first < place < last and place not in self.keys)
        return [" ".join(filter(None, self.view.at(place))) for place in between]

    @cached_property
    def side_notes(self) -> list[str]:
        """Return each row of the notes beside the table, then each column that repeats one thing, with its heading."""
        if self.view.across:
            return []
        notes = []
        if self.side_start < math.inf:
            rows = (self.view.at(place)[int(self.side_start) :] for place in self.view.places)
            notes = [" ".join(filter(None, row)) for row in rows if any(row)]
        for line in (*self.name_lines, *self.date_lines):
            cells = self._sample(line)
            if len(cells) > 1 and len(set(cells)) == 1 and line != self.date_line:
                notes.append(f"{self.heading(line)}: {cells[0]}")
        return notes

    @property
    def has_maturities(self) -> bool:
        """Return whether a column of maturity dates stands beside the tenors."""
        return any("maturity" in wording(self.heading(line)).roles for line in self.date_lines)

    @cached_property
    def date_line(self) -> int | None:
        """Return the column of the curve's dates, in a table with one row for each rate.

        The dates or the tenors must repeat. A different date for each tenor is its maturity instead.
        """
        if "date" in self.taught.columns:
            return None if self.view.across else self.taught.columns["date"]
        keys = [self.axis.keys[place] for place in self._sampled_places]
        tenors_repeat = len(set(keys)) < len(keys)
        for line in self.date_lines:
            cells = self._sample(line)
            repeats = tenors_repeat or len(set(cells)) < len(cells)
            if repeats and len(cells) > 1 and not wording(self.heading(line)).roles & {"maturity", "start"}:
                return line
        return None

    def _may_have_coded_dates(self, place: int) -> bool:
        """Return whether whole numbers at a place may be dates, by the label in the axis's line or the lack of one."""
        if self.axis.kind == "list":
            return False
        label = wording(self.view.cell(place, self.axis.line) or "date")
        return bool(label.roles & {"date", "counter"} or label.all("unit"))

    @cached_property
    def date_place(self) -> int | None:
        """Return the place in the header that gives each line its date, in a history with one line for each day."""
        if self.view.across and "date" in self.taught.columns:
            return self.taught.columns["date"]
        for place in self.header_places[:8] + self.header_places[-2:]:
            may_be_coded = self._may_have_coded_dates(place)
            if any(is_dated(cell) or (may_be_coded and is_coded_date(cell)) for cell in self._value_cells(place)):
                return place
        return None

    @property
    def axis_column(self) -> int | None:
        """Return the column that holds the times, or None if they run across or the values are a plain list."""
        return None if self.view.across or self.axis.kind == "list" else self.axis.line

    @property
    def date_column(self) -> int | None:
        """Return the column that gives each row of a history its date, if there is one."""
        return self.date_place if self.view.across else self.date_line

    @cached_property
    def has_several_dates(self) -> bool:
        """Return whether the table is a history of more than one day."""
        if self.date_line is not None:
            return len(set(self._sample(self.date_line))) > 1
        return len(self.value_lines) > 1 and (self.date_place is not None or bool(self._dated_headings()))

    def dates(self, today: date) -> DateList | None:
        """Return a history's dates: by place if there is a `date_line`, and otherwise by line."""
        if today not in self._dates:
            cells = self._date_cells()
            self._dates[today] = DateList(cells, today, self._where_dated) if cells else None
        return self._dates[today]

    def _where_dated(self, position: int) -> str:
        """Return the start of a refusal about one of a history's dates, which names its row if it has its own."""
        is_row = self.view.across or self.date_line is not None
        return self.view.where(position, position) if is_row else ""

    def _date_cells(self) -> dict[int, str]:
        """Return the cells that hold a history's dates, by position, or none if the table is no history."""
        if self.date_line is not None:
            cells = self.view.along(self.date_line)
            return {place: cells[place] for place in self.keys}
        if not self.view.across:
            return self._dated_headings()
        if self.date_place is None:
            return {}
        first = self.axis.line + 1
        return dict(enumerate(self.view.at(self.date_place)[first:], first))

    def _dated_headings(self) -> dict[int, str]:
        """Return the columns' headings if all are dates, apart from those of changes and the like."""
        headings = {
            line: self.heading(line)
            for line in self.value_lines
            if not wording(self.heading(line)).roles & {"change", "other"}
        }
        are_days = all(is_dated(heading) or is_serial(heading) for heading in headings.values())
        return headings if are_days or all(map(is_coded_date, headings.values())) else {}

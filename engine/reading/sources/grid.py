"""Any table as rows of text cells."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from engine.reading.values.numbers import is_amount
from engine.reading.values.text import plain

# A wide table is sampled by fewer rows, to keep the count of cells down.
_HEAD_ROWS, _FEWEST_HEAD_ROWS, _HEAD_CELLS = 250, 20, 3_000
_SPREAD_ROWS, _FEWEST_SPREAD_ROWS, _SPREAD_CELLS = 60, 5, 2_000
_HEAD_REACH = 5_000  # in rows, empty or not
_LAST_ROWS = 4  # always sampled
_KEPT_ROWS = 3_000
_LONGEST_CELL = 400
_IS_CLEAN = re.compile(r"-?[0-9A-Za-z_.%]{1,60}|[0-9-]{9}[0-9]").fullmatch


def clean(cell: str) -> str:
    """Return the cell without padding, or the marks by which spreadsheets keep a number as text or sign it."""
    if _IS_CLEAN(cell):
        return cell
    text = " ".join(plain(cell.strip()[:_LONGEST_CELL]).split()).removeprefix("'")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if text.endswith("-") and text[0].isdigit() and is_amount(text[:-1]):
        return f"-{text[:-1]}"
    return text


def column_letter(column: int) -> str:
    """Return a spreadsheet's name for a column: `A` for 0, and `AA` for 26."""
    leading = column_letter(column // 26 - 1) if column > 25 else ""
    return leading + chr(ord("A") + column % 26)


class Grid(ABC):
    """A table of text. A row is cut into cells only when asked for, since a long history needs just one of them."""

    remarks: Sequence[str] = ()  # words that stand around the table, and not in its cells
    notes: Sequence[str] = ()  # how it was cut into cells, where that needs saying
    is_pasted = False  # its rows then have no numbers that the user would know
    is_evident = False  # its separators or its headings show that this is how a paste was laid out
    hides_percents = False  # a cell that shows 4.5% may then come as 0.045

    def __init__(self) -> None:
        self._kept: dict[int, list[str]] = {}

    @abstractmethod
    def __len__(self) -> int:
        """Count the rows, empty ones included."""

    @abstractmethod
    def _cut(self, index: int) -> list[str]:
        """Cut a row into clean cells."""

    @abstractmethod
    def column(self, column: int) -> list[str]:
        """Return one cell of every row, not yet cleaned."""

    def row(self, index: int) -> list[str]:
        """Return a row's clean cells."""
        if (row := self._kept.get(index)) is None:
            row = self._cut(index)
            if len(self._kept) < _KEPT_ROWS:
                self._kept[index] = row
        return row

    def cell(self, row: int, column: int) -> str:
        """Return one clean cell, which is empty outside the grid."""
        cells = self.row(row) if 0 <= row < len(self) else []
        return cells[column] if 0 <= column < len(cells) else ""

    @cached_property
    def head(self) -> list[int]:
        """Return the indexes of the first rows that hold anything."""
        head = []
        cells = 0
        for index in range(min(len(self), _HEAD_REACH)):
            if any(row := self.row(index)):
                head.append(index)
                cells += len(row)
            if len(head) == _HEAD_ROWS or (cells > _HEAD_CELLS and len(head) >= _FEWEST_HEAD_ROWS):
                break
        return head

    @cached_property
    def width(self) -> int:
        """Count the cells of the longest row in the head."""
        return max((len(self.row(index)) for index in self.head), default=0)

    @property
    def is_sampled(self) -> bool:
        """Return whether the table goes on past its head, so that `sample` may lack some of its rows."""
        return self.head[-1] < len(self) - 1 and self.sample[-1] > self.head[-1]

    @cached_property
    def sample(self) -> list[int]:
        """Return the head, and rows spread over the rest. A table's shape is judged on these."""
        if not self.head:
            return []
        start, end = self.head[-1] + 1, len(self)
        count = max(min(_SPREAD_ROWS, _SPREAD_CELLS // self.width), _FEWEST_SPREAD_ROWS)
        spread = {*range(start, end, end // count + 1), *range(max(start, end - _LAST_ROWS), end)}
        return self.head + [index for index in sorted(spread) if any(self.row(index))]


class Rows(Grid):
    """A table that is already in cells."""

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        super().__init__()
        self.raw_rows = rows

    def __len__(self) -> int:
        return len(self.raw_rows)

    def _cut(self, index: int) -> list[str]:
        return [clean(cell) if cell else "" for cell in self.raw_rows[index]]

    def column(self, column: int) -> list[str]:
        """Return one cell of every row, not yet cleaned."""
        return [row[column] if column < len(row) else "" for row in self.raw_rows]

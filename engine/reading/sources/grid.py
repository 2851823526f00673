"""Any table as rows of text cells."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from engine.reading.values.numbers import is_amount
from engine.reading.values.text import plain

_HEAD_ROWS, _FEWEST_HEAD_ROWS, _HEAD_CELLS, _HEAD_REACH = 250, 20, 3_000, 5_000
_SPREAD_ROWS, _SPREAD_CELLS, _KEPT_ROWS = 60, 2_000, 3_000
_LONGEST_CELL = 400
_IS_CLEAN = re.compile(r"-?[0-9A-Za-z_.%]{1,60}|[0-9-]{9}[0-9]").fullmatch


def clean(cell: str) -> str:
    """Without padding, and without the marks by which spreadsheets keep a number as text or sign it."""
    if _IS_CLEAN(cell):
        return cell
    text = " ".join(plain(cell.strip()[:_LONGEST_CELL]).split()).removeprefix("'")
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text
    if text.endswith("-") and text[0].isdigit() and is_amount(text[:-1]):
        return f"-{text[:-1]}"
    return text


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)


class Grid(ABC):
    """Rows are made into cells only when asked for, since a long history needs just one of them."""

    remarks: Sequence[str] = ()  # words that stand around the table, and not in its cells
    notes: Sequence[str] = ()  # how it was cut into cells, where that needs saying
    is_pasted = False  # its rows then have no numbers that the asker would know
    is_evident = False  # its separators or its headings show that this is how a paste was laid out
    hides_percents = False  # a cell that shows 4.5% may then come as 0.045

    def __init__(self) -> None:
        self._kept: dict[int, list[str]] = {}

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def _cut(self, index: int) -> list[str]:
        """A row's clean cells."""

    @abstractmethod
    def column(self, column: int) -> list[str]:
        """One cell of every row, not yet cleaned."""

    def row(self, index: int) -> list[str]:
        if (row := self._kept.get(index)) is None:
            row = self._cut(index)
            if len(self._kept) < _KEPT_ROWS:
                self._kept[index] = row
        return row

    def cell(self, row: int, column: int) -> str:
        cells = self.row(row) if 0 <= row < len(self) else []
        return cells[column] if 0 <= column < len(cells) else ""

    @cached_property
    def head(self) -> list[int]:
        """The first rows that hold anything."""
        head, cells = [], 0
        for index in range(min(len(self), _HEAD_REACH)):
            if any(row := self.row(index)):
                head.append(index)
                cells += len(row)
            if len(head) == _HEAD_ROWS or (cells > _HEAD_CELLS and len(head) >= _FEWEST_HEAD_ROWS):
                break
        return head

    @cached_property
    def width(self) -> int:
        return max((len(self.row(index)) for index in self.head), default=0)

    @property
    def is_sampled(self) -> bool:
        return self.head[-1] < len(self) - 1 and self.sample[-1] > self.head[-1]

    @cached_property
    def sample(self) -> list[int]:
        """The head, and rows spread over the rest. A table's shape is judged on these."""
        if not self.head:
            return []
        start, count = self.head[-1] + 1, max(min(_SPREAD_ROWS, _SPREAD_CELLS // self.width), 5)
        spread = {*range(start, len(self), len(self) // count + 1), *range(max(start, len(self) - 4), len(self))}
        return self.head + [index for index in sorted(spread) if any(self.row(index))]


class Rows(Grid):
    """A table that is already in cells."""

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        super().__init__()
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def _cut(self, index: int) -> list[str]:
        return [clean(cell) if cell else "" for cell in self._rows[index]]

    def column(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for row in self._rows]

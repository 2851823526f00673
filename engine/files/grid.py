"""Any table as rows of text cells, and what a single cell can be."""

import re
from abc import ABC, abstractmethod
from functools import cached_property
from itertools import islice

from engine.notation.dates import is_date
from engine.notation.numbers import is_number
from engine.notation.tenors import match_tenor
from engine.notation.text import plain

_HEAD_ROWS, _HEAD_REACH = 250, 5_000
_LONGEST_CELL = 400
_IS_CLEAN = re.compile(r"-?[0-9A-Za-z_.%]{1,60}").fullmatch
_MISSING = {"", "-", "--", ".", "..", "na", "n/a", "n.a.", "#n/a", "#nv", "nd", "null", "none", "nan"}


def clean(cell: str) -> str:
    """Without padding, and without the marks by which spreadsheets keep a number as text or sign it."""
    if _IS_CLEAN(cell):
        return cell
    text = " ".join(plain(cell[:_LONGEST_CELL]).split()).removeprefix("'")
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text
    if text[:1] + text[-1:] == "()" and is_number(text[1:-1]) and text[1] not in "+-":
        return f"-{text[1:-1]}"
    if text.endswith("-") and text[0].isdigit() and is_number(text[:-1]):
        return f"-{text[:-1]}"
    return text


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_datum(cell: str) -> bool:
    return is_number(cell) or match_tenor(cell) is not None or is_date(cell)


def starts_like_number(cell: str) -> bool:
    return bool(re.match(r"[+-]?[.,]?[0-9]", cell))


def cell_at(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column > 25 else "") + chr(ord("A") + column % 26)


class Grid(ABC):
    """Rows are made into cells only when asked for, since a long history needs just one of them."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def row(self, index: int) -> list[str]:
        """Clean cells."""

    @abstractmethod
    def column(self, column: int) -> list[str]:
        """One cell of every row, not yet cleaned."""

    @cached_property
    def head(self) -> dict[int, list[str]]:
        """The first rows that hold anything, by index. A table's shape is judged on these."""
        rows = ((index, self.row(index)) for index in range(min(len(self), _HEAD_REACH)))
        head, cells = {}, 0
        for index, row in islice(((index, row) for index, row in rows if any(row)), _HEAD_ROWS):
            head[index], cells = row, cells + len(row)
            if cells > 4_000 and len(head) > 15:
                break
        return head

"""Words with boxes, and their lines and columns. A PDF gives such words, and so does a picture."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from engine.reading.values.cells import is_dated, is_figure

_WIDEST_SPACE = 0.45  # in heights of the text: a wider gap starts a new cell
Span = tuple[float, float]  # a left edge and a right edge


class Word(NamedTuple):
    """A piece of text with its box. `top` is less than `bottom`."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    confidence: float = 1.0

    @property
    def height(self) -> float:
        """Return the height of the box."""
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        """Return the level halfway between the top and the bottom."""
        return (self.top + self.bottom) / 2

    def overlap(self, left: float, right: float) -> float:
        """Return the width that the word shares with a span. If they are apart, return the gap as a negative."""
        return min(self.right, right) - max(self.left, left)


def joined(words: Sequence[Word]) -> Word:
    """Return the words as one, with a box around them all and the lowest of their confidences."""
    return Word(
        " ".join(word.text for word in words),
        min(word.left for word in words),
        max(word.right for word in words),
        min(word.top for word in words),
        max(word.bottom for word in words),
        min(word.confidence for word in words),
    )


@dataclass
class PrintedLine:
    """Words that stand level, from left to right. Wide gaps part them into cells, and `box` has them all as one."""

    words: list[Word]
    cells: list[list[Word]] = field(init=False)

    def __post_init__(self) -> None:
        self.words.sort(key=lambda word: word.left)
        self.box = joined(self.words)
        self.cells = [self.words[:1]]
        for before, word in pairwise(self.words):
            # In a picture, a word such as `curve` is lower than its neighbours.
            if word.left - before.right > _WIDEST_SPACE * max(before.height, word.height):
                self.cells.append([])
            self.cells[-1].append(word)

    def recut(self, cells: list[list[Word]]) -> None:
        """Part the words into other cells."""
        self.cells = cells
        vars(self).pop("has_data", None)

    @cached_property
    def has_data(self) -> bool:
        """Return whether any cell after the first is a figure or a date."""
        texts = (joined(cell).text for cell in self.cells[1:])
        return any(is_figure(text) or is_dated(text) for text in texts)


def lines_of(words: Iterable[Word]) -> list[PrintedLine]:
    """Group words into lines, from the top down."""
    groups: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.middle):
        first = groups[-1][0] if groups else None
        if first and word.middle - first.middle < 0.4 * min(word.height, first.height):
            groups[-1].append(word)
        else:
            groups.append([word])
    return list(map(PrintedLine, groups))


def gap_between(first: PrintedLine, second: PrintedLine) -> float:
    """Return the space between two lines, in heights of the smaller. It is rounded, so that equal gaps tie."""
    space = max(first.box.top - second.box.bottom, second.box.top - first.box.bottom)
    return round(space / min(first.box.height, second.box.height), 3)


def nearest_column(word: Word, columns: Sequence[Span]) -> int:
    """Return the index of the column that the word overlaps most, or lies closest to."""
    return max(range(len(columns)), key=lambda at: word.overlap(*columns[at]))


def count_covered(word: Word, columns: Sequence[Span]) -> int:
    """Count the columns that the word overlaps."""
    return sum(word.overlap(*column) > 0 for column in columns)


def in_columns(line: PrintedLine, columns: Sequence[Span]) -> list[list[Word]]:
    """Return the line's words in each column. A cell that runs over several columns is shared out word by word."""
    placed: list[list[Word]] = [[] for _ in columns]
    for cell in line.cells:
        box = joined(cell)
        if count_covered(box, columns) > 1:
            for word in cell:
                placed[nearest_column(word, columns)].append(word)
        else:
            placed[nearest_column(box, columns)] += cell
    return placed

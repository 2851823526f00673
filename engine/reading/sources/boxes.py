"""Words with boxes as rows of cells. A PDF gives such words, and so does a picture."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from engine.reading.values.cells import is_dated, is_figure

# In heights of the text.
_WIDEST_SPACE, _WRAPPED_WITHIN = 0.45, 0.45


class Word(NamedTuple):
    """`top` is less than `bottom`."""

    text: str
    left: float
    right: float
    top: float
    bottom: float
    confidence: float = 1.0

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def overlap(self, left: float, right: float) -> float:
        return min(self.right, right) - max(self.left, left)


Span = tuple[float, float]


def joined(words: Sequence[Word]) -> Word:
    text = " ".join(word.text for word in words)
    return Word(
        text,
        min(w.left for w in words),
        max(w.right for w in words),
        min(w.top for w in words),
        max(w.bottom for w in words),
        min(w.confidence for w in words),
    )


@dataclass
class Line:
    words: list[Word]
    cells: list[list[Word]] = field(init=False)

    def __post_init__(self) -> None:
        self.words.sort(key=lambda word: word.left)
        self.box, self.cells = joined(self.words), [self.words[:1]]
        for before, word in pairwise(self.words):
            if word.left - before.right > _WIDEST_SPACE * word.height:
                self.cells.append([])
            self.cells[-1].append(word)

    @property
    def has_data(self) -> bool:
        texts = [joined(cell).text for cell in self.cells]
        return len(texts) > 1 and any(is_figure(text) or is_dated(text) for text in texts[1:])


def lines_of(words: Iterable[Word]) -> list[Line]:
    """From the top down."""
    groups: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.middle):
        if groups and word.middle - groups[-1][0].middle < 0.4 * min(word.height, groups[-1][0].height):
            groups[-1].append(word)
        else:
            groups.append([word])
    return list(map(Line, groups))


def columns_of(lines: Sequence[Line]) -> list[Span]:
    """The stretches that the cells of the fullest lines cover."""
    most, spans = max(len(line.cells) for line in lines), list[Span]()
    cells = (joined(cell) for line in lines if len(line.cells) > 0.7 * most for cell in line.cells)
    for cell in sorted(cells, key=lambda cell: cell.left):
        if spans and cell.left < spans[-1][1]:
            spans[-1] = spans[-1][0], max(spans[-1][1], cell.right)
        else:
            spans.append((cell.left, cell.right))
    return spans


def _nearest(word: Word, columns: Sequence[Span]) -> int:
    return max(range(len(columns)), key=lambda at: word.overlap(*columns[at]))


def _covered(word: Word, columns: Sequence[Span]) -> int:
    return sum(word.overlap(*column) > 0 for column in columns)


def in_columns(line: Line, columns: Sequence[Span]) -> list[list[Word]]:
    """Words that run over several columns are shared among them."""
    placed: list[list[Word]] = [[] for _ in columns]
    for cell in line.cells:
        for part in [[word] for word in cell] if _covered(joined(cell), columns) > 1 else [cell]:
            placed[_nearest(joined(part), columns)] += part
    return placed


def _is_prose(line: Line, columns: Sequence[Span]) -> bool:
    return len(line.cells) < 3 and any(_covered(joined(cell), columns) > 1 for cell in line.cells)


def _distance(first: Line, second: Line) -> float:
    return max(first.box.top - second.box.bottom, second.box.top - first.box.bottom) / min(
        first.box.height, second.box.height
    )


def _rows(lines: list[Line], columns: Sequence[Span]) -> list[list[Line]]:
    """A line that only carries on some cells of its neighbour joins the nearer one."""

    def is_whole(line: Line) -> bool:
        return (
            _is_prose(line, columns)
            or 2 * len(line.cells) > len(columns)
            or (line.has_data and bool(in_columns(line, columns)[0]))
        )

    rows = {at: [line] for at, line in enumerate(lines) if is_whole(line)}
    owners = {at: at for at in rows if not _is_prose(lines[at], columns)}
    for _ in range(2):  # a cell may wrap twice
        for at, line in enumerate(lines):
            near = [place for place in (at - 1, at + 1) if place in owners and at not in owners and at not in rows]
            if (
                near
                and _distance(line, lines[best := min(near, key=lambda place: _distance(line, lines[place]))])
                < _WRAPPED_WITHIN
            ):
                owners[at] = owners[best]
                rows[owners[at]].append(line)
    rows |= {at: [line] for at, line in enumerate(lines) if at not in owners and at not in rows}
    merged: list[list[Line]] = []
    for row in (rows[at] for at in sorted(rows)):
        are_headings = merged and not any(line.has_data or _is_prose(line, columns) for line in (*merged[-1], *row))
        if (
            are_headings
            and min(_distance(a, b) for a in merged[-1] for b in row) < _WRAPPED_WITHIN
            and max(len(line.cells) for line in merged[-1]) > 1
        ):
            merged[-1] += row
        else:
            merged.append(row)
    return merged


def _cells(row: list[Line], columns: Sequence[Span]) -> list[str]:
    if len(row) == 1 and _is_prose(row[0], columns):
        return [joined(cell).text for cell in row[0].cells]
    texts = [""] * len(columns)
    for line in sorted(row, key=lambda line: line.box.middle):
        for at, words in enumerate(in_columns(line, columns)):
            more = joined(words).text if words else ""
            texts[at] += more if not (texts[at] and more) or texts[at][-1] in "-/" else f" {more}"
    return texts


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Each table, with the lines that lead up to it. Tables are parted by a wide gap that holds some words."""
    blocks: list[list[Line]] = [[]]
    data = [at for at, line in enumerate(lines) if line.has_data]
    pitch = median([lines[b].box.top - lines[a].box.top for a, b in pairwise(data)] or [0])
    starts = {
        max(range(a + 1, b + 1), key=lambda at: lines[at].box.top - lines[at - 1].box.bottom)
        for a, b in pairwise(data)
        if b > a + 1
        and (lines[b].box.top - lines[a].box.top > 2.5 * pitch or abs(len(lines[a].cells) - len(lines[b].cells)) > 2)
        and any(len(line.cells) > 1 for line in lines[a + 1 : b])
    }
    for at, line in enumerate(lines):
        blocks += [[]] * (at in starts)
        blocks[-1] = [*blocks[-1], line]
    return blocks


def _fits(own: Sequence[Span], earlier: Sequence[Span]) -> bool:
    """Whether a page goes on with the last one's table, though some of its columns may be empty here."""
    places = [[at for at, (left, right) in enumerate(earlier) if left < end and start < right] for start, end in own]
    return (
        2 * len(own) > len(earlier)
        and all(len(own) == 1 for own in places)
        and len({own[0] for own in places}) == len(own)
    )


def _with_headed(columns: list[Span], lines: Sequence[Line]) -> list[Span]:
    """A column that is empty in every row still has its heading."""
    headings = max((line for line in lines if not line.has_data), key=lambda line: len(line.cells), default=None)
    cells = [joined(cell) for cell in headings.cells] if headings and len(headings.cells) > len(columns) else []
    alone = [(cell.left, cell.right) for cell in cells if not _covered(cell, columns)]
    return sorted([*columns, *alone]) if len(columns) + len(alone) == len(cells) else columns


def rows_of(pages: Iterable[Sequence[Word]]) -> list[list[str]]:
    """Headings and titles that are repeated on later pages are given once."""
    rows, columns, seen = list[list[str]](), list[Span](), set[tuple[str, ...]]()
    for lines in map(lines_of, pages):
        earlier = set(seen)
        for block in _blocks(lines) if lines else ():
            if data := [line for line in block if line.has_data]:
                own = _with_headed(columns_of(data), block)
                columns = columns if _fits(own, columns) else own
            for row in _rows(block, columns) if data else ([line] for line in block):
                cells = _cells(row, columns) if data else [joined(cell).text for cell in row[0].cells]
                if any(line.has_data for line in row) or tuple(cells) not in earlier:
                    rows.append(cells)
                    seen.add(tuple(cells))
    return rows

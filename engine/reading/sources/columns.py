"""Finds where the columns of a page's table lie, and which heading stands over each."""

import math
from collections.abc import Iterable, Sequence

from engine.reading.sources.boxes import PrintedLine, Span

# Headings are often set to the left of their figures, and seldom to the right.
_COST_TO_THE_RIGHT = 20


def _spans_of(lines: Iterable[PrintedLine]) -> list[Span]:
    """Return the spans that the lines' cells cover, from the left."""
    spans: list[Span] = []
    for left, right in sorted((cell[0].left, cell[-1].right) for line in lines for cell in line.cells):
        if spans and left < spans[-1][1]:
            spans[-1] = spans[-1][0], max(right, spans[-1][1])
        else:
            spans.append((left, right))
    return spans


def _overlapped(span: Span, columns: Sequence[Span]) -> list[int]:
    """Return the indexes of the columns that a span overlaps."""
    return [at for at, (left, right) in enumerate(columns) if left < span[1] and span[0] < right]


def columns_of(lines: Sequence[PrintedLine]) -> list[Span]:
    """Return the spans that the cells of the fullest lines cover."""
    most_cells = max(len(line.cells) for line in lines)
    return _spans_of(line for line in lines if len(line.cells) > 0.7 * most_cells)


def _spare_headings(headings: Sequence[Span], columns: Sequence[Span]) -> tuple[Span, ...]:
    """Return the headings that are left when each column takes one, in order, and as near to it as can be."""
    # For each count of columns that have a heading so far: the least distance in all, and the headings passed over.
    best: dict[int, tuple[float, tuple[Span, ...]]] = {0: (0.0, ())}
    for left, right in headings:
        following = {count: (cost, (*spare, (left, right))) for count, (cost, spare) in best.items()}
        for count, (cost, spare) in best.items():
            if count < len(columns):
                start, end = columns[count]
                distance = round(max(start - right, _COST_TO_THE_RIGHT * (left - end), 0))
                following[count + 1] = min(following.get(count + 1, (math.inf, ())), (cost + distance, spare))
        best = following
    return best[len(columns)][1]


def with_empty_columns(columns: list[Span], headers: Sequence[Sequence[PrintedLine]]) -> list[Span]:
    """Add the columns that are empty in every row, and show only by their headings."""
    # A heading over a group of columns hides those under it, unless their line is taken alone.
    possible_headings = [_spans_of(lines) for header in headers for lines in (header, *([line] for line in header))]
    headings = max(possible_headings, key=len, default=[])
    if len(headings) <= len(columns):
        return columns
    empty = _spare_headings(headings, columns)
    return columns if any(_overlapped(heading, columns) for heading in empty) else sorted([*columns, *empty])


def continues_table(columns: Sequence[Span], earlier: Sequence[Span]) -> bool:
    """Return whether each column lies under a different one of the earlier table's, and most of those are used."""
    overlapped = [_overlapped(column, earlier) for column in columns]
    if 2 * len(columns) <= len(earlier) or any(len(indexes) != 1 for indexes in overlapped):
        return False
    return len({indexes[0] for indexes in overlapped}) == len(columns)


def heading_spans(header: Sequence[PrintedLine], columns: Sequence[Span]) -> Sequence[Span]:
    """Return the headings' own spans if there is one for each column, and otherwise the columns.

    A heading that is set to the left, over figures that are set to the right, may be nearer to the column before.
    """
    spans = _spans_of(header)
    if len(spans) != len(columns):
        return columns
    strays = any(_overlapped(span, columns) not in ([], [at]) for at, span in enumerate(spans))
    return columns if strays else spans

"""Runs that are not written mark by mark: a row of points over rows of levels, or each level before its point."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.reading.phrases.runs.cursor import LONGEST_LINK, Cursor
from engine.reading.phrases.runs.names import name_in
from engine.reading.phrases.runs.phrase import MarkPhrase, has_decimals
from engine.reading.phrases.runs.tokens import SUBJECTS, between, roles_of
from engine.reading.text.tokens import Token


class _LevelRow(NamedTuple):
    label: Sequence[Token]
    levels: list[Token]


class RowsRead(NamedTuple):
    """What a row of points over rows of levels holds."""

    phrases: list[MarkPhrase]
    asides: list[Token]  # the levels in rows of changes or of earlier days
    end: int  # the position after the last row


def turned_phrases(tokens: Sequence[Token]) -> list[MarkPhrase]:
    """Return the marks of a run that puts every level before its point, as in `3.39 2y 3.55 5y`, or else none."""
    figures = [token for token in tokens if token.kind in (*SUBJECTS, "level")]
    if len(figures) % 2:
        return []
    pairs = list(zip(figures[::2], figures[1::2], strict=True))
    if not all(level.kind == "level" and has_decimals(level) and point.kind == "point" for level, point in pairs):
        return []
    return [MarkPhrase(f"{level.text} {point.text}", point, level.start, point.end, [level]) for level, point in pairs]


def _level_rows(cursor: Cursor, at: int, width: int) -> tuple[list[_LevelRow], int]:
    """Return the rows of levels from a position, and the position after them. Only two may go without a label."""
    rows: list[_LevelRow] = []
    while True:
        first = at
        furthest = min(at + LONGEST_LINK, len(cursor.stream))
        while first < furthest and cursor.kinds[first] in ("word", "line", "date"):
            first += 1
        levels, end = cursor.stretch(("level",), first, skipping=("comma",))
        if not levels or (rows and len(levels) != width):
            return rows, at
        label = between(cursor.tokens, cursor.stream[at - 1].end, levels[0].start)
        if len(rows) > 1 and not label:
            return rows, at
        rows.append(_LevelRow(label, levels))
        at = end


def _by_dealer(rows: Sequence[_LevelRow]) -> tuple[list[list[_LevelRow]], list[Token]]:
    """Return each dealer's rows, and the levels that are no marks. A row with no name is the last one's other side."""
    dealers: list[list[_LevelRow]] = []
    asides: list[Token] = []
    for row in rows:
        if roles_of(row.label) & {"past", "change", "other"}:
            asides += row.levels
        elif dealers and name_in(row.label) in (None, name_in(dealers[-1][0].label)):
            dealers[-1].append(row)
        else:
            dealers.append([row])
    return dealers, asides


def read_rows(cursor: Cursor, points: Sequence[Token], at: int, headings: tuple[Token, ...]) -> RowsRead | None:
    """Return the marks of a row of points, if rows of levels start at the position after it."""
    if len(points) < 2:
        return None
    rows, at = _level_rows(cursor, at, len(points))
    count = len(rows[0].levels) if rows else 0
    if count < 2 or (points[0].kind == "date" and count != len(points)):
        return None
    # The first phrase spans the whole table, so that no word inside it is taken for one between two marks.
    end = cursor.stream[at - 1].end
    phrases: list[MarkPhrase] = []
    dealers, asides = _by_dealer(rows) if count == len(points) else ([], [])
    if count != len(points):
        fault = f"Its row has {len(points)} tenors but {count} levels."
        phrases = [MarkPhrase(point.text, point, end, end, fault=fault) for point in points]
    for sides in dealers:
        for point, *levels in zip(points, *(side.levels for side in sides), strict=True):
            text = f"{point.text} {'/'.join(level.text for level in levels)}"
            phrases.append(MarkPhrase(text, point, end, end, levels, headings=headings, row_label=sides[0].label))
    if phrases:
        phrases[0].begin = points[0].start
    return RowsRead(phrases, asides, at)

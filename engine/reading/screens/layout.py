"""From a screen's tenors to their tables: the figures beside them, the headings above, and a title."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from statistics import median, median_low

import numpy as np

from engine.reading.lexicon.worded import wording
from engine.reading.screens.headings import above, name_of_market
from engine.reading.screens.keys import (
    FEWEST_KEYS,
    KINDS,
    WIDEST_PITCH,
    Kind,
    cells_of,
    is_decimal,
    is_value,
    kind_of,
    rises,
    stacks_of,
)
from engine.reading.sources.boxes import Line, Span, Word, in_columns, joined, lines_of
from engine.reading.values.cells import is_dated

_LEAST_FILLED = 0.5
_CALENDAR_ICON = "日曰目白"  # as it is read, beside a date


@dataclass
class Boxed:
    """Its keys are its first column, however they lay on the screen. An empty cell has the box where it would be."""

    rows: list[list[Word]]
    headings: list[str]
    titles: list[str] = field(default_factory=list)
    days: list[str] = field(default_factory=list)  # the dates elsewhere on the screen
    gap_after: str = ""  # the key after which there is room for a row, and nothing in it

    def holds(self, word: Word) -> bool:
        return any(
            cell.overlap(word.left, word.right) > 0 and cell.top < word.middle < cell.bottom
            for row in self.rows
            for cell in row
        )


def _at(words: Sequence[Word], middle: float, reach: float, span: Span = (-np.inf, np.inf)) -> list[Word]:
    return [word for word in words if abs(word.middle - middle) < reach and word.overlap(*span) > 0]


def _filled_spans(rows: list[list[Word]]) -> list[Span]:
    """The stretches that cells cover in a good part of the rows."""
    edges = sorted((edge, step) for row in rows for cell in row for edge, step in ((cell.left, 1), (cell.right, -1)))
    spans, depth, start = list[Span](), 0, None
    for edge, step in edges:
        depth += step
        if depth >= _LEAST_FILLED * len(rows) and start is None:
            start = edge
        elif depth < _LEAST_FILLED * len(rows) and start is not None:
            spans, start = [*spans, (start, edge)], None
    return spans


def _texts(rows: list[list[Word]], span: Span) -> list[str]:
    return [cell.text for row in rows for cell in row if cell.overlap(*span) > 0]


def _mostly(found: Sequence[object]) -> bool:
    return 2 * sum(map(bool, found)) > len(found)


def _columns(rows: list[list[Word]], stack: list[Word]) -> list[Span]:
    """The keys' own, and those to its right up to the last of figures. Another table or a much wider gap ends them."""
    columns, widest, valued = list[Span](), 0.0, 0
    for span in (span for span in _filled_spans(rows) if span[1] > joined(stack).left):
        texts, gap = _texts(rows, span), span[0] - (columns[-1][1] if columns else span[0])
        are_tenors = _mostly([kind_of(text) == "tenor" for text in texts]) and len(set(texts)) > len(texts) / 2
        if valued and (are_tenors or gap > max(3 * widest, 6 * stack[0].height)):
            break
        columns, widest = [*columns, span], max(widest, gap)
        valued = len(columns) if columns[1:] and _mostly(list(map(is_decimal, texts))) else valued
    is_described = valued and len(columns) == valued + 1  # by one more, such as a kind or a date
    return columns if is_described else columns[:valued]


def _placed(cells: list[Word], columns: list[Span], like: Word, middle: float) -> list[Word]:
    empty = Word("", 0, 0, middle - like.height / 2, middle + like.height / 2, 0)
    placed = in_columns(Line(cells), columns) if cells else [[] for _ in columns]
    return [
        joined(own) if own else empty._replace(left=left, right=right)
        for own, (left, right) in zip(placed, columns, strict=True)
    ]


def _row_middles(cells: Sequence[Word], stack: list[Word], columns: list[Span], pitch: float) -> list[float]:
    """The keys' own, those of any lines between them, and those of rows at either end whose key is not one."""
    span, middles = (columns[0][0], columns[-1][1]), [key.middle for key in stack]
    for earlier, later in pairwise(middles[:]):
        inside = [c for c in cells if earlier + 0.6 * pitch < c.middle < later - 0.6 * pitch and c.overlap(*span) > 0]
        middles += [line.box.middle for line in lines_of(inside)]
    usual = sum(is_decimal(cell.text) for cell in _at(cells, stack[1].middle, 0.4 * pitch, span))
    for end, step in ((min(middles), -pitch), (max(middles), pitch)):
        while 2 * len(found := [c for c in _at(cells, end + step, 0.25 * pitch, span) if is_decimal(c.text)]) > usual:
            middles.append(end := found[0].middle)
    return sorted(middles)


def _down(words: Sequence[Word], cells: Sequence[Word], stack: list[Word], kind: Kind) -> Boxed | None:
    pitch = median_low(b.middle - a.middle for a, b in pairwise(stack))
    reach = min(0.4 * pitch, 0.5 * stack[0].height)
    if not (columns := _columns([_at(cells, key.middle, reach) for key in stack], stack)):
        return None
    middles, span = _row_middles(cells, stack, columns, pitch), (columns[0][0], columns[-1][1])
    rows = [_placed(_at(cells, middle, reach, span), columns, stack[0], middle) for middle in middles]
    headings, titles = above(words, rows[0][0], columns, pitch)
    if kind == "number" and not wording(headings[0]).names_times:
        return None  # they may only count the rows
    gaps = (
        row[0].text for row, (a, b) in zip(rows, pairwise(middles), strict=False) if b - a > WIDEST_PITCH * pitch * 1.1
    )
    return Boxed(rows, headings, titles, gap_after=next(gaps, ""))


def _territories(keys: list[Word]) -> list[Span]:
    """Each key's share of the width, after that of the rows' labels."""
    centres = [(key.left + key.right) / 2 for key in keys]
    pitch = median(b - a for a, b in pairwise(centres))
    edges = [centres[0] - pitch / 2, *((a + b) / 2 for a, b in pairwise(centres)), centres[-1] + pitch / 2]
    return list(pairwise([edges[0] - 4 * pitch, *edges]))


def _across(lines: list[Line], at: int) -> Boxed | None:
    """Tenors side by side, over rows of figures. Bare numbers count only after a word such as `Years`."""
    cells = cells_of(lines[at].words)
    is_named = wording(cells[0].text).names_times and not kind_of(cells[0].text)
    places = [n for n, cell in enumerate(cells) if kind_of(cell.text) in ("tenor", "number" if is_named else "tenor")]
    keys = cells[places[0] : places[-1] + 1] if places else []
    if len(places) < max(FEWEST_KEYS, 0.7 * len(keys)) or not rises([key.text for key in keys]):
        return None
    columns, rows, below = _territories(keys), list[list[Word]](), lines[at].box
    for line in lines[at + 1 :]:
        own = [cell for cell in cells_of(line.words) if cell.overlap(columns[0][0], columns[-1][1]) > 0]
        if not own:
            continue
        placed = _placed(own, columns, own[0], line.box.middle)
        if line.box.middle - below.middle > 4.5 * below.height or not _mostly(
            [is_value(cell.text) for cell in placed[1:]]
        ):
            break
        rows, below = [*rows, placed], line.box
    if not rows:
        return None
    corner = " ".join(cell.text for cell in cells[: places[0]][-1:]) if is_named else "Tenor"
    titles = [line.box.text for line in lines[max(at - 2, 0) : at] if len(line.cells) == 1]
    turned = [list(row) for row in zip(keys, *(row[1:] for row in rows), strict=True)]
    return Boxed(turned, [corner, *(row[0].text for row in rows)], titles)


def _each_table(words: Sequence[Word], cells: Sequence[Word]) -> list[Boxed]:
    """Tenors have the first claim on a table's figures, then dates, then bare numbers."""
    found, lines = list[Boxed](), lines_of(words)
    for kind in KINDS:
        down = (_down(words, cells, stack, kind) for stack in stacks_of(cells, kind))
        across = (_across(lines, at) for at in range(len(lines)) if kind == "tenor")
        for own in filter(None, chain(down, across)):
            if not any(table.holds(cell) for table in found for cell in own.rows[1]):
                found.append(own)
    return found


def _goes_on(first: Boxed, second: Boxed) -> bool:
    """A long table may be set in two blocks."""
    keys = [{row[0].text for row in table.rows} for table in (first, second)]
    return first.headings == second.headings and keys[0].isdisjoint(keys[1]) and second.titles in ([], first.titles)


def find_tables(words: Sequence[Word]) -> list[Boxed]:
    """The largest first."""
    cells, tables = cells_of(words), list[Boxed]()
    for table in _each_table(words, cells):
        if tables and _goes_on(tables[-1], table):
            first = tables.pop()
            table = replace(first, rows=first.rows + table.rows, gap_after=first.gap_after or table.gap_after)
        tables.append(table)
    for table in tables:
        outside = [cell for cell in cells if not table.holds(cell) and cell.text not in table.headings]
        table.days = [text for cell in outside if is_dated(text := cell.text.rstrip(_CALENDAR_ICON))]
        if len(tables) == 1 and (name := name_of_market(outside)) and name not in " ".join(table.titles):
            table.titles.insert(0, name)
    return sorted(tables, key=lambda table: -len(table.rows))

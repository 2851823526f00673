"""Builds a screen's tables from their keys: the figures beside them, the headings above, and a title."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import median, median_low

from engine.reading.lexicon.worded import wording
from engine.reading.screens.headings import headings_and_titles, name_of_market
from engine.reading.screens.keys import (
    FEWEST_KEYS,
    KINDS,
    WIDEST_PITCH,
    Kind,
    cells_of,
    is_decimal,
    is_value,
    kind_of,
    mostly_rise,
    stacks_of,
)
from engine.reading.sources.boxes import PrintedLine, Span, Word, in_columns, joined, lines_of
from engine.reading.values.cells import is_dated

_LEAST_FILLED = 0.5  # the share of the rows that must have a cell in a column
_CALENDAR_ICON = "日曰目白"  # as it is read, beside a date


@dataclass
class BoxedTable:
    """A table whose cells have their boxes on the screen. An empty cell has the box where it would be.

    Its keys are its first column, whether they ran down the screen or across it.
    """

    rows: list[list[Word]]
    headings: list[str]
    titles: list[str] = field(default_factory=list)
    days: list[str] = field(default_factory=list)  # the dates elsewhere on the screen
    gap_after: str = ""  # the key after which there is room for a row, and nothing in it

    def holds(self, word: Word) -> bool:
        """Return whether a word lies in one of the cells."""
        return any(
            cell.overlap(word.left, word.right) > 0 and cell.top < word.middle < cell.bottom
            for row in self.rows
            for cell in row
        )


def _mostly(answers: Sequence[bool]) -> bool:
    return 2 * sum(answers) > len(answers)


def _at_level(cells: Sequence[Word], level: float, reach: float, span: Span = (-math.inf, math.inf)) -> list[Word]:
    """Return the cells whose middles are within reach of a level, and that overlap the span."""
    return [cell for cell in cells if abs(cell.middle - level) < reach and cell.overlap(*span) > 0]


def _whole_width(columns: Sequence[Span]) -> Span:
    return columns[0][0], columns[-1][1]


def _filled_spans(rows: list[list[Word]]) -> list[Span]:
    """Return the spans that cells cover in a good part of the rows."""
    edges = sorted((edge, step) for row in rows for cell in row for edge, step in ((cell.left, 1), (cell.right, -1)))
    spans: list[Span] = []
    covering = 0
    start = None
    for edge, step in edges:
        covering += step
        is_filled = covering >= _LEAST_FILLED * len(rows)
        if is_filled and start is None:
            start = edge
        elif not is_filled and start is not None:
            spans.append((start, edge))
            start = None
    return spans


def _are_tenors(texts: list[str]) -> bool:
    """Return whether most cells are tenors and most differ, as another table's keys would."""
    return _mostly([kind_of(text) == "tenor" for text in texts]) and len(set(texts)) > len(texts) / 2


def _columns(rows: list[list[Word]], stack: list[Word]) -> list[Span]:
    """Return the keys' column, and those to its right up to the last that holds figures, or none if none does.

    Another table's keys end the search, and so does a much wider gap.
    """
    left_of_keys = joined(stack).left
    columns: list[Span] = []
    widest_gap = 0.0
    up_to_figures = 0  # the count of columns up to the last of figures
    for left, right in _filled_spans(rows):
        if right <= left_of_keys:
            continue
        texts = [cell.text for row in rows for cell in row if cell.overlap(left, right) > 0]
        gap = left - columns[-1][1] if columns else 0.0
        if up_to_figures and (_are_tenors(texts) or gap > max(3 * widest_gap, 6 * stack[0].height)):
            break
        columns.append((left, right))
        widest_gap = max(widest_gap, gap)
        if len(columns) > 1 and _mostly(list(map(is_decimal, texts))):
            up_to_figures = len(columns)
    has_one_more = up_to_figures and len(columns) == up_to_figures + 1  # it describes each row, by a kind or a date
    return columns if has_one_more else columns[:up_to_figures]


def _as_row(cells: list[Word], columns: list[Span], height: float, level: float) -> list[Word]:
    """Return one cell for each column. An empty one gets the column's width, and the height and level given."""
    placed = in_columns(PrintedLine(cells), columns) if cells else [[] for _ in columns]
    top, bottom = level - height / 2, level + height / 2
    return [
        joined(words) if words else Word("", left, right, top, bottom, confidence=0)
        for words, (left, right) in zip(placed, columns, strict=True)
    ]


def _levels_beyond(decimals: list[Word], level: float, step: float, usual_count: int) -> Iterator[float]:
    """Yield the levels of further rows, a step at a time, while each has over half of the usual count of figures."""
    while True:
        figures = _at_level(decimals, level + step, 0.25 * abs(step))
        if 2 * len(figures) <= usual_count:
            return
        level = figures[0].middle
        yield level


def _row_levels(cells: Sequence[Word], stack: list[Word], span: Span, pitch: float) -> list[float]:
    """Return the level of each row: the keys' own, any lines between them, and end rows whose key was misread."""
    in_span = [cell for cell in cells if cell.overlap(*span) > 0]
    levels = [key.middle for key in stack]
    for upper, lower in pairwise(stack):
        between = [cell for cell in in_span if upper.middle + 0.6 * pitch < cell.middle < lower.middle - 0.6 * pitch]
        levels += [line.box.middle for line in lines_of(between)]
    decimals = [cell for cell in in_span if is_decimal(cell.text)]
    usual_count = len(_at_level(decimals, stack[1].middle, 0.4 * pitch))
    above = _levels_beyond(decimals, min(levels), -pitch, usual_count)
    below = _levels_beyond(decimals, max(levels), pitch, usual_count)
    return sorted([*levels, *above, *below])


def _key_before_gap(rows: list[list[Word]], levels: list[float], pitch: float) -> str:
    """Return the first key after which there is room for a missing row, if any."""
    for row, (upper, lower) in zip(rows, pairwise(levels), strict=False):
        if lower - upper > WIDEST_PITCH * pitch * 1.1:
            return row[0].text
    return ""


def _table_down(words: Sequence[Word], cells: Sequence[Word], stack: list[Word], kind: Kind) -> BoxedTable | None:
    """Return the table beside a column of keys, if there are figures beside it."""
    pitch = median_low(lower.middle - upper.middle for upper, lower in pairwise(stack))
    height = stack[0].height
    reach = min(0.4 * pitch, 0.5 * height)
    columns = _columns([_at_level(cells, key.middle, reach) for key in stack], stack)
    if not columns:
        return None
    span = _whole_width(columns)
    levels = _row_levels(cells, stack, span, pitch)
    rows = [_as_row(_at_level(cells, level, reach, span), columns, height, level) for level in levels]
    headings, titles = headings_and_titles(words, rows[0][0], columns, pitch)
    if kind == "number" and not wording(headings[0]).names_times:
        return None  # they may only count the rows
    return BoxedTable(rows, headings, titles, gap_after=_key_before_gap(rows, levels, pitch))


def _columns_under(keys: list[Word]) -> list[Span]:
    """Return a span for the rows' labels, and then each key's share of the width."""
    centres = [(key.left + key.right) / 2 for key in keys]
    pitch = median(right - left for left, right in pairwise(centres))
    inner_edges = [(left + right) / 2 for left, right in pairwise(centres)]
    edges = [centres[0] - pitch / 2, *inner_edges, centres[-1] + pitch / 2]
    return list(pairwise([edges[0] - 4 * pitch, *edges]))


def _keys_across(line: PrintedLine) -> tuple[str, list[Word]] | None:
    """Return the heading and the keys of a line of tenors. Bare numbers count only after a word such as `Years`."""
    cells = cells_of(line.words)
    is_headed = wording(cells[0].text).names_times and not kind_of(cells[0].text)
    kinds = ("tenor", "number") if is_headed else ("tenor",)
    indexes = [at for at, cell in enumerate(cells) if kind_of(cell.text) in kinds]
    if len(indexes) < FEWEST_KEYS:
        return None
    keys = cells[indexes[0] : indexes[-1] + 1]
    if len(indexes) < 0.7 * len(keys) or not mostly_rise([key.text for key in keys]):
        return None
    heading = cells[indexes[0] - 1].text if is_headed else "Tenor"
    return heading, keys


def _rows_under(header: PrintedLine, lines_below: list[PrintedLine], columns: list[Span]) -> list[list[Word]]:
    """Return the rows of figures under a line of tenors, up to a wide gap or a line of words."""
    span = _whole_width(columns)
    rows = []
    previous = header.box
    for line in lines_below:
        cells = [cell for cell in cells_of(line.words) if cell.overlap(*span) > 0]
        if not cells:
            continue
        row = _as_row(cells, columns, cells[0].height, line.box.middle)
        is_far = line.box.middle - previous.middle > 4.5 * previous.height
        if is_far or not _mostly([is_value(cell.text) for cell in row[1:]]):
            break
        rows.append(row)
        previous = line.box
    return rows


def _table_across(lines: list[PrintedLine], at: int) -> BoxedTable | None:
    """Return the table under one of the lines, turned so that its keys run down, if that line is of tenors."""
    if not (heading_and_keys := _keys_across(lines[at])):
        return None
    heading, keys = heading_and_keys
    rows = _rows_under(lines[at], lines[at + 1 :], _columns_under(keys))
    if not rows:
        return None
    titles = [line.box.text for line in lines[max(at - 2, 0) : at] if len(line.cells) == 1]
    labels = [row[0].text for row in rows]
    turned = [list(row) for row in zip(keys, *(row[1:] for row in rows), strict=True)]
    return BoxedTable(turned, [heading, *labels], titles)


def _possible_tables(words: Sequence[Word], cells: Sequence[Word]) -> Iterator[BoxedTable | None]:
    """Yield what each run of keys leads to. Tenors have the first claim on figures, then dates, then bare numbers."""
    for kind in KINDS:
        for stack in stacks_of(cells, kind):
            yield _table_down(words, cells, stack, kind)
        if kind == "tenor":
            lines = lines_of(words)
            yield from (_table_across(lines, at) for at in range(len(lines)))


def _distinct_tables(words: Sequence[Word], cells: Sequence[Word]) -> list[BoxedTable]:
    """Return the tables, without those whose cells an earlier one has claimed."""
    tables: list[BoxedTable] = []
    for table in filter(None, _possible_tables(words, cells)):
        if not any(earlier.holds(cell) for earlier in tables for cell in table.rows[1]):
            tables.append(table)
    return tables


def _are_one_table(first: BoxedTable, second: BoxedTable) -> bool:
    """Return whether two tables are one long table that is set in two blocks."""
    share_keys = {row[0].text for row in first.rows} & {row[0].text for row in second.rows}
    return first.headings == second.headings and not share_keys and second.titles in ([], first.titles)


def _join_blocks(blocks: list[BoxedTable]) -> list[BoxedTable]:
    tables: list[BoxedTable] = []
    for block in blocks:
        if tables and _are_one_table(tables[-1], block):
            first = tables[-1]
            tables[-1] = replace(first, rows=first.rows + block.rows, gap_after=first.gap_after or block.gap_after)
        else:
            tables.append(block)
    return tables


def find_tables(words: Sequence[Word]) -> list[BoxedTable]:
    """Return a screen's tables, largest first. A lone table also takes the market's name from anywhere on it."""
    cells = cells_of(words)
    tables = _join_blocks(_distinct_tables(words, cells))
    for table in tables:
        outside = [cell for cell in cells if not table.holds(cell) and cell.text not in table.headings]
        table.days = list(filter(is_dated, (cell.text.rstrip(_CALENDAR_ICON) for cell in outside)))
        market = name_of_market(outside) if len(tables) == 1 else None
        if market and market not in " ".join(table.titles):
            table.titles.insert(0, market)
    return sorted(tables, key=lambda table: -len(table.rows))

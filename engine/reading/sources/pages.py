"""Turns pages of words into rows of cells, where cells may wrap and a table may go on over several pages."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from engine.reading.sources.boxes import PrintedLine, Span, Word, in_columns, joined, lines_of
from engine.reading.sources.columns import columns_of, continues_table, heading_spans, with_empty_columns
from engine.reading.sources.prose import is_running_text, passages
from engine.reading.sources.wrapping import Row, has_only_days, is_header, is_prose, table_rows, with_paragraphs_joined
from engine.reading.values.cells import is_dated, is_figure, term_of


def _is_typed_space(before: Word, after: Word) -> bool:
    """Return whether two words are in a typewriter's font, with one space between them."""
    gap = after.left - before.right
    return all(abs((word.right - word.left) / len(word.text) - gap) < 0.05 * gap for word in (before, after))


def _is_decimal(word: Word) -> bool:
    return not word.text.isdigit() and is_figure(word.text)


def _typed_cells(line: PrintedLine) -> list[list[Word]]:
    """Return a line's cells, joined across the wide spaces of a typewriter's font.

    One space may also part two columns, so in a line of data only the words of a date or a tenor are joined.
    """
    phrases = [line.cells[:1]]
    for before, cell in pairwise(line.cells):
        if not _is_typed_space(before[-1], cell[0]):
            phrases.append([])
        phrases[-1].append(cell)
    if len(phrases) == len(line.cells):
        return line.cells
    cells = []
    for phrase in phrases:
        words = [word for cell in phrase for word in cell]
        text = joined(words).text
        is_tenor = len(words) == 2 and words[0].text.isdigit() and term_of(text)
        is_title = len(phrases) == 1 and words[0].text.isalpha() and not any(map(_is_decimal, words))
        cells += [words] if not line.has_data or is_dated(text) or is_tenor or is_title else phrase
    return cells


def page_lines(words: Sequence[Word]) -> list[PrintedLine]:
    """Group a page's words into lines. Running text is one cell, however wide its spaces are."""
    lines = lines_of(words)
    for line in lines:
        line.recut([line.words] if is_running_text(line) else _typed_cells(line))
    return lines


def _cells_in_columns(row: Row, columns: Sequence[Span]) -> list[str]:
    """Return a row's text in each column."""
    if is_header(row, columns):
        columns = heading_spans(row, columns)
    texts = [""] * len(columns)
    for line in row:
        for at, words in enumerate(in_columns(line, columns)):
            more = " ".join(word.text for word in words)
            needs_space = texts[at] and more and texts[at][-1] not in "-/"  # a date may wrap after either
            texts[at] += f" {more}" if needs_space else more
    return texts


def _grid_rows(row: Row, columns: Sequence[Span]) -> list[list[str]]:
    """Return a row as the grid has it. Prose and a line outside any table keep their cells, and a paragraph is cut."""
    if columns and not is_prose(row[0], columns):
        return [_cells_in_columns(row, columns)]
    if len(row[0].cells) == 1:
        return [[passage] for passage in passages(row)]
    return [[joined(cell).text for cell in row[0].cells]]


def _are_different_tables(upper: PrintedLine, between: list[PrintedLine], lower: PrintedLine, pitch: float) -> bool:
    """Return whether two lines of data have headings between them, and are far apart or differ much in width."""
    is_far = lower.box.top - upper.box.top > 2.5 * pitch
    differ_in_width = abs(len(upper.cells) - len(lower.cells)) > 2
    return (is_far or differ_in_width) and any(len(line.cells) > 1 for line in between)


def _blocks(lines: list[PrintedLine]) -> list[list[PrintedLine]]:
    """Split a page into tables, each with the lines that lead up to it. The cut is at the widest gap between two."""
    neighbours = list(pairwise(at for at, line in enumerate(lines) if line.has_data))
    pitch = median([lines[lower].box.top - lines[upper].box.top for upper, lower in neighbours] or [0])
    cuts = [
        max(range(upper + 1, lower + 1), key=lambda at: lines[at].box.top - lines[at - 1].box.bottom)
        for upper, lower in neighbours
        if _are_different_tables(lines[upper], lines[upper + 1 : lower], lines[lower], pitch)
    ]
    return [lines[start:end] for start, end in pairwise([0, *cuts, len(lines)])]


def _laid_out(
    block: list[PrintedLine], earlier: list[Span], following: Sequence[PrintedLine]
) -> tuple[list[Row], list[Span]]:
    """Return a block's rows and its columns, which are the earlier table's if it goes on with that.

    A block with no data has no columns, unless it ends with the headings of the table on the `following` page.
    """
    data_lines = [line for line in block if line.has_data]
    if not data_lines and following and following[0].has_data and any(len(line.cells) > 1 for line in block[-3:]):
        data_lines = [line for line in following if line.has_data]
    if not data_lines:
        return [[line] for line in block], []
    columns = columns_of([line for line in data_lines if not has_only_days(line)] or data_lines)
    rows = table_rows(block, columns)
    columns = with_empty_columns(columns, [row for row in rows if is_header(row, columns)])
    if not continues_table(columns, earlier):
        return rows, columns
    return rows if len(earlier) == len(columns) else table_rows(block, earlier), earlier


def rows_of(pages: Sequence[list[PrintedLine]]) -> list[list[str]]:
    """Return the rows of all the pages. Headings and titles that are repeated on later pages are given once."""
    grid: list[list[str]] = []
    latest_columns: list[Span] = []
    on_earlier_pages: set[tuple[str, ...]] = set()
    for lines, following in pairwise([*pages, []]):
        first_of_page = len(grid)
        for block in _blocks(lines):
            rows, columns = _laid_out(block, latest_columns, following)
            latest_columns = columns or latest_columns
            for row in with_paragraphs_joined(rows):
                has_data = any(line.has_data for line in row) and not (columns and is_header(row, columns))
                grid += [
                    cells for cells in _grid_rows(row, columns) if has_data or tuple(cells) not in on_earlier_pages
                ]
        on_earlier_pages.update(map(tuple, grid[first_of_page:]))
    return grid

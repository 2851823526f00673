"""Turns pages of words into rows of cells, where cells may wrap and a table may go on over several pages."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median

from engine.reading.sources.boxes import Line, Span, Word, count_covered, in_columns, joined, lines_of

_WRAPPED_WITHIN = 0.45  # in heights of the text: the widest gap between two lines of one cell
_MOST_WRAPS = 2
_Row = list[Line]


def _columns_of(lines: Sequence[Line]) -> list[Span]:
    """Return the spans that the cells of the fullest lines cover."""
    most_cells = max(len(line.cells) for line in lines)
    cells = (joined(cell) for line in lines if len(line.cells) > 0.7 * most_cells for cell in line.cells)
    columns: list[Span] = []
    for cell in sorted(cells, key=lambda cell: cell.left):
        if columns and cell.left < columns[-1][1]:
            left, right = columns[-1]
            columns[-1] = left, max(right, cell.right)
        else:
            columns.append((cell.left, cell.right))
    return columns


def _with_empty_columns(columns: list[Span], lines: Sequence[Line]) -> list[Span]:
    """Add the columns that are empty in every row, and show only by their headings."""
    header = max((line for line in lines if not line.has_data), key=lambda line: len(line.cells), default=None)
    if not header or len(header.cells) <= len(columns):
        return columns
    empty = [(cell.left, cell.right) for cell in map(joined, header.cells) if not count_covered(cell, columns)]
    return sorted([*columns, *empty]) if len(columns) + len(empty) == len(header.cells) else columns


def _continues_table(columns: Sequence[Span], earlier: Sequence[Span]) -> bool:
    """Return whether each column lies under a different one of the earlier table's, and most of those are used."""
    overlapped = [
        [at for at, (left, right) in enumerate(earlier) if left < end and start < right] for start, end in columns
    ]
    if 2 * len(columns) <= len(earlier) or any(len(indexes) != 1 for indexes in overlapped):
        return False
    return len({indexes[0] for indexes in overlapped}) == len(columns)


def _is_prose(line: Line, columns: Sequence[Span]) -> bool:
    """Return whether a line is running text, which crosses the columns."""
    return len(line.cells) < 3 and any(count_covered(joined(cell), columns) > 1 for cell in line.cells)


def _gap(first: Line, second: Line) -> float:
    """Return the space between two lines, in heights of the smaller."""
    space = max(first.box.top - second.box.bottom, second.box.top - first.box.bottom)
    return space / min(first.box.height, second.box.height)


def _is_main_line(line: Line, columns: Sequence[Span]) -> bool:
    """Return whether a line can be a row by itself: it fills most columns, or has data and fills the first."""
    return 2 * len(line.cells) > len(columns) or (line.has_data and bool(in_columns(line, columns)[0]))


def _join_wrapped_cells(lines: list[Line], columns: Sequence[Span]) -> list[_Row]:
    """Group lines into rows. A line that only carries on some cells of a neighbour joins the nearer one."""
    rows = {at: [line] for at, line in enumerate(lines)}
    in_table = [at for at, line in enumerate(lines) if not _is_prose(line, columns)]
    row_of = {at: at for at in in_table if _is_main_line(lines[at], columns)}
    for _ in range(_MOST_WRAPS):
        for at in in_table:
            if at in row_of:
                continue
            gaps = {other: _gap(lines[at], lines[other]) for other in (at - 1, at + 1) if other in row_of}
            if gaps and min(gaps.values()) < _WRAPPED_WITHIN:
                row_of[at] = row_of[min(gaps, key=gaps.__getitem__)]
                rows[row_of[at]] += rows.pop(at)
    return list(rows.values())


def _are_one_header(upper: _Row, lower: _Row, columns: Sequence[Span]) -> bool:
    """Return whether two rows are headings that wrap: close together, in columns, and with no data."""
    if any(line.has_data or _is_prose(line, columns) for line in (*upper, *lower)):
        return False
    is_close = min(_gap(above, below) for above in upper for below in lower) < _WRAPPED_WITHIN
    return is_close and any(len(line.cells) > 1 for line in upper)


def _table_rows(lines: list[Line], columns: Sequence[Span]) -> list[_Row]:
    """Group a table's lines into rows, joining the cells and the headings that wrap."""
    rows: list[_Row] = []
    for row in _join_wrapped_cells(lines, columns):
        if rows and _are_one_header(rows[-1], row, columns):
            rows[-1] += row
        else:
            rows.append(row)
    return rows


def _cells(row: _Row, columns: Sequence[Span] | None) -> list[str]:
    """Return a row's text in each column. Prose, and a line outside any table, keep their own cells."""
    if columns is None or (len(row) == 1 and _is_prose(row[0], columns)):
        return [joined(cell).text for cell in row[0].cells]
    texts = [""] * len(columns)
    for line in sorted(row, key=lambda line: line.box.middle):
        for at, words in enumerate(in_columns(line, columns)):
            more = " ".join(word.text for word in words)
            needs_space = texts[at] and more and texts[at][-1] not in "-/"  # a date may wrap after either
            texts[at] += f" {more}" if needs_space else more
    return texts


def _are_different_tables(upper: Line, between: list[Line], lower: Line, pitch: float) -> bool:
    """Return whether two lines of data have headings between them, and are far apart or differ much in width."""
    is_far = lower.box.top - upper.box.top > 2.5 * pitch
    differ_in_width = abs(len(upper.cells) - len(lower.cells)) > 2
    return (is_far or differ_in_width) and any(len(line.cells) > 1 for line in between)


def _blocks(lines: list[Line]) -> list[list[Line]]:
    """Split a page into tables, each with the lines that lead up to it. The cut is at the widest gap between two."""
    neighbours = list(pairwise(at for at, line in enumerate(lines) if line.has_data))
    pitch = median([lines[lower].box.top - lines[upper].box.top for upper, lower in neighbours] or [0])
    cuts = [
        max(range(upper + 1, lower + 1), key=lambda at: lines[at].box.top - lines[at - 1].box.bottom)
        for upper, lower in neighbours
        if _are_different_tables(lines[upper], lines[upper + 1 : lower], lines[lower], pitch)
    ]
    return [lines[start:end] for start, end in pairwise([0, *cuts, len(lines)])]


def _block_columns(block: list[Line], earlier: list[Span]) -> list[Span] | None:
    """Return a block's columns, which are the earlier table's if it goes on with that, or None if it has no data."""
    data_lines = [line for line in block if line.has_data]
    if not data_lines:
        return None
    columns = _with_empty_columns(_columns_of(data_lines), block)
    return earlier if _continues_table(columns, earlier) else columns


def rows_of(pages: Iterable[Sequence[Word]]) -> list[list[str]]:
    """Return the rows of all the pages. Headings and titles that are repeated on later pages are given once."""
    rows: list[list[str]] = []
    latest_columns: list[Span] = []
    on_earlier_pages: set[tuple[str, ...]] = set()
    for words in pages:
        first_of_page = len(rows)
        for block in _blocks(lines_of(words)):
            columns = _block_columns(block, latest_columns)
            latest_columns = columns or latest_columns
            for row in _table_rows(block, columns) if columns else [[line] for line in block]:
                cells = _cells(row, columns)
                if any(line.has_data for line in row) or tuple(cells) not in on_earlier_pages:
                    rows.append(cells)
        on_earlier_pages.update(map(tuple, rows[first_of_page:]))
    return rows

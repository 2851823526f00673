"""Groups a table's lines into rows, where its cells and its headings wrap over several lines."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median_low

from engine.reading.sources.boxes import (
    PrintedLine,
    Span,
    Word,
    count_covered,
    gap_between,
    in_columns,
    joined,
    nearest_column,
)
from engine.reading.sources.prose import carries_on_sentence, is_running_text
from engine.reading.values.cells import is_dated, is_figure, is_missing, term_of

# Gaps, in heights of the text. Lines within the first are one cell's, and lines past the second never are.
_SURELY_WRAPPED, _WIDEST_WRAP = 0.45, 1.3
_LEAST_PADDING = 0.15  # by which rows are further apart than the lines of one cell
_ALIGNED_WITHIN = 0.15
_MOST_LINES = 7  # in a row. Four lines make seven, if shorter cells are centred beside them.
Row = list[PrintedLine]


def _has_word_on_each_column(line: PrintedLine, columns: Sequence[Span]) -> bool:
    """Return whether each word shares an edge with its own column, as typed headings one space apart do."""
    return len(line.words) == len(columns) > 1 and all(
        min(abs(word.left - left), abs(word.right - right)) < _ALIGNED_WITHIN * word.height
        for word, (left, right) in zip(line.words, columns, strict=True)
    )


def is_prose(line: PrintedLine, columns: Sequence[Span]) -> bool:
    """Return whether a line is a title or running text, which crosses the columns."""
    if len(line.cells) >= 3 or _has_word_on_each_column(line, columns):
        return False
    return any(count_covered(joined(cell), columns) > 1 for cell in line.cells) or is_running_text(line)


def _is_main_line(line: PrintedLine, columns: Sequence[Span]) -> bool:
    """Return whether a line can be a row by itself: it fills most columns, or has data and fills the first."""
    return 2 * len(line.cells) > len(columns) or (line.has_data and bool(in_columns(line, columns)[0]))


def _is_aligned(cell: Word, line: PrintedLine) -> bool:
    """Return whether a cell shares its left edge, its right edge or its centre with text in a line."""
    offsets = [abs(cell.left - word.left) for word in line.words]
    offsets += [abs(cell.right - word.right) for word in line.words]
    offsets += [abs(cell.left + cell.right - other[0].left - other[-1].right) / 2 for other in line.cells]
    return min(offsets) < _ALIGNED_WITHIN * cell.height


def _are_set_alike(first: PrintedLine, second: PrintedLine) -> bool:
    """Return whether two lines are in one size, and most cells of the shorter are aligned with the other's."""
    shorter, longer = sorted((first, second), key=lambda line: len(line.cells))
    if abs(shorter.words[0].height - longer.words[0].height) > 0.1 * longer.words[0].height:
        return False
    return 3 * sum(_is_aligned(joined(cell), longer) for cell in shorter.cells) >= 2 * len(shorter.cells)


def _gap_between_rows(lines: Sequence[PrintedLine], main_lines: Sequence[int]) -> float:
    """Return the usual gap above a row of data: the widest between its main line and the main line before."""
    gaps = [
        max(gap_between(upper, lower) for upper, lower in pairwise(lines[previous : at + 1]))
        for previous, at in pairwise(main_lines)
        if lines[at].has_data and not has_only_days(lines[at])
    ]
    return median_low(gaps or [0.0])


def _is_label(line: PrintedLine) -> bool:
    """Return whether a line starts with a label, as `Valuation date: 30 June` does."""
    return any(word.text.endswith(":") for word in line.cells[0])


def _is_closer_than_rows(gap: float, row_gap: float) -> bool:
    return gap < min(row_gap - _LEAST_PADDING, _WIDEST_WRAP)


def _may_wrap(upper: PrintedLine, lower: PrintedLine, row_gap: float) -> bool:
    """Return whether two lines may be of one row: very close, or aligned and closer than rows are."""
    gap = gap_between(upper, lower)
    is_title = len(upper.cells) == 1 and (_is_label(upper) or upper.words[0].height > 1.1 * lower.words[0].height)
    is_beside = upper.box.overlap(lower.box.left, lower.box.right) <= 0
    if gap >= 0 and (is_beside or (is_title and not lower.has_data)):
        return False
    return gap < _SURELY_WRAPPED or (_is_closer_than_rows(gap, row_gap) and _are_set_alike(upper, lower))


def _fill_most_columns(lines: Sequence[PrintedLine], columns: Sequence[Span]) -> bool:
    filled = {nearest_column(joined(cell), columns) for line in lines for cell in line.cells}
    return 2 * len(filled) > len(columns)


def _seams(lines: list[PrintedLine], in_table: set[int], row_gap: float) -> list[int]:
    """Return the index of each line that may be of one row with the line above it, closest first."""
    seams = [at for at in in_table if at - 1 in in_table and _may_wrap(lines[at - 1], lines[at], row_gap)]
    return sorted(seams, key=lambda at: (gap_between(lines[at - 1], lines[at]), at))


def _join_wrapped_cells(lines: list[PrintedLine], columns: Sequence[Span]) -> tuple[list[Row], float]:
    """Return the lines in rows, and the usual gap between rows. The closest lines join first, but never two rows."""
    in_table = {at for at, line in enumerate(lines) if not is_prose(line, columns)}
    main_lines = sorted(at for at in in_table if _is_main_line(lines[at], columns))
    row_gap = _gap_between_rows(lines, main_lines)
    if len(main_lines) == len(in_table):
        return [[line] for line in lines], row_gap
    # Each group of lines is known by its first, and ends before the next group starts.
    end_of = {at: at + 1 for at in range(len(lines))}
    start_before = {end: start for start, end in end_of.items()}
    whole_rows = set(main_lines)
    for seam in _seams(lines, in_table, row_gap):
        start, end = start_before[seam], end_of[seam]
        if {start, seam} <= whole_rows or end - start > _MOST_LINES:
            continue
        end_of[start] = end_of.pop(seam)
        start_before[end] = start
        if seam in whole_rows or (start not in whole_rows and _fill_most_columns(lines[start:end], columns)):
            whole_rows.add(start)
    rows = []
    for start, end in end_of.items():
        rows += [lines[start:end]] if start in whole_rows else [[line] for line in lines[start:end]]
    return rows, row_gap


def has_only_days(line: PrintedLine) -> bool:
    """Return whether a line has no key and no figure but dates, as the second line of `Value on / 30 June` has."""
    texts = [joined(cell).text for cell in line.cells]
    return not any(map(str.isdigit, texts[0])) and all(is_dated(text) or not is_figure(text) for text in texts)


def _may_be_headings(line: PrintedLine, columns: Sequence[Span]) -> bool:
    """Return whether a line may hold headings. It may name a day, but has no figure, label or row's key."""
    if is_prose(line, columns) or _is_label(line):
        return False
    if line.has_data:
        return has_only_days(line)
    first = joined(line.cells[0])
    is_key = (term_of(first.text) or first.text.isdigit()) and nearest_column(first, columns) == 0
    return not is_key and not is_missing(joined(line.cells[-1]).text)


def is_header(row: Row, columns: Sequence[Span]) -> bool:
    """Return whether all of a row's lines may hold headings."""
    return not row[0].has_data and all(_may_be_headings(line, columns) for line in row)


def _wraps_in_header(upper: Row, lower: Row, row_gap: float) -> bool:
    """Return whether two rows of headings are aligned and closer than the table's rows, or even overlap."""
    gap = gap_between(upper[-1], lower[0])
    if gap < 0 and not lower[0].has_data:
        return True
    return _is_closer_than_rows(gap, row_gap) and any(_are_set_alike(line, lower[0]) for line in upper)


def _tops_header(upper: Row, lower: Row, first_data: Row, columns: Sequence[Span]) -> bool:
    """Return whether a row starts the headings under it, though it is as far from them as any row from the next.

    A spreadsheet prints headings so. A title, a few headings of groups, and labels with their values are left alone.
    """
    if not any(line.has_data for line in first_data) or len(upper[-1].cells) < 2:
        return False
    has_key = any(map(str.isdigit, first_data[0].words[0].text))
    if len(columns) < 3 and not has_key:
        return False
    gap = gap_between(upper[-1], lower[0])
    is_set_alike = _are_set_alike(upper[-1], lower[0])
    if gap < _SURELY_WRAPPED:
        return is_set_alike or not lower[0].has_data
    is_well_filled = 3 * len(upper[-1].cells) >= len(columns) and len(lower[0].cells) > 1
    return gap < _WIDEST_WRAP and is_set_alike and is_well_filled and not lower[0].has_data


def table_rows(lines: list[PrintedLine], columns: Sequence[Span]) -> list[Row]:
    """Group a table's lines into rows, joining the cells and the headings that wrap."""
    rows, row_gap = _join_wrapped_cells(lines, columns)
    from_bottom: list[Row] = []
    for row in reversed(rows):
        lower = from_bottom[-1] if from_bottom else []
        under_lower = from_bottom[-2] if len(from_bottom) > 1 else []
        may_join = bool(lower) and is_header(row + lower, columns)
        if may_join and (_wraps_in_header(row, lower, row_gap) or _tops_header(row, lower, under_lower, columns)):
            from_bottom[-1] = row + lower
        else:
            from_bottom.append(row)
    return from_bottom[::-1]


def with_paragraphs_joined(rows: list[Row]) -> list[Row]:
    """Join the lines of running text that wrap, so that what a sentence states is in one cell."""
    joined_rows: list[Row] = []
    for row in rows:
        if joined_rows and carries_on_sentence(joined_rows[-1][-1], row[0]):
            joined_rows[-1] += row
        else:
            joined_rows.append(row)
    return joined_rows

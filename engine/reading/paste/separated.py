"""Text whose cells are parted by tabs, bars, semicolons or commas. Lost line breaks are found by their period."""

import re
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from engine.reading.paste.headers import heading_start
from engine.reading.text.tokens import Token

_SEPARATORS = "\t|;,"
_WIDEST = 60
Row = list[list[Token]]


class _Cell(NamedTuple):
    """What stands between two separators."""

    tokens: list[Token]
    before: str  # the gap between the separator and the first token
    after: str


def _cells(tokens: Sequence[Token], separator: str) -> list[_Cell]:
    """Return a line's tokens cut at a separator."""
    cells = [_Cell([], "", "")]
    for token in tokens:
        after, *between = token.gap.split(separator)
        if between:
            cells[-1] = cells[-1]._replace(after=after)
            cells += [_Cell([], gap, "") for gap in between]
        cells[-1].tokens.append(token)
    return cells


def _is_one_cell(tokens: Sequence[Token]) -> bool:
    """Return whether the tokens are a figure alone, or words with at most tenors, dates and small counts."""
    for before, token in pairwise(tokens):
        is_count = token.text.isdigit() and len(token.text) < 5 and before.kind == "word"
        if (token.kind == "number" and not is_count) or (before.kind == "number" and token.kind != "word"):
            return False
    return len(tokens) < 2 or tokens[0].kind != "number" or tokens[0].text.isdigit()


def _breaks_at_edge(junction: _Cell, is_padded: bool) -> bool:
    """Return whether a row ends at one edge of a cell, as a space on that side alone shows."""
    return not junction.tokens or (not is_padded and junction.before.startswith(" ") != junction.after.endswith(" "))


def _break_in(junction: _Cell, is_padded: bool) -> int | None:
    """Return how many of a cell's tokens end the row, or None where words on both sides leave that open."""
    tokens = junction.tokens
    if _breaks_at_edge(junction, is_padded):
        return 0 if junction.before.startswith(" ") else len(tokens)
    if tokens[0].kind != "word" and (len(tokens) == 2 or tokens[0].is_value):
        return 1
    return None


def _usual_opening(junctions: list[_Cell], breaks: list[int | None]) -> int:
    """Return how many tokens most rows open with, by the junctions that show it."""
    openings = [len(cell.tokens) - at for cell, at in zip(junctions, breaks, strict=True) if at is not None]
    return max(sorted(set(openings)), key=openings.count, default=0)


def _guessed_break(junction: _Cell, rows: list[Row], width: int, usual_opening: int) -> int:
    """Return how many of a junction's tokens end the row, by what the other cells are like."""
    if width > 2 and len(rows) == 1 and any(token.kind == "tenor" for token in rows[0][-1]):
        return len(rows[0][-1])  # tenors run across, and the last is written like the one before
    if usual_opening:
        return len(junction.tokens) - usual_opening
    keys = [at for at, token in enumerate(junction.tokens) if at and token.kind in ("tenor", "date")]
    return max(keys, default=len(junction.tokens) - 1)


def _has_space_at(cell: _Cell, at: int) -> bool:
    """Return whether a line break could have been before a token inside a cell."""
    return 0 < at < len(cell.tokens) and re.fullmatch(r'[")\]]* +["(\[]*', cell.tokens[at].gap) is not None


def _unflattened(cells: list[_Cell], width: int, is_padded: bool) -> list[Row] | None:
    """Return one line's cells as rows of a width, or None if they cannot be.

    Where line breaks became spaces, each row's last cell and the next row's first have run together in a junction.
    """
    step = width - 1
    junctions = cells[step:-1:step]
    breaks = [_break_in(junction, is_padded) for junction in junctions]
    usual_opening = _usual_opening(junctions, breaks)
    rows: list[Row] = [[cells[0].tokens]]
    for index, cell in enumerate(cells[1:], 1):
        if index % step or index == len(cells) - 1:
            rows[-1].append(cell.tokens)
            continue
        at = breaks[index // step - 1]
        if at is None:
            at = _guessed_break(cell, rows, width, usual_opening)
        if not (_breaks_at_edge(cell, is_padded) or _has_space_at(cell, at)):
            return None
        rows[-1].append(cell.tokens[:at])
        rows.append([cell.tokens[at:]])
    return rows


def _lines(tokens: Sequence[Token]) -> list[list[Token]]:
    """Return the tokens by line. A line's first token keeps only the gap on its own line."""
    lines: list[list[Token]] = [[]]
    for token in tokens:
        *ended, indent = token.gap.split("\n")
        lines += [[] for _ in ended]
        lines[-1].append(token._replace(gap=indent))
    return lines


def _is_table(rows: list[Row]) -> bool:
    """Return whether there are several rows, some with numbers, and no cell holds more than one figure."""
    body = [row for row in rows if len(row) > 1]
    with_numbers = [row for row in body if any(len(cell) == 1 and cell[0].kind == "number" for cell in row)]
    return len(body) > 1 and bool(with_numbers) and all(_is_one_cell(cell) for row in body for cell in row)


def _is_folded(rows: list[Row]) -> bool:
    """Return whether rows were cut at a multiple of their period, so that each has several tenors with figures."""

    def key_columns(row: Row) -> list[int]:
        kinds = pairwise({token.kind for token in cell} for cell in row)
        return [at for at, (left, right) in enumerate(kinds) if left & {"tenor", "date"} and right == {"number"}]

    first, *others = (key_columns(row) for row in rows if len(row) > 1)
    return bool(first) and (first not in others or (len(first) > 1 and len(others) < 2))


def _without_remarks(rows: list[Row]) -> list[Row]:
    """Return the rows, with a title that ran into the first cell and a sign-off in the last as rows of their own."""
    first, last = rows[0][0], rows[-1][-1]
    above, below = [], []
    if len(last) > 1 and last[0].is_value:
        rows[-1][-1], below = last[:1], [[last[1:]]]
    elif last and not any(row[-1] for row in rows[:-1]):
        rows[-1][-1], below = [], [[last]]
    if not any(row[0] for row in rows[1:]):
        cut = len(first)
    elif first and first[-1].kind != "word":
        is_pair = len(first) > 1 and first[-1].is_value and first[-2].kind != "word"
        cut = 0 if is_pair else len(first) - max(len(rows[1][0]), 1)
    else:
        cut = heading_start(first)
    if cut > 0:
        rows[0][0], above = first[cut:], [[first[:cut]]]
    return [*above, *rows, *below]


def _lacks_corner(first: Row, second: Row) -> bool:
    """Return whether the empty cell over a row's label went with the paste's edge."""
    has_label = bool(second[0]) and second[0][0].kind in ("word", "date")
    are_keys = all(len(cell) == 1 and cell[0].kind != "word" for cell in first)
    return len(first) + 1 == len(second) and has_label and are_keys


def _rows_of_lines(lines: list[Row], wide: list[int]) -> list[Row] | None:
    """Return the rows of a table that kept its line breaks. `wide` are the lines that have a separator."""
    first, second = lines[wide[0]], lines[wide[1]]
    is_run_on = len(wide) == 2 and len(second) > len(first) + 1
    rows = [*lines[: wide[0]], *_without_remarks(lines[wide[0] : wide[-1] + 1]), *lines[wide[-1] + 1 :]]
    if _lacks_corner(first, second):
        rows[wide[0]].insert(0, [])
    return rows if _is_table(rows) and not is_run_on else None


def _rows_of_one_line(cells: list[_Cell], separator: str, *, is_padded: bool, ends_with_bar: bool) -> list[Row] | None:
    """Return the rows of a table that lost its line breaks, at the smallest width that fits."""
    # The last row's empty cells leave no token behind them.
    endings = range(3) if separator == "\t" else [int(ends_with_bar and separator == "|")]
    for width, missing in product(range(2, min(len(cells), _WIDEST)), endings):
        whole = cells + [_Cell([], "", "")] * missing
        if (len(whole) - 1) % (width - 1) == 0 and (rows := _unflattened(whole, width, is_padded)):
            rows = _without_remarks(rows)
            if _is_table(rows) and not _is_folded(rows):
                return rows
    return None


def _rows_by(separator: str, tokens: Sequence[Token], ends_with_bar: bool) -> list[Row] | None:
    """Return the rows that one separator gives, if it makes a table."""
    gaps = [token.gap for token in tokens[1:] if separator in token.gap]
    is_padded = separator != "\t" and 2 * sum(f"{separator} " in gap for gap in gaps) > len(gaps)
    may_be_list = is_padded and separator in ",;"
    cells_by_line = [_cells(line, separator) for line in _lines(tokens)]
    lines = [[cell.tokens for cell in cells] for cells in cells_by_line]
    wide = [at for at, line in enumerate(lines) if len(line) > 1]
    if len(wide) > 1:
        # In a list that merely wraps, each line but the last ends with the separator.
        is_wrapped = may_be_list and any(f"{separator}\n" in gap.replace(" ", "") for gap in gaps)
        return None if is_wrapped else _rows_of_lines(lines, wide)
    if may_be_list:
        return None
    at = wide[0] if wide else 0
    rows = _rows_of_one_line(cells_by_line[at], separator, is_padded=is_padded, ends_with_bar=ends_with_bar)
    return [*lines[:at], *rows, *lines[at + 1 :]] if rows else None


def separated_rows(tokens: Sequence[Token], *, ends_with_bar: bool) -> list[Row] | None:
    """Return the rows of a table whose cells a separator parts, if it is one. Rows of one cell are titles and notes."""
    gaps = "".join(token.gap for token in tokens[1:])
    for separator in _SEPARATORS:
        if gaps.count(separator) > 1 and (rows := _rows_by(separator, tokens, ends_with_bar)):
            return rows
    return None

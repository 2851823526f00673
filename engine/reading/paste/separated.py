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
    tokens: list[Token]
    before: str  # the gap between the separator and the first token
    after: str


def _cells(tokens: Sequence[Token], separator: str) -> list[_Cell]:
    cells = [_Cell([], "", "")]
    for token in tokens:
        after, *between = token.gap.split(separator)
        if between:
            cells[-1] = cells[-1]._replace(after=after)
            cells += [_Cell([], gap, "") for gap in between]
        cells[-1].tokens.append(token)
    return cells


def _is_one_cell(tokens: Sequence[Token]) -> bool:
    """A figure alone, or words that may have a tenor, a date or a small count among them."""
    for before, token in pairwise(tokens):
        is_count = token.text.isdigit() and len(token.text) < 5 and before.kind == "word"
        if (token.kind == "number" and not is_count) or (before.kind == "number" and token.kind != "word"):
            return False
    return len(tokens) < 2 or tokens[0].kind != "number" or tokens[0].text.isdigit()


def _break_in(junction: _Cell, is_padded: bool) -> int | None:
    """How many of its tokens end the row. None where words on both sides leave that open."""
    tokens, opens, closes = junction.tokens, junction.before[:1] == " ", junction.after[-1:] == " "
    if not tokens or (not is_padded and opens != closes):
        return 0 if opens else len(tokens)
    if tokens[0].kind != "word" and (len(tokens) == 2 or tokens[0].is_value):
        return 1
    return None


def _unflattened(cells: list[_Cell], width: int, is_padded: bool) -> list[Row] | None:
    """Where line breaks became spaces, each row's last cell and the next row's first have run together."""
    step = width - 1
    junctions = cells[step:-1:step]
    breaks = [_break_in(junction, is_padded) for junction in junctions]
    openings = [len(j.tokens) - at for j, at in zip(junctions, breaks, strict=True) if at is not None]
    usual = max(sorted(set(openings)), key=openings.count, default=0)
    rows: list[Row] = [[cells[0].tokens]]
    for index, cell in enumerate(cells[1:], 1):
        if index % step or index == len(cells) - 1:
            rows[-1].append(cell.tokens)
            continue
        at = breaks[index // step - 1]
        if at is None and width > 2 and len(rows) == 1 and any(t.kind == "tenor" for t in rows[0][-1]):
            at = len(rows[0][-1])  # tenors run across, and the last is written like the one before
        elif at is None:
            keys = [place for place, token in enumerate(cell.tokens) if place and token.kind in ("tenor", "date")]
            at = len(cell.tokens) - usual if usual else max(keys, default=len(cell.tokens) - 1)
        is_at_edge = not cell.tokens or (not is_padded and (cell.before[:1] == " ") != (cell.after[-1:] == " "))
        if not (is_at_edge or (0 < at < len(cell.tokens) and re.fullmatch(r'[")\]]* +["(\[]*', cell.tokens[at].gap))):
            return None
        rows[-1].append(cell.tokens[:at])
        rows.append([cell.tokens[at:]])
    return rows


def _lines(tokens: Sequence[Token]) -> list[list[Token]]:
    """A line's first token keeps only the gap on its own line."""
    lines: list[list[Token]] = [[]]
    for token in tokens:
        *ended, own = token.gap.split("\n")
        lines += [[] for _ in ended]
        lines[-1].append(token._replace(gap=own))
    return lines


def _is_table(rows: list[Row]) -> bool:
    body = [row for row in rows if len(row) > 1]
    with_numbers = [row for row in body if any(len(cell) == 1 and cell[0].kind == "number" for cell in row)]
    return len(body) > 1 and bool(with_numbers) and all(_is_one_cell(cell) for row in body for cell in row)


def _is_folded(rows: list[Row]) -> bool:
    """Cut at a multiple of its period, a table has several tenors with their figures in each row."""

    def key_columns(row: Row) -> list[int]:
        kinds = pairwise({token.kind for token in cell} for cell in row)
        return [at for at, (left, right) in enumerate(kinds) if left & {"tenor", "date"} and right == {"number"}]

    first, *others = (key_columns(row) for row in rows if len(row) > 1)
    return bool(first) and (first not in others or (len(first) > 1 and len(others) < 2))


def _without_remarks(rows: list[Row]) -> list[Row]:
    """A title may have run into the first cell, and a sign-off into the last."""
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


def separated_rows(tokens: Sequence[Token], *, ends_with_bar: bool) -> list[Row] | None:
    """Rows of one cell are titles and notes."""
    gaps = [token.gap for token in tokens[1:]]
    for separator in (mark for mark in _SEPARATORS if sum(gap.count(mark) for gap in gaps) > 1):
        own = [gap for gap in gaps if separator in gap]
        is_padded = 2 * sum(f"{separator} " in gap for gap in own) > len(own) and separator != "\t"
        lines = [[cell.tokens for cell in _cells(line, separator)] for line in _lines(tokens)]
        widths = [len(line) for line in lines if len(line) > 1]
        if len(widths) > 1:
            # In a list that merely wraps, each line but the last ends with the separator.
            is_wrapped = separator in ",;" and any(f"{separator}\n" in gap.replace(" ", "") for gap in own)
            wide = [at for at, line in enumerate(lines) if len(line) > 1]
            rows = [*lines[: wide[0]], *_without_remarks(lines[wide[0] : wide[-1] + 1]), *lines[wide[-1] + 1 :]]
            first, second = (lines[at] for at in wide[:2])
            if (
                len(first) + 1 == len(second)
                and second[0]
                and second[0][0].kind in ("word", "date")
                and all(len(c) == 1 and c[0].kind != "word" for c in first)
            ):
                rows[wide[0]].insert(0, [])  # the empty corner over a row's label went with the paste's edge
            is_run_on = len(widths) == 2 and widths[1] > widths[0] + 1
            if _is_table(rows) and not (is_wrapped and is_padded) and not is_run_on:
                return rows
            continue
        if is_padded and separator in ",;":
            continue
        at = next(index for index, line in enumerate(lines) if len(line) > 1) if widths else 0
        cells = _cells(_lines(tokens)[at], separator)
        # The last row's empty cells leave no token behind them.
        endings = range(3) if separator == "\t" else [int(ends_with_bar and separator == "|")]
        for width, missing in product(range(2, min(len(cells), _WIDEST)), endings):
            padded = cells + [_Cell([], "", "")] * missing
            if (len(padded) - 1) % (width - 1) == 0 and (found := _unflattened(padded, width, is_padded)):
                rows = _without_remarks(found)
                if _is_table(rows) and not _is_folded(rows):
                    return [*lines[:at], *rows, *lines[at + 1 :]]
    return None

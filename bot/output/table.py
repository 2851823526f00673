"""Tables of at most 30 columns, since phones wrap wider ones."""

import re
from collections.abc import Sequence

from rich.cells import cell_len, chop_cells

from bot.replies.answer import AsRead, Refusal, Table

WIDTH = 30
_NARROWEST_NAMES = 4
# The first group is the part before the decimal point.
_NUMBER = re.compile(r"([+-]?[0-9][0-9,]*)(\.[0-9]+(?:e[+-][0-9]+)?)?(%|bp)?\??")


def _pad(text: str, width: int, right: bool = False) -> str:
    """Pad a text to a width on the screen, aligned left unless `right` is set."""
    gap = " " * (width - cell_len(text))
    return gap + text if right else text + gap


def _aligned(heading: str, cells: Sequence[str]) -> list[str]:
    """Return the heading and the cells at one width, with the decimal points in line. Words keep to the left."""
    numbers = [_NUMBER.fullmatch(cell) for cell in cells]
    widest_tail = max((len(number[0]) - len(number[1]) for number in numbers if number), default=0)
    padded = [
        cell.ljust(len(number[1]) + widest_tail) if number else cell
        for number, cell in zip(numbers, cells, strict=True)
    ]
    width = max(map(cell_len, (heading, *padded)))
    return [_pad(text, width, any(numbers)) for text in (heading, *padded)]


def _groups(columns: list[list[str]], room: int) -> list[list[list[str]]]:
    """Split the columns, in order, into groups that each fit the room."""
    groups: list[list[list[str]]] = []
    used = room
    for column in columns:
        width = cell_len(column[0]) + 1
        if used + width > room:
            groups.append([])
            used = 0
        groups[-1].append(column)
        used += width
    return groups


def _block(names: list[str], columns: list[list[str]]) -> list[list[str]]:
    """Return the lines of each row. A name too long for its column takes a line of its own."""
    figures_width = sum(cell_len(column[0]) + 1 for column in columns)
    width = max((size for size in map(cell_len, names) if size + figures_width <= WIDTH), default=0)
    gap = "  " if width + figures_width + len(columns) <= WIDTH else " "
    rows = []
    for name, *cells in zip(names, *columns, strict=True):
        line = gap.join((" " * width, *cells)).rstrip()
        blank_width = len(line) - len(line.lstrip()) - 1
        if cell_len(name) <= max(width, blank_width):
            rows.append(chop_cells((name + line[cell_len(name) :]).rstrip(), WIDTH))
        else:
            rows.append([*chop_cells(name, WIDTH), *chop_cells(line, WIDTH)])
    return rows


def blocks(table: Table, widest_inline: int = 6) -> list[list[list[str]]]:
    """Return a table as blocks of rows of lines, each with its heading row first.

    Columns that do not fit make a further block. Names that are usually wider than `widest_inline` get lines of their
    own, which leaves room for more columns.
    """
    headings = table.headings or ("",) * len(table.rows[0])
    names = [headings[0], *(row[0] for row in table.rows)]
    columns = [
        _aligned(headings[position], [row[position] for row in table.rows]) for position in range(1, len(headings))
    ]
    median_name_width = sorted(map(cell_len, names))[len(names) // 2]
    room = WIDTH - (median_name_width if median_name_width <= widest_inline else _NARROWEST_NAMES)
    return [_block(names, group) for group in _groups(columns, room)]


def table_text(table: Table, widest_inline: int = 6) -> str:
    """Return a table as text, with a blank line between its blocks."""
    return "\n\n".join("\n".join(line for row in block for line in row) for block in blocks(table, widest_inline))


def as_read_text(as_read: AsRead) -> str:
    """Return what a picture was taken to show, as text."""
    return "\n".join(part if isinstance(part, str) else table_text(part, WIDTH // 2) for part in as_read.parts)


def refusal_text(refusal: Refusal) -> str:
    """Return a refusal's message, followed by what its picture was taken to show."""
    return f"{refusal.text}\n\n{as_read_text(refusal.as_read)}" if refusal.as_read else refusal.text

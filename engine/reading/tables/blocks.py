"""Blocks of deposits, futures and swaps that stand down one sheet, each under its own name."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from engine.reading.lexicon.headings import INSTRUMENTS
from engine.reading.sources.grid import Grid, Rows
from engine.reading.tables.axis import is_tenor_alone
from engine.reading.values.cells import is_dated, is_figure, term_of

DEPOSITS, FUTURES, FRAS, SWAPS = INSTRUMENTS
_KIND_OF = {word: kind for kind, words in INSTRUMENTS.items() for word in words.split(", ")}
_MOST_ROWS, _MOST_COLUMNS = 400, 30
_LONGEST_NAME = 6  # in words


class Block(NamedTuple):
    """The rows of one kind of instrument, from the one that names it to the last that has figures."""

    name: str
    kind: str
    rows: Sequence[int]
    columns: frozenset[int]  # that hold its figures and its tenors


def instrument_in(cell: str) -> str | None:
    """Return the one kind of instrument that a short cell names, as `EUR swaps` does."""
    words = cell.lower().split()
    if len(words) > _LONGEST_NAME:
        return None
    kinds = {_KIND_OF.get(word.strip(":,()")) for word in words} - {None}
    return kinds.pop() if len(kinds) == 1 else None


def _name_in(row: list[str]) -> tuple[str, str] | None:
    """Return the cell that names a block and its kind, unless the row is a quote's with its figure missing."""
    names = [(cell, kind) for cell in row if cell and (kind := instrument_in(cell))]
    if len({kind for _, kind in names}) != 1 or any(is_tenor_alone(cell) or is_dated(cell) for cell in row):
        return None
    return names[0]


def find_blocks(grid: Grid) -> list[Block]:
    """Return a short sheet's blocks, or none unless they are of several kinds."""
    if len(grid) > _MOST_ROWS or grid.width > _MOST_COLUMNS:
        return []
    blocks: list[Block] = []
    for index in range(len(grid)):
        row = grid.row(index)
        if any(map(is_figure, row)):
            if blocks:
                block = blocks[-1]
                columns = block.columns | {
                    column for column, cell in enumerate(row) if is_figure(cell) or term_of(cell)
                }
                blocks[-1] = block._replace(rows=range(block.rows[0], index + 1), columns=columns)
        elif named := _name_in(row):
            is_its_heading = blocks and not blocks[-1].columns and blocks[-1].kind == named[1]
            if not is_its_heading:
                blocks.append(Block(*named, range(index, index + 1), frozenset()))
    blocks = [block for block in blocks if block.columns]
    if len({block.kind for block in blocks}) < 2:
        return []
    counts = Counter(block.name.lower() for block in blocks)
    return [
        block._replace(name=f"{block.name} (row {block.rows[0] + 1})") if counts[block.name.lower()] > 1 else block
        for block in blocks
    ]


def grid_of(block: Block, grid: Grid, blocks: Sequence[Block]) -> Grid:
    """Return the grid with the other blocks' rows emptied, so that titles, footers and row numbers stay."""
    emptied = {row for other in blocks for row in other.rows} - set(block.rows)
    part = Rows([[] if row in emptied else grid.row(row) for row in range(len(grid))])
    part.remarks, part.notes = grid.remarks, grid.notes
    part.is_pasted, part.hides_percents = grid.is_pasted, grid.hides_percents
    return part

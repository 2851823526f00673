"""Reads one block of a sheet that has deposits, futures and swaps. `column` names it: `Swaps`, or `Swaps > Bid`."""

from collections.abc import Callable
from dataclasses import replace

from engine.errors import InputError, quoted, quoted_list
from engine.reading.curves.periods import read_period_table
from engine.reading.curves.reading import Reading
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.sources.files import matching
from engine.reading.sources.grid import Grid
from engine.reading.tables.blocks import DEPOSITS, FRAS, FUTURES, SWAPS, Block, grid_of

_INSIDE = " > "  # between a block and a column of it
ReadGrid = Callable[[Grid, ReadOptions], Reading]


def _offered(blocks: list[Block]) -> list[Block]:
    """Return the blocks, after the deposits and the swaps together if they have the same columns."""
    plain = [block for block in blocks if block.kind in (DEPOSITS, SWAPS)]
    if [block.kind for block in plain] != [DEPOSITS, SWAPS] or plain[0].columns != plain[1].columns:
        return blocks
    deposits, swaps = plain
    return [swaps._replace(name=f"{deposits.name} and {swaps.name}", rows=[*deposits.rows, *swaps.rows]), *blocks]


def _block_called(name: str, blocks: list[Block]) -> Block | None:
    exact = [block for block in _offered(blocks) if block.name.lower() == name.lower()]
    names = matching((block.name for block in blocks), name) if len(name) > 2 else []  # not a column's letter
    named = exact or [block for block in blocks if block.name in names]
    return named[0] if len(named) == 1 else None


def _within(block: Block, alternative: Alternative) -> Alternative:
    """Return an alternative with the block's name before the column that it names."""
    if "column" not in alternative.read_options:
        return alternative
    column = f"{block.name}{_INSIDE}{alternative.read_options['column']}"
    return alternative._replace(read_options={**alternative.read_options, "column": column})


def _read_block(block: Block, grid: Grid, blocks: list[Block], read: ReadGrid, read_options: ReadOptions) -> Reading:
    """Read one block, and list the others as passed over."""
    part = grid_of(block, grid, blocks)
    try:
        reading = read_period_table(part, read_options)
        if not reading and block.kind in (FUTURES, FRAS):
            raise NoTableError(f"{quoted(block.name)} can be read only with a `market`, and by contract or period.")
        reading = reading or read(part, read_options)
    except Ambiguity as doubt:
        doubt.ways = [_within(block, alternative) for alternative in doubt.ways]
        raise
    others = [other.name for other in blocks if other.rows[0] not in block.rows]
    return (
        replace(reading, notes=(*reading.notes, f"Other blocks, not used: {quoted_list(others)}."))
        if others
        else reading
    )


def _which_block(blocks: list[Block], column: str | None) -> Ambiguity:
    inside = f"{_INSIDE}{column}" if column else ""
    question = f"The table has {len(blocks)} blocks: {quoted_list(block.name for block in blocks)}. Which is the curve?"
    if any(block.kind in (FUTURES, FRAS) for block in blocks):
        question += " Futures and FRAs are read only with a `market`, and by contract or period."
    alternatives = [Alternative(block.name, {"column": block.name + inside}) for block in _offered(blocks)]
    return Ambiguity(question, alternatives, insists=True)


def read_blocks(grid: Grid, blocks: list[Block], read: ReadGrid, read_options: ReadOptions) -> Reading:
    """Read the block that is named, or all of them if they make one curve. Otherwise ask which is meant."""
    name, _, column = (read_options.column or "").partition(_INSIDE)
    if name and (block := _block_called(name, blocks)):
        return _read_block(block, grid, blocks, read, replace(read_options, column=column or None))
    are_alike = len({block.columns for block in blocks}) == 1
    try:
        if not grid.is_pasted and (periods := read_period_table(grid, read_options)):
            return periods
        if are_alike and all(block.kind in (DEPOSITS, SWAPS) for block in blocks):
            return read(grid, read_options)
    except Ambiguity:
        raise
    except InputError:
        pass  # a block with the same fault will name it
    raise _which_block(blocks, read_options.column)

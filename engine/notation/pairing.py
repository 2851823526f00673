"""Decides whether numbers without units are a plain list, or tenors with their values."""

import re
from itertools import pairwise

from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS
from engine.notation.cells import Cell
from engine.notation.numbers import is_number, read_amount, read_number

Pairs = list[tuple[Cell, Cell]]


def _size(cell: Cell) -> float:
    return read_number(cell.text) if is_number(cell.text) else read_amount(cell.text)


def _is_whole(cell: Cell) -> bool:
    return cell.text.isdigit()


def _could_be_tenors(cells: list[Cell]) -> bool:
    """Distinct, and near enough to whole months."""
    if not all(re.fullmatch(r"[0-9.,]+", cell.text) and is_number(cell.text) for cell in cells):
        return False
    years = [_size(cell) for cell in cells]
    return len(set(years)) == len(years) and all(
        year <= MAX_YEARS and abs(year * 12 - round(year * 12)) < 0.05 for year in years
    )


def _rises(numbers: list[float]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))


def _zigzags(cells: list[Cell]) -> bool:
    sizes = [_size(cell) for cell in cells]
    return sizes not in (sorted(sizes), sorted(sizes, reverse=True))


def _two_readings(cells: list[Cell], tenors: list[Cell], values: list[Cell]) -> InputError:
    as_pairs = " ".join(f"{tenor.text}y={value.text}" for tenor, value in zip(tenors, values, strict=False))
    as_list = " ".join(f"{year}y={cell.text}" for year, cell in enumerate(cells, 1))
    return InputError(
        f"{quoted(' '.join(cell.text for cell in cells))} reads two ways: as tenors with their values, "
        f"{quoted(as_pairs)}, or as {len(cells)} yearly values, {quoted(as_list)}. Write the one you mean."
    )


def _refuse_hidden_pairs(cells: list[Cell], amounts: bool) -> None:
    half = len(cells) // 2
    for tenors, values in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        if sum(map(_is_whole, tenors)) < 3 or not _could_be_tenors(tenors) or not _rises([_size(t) for t in tenors]):
            continue
        unlike_tenors = _size(tenors[0]) <= 1 if amounts else not all(map(_is_whole, values))
        if unlike_tenors and _zigzags(cells):
            raise _two_readings(cells, tenors, values)


def _refuse_ragged_table(cells: list[Cell]) -> None:
    gaps = {cell.gap for cell in cells[1:]}
    row_gap = "line" if "line" in gaps else "space" if "tab" in gaps else None
    firsts = [cells[0], *(cell for cell in cells[1:] if cell.gap == row_gap)]
    is_table = 1 < len(firsts) < len(cells) and ("tab" in gaps or _could_be_tenors(firsts))
    if is_table or "equals" in gaps:
        raise InputError(
            f"{quoted(' '.join(cell.text for cell in cells))} looks like a table, but its rows are not one tenor "
            "and one value each. Paste two columns, or give each tenor its unit."
        )


def find_pairs(cells: list[Cell], *, headed: bool, amounts: bool) -> Pairs | None:
    """The pairs that the layout shows, or None for a plain list. `headed` means a header names a tenor column."""
    gaps, half = [cell.gap for cell in cells[1:]], len(cells) // 2
    if len(cells) % 2 == 0:
        inner, outer = set(gaps[::2]), set(gaps[1::2])
        down = list(zip(cells[::2], cells[1::2], strict=True))
        across = list(zip(cells[:half], cells[half:], strict=True))
        if inner == {"equals"} and "equals" not in outer:
            return down
        is_down = len(inner) == 1 and bool(outer) and inner.isdisjoint(outer) and "line" not in inner
        is_across = len(set(gaps)) == 2 and gaps.count(gaps[half - 1]) == 1 and "equals" not in gaps
        if is_down and is_across:  # two by two
            is_down = not (_is_whole(cells[1]) and not _is_whole(cells[2]))
        if is_down and (headed or _could_be_tenors(cells[::2])):
            return down
        if is_across and _could_be_tenors(cells[:half]):
            return across
        if is_down:
            raise _two_readings(cells, cells[::2], cells[1::2])
        if headed and len(set(gaps)) == 1:
            return down
    if headed:
        raise InputError("The header names tenors, but the numbers under it do not come as one tenor and one value.")
    _refuse_ragged_table(cells)
    _refuse_hidden_pairs(cells, amounts)
    return None

"""Decides whether numbers without units are a plain list, or tenors with their values."""

import re
from itertools import pairwise

from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS
from engine.notation.lists.cells import Cell
from engine.notation.numbers import is_number, read_amount, read_number
from engine.notation.tenors import CALENDAR_YEARS, read_tenor

_LIKELY_YEARS = 60
Pairs = list[tuple[Cell, Cell]]


def _size(cell: Cell) -> float:
    return read_number(cell.text) if is_number(cell.text) else read_amount(cell.text)


def _is_whole(cell: Cell) -> bool:
    return cell.text.removesuffix(".").isdigit()


def _could_be_tenors(cells: list[Cell]) -> bool:
    """Distinct, and near enough to whole months."""
    if not all(re.fullmatch(r"[0-9.,]+", cell.text) and is_number(cell.text) for cell in cells):
        return False
    years = [_size(cell) for cell in cells]
    return len(set(years)) == len(years) and all(
        year <= MAX_YEARS and abs(year * 12 - round(year * 12)) < 0.05 for year in years
    )


def _are_rising_tenors(cells: list[Cell]) -> bool:
    return _could_be_tenors(cells) and all(_size(earlier) < _size(later) for earlier, later in pairwise(cells))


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


def _refuse_calendar_years(cells: list[Cell]) -> None:
    half = len(cells) // 2
    for years, others in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        numbers = [int(cell.text) if cell.text.isdigit() else 0 for cell in years]
        counts_up = len(numbers) > 1 and all(later == earlier + 1 for earlier, later in pairwise(numbers))
        if counts_up and numbers[0] in CALENDAR_YEARS and not all(_size(cell) in CALENDAR_YEARS for cell in others):
            read_tenor(years[0].text)  # refuses it as a calendar year


def _refuse_hidden_pairs(cells: list[Cell], amounts: bool) -> None:
    half = len(cells) // 2
    for tenors, values in ((cells[::2], cells[1::2]), (cells[:half], cells[half:])):
        if len(tenors) < 2 or not _are_rising_tenors(tenors):
            continue
        if amounts:
            sizes = [_size(tenor) for tenor in tenors]
            are_dwarfed = 5 * sizes[-1] <= min(abs(_size(value)) for value in values) and sizes[-1] <= _LIKELY_YEARS
            looks_paired = are_dwarfed or (len(tenors) > 2 and sizes[0] <= 1)
        else:
            looks_paired = sum(map(_is_whole, tenors)) > 2 and not all(map(_is_whole, values))
        if looks_paired and _zigzags(cells):
            raise _two_readings(cells, tenors, values)


def _refuse_spaced_thousands(pairs: Pairs) -> None:
    """`12 500` over `13 250` is as likely two amounts as two years with theirs."""
    are_tails = all(value.gap == "space" and re.fullmatch(r"[0-9]{3}(?:[.,][0-9]+)?", value.text) for _, value in pairs)
    if are_tails and all(_is_whole(key) for key, _ in pairs) and _size(pairs[0][0]) > 1:
        key, value = (cell.text for cell in pairs[0])
        raise InputError(
            f"`{key} {value}` could be one amount, `{key}{value}`, "
            f"or a year with its own, `{key}y={value}`. Write the one you mean."
        )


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
    _refuse_calendar_years(cells)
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
            if amounts and not headed:
                _refuse_spaced_thousands(down)
            return down
        # Under a header, or where the second row starts with the next year, the rows are years and not a row of them.
        are_years = headed or (amounts and _size(cells[half]) == _size(cells[0]) + 1)
        if is_across and not are_years and _are_rising_tenors(cells[:half]):
            return across
        if is_down:
            raise _two_readings(cells, cells[::2], cells[1::2])
        # `Rates by year: 2.0 2.2 2.5 2.6` has the word, but is a plain list.
        if (
            headed
            and len(set(gaps)) == 1
            and _are_rising_tenors(cells[::2])
            and (_zigzags(cells) or _is_whole(cells[0]))
        ):
            return down
    if headed:
        raise InputError("The header names tenors, but the numbers under it do not come as one tenor and one value.")
    _refuse_ragged_table(cells)
    _refuse_hidden_pairs(cells, amounts)
    return None

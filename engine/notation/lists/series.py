"""A list of values by tenor, however it is laid out: a bare list, pairs, or a row of tenors over a row of values."""

import re
from dataclasses import dataclass, replace
from itertools import groupby

from engine.errors import InputError, quoted
from engine.limits import MAX_POINTS
from engine.notation import headings
from engine.notation.lists.cells import Cell, cut_cells, require_clear_commas
from engine.notation.lists.pairing import Pairs, find_pairs


@dataclass(frozen=True)
class Series:
    """Still text: the caller knows whether the values are rates, factors or amounts."""

    keys: tuple[str, ...] | None  # tenors or dates; None for a bare list
    values: tuple[str, ...]
    header: str = ""
    row_date: str | None = None
    notes: tuple[str, ...] = ()


def _is_heading(cells: list[Cell]) -> bool:
    text = " ".join(cell.text for cell in cells)
    known = headings.names_tenors(text) or headings.names_values(text) or text.lower() == "date"
    return known and not re.search(r"[0-9]|\b(?:nan|inf|infinity|n/?a|null|none)\b", text, re.IGNORECASE)


def _without_labels(cells: list[Cell], noun: str) -> tuple[list[Cell], list[str], int | None]:
    """Drops the header and a second row's label. Also gives where that second row starts."""
    kept: list[Cell] = []
    labels: list[str] = []
    second_row = None
    for is_word, run in groupby(cells, lambda cell: cell.kind == "word"):
        group = list(run)
        text = " ".join(cell.text for cell in group)
        halfway = 2 * len(kept) == sum(cell.kind != "word" for cell in cells)
        row_label = halfway and (bool(labels) or all(cell.kind == "tenor" for cell in kept))
        if not is_word:
            kept += group
        elif _is_heading(group) and (not kept or (row_label and headings.names_values(text))):
            labels.append(text)
            second_row = len(kept) or None
        else:
            culprit = next((cell for cell in group if not _is_heading([cell])), group[0])
            hint = " Give one rate for each tenor: the mid." * bool(re.fullmatch(r"[0-9.,]+/[0-9.,]+", culprit.text))
            raise InputError(f"{quoted(culprit.text)} is neither a tenor nor {noun}.{hint}")
    return kept, labels, second_row


def _pair_with_units(cells: list[Cell], noun: str) -> Pairs:
    keys, values = [cell for cell in cells if cell.kind != "value"], [cell for cell in cells if cell.kind == "value"]
    in_rows = len(keys) > 1 and cells[: len(keys)] == keys
    if in_rows and values and len(keys) != len(values):
        raise InputError(f"There are {len(keys)} tenors, up to {quoted(keys[-1].text)}, but {len(values)} values.")
    if in_rows and values:
        return list(zip(keys, values, strict=True))
    pairs = list(zip(cells[::2], cells[1::2], strict=False))

    def hint(cell: Cell) -> str:
        return " For millions, write mm." * ("amount" in noun and cell.text[-1] in "mM")

    for key, value in pairs:
        if key.kind == "value" and (value.kind != "value" or value.gap not in ("equals", "tab")):
            raise InputError(
                f"{quoted(key.text)} has no tenor. Give each value one before it, or none of them.{hint(value)}"
            )
        if value.kind != "value":
            raise InputError(
                f"{quoted(key.text)} is followed by {quoted(value.text)}, which is not {noun}.{hint(value)}"
            )
    if len(cells) % 2:
        lack = "tenor" if cells[-1].kind == "value" else "value"
        raise InputError(f"{quoted(cells[-1].text)} has no {lack}.{hint(cells[-1])}")
    return pairs


def _check_bare_list(cells: list[Cell]) -> None:
    blanks = [cell for cell in cells[1:] if cell.after_blank]
    if blanks and (len(blanks) < len(cells) - 1 or blanks[0].gap != "line" or len(cells) == 2):
        raise InputError(
            f"There is an empty cell before {quoted(blanks[0].text)}, which would shift every later year. "
            "Fill it in, or give tenors."
        )
    in_bp = [cell.text for cell in cells if cell.text.lower().endswith(("bp", "bps"))]
    is_signed_alone = cells[-1].text[0] in "+-" and not any(cell.text[0] in "+-" for cell in cells[:-1])
    if len(cells) > 1 and in_bp == [cells[-1].text] and is_signed_alone:
        raise InputError(
            f"{quoted(in_bp[0])} could be a shift or another year's rate. Only a saved curve can be shifted: "
            "save this one with `name`, or give tenors."
        )
    if stub := next((cell for cell in cells if re.match(r"0[0-9]{2}(?![0-9])", cell.text)), None):
        raise InputError(f"{quoted(stub.text)} looks like the end of a number with spaces in it. Remove the spaces.")


def read_series(text: str, *, amounts: bool = False) -> Series:
    noun = "an amount" if amounts else "a number"
    cells, labels, second_row = _without_labels(cut_cells(text, amounts=amounts), noun)
    if not cells:
        raise InputError(f"{quoted(text)} holds no numbers.")
    header, row_date = " ".join(labels), None
    notes = [f"Read {quoted(header)} as a header."] if header else []
    if any(cell.gap == "dash" for cell in cells):
        notes.append("A dash with spaces around it was read as a separator, not as a minus sign.")
    middle = len(cells) // 2
    if len(cells) > 3 and cells[middle].kind == "date" and all(cell.kind == "tenor" for cell in cells[:middle]):
        row_date = cells.pop(middle).text
    pairs: Pairs | None
    if any(cell.kind != "value" for cell in cells):
        pairs = _pair_with_units(cells, noun)
    elif second_row:
        pairs = list(zip(cells[:second_row], cells[second_row:], strict=True))
    else:
        headed = headings.names_tenors(header) and len(headings.words(header)) > 1
        pairs = find_pairs(cells, headed=headed, amounts=amounts)
        if pairs is None or not all(value.gap in ("equals", "tab") for _, value in pairs):
            require_clear_commas(cells, amounts=amounts)
    if len(pairs or cells) > MAX_POINTS:
        raise InputError(f"{len(pairs or cells):,} points is past the limit of {MAX_POINTS:,}.")
    series = Series(None, tuple(cell.text for cell in cells), header, row_date, tuple(notes))
    if pairs is None:
        _check_bare_list(cells)
        return series
    return replace(series, keys=tuple(key.text for key, _ in pairs), values=tuple(value.text for _, value in pairs))

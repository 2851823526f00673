"""Cuts a pasted list or table into cells, and decides what each comma means."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from engine.errors import InputError, quoted, quoted_list
from engine.notation.dates import DATE, is_date
from engine.notation.numbers import AMOUNT_UNIT, RATE_UNIT, is_amount, is_number
from engine.notation.tenors import TENOR_UNIT, match_tenor
from engine.notation.text import join_thousands, pasted

Kind = Literal["tenor", "value", "date", "word"]
# What stands before a cell, strongest first.
Gap = Literal["line", "semicolon", "comma", "equals", "dash", "tab", "space"]
_GAPS: tuple[tuple[Gap, str], ...] = (
    ("line", "\n"), ("semicolon", ";"), ("comma", ","), ("equals", "=:@→"), ("dash", "-"), ("tab", "\t|"),
)  # fmt: skip
_SCAN = re.compile(
    rf"""(?P<gap>(?:->|=>|(?<=\s)-(?=\s)|[\s;|=:@→"]|(?<![0-9]),|,(?![0-9]))+)
    |(?P<cell>(?<![0-9])(?-x:{DATE})(?![a-z])
        |(?:[^\s;|=:@→",]|(?<=[0-9]),(?=[0-9]))+?(?:(?=[\s;|=:@→"]|->|(?<![0-9]),|,(?![0-9]))|\Z))""",
    re.IGNORECASE | re.VERBOSE,
)
_SPACED_UNIT = re.compile(rf"(?<=[0-9]) (?=(?:{RATE_UNIT}|{AMOUNT_UNIT}|{TENOR_UNIT})(?![a-z/]))", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"\b(?:year|yr|y) ?([0-9]{1,3})(?![0-9.])", re.IGNORECASE)
_BULLET = re.compile(r"^[-•] +(?=[0-9.]+ ?[a-z])", re.IGNORECASE | re.MULTILINE)
_CURRENCY = re.compile(r"[$€£¥]|\b(?:EUR|USD|GBP|CHF|JPY)(?![A-Za-z])")
_SIGNS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥"}
_POINT_GROUPED = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?![0-9.a-zA-Z])")
_EMPTY_CELL = re.compile(r",[ \t]*,|;[ \t]*;|\t *\t")


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    kind: Kind
    gap: Gap
    after_blank: bool = False


def _kind(text: str, amounts: bool) -> Kind:
    if match_tenor(text):
        return "tenor"
    if is_amount(text) if amounts else is_number(text):
        return "value"
    return "date" if is_date(text) else "word"


def _plain_amounts(text: str) -> str:
    """Without a single currency's signs. Where one amount shows that points group thousands, they do in all."""
    text = pasted(join_thousands(text))
    if len(currencies := {_SIGNS.get(sign, sign) for sign in _CURRENCY.findall(text)}) > 1:
        raise InputError(f"The amounts are in several currencies: {quoted_list(sorted(currencies))}. Give one.")
    text = _CURRENCY.sub("", text)
    if re.search(r"[0-9]\.[0-9]{3}(?:\.[0-9]{3}(?![0-9])|,[0-9]{1,2}(?![0-9.]))", text):
        return _POINT_GROUPED.sub(lambda match: match[0].replace(".", ""), text)
    return text


def _unwrapped(text: str, amounts: bool) -> str:
    text = _plain_amounts(text) if amounts else pasted(text)
    if text[:1] + text[-1:] in ("[]", "{}") or (re.fullmatch(r"\([^()]*[, ][ ]*[^()]*\)", text) and not amounts):
        text = text[1:-1]
    if _YEAR_FIRST.match(text) and len(_YEAR_FIRST.findall(text)) > 1:
        text = _YEAR_FIRST.sub(r"\1y", text)
    return _SPACED_UNIT.sub("", _BULLET.sub("", text)).strip()


def _split_commas(cell: Cell, after_tenor: bool, is_csv: bool, amounts: bool) -> list[Cell]:
    """A cell with commas between digits is one number if it can be, and otherwise several cells."""
    head, _, last = cell.text.rpartition(",")
    if not head or cell.kind == "date" or (cell.kind == "value" and not is_csv):
        return [cell]
    if cell.kind == "tenor" and not (after_tenor or is_csv):
        return [cell]
    if match_tenor(last):
        front = replace(cell, text=head, kind=_kind(head, amounts))
        return [*_split_commas(front, False, is_csv, amounts), Cell(last, "tenor", "comma")]
    first, *rest = cell.text.split(",")
    if any(re.match(r"0[0-9]", part) for part in rest):
        raise InputError(
            f"In {quoted(cell.text)}, it is unclear which commas separate numbers. Put spaces between them."
        )
    parts = [Cell(part, _kind(part, amounts), "comma") for part in rest]
    return [replace(cell, text=first, kind=_kind(first, amounts)), *parts]


def cut_cells(text: str, *, amounts: bool) -> list[Cell]:
    cells: list[Cell] = []
    between, is_csv = "", False
    for match in _SCAN.finditer(_unwrapped(text, amounts)):
        if match["gap"]:
            between = match["gap"].replace("->", "=")
            continue
        gap: Gap = next((name for name, marks in _GAPS if any(mark in between for mark in marks)), "space")
        blank = bool(_EMPTY_CELL.search(between)) or between.count("\n") > 1
        cell = Cell(match["cell"], _kind(match["cell"], amounts), gap, blank)
        if "-" in between and not (cells and cells[-1].kind == "tenor" and gap == "dash"):
            raise InputError(f"The dash before {quoted(cell.text)} may be a minus sign. Close it up or remove it.")
        # A header such as tenor,rate shows that commas separate.
        is_csv |= between == "," and cell.kind == "word" and all(earlier.kind == "word" for earlier in cells)
        cells += _split_commas(cell, bool(cells) and cells[-1].kind == "tenor", is_csv, amounts)
        between = ""
    return cells


def require_clear_commas(values: list[Cell], *, amounts: bool) -> None:
    """With no tenors to count against, a comma inside a number must not be able to separate two."""
    with_comma = [cell.text for cell in values if "," in cell.text]
    grouping = [text for text in with_comma if amounts and re.search(r"[0-9],[0-9]{3}(?![0-9])", text)]
    if len(values) == 1 and grouping and re.fullmatch(r"[1-9][0-9]{1,2}(?:,[1-9][0-9]{2}){2,}", grouping[0]):
        raise InputError(
            f"{quoted(grouping[0])} could be one amount or a list. Write {quoted(grouping[0].replace(',', ''))} "
            f"for one, or {quoted(grouping[0].replace(',', ' '))} for the list."
        )
    if not (decimals := [text for text in with_comma if text not in grouping]):
        return
    alone = len(values) == 1 and decimals[0][-1].isdigit() and "." not in decimals[0]
    points = any("." in cell.text and "," not in cell.text for cell in values)
    separators = any(cell.gap == "comma" for cell in values[1:]) and len(decimals) < len(values)
    if alone or points or separators or grouping:
        doubt = decimals[0]
        raise InputError(
            f"{quoted(doubt)} could be one number with a decimal comma, or two. "
            f"Write {quoted(doubt.replace('.', '').replace(',', '.'))} for one, "
            f"or {quoted(doubt.replace(',', ' '))} for two."
        )

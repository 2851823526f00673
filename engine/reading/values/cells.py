"""Everything that one cell could be. Which of those it is depends on its neighbours."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.reading.lexicon.publishers import SERIES_CODES, TICKERS, Publisher
from engine.reading.lexicon.units import LEADING_UNITS, MISSING, TENOR_UNITS
from engine.reading.lexicon.worded import wording
from engine.reading.values.dates import YEARLESS, is_date, is_real_date, period_end
from engine.reading.values.levels import read_level
from engine.reading.values.numbers import (
    CURRENCY,
    in_figures,
    is_amount,
    is_number,
    is_plain_number,
    read_amount,
    read_number,
)
from engine.reading.values.tenors import match_tenor

_TWO_FIGURES = re.compile(r"[+-]?[0-9]*[.,][0-9]+%? ?[/-] ?-?[0-9.,]+%?").fullmatch
_FRACTION = re.compile(r"[0-9]{1,2} (?:[1357]/[248]|[1-3]?[13579]/(?:16|32))%?").fullmatch
_CODES = [(re.compile(row.code or ""), row) for row in (*TICKERS, *SERIES_CODES)]
_VENDOR_SUFFIX = re.compile(r"(?: [A-Z]{3,4})? (?:CURNCY|INDEX|GOVT)$|=[A-Z]{0,4}$|:(?:GOV|IND)$")
_UNIT_FIRST = re.compile(r"(?P<unit>[^\W\d_]+(?:-year)?)[ _(]?(?P<count>[0-9]{1,3}(?:\.[0-9]+)?)\)?")
# `EUR 5Y (%)`, `at 1-month constant maturity`, or joined to a short prefix: `DE10Y`.
_UNIT = "|".join(sorted((unit for unit in TENOR_UNITS if unit != "a"), key=len, reverse=True))
_COUNTED = rf"[0-9]+(?:[.,][0-9]+)?[ _-]?(?:{_UNIT})"
_INSIDE = re.compile(rf"(?<![0-9a-z])(?<![0-9][.,])(?:{_COUNTED}){{1,2}}(?![a-z0-9])", re.IGNORECASE)
_PREFIXED = re.compile(r"([A-Z]{1,10})([0-9]{1,3}(?:YR?|MO?|W))T?", re.IGNORECASE)
_RANGE = re.compile(r"[0-9] ?(?:-|to|x|/) ?[0-9]+[ -]?[a-z]|\b(?:over|under|above|up to) [0-9]|[<>] ?[0-9]", re.I)
_NAMED_YEAR = re.compile(r"(?:fy|cy|ye) ?(?:20)?([0-9]{2})|20([0-9]{2})年度?", re.IGNORECASE).fullmatch
_REMARK = re.compile(
    rf"[0-9:.h]+[ap]m|[0-9]+[:h][0-9:]+|30e?/360|[0-9]{{2,3}}-[0-3][0-9][0-7+]?|[0-9]+(?:st|nd|rd|th)|{YEARLESS}", re.I
).fullmatch
_ARROWS = "▲△↑▼▽↓"
_LONGEST_LABEL = 200


class Term(NamedTuple):
    """A tenor as a cell names it, with the rest of the cell's words or the row that its code matches."""

    tenor: Tenor
    rest: str = ""
    publisher: Publisher | None = None


def is_missing(text: str) -> bool:
    """Tell whether a cell is empty, or marks a missing value as `n/a` does."""
    return text.lower() in MISSING or text.startswith("#N/A")


def unbracketed(text: str) -> str:
    """Write an accountant's negative, `(0.25)`, as `-0.25`."""
    if text[:1] + text[-1:] != "()":
        return text
    return text[1:-1] if text[1] in "+-" else f"-{text[1:-1]}"


def is_two_way(text: str) -> bool:
    """Tell whether a cell holds two sides, such as `3.52/54`."""
    return _TWO_FIGURES(text) is not None


def is_level(text: str) -> bool:
    """Tell whether a cell is a rate in a dealer's notation: with two sides, or with a fraction."""
    return is_two_way(text) or _FRACTION(text) is not None


@lru_cache(maxsize=4096)
def number_in(text: str, amounts: bool = False) -> float | None:
    """Return the number that a cell shows, before any unit of rates is applied."""
    if is_plain_number(text):
        return float(text)
    try:
        if amounts and is_amount(text):
            return read_amount(text)
        if is_number(bare := unbracketed(text)):
            return read_number(re.split("[^-+.,0-9eE]", in_figures(bare))[0])
        if is_level(text):
            return read_level(text, "pct").mid * 100
        return read_amount(text) if is_amount(text) else None
    except InputError:
        return float("inf") if is_number(text) else None


def is_figure(text: str) -> bool:
    """Tell whether a cell holds a number, a level or an amount."""
    return bool(is_plain_number(text)) or number_in(text) is not None


def is_dated(text: str) -> bool:
    """Tell whether a cell is a day, or a month or quarter that stands for its last day."""
    return len(text) > 3 and not is_plain_number(text) and (is_real_date(text) or period_end(text) is not None)


def starts_like_number(text: str) -> bool:
    """Tell whether a digit comes first, after any sign or decimal point."""
    return bool(re.match(r"[+-]?[.,]?[0-9]", text))


def _spelt(text: str) -> Tenor | None:
    """Return the tenor that a whole cell spells, as `5Y`, `10s`, `P6M` and `Year 3` do."""
    lower = text.lower().removesuffix(".")
    if tenor := match_tenor(lower.removesuffix("(s)").removesuffix("(e)")):
        return tenor
    if re.fullmatch(r"[0-9]{1,2}'?s", lower):
        return match_tenor(lower.rstrip("'s"), "y")
    if text[0] == "P":  # ISO 8601
        return match_tenor(lower[1:])
    if (first := _UNIT_FIRST.fullmatch(lower)) and first["unit"] in LEADING_UNITS:
        return match_tenor(first["count"], LEADING_UNITS[first["unit"]])
    return None


def _coded(text: str) -> Term | None:
    """Return the tenor in a ticker or a series code, such as `USOSFR5`, `DGS10` or `DE10Y`."""
    name = _VENDOR_SUFFIX.split(text.upper())[0]
    for pattern, row in _CODES:
        if (match := pattern.fullmatch(name)) and (tenor := match_tenor(row.spell(match[1]), "y")):
            return Term(tenor, row.series, row)
    if (joined := _PREFIXED.fullmatch(name)) and (tenor := match_tenor(joined[2])):
        return Term(tenor, text[: len(joined[1])])
    return None


def _inside(text: str) -> Term | None:
    """Return the one tenor among a cell's words, as in `EUR 5Y (%)`."""
    matches = list(_INSIDE.finditer(text))
    # In `5Y vs 6M` and `6M Euribor 5Y`, the shorter tenor is the floating leg's.
    if len(matches) == 2 and (wording(text).all("index") or re.search(r"\bvs?\b", text)):
        matches = [match for match in matches if match[0].lower() not in ("1m", "3m", "6m")]
    if len(matches) != 1 or _RANGE.search(text):
        return None
    (match,) = matches
    if not (tenor := match_tenor(match[0].replace("_", ""))):
        return None
    rest = f"{text[: match.start()]} {text[match.end() :]}"
    if wording(rest).roles & {"past", "change"} and not wording(rest).roles & {"rate"}:
        return None  # `1M ago` heads an older curve, and `1D change` none
    return Term(tenor, " ".join(rest.replace("_", " ").strip(" -.:").split()))


@lru_cache(maxsize=4096)
def term_of(text: str) -> Term | None:
    """Return the tenor that a cell names with a unit, a ticker or a code. A bare number names none."""
    if not text or len(text) > _LONGEST_LABEL or is_plain_number(text):
        return None
    if text[0] == "-" and text[1:2].isdigit():
        return None
    if tenor := _spelt(text):
        return Term(tenor)
    return _coded(text) or _inside(text)


def as_cell(text: str, amounts: bool = False, is_japanese: bool = False) -> str:
    """Write a typed value as a table would: `minus 5` is -5, `▲2` is +2, `FY27` is 2027 and `€5m` is 5mm."""
    if is_plain_number(text):
        return text
    if year := _NAMED_YEAR(text):
        return f"20{year[1] or year[2]}"
    if text[0] in _ARROWS:
        # Japanese accounts write a negative with the upward arrow.
        is_negative = amounts or is_japanese or text[0] in "▼▽↓"
        return ("-" if is_negative else "+") + as_cell(text[1:].strip(), amounts)
    if " " in text and (is_number(text) or is_amount(text)):
        text = in_figures(text)
    return _bare_amount(text) if amounts else " ".join(text.split())


def _bare_amount(text: str) -> str:
    """Return an amount without its currency and its grouping spaces. Beside a currency, `m` is always millions."""
    bare = "".join(re.split(CURRENCY, text.replace("\xa0", ""))).strip()
    if not is_amount(bare):
        return text
    had_currency = bare != text and "\xa0" not in text
    return bare.replace("m", "mm") if had_currency and re.search(r"[0-9] ?m\)?$", bare) else bare


def _is_little_but_tenor(term: Term) -> bool:
    """Tell whether a cell has no more than a tenor, a publisher's code or one word joined to a tenor."""
    return not term.rest or bool(term.publisher or re.fullmatch("[A-Za-z][A-Za-z_.]*", term.rest))


def cell_kind(text: str, amounts: bool) -> str:
    """Return what a cell most likely is: `tenor`, `date`, `number`, `missing` or `word`."""
    if is_plain_number(text) or (is_number(text) and not (len(text) == 8 and is_real_date(text))):
        return "number"
    if not amounts and text.startswith(tuple("$€£¥")):
        return "word"
    if is_dated(text) or (is_date(text) and not text.isdigit()):
        return "date"
    if (term := term_of(text)) and _is_little_but_tenor(term):
        return "tenor" if " " not in text or not term.rest else "word"
    if number_in(text, amounts) is not None and not (amounts and is_level(text)):
        return "number"
    return "missing" if is_missing(text) else "word"


def is_garbled(text: str) -> bool:
    """Tell whether a word was surely meant as a figure, and is no time of day, price or day."""
    is_typo = starts_like_number(text) or re.fullmatch(r"inf(?:inity)?|.?[0-9]*\.[0-9]+", text, re.IGNORECASE)
    return bool(is_typo) and not (" " in text or _REMARK(text) or match_tenor(text))


def index_of(text: str) -> str | None:
    """Return the time in `t0` or `t_1`."""
    return match[1] if (match := re.fullmatch("[tT]_?([0-9]{1,3})", text)) else None


def unit_of(text: str) -> str | None:
    """Return the unit after a whole count: `years` for `5 years`."""
    return match[1] if (match := re.fullmatch(r"[0-9]+[ -]?([^\W\d]+)", text)) else None


def range_in(text: str) -> str | None:
    """Return a range such as `years 3-5` that has one figure for all its times, after rows that have their own."""
    match = re.search(r"\b(?:years|months|quarters) [0-9]{1,3}(?: to |-)[0-9]{1,3}(?=[:=\s]+[-(]?[0-9])", text, re.I)
    return match[0] if match and re.search(r"[0-9]", text[: match.start()]) else None

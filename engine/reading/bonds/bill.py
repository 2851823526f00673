"""A Treasury bill as people name it: `13w`, `B 0 08/29/24`, `26-week T-bill @ 4.1%`."""

import re
from datetime import date
from typing import NamedTuple

from engine.curves.months import add_tenor
from engine.errors import InputError, quoted
from engine.markets.bond_markets import BOND_MARKETS
from engine.reading.bonds.asides import sort_asides, take_size
from engine.reading.bonds.levels import read_quote
from engine.reading.bonds.maturity import read_other_date
from engine.reading.bonds.name import refuse_identifier, tidy
from engine.reading.notation.dates import DATE, RECORD_REACH
from engine.reading.notation.tenors import match_tenor
from engine.reading.vocabulary.issuers import BILL_WORDS, OTHER_BILLS

_TREASURY = BOND_MARKETS["T"]
_NAME_WORDS = re.compile(
    rf"(?<!\S)(?:{BILL_WORDS}|us|u\.s\.|united states|treasury|treas|govt|due|matur(?:ing|es|ity)"
    r"|zero|zero coupon|cpn)(?!\S)",
    re.IGNORECASE,
)
_CUSIP = re.compile(r"\b(?:cusip:? )?91279[0-9a-z]{3}[0-9]\b", re.IGNORECASE)
_NO_COUPON = re.compile(rf"^0(?:\.0+)? ?%? (?={DATE})", re.IGNORECASE)
_DISCOUNT, _YIELD = r"\b(?:discount|disc)\b", r"\b(?:yield|yielding|yld|ytm|bey|investment)\b"


class NamedBill(NamedTuple):
    maturity: date
    levels: dict[str, float]  # `discount`, `price` or `yield`, if a level follows the name
    notes: tuple[str, ...]
    face: str | None = None


def _read_maturity(text: str, today: date, settle: date) -> date:
    tenor = match_tenor(text)
    if tenor and tenor.years >= 2:
        raise InputError(f"A bill runs for a year at most, and {quoted(text)} is longer. Use /bond.")
    if not tenor or tenor.months % 1 or tenor.days % 1:
        return read_other_date(text, today, _TREASURY, None, RECORD_REACH)
    end = add_tenor(settle, tenor)
    return _TREASURY.calendar.advance(end, 0) if "w" in text.lower() else end


def _with_level(maturity: date, text: str) -> NamedBill:
    if not text:
        return NamedBill(maturity, {}, ())
    figure, is_discount = re.subn(_DISCOUNT, "", text, flags=re.IGNORECASE)
    level = read_quote(figure, "pct" if is_discount else None).level
    if level.unit == "bp":
        raise InputError(f"{quoted(text)} is a spread. Give the bill's discount rate, price or yield.")
    notes = ["The two-way level was taken at its mid."] if level.low != level.high else []
    name = "price" if level.unit == "price" else "yield" if re.search(_YIELD, text, re.IGNORECASE) else "discount"
    if name == "discount" and not is_discount:
        notes.append(f"Warning: {quoted(text)} was read as the discount rate, as dealers quote. Or give `yield`.")
    return NamedBill(maturity, {name: level.mid}, tuple(notes))


def read_bill(text: str, today: date, settle: date) -> NamedBill:
    """A bill whose weeks end on a holiday matures on the next business day."""
    if re.search(DATE, text, re.IGNORECASE):
        text = _CUSIP.sub("", text)
    refuse_identifier(text)
    if other := re.search(rf"\b(?:{OTHER_BILLS})\b", text, re.IGNORECASE):
        raise InputError(f"{quoted(other[0])} is not a US Treasury bill, and other bills have other formulas.")
    face, text = take_size(tidy(text))
    words = _NO_COUPON.sub("", " ".join(_NAME_WORDS.sub(" ", text).split())).split()
    for count in range(min(len(words), 5), 0, -1):
        try:
            maturity = _read_maturity(" ".join(words[:count]).rstrip(","), today, settle)
        except InputError:
            if count == 1:
                raise
        else:
            asides = sort_asides(" ".join(words[count:]), today)
            if other_option := next((name for name in asides.options if name != "face"), None):
                raise InputError(f"Give {quoted(asides.options[other_option])} as an option, such as `settle`.")
            return _with_level(maturity, asides.level)._replace(face=face or asides.options.get("face"))
    raise InputError(f"{quoted(text)} has no maturity. Give a date, or a term such as `13w`.")

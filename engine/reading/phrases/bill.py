"""A Treasury bill as people name it: `13w`, `B 0 08/29/24`, `26-week T-bill @ 4.1%`."""

from datetime import date
from typing import NamedTuple

from engine.curves.months import add_tenor
from engine.errors import InputError, Remedy, quoted
from engine.markets.bond_markets import BOND_MARKETS
from engine.markets.treasuries import FindTreasury
from engine.notes import warning
from engine.reading.phrases.bond_name import refuse_identifier
from engine.reading.phrases.bond_terms import set_aside_identifiers
from engine.reading.phrases.levels import read_quote
from engine.reading.phrases.treasuries import look_up, with_treasuries
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token
from engine.reading.values.cells import size_of
from engine.reading.values.dates import RECORD_REACH, is_date
from engine.reading.values.maturities import read_other_date

_TREASURY = BOND_MARKETS["T"]
_NAMING = ("bond_word", "ticker:T", "country:T", "label:maturity", "label:rate", "currency:USD", "level_unit:discount")


class NamedBill(NamedTuple):
    maturity: date
    levels: dict[str, float]  # `discount`, `price` or `yield`, if a level follows the name
    notes: tuple[str, ...]
    leftovers: Leftovers
    cusip: str | None = None


def _read_maturity(ledger: Ledger, token: Token, today: date, settle: date) -> date:
    tenor = token.meanings["term"].tenor if token.has("term") else None
    if tenor and tenor.years >= 2:
        raise InputError(
            f"A bill runs for a year at most, and {quoted(token.text)} is longer.", remedy=Remedy.PRICE_AS_BOND
        )
    if tenor and not (tenor.months % 1 or tenor.days % 1):
        end = add_tenor(settle, tenor)
        return _TREASURY.calendar.advance(end, 0) if "w" in token.text.lower() else end
    try:
        return read_other_date(token.text, today, _TREASURY, None, RECORD_REACH)
    except InputError as error:
        raise ledger.placed(error, token) from None


def _read_level(ledger: Ledger) -> tuple[dict[str, float], tuple[str, ...]]:
    tokens = ledger.free()
    is_discount, is_yield = (any(token.has(f"level_unit:{unit}") for token in tokens) for unit in ("discount", "pct"))
    if not (quote := read_quote(ledger, tokens, "pct" if is_discount else None)):
        return {}, ()
    level = quote.level
    if level.unit == "bp":
        raise InputError(f"{quoted(ledger.said(tokens))} is a spread. Give the bill's discount rate, price or yield.")
    notes = [*quote.notes, *(["The two-way level was taken at its mid."] if level.low != level.high else [])]
    name = "price" if level.unit == "price" else "yield" if is_yield and not is_discount else "discount"
    if name == "discount" and not is_discount:
        notes.append(
            warning(f"`{level.mid * 100:g}` was read as the discount rate, as dealers quote. Or give `yield`.")
        )
    return {name: level.mid}, tuple(notes)


def _listed(ledger: Ledger, code: Token, settle: date, find: FindTreasury | None) -> NamedBill:
    if (auction := look_up(code, settle, find)).kind != "bill":
        raise InputError(f"{quoted(code.text)} is a note or a bond.", remedy=Remedy.PRICE_AS_BOND)
    ledger.take(code)
    levels, notes = _read_level(ledger)
    ledger.confirm(*_NAMING, "label:other")
    return NamedBill(
        auction.maturity, levels, notes, judge(ledger, "is no part of a bill's name or level."), auction.cusip
    )


def read_bill(text: str, today: date, settle: date, find: FindTreasury | None = None) -> NamedBill:
    """A bill whose weeks end on a holiday matures on the next business day."""
    ledger = Ledger(text)
    for word in ledger.tokens:
        if word.has("bond_word:foreign_bill") or word.meanings.get("currency", "USD") != "USD":
            raise InputError(f"{quoted(word.text)} is not a US Treasury bill, and other bills have other formulas.")
    times = [token for token in ledger.tokens if is_date(token.text)] or [
        t for t in ledger.tokens if t.has("tenor", "month", "day")
    ]
    if not times or times[0].kind != "date":
        if code := next((t for t in with_treasuries(ledger.text, ledger.tokens) if t.has("treasury")), None):
            return _listed(ledger, code, settle, find)
        refuse_identifier(ledger.tokens)
    if not times:
        raise InputError(f"{quoted(text)} has no maturity. Give a date, or a term such as `13w`.")
    set_aside_identifiers(ledger)
    before = ledger.tokens[: ledger.tokens.index(times[0])]
    ledger.set_aside(
        *(t for t in before if t.has("cusip", "isin", "tenor") or (t.has("figure") and size_of(t.text) == 0))
    )
    ledger.take(times[0])
    maturity, (levels, notes) = _read_maturity(ledger, times[0], today, settle), _read_level(ledger)
    ledger.confirm(*_NAMING)
    return NamedBill(maturity, levels, notes, judge(ledger, "is no part of a bill's name or level."))

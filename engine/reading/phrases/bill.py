"""A Treasury bill as people name it: `13w`, `B 0 08/29/24`, `26-week T-bill @ 4.1%`."""

from datetime import date
from typing import NamedTuple

from engine.curves.months import add_tenor
from engine.errors import InputError, Remedy, quoted
from engine.markets.bond_markets import BOND_MARKETS
from engine.markets.treasuries import FindTreasury
from engine.notes import warning
from engine.reading.phrases.agreeing import Pairing, judge_strictly, take_paired
from engine.reading.phrases.bond_name import refuse_identifier
from engine.reading.phrases.bond_terms import set_aside_identifiers
from engine.reading.phrases.bond_words import NEAR_BONDS, level_tokens, take_bond_words
from engine.reading.phrases.levels import read_quote
from engine.reading.phrases.treasuries import look_up, with_treasuries
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers
from engine.reading.text.tokens import Token
from engine.reading.values.cells import number_in
from engine.reading.values.dates import RECORD_REACH, is_date
from engine.reading.values.maturities import read_other_date

_TREASURY = BOND_MARKETS["T"]
_UNKNOWN = "is no part of a bill's name or level."
_COUPON_KINDS = ("note", "bond")
_PAIRINGS = (
    Pairing("label:maturity", before="date tenor month day"),
    Pairing("heads:tenor", beside="date tenor"),
)


class NamedBill(NamedTuple):
    """A bill's maturity, with the level that its line gives."""

    maturity: date
    levels: dict[str, float]  # `discount`, `price` or `yield`, if a level follows the name
    notes: tuple[str, ...]
    leftovers: Leftovers
    cusip: str | None = None


def _read_maturity(ledger: Ledger, token: Token, today: date, settle: date) -> date:
    """Return the day of a date, or of a term from settlement. Weeks that end on a holiday run to a business day."""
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
    """Return the level under its option's name, with notes. A rate that no word names is the discount rate."""
    tokens = level_tokens(ledger)
    says_discount = any(token.has("level_unit:discount") for token in tokens)
    says_yield = any(token.has("level_unit:pct") for token in tokens)
    quote = read_quote(ledger, tokens, "pct" if says_discount else None)
    if not quote:
        return {}, ()
    level, notes = quote.level, list(quote.notes)
    if level.unit == "bp":
        raise InputError(f"{quoted(ledger.said(tokens))} is a spread. Give the bill's discount rate, price or yield.")
    if level.low != level.high:
        notes.append("The two-way level was taken at its mid.")
    if level.unit == "price":
        return {"price": level.mid}, tuple(notes)
    if says_yield and not says_discount:
        return {"yield": level.mid}, tuple(notes)
    if not says_discount:
        notes.append(
            warning(f"`{level.mid * 100:g}` was read as the discount rate, as dealers quote. Or give `yield`.")
        )
    return {"discount": level.mid}, tuple(notes)


def _named_bill(ledger: Ledger, name: Token, maturity: date, cusip: str | None = None) -> NamedBill:
    """Return the bill that a token names, with the level and the other words of its line."""
    ledger.take(name)
    levels, notes = _read_level(ledger)
    ledger.confirm("bond_word:bill", "bond_word:zero", "bond_word:either")
    if "discount" in levels or not levels:
        ledger.confirm("level_unit:discount")
    take_bond_words(ledger, name, _TREASURY, "T", is_rate=bool(levels) and "price" not in levels)
    take_paired(ledger, ledger.tokens, _PAIRINGS)
    # `T-note` names the right issuer, but another kind of security.
    issuers = [word for word in ledger.tokens if word.has("ticker", "country")]
    ledger.show(*(word for word in issuers if word.text.lower().endswith(_COUPON_KINDS)))
    leftovers = judge_strictly(
        ledger, _UNKNOWN, (*NEAR_BONDS, "bond_word", "ticker:T", "country:T", "label:maturity", "label:rate")
    )
    return NamedBill(maturity, levels, notes, leftovers, cusip)


def _refuse_foreign_bills(ledger: Ledger) -> None:
    for word in ledger.tokens:
        if word.has("bond_word:foreign_bill") or word.meanings.get("currency", "USD") != "USD":
            raise InputError(f"{quoted(word.text)} is not a US Treasury bill, and other bills have other formulas.")


def _maturity_token(ledger: Ledger) -> Token | None:
    """Return the first date, or else the first term or part of a date."""
    dates = (token for token in ledger.tokens if is_date(token.text))
    others = (token for token in ledger.tokens if token.has("tenor", "month", "day"))
    return next(dates, None) or next(others, None)


def _set_aside_rest_of_name(ledger: Ledger, maturity: Token) -> None:
    """Set aside a code, the original term and the coupon of zero, which may all stand before the maturity."""
    set_aside_identifiers(ledger)
    for token in ledger.tokens[: ledger.tokens.index(maturity)]:
        if token.has("cusip", "isin", "tenor", "label:coupon") or (token.has("figure") and number_in(token.text) == 0):
            ledger.set_aside(token)


def read_bill(text: str, today: date, settle: date, find: FindTreasury | None = None) -> NamedBill:
    """Return the bill that a line names by its date, its term or its CUSIP, with any level. `find` looks up a CUSIP."""
    ledger = Ledger(text)
    _refuse_foreign_bills(ledger)
    maturity = _maturity_token(ledger)
    if not maturity or maturity.kind != "date":
        for code in with_treasuries(ledger.text, ledger.tokens):
            if code.has("treasury"):
                auction = look_up(code, settle, find)
                if auction.kind != "bill":
                    raise InputError(f"{quoted(code.text)} is a note or a bond.", remedy=Remedy.PRICE_AS_BOND)
                return _named_bill(ledger, code, auction.maturity, auction.cusip)
        refuse_identifier(ledger.tokens)
    if not maturity:
        raise InputError(f"{quoted(text)} has no maturity. Give a date, or a term such as `13w`.")
    _set_aside_rest_of_name(ledger, maturity)
    return _named_bill(ledger, maturity, _read_maturity(ledger, maturity, today, settle))

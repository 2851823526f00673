"""Finds which tokens of a line are a bond's issuer, its coupon and its maturity."""

from collections.abc import Sequence
from itertools import takewhile

from engine.errors import InputError, Remedy, quoted
from engine.reading.phrases.bond_name import HOW_TO_NAME, BondName, is_coupon, refuse_identifier, refuse_other_kinds
from engine.reading.phrases.day_reader import years_of
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.reading.values.dates import is_date
from engine.reading.values.maturities import part_of_date

_AFTER_A_NAME = ("bond_word:kind", "bond_word:corporate", "bond_word:either", "bond_word:zero", "ticker", "country:S")
_WITHOUT_COUPONS = ("bond_word:zero", "ticker:S", "ticker:SP", "country:S")


def _may_be_maturity(token: Token) -> bool:
    """Tell whether a token is a date, a part of one, or a tenor of a year or more."""
    is_tenor = years_of(token) >= 1 and not token.has("size")
    return is_date(token.text) or token.has("month") or bool(part_of_date(token.text)) or is_tenor


def _name_tokens(ledger: Ledger) -> list[Token]:
    """Return the free tokens that could be part of a name, with a word such as `ge34` as a month."""
    ledger.set_aside(*(token for token in ledger.tokens if token.has("isin", "cusip")))
    return [
        token._replace(kind="month") if token.kind == "word" and part_of_date(token.text) else token
        for token in ledger.free()
        if token.kind != "mark" and not token.has("label:other")
    ]


def _names_a_bill(leading_words: Sequence[Token]) -> bool:
    if not leading_words or not leading_words[-1].has("bond_word:bill"):
        return False
    return all(word.has("bond_word", "country:T", "ticker:T") for word in leading_words)


def _fullest_maturity(ledger: Ledger, maturity: Token, later_date: Token | None) -> Token:
    """Return the date that follows a maturity with no day, as in `Gilt 2034 maturing 31 July 2034`."""
    if not later_date or is_date(maturity.text):
        return maturity
    if maturity.text[-2:] in later_date.text:
        ledger.take(maturity)
    return later_date


def _coupon_and_maturity(ledger: Ledger, tokens: Sequence[Token]) -> tuple[Token | None, Token | None]:
    """Return the coupon, which a zero lacks, and the maturity. The coupon is first, unless it has a percent sign."""
    figures = [token for token in tokens if token.kind != "word"]
    if not figures:
        return None, None
    first, second = figures[0], figures[1] if len(figures) > 1 else None
    later_date = figures[2] if len(figures) > 2 and figures[2].kind == "date" else None
    if first.kind == "tenor" and later_date:
        ledger.set_aside(first)  # `10y Bund 2.6% 15-Aug-2035`
        return second, later_date
    if second and is_coupon(first) and _may_be_maturity(second):
        return first, _fullest_maturity(ledger, second, later_date)
    if any(token.has(*_WITHOUT_COUPONS) for token in tokens):
        return None, first
    return (second, first) if second and second.has("rate_unit:%") else (None, None)


def _may_end_a_name(token: Token) -> bool:
    """Tell `Govt` or `Corp` from the `T` that opens a spread."""
    return token.has(*_AFTER_A_NAME) and not (token.has("benchmark") and len(token.text) < 3)


def find_name(ledger: Ledger) -> BondName:
    """Return the name that the line starts with, and take its tokens."""
    tokens = _name_tokens(ledger)
    refuse_other_kinds(tokens)
    leading_words = list(takewhile(lambda token: token.kind == "word", tokens))
    if _names_a_bill(leading_words):
        raise InputError(f"{quoted(ledger.text)} is a bill.", remedy=Remedy.PRICE_AS_BILL)
    coupon, maturity = _coupon_and_maturity(ledger, tokens)
    if not maturity or not _may_be_maturity(maturity) or any(word.has("benchmark_bond") for word in leading_words):
        refuse_identifier(ledger.tokens)
        raise InputError(f"{quoted(ledger.text)} is not a bond. {HOW_TO_NAME}")
    end = max(tokens.index(token) for token in (coupon, maturity) if token)
    around = (*tokens[:end], *takewhile(_may_end_a_name, tokens[end + 1 :]))
    words = [token for token in around if token.kind == "word" and not ledger.text.startswith("+", token.end)]
    name = BondName(ledger, words, coupon, maturity)
    ledger.take(*name.tokens)
    # A word such as `trade` or `series` within the name only introduces it.
    ledger.set_aside(*(word for word in ledger.free() if word.has("label:other") and word.start < tokens[end].start))
    return name

"""A bond's name with its level."""

from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.markets.treasuries import FindTreasury
from engine.questions.levels import BondQuote, Unit
from engine.reading.phrases.bond_name import BondName, find_name
from engine.reading.phrases.bond_terms import set_aside_identifiers
from engine.reading.phrases.levels import read_quote
from engine.reading.phrases.sizes import currency_in
from engine.reading.phrases.treasuries import ListedName, listed_name
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import with_next

CURVE_LEADS = ("joint:on", "joint:vs", "joint:over")


class BondLine(NamedTuple):
    name: BondName | ListedName
    quote: BondQuote | None
    currency: str | None
    leftovers: Leftovers
    market: str | None = None  # whose curve it names: `vs SOFR`


def _market_named(ledger: Ledger) -> str | None:
    for joint, word in with_next(ledger.free()):
        if word and joint.has(*CURVE_LEADS) and word.has("market") and word is ledger.tokens[-1]:
            ledger.take(joint, word)
            return str(word.meanings["market"])
    return None


def read_bond_line(text: str, find: FindTreasury | None = None) -> BondLine:
    ledger = Ledger(text)
    name: BondName | ListedName
    if listed := listed_name(ledger.text, ledger.tokens, find):
        ledger.take((name := listed).token)
        ledger.confirm("label:other")
    else:
        set_aside_identifiers(ledger)
        name = find_name(ledger)
    is_spread = any(token.has("signed:plus", "sign:plus", "rate_unit:bp") for token in ledger.free())
    market = None if is_spread and ledger.tokens[-1].has("benchmark:government") else _market_named(ledger)
    quote = read_quote(ledger, ledger.free())
    ledger.confirm(
        "currency",
        "bond_word:kind",
        "bond_word:corporate",
        "bond_word:order",
        "level_unit",
        "role:current",
        "role:label",
    )
    ledger.confirm(f"ticker:{name.ticker}", f"country:{name.ticker}")
    return BondLine(
        name, quote, currency_in(ledger.tokens), judge(ledger, "is no part of a bond's name or level."), market
    )


def read_lone_quote(text: str, unit: Unit) -> BondQuote:
    ledger = Ledger(text)
    if not (quote := read_quote(ledger, ledger.tokens, unit)) or judge(ledger).unread:
        raise InputError(f"{quoted(text)} is not a level.")
    return quote

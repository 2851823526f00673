"""A bond's name with its level."""

from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.reading.phrases.bond_name import BondName, find_name
from engine.reading.phrases.bond_terms import set_aside_identifiers
from engine.reading.phrases.levels import Quote, read_quote
from engine.reading.phrases.sizes import currency_in
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.values.levels import Unit


class BondLine(NamedTuple):
    name: BondName
    quote: Quote | None
    currency: str | None
    leftovers: Leftovers


def read_bond_line(text: str) -> BondLine:
    ledger = Ledger(text)
    set_aside_identifiers(ledger)
    name = find_name(ledger)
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
    return BondLine(name, quote, currency_in(ledger.tokens), judge(ledger, "is no part of a bond's name or level."))


def read_lone_quote(text: str, unit: Unit) -> Quote:
    ledger = Ledger(text)
    if not (quote := read_quote(ledger, ledger.tokens, unit)) or judge(ledger).unread:
        raise InputError(f"{quoted(text)} is not a level.")
    return quote

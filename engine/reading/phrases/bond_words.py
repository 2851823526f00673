"""The words around a bond's or a bill's name and level. Each is taken only if it agrees with what was read."""

from engine.markets.bond_markets import BondMarket
from engine.reading.lexicon.money import DOLLAR, DOLLAR_CURRENCIES, currency_called
from engine.reading.phrases.agreeing import Pairing, take_paired
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, with_next

# Words that are often near a bond. One that says nothing of this bond is listed as not used, and is not refused.
NEAR_BONDS = (
    "bond_word:kind", "bond_word:corporate", "bond_word:order", "level_unit", "label:other", "role:current",
    "role:label", "role:rate", "role:bid", "role:ask", "role:mid",
)  # fmt: skip
_LEVEL_LABELS = ("role:bid", "role:ask", "role:mid", "role:rate")
_PAIRINGS = (
    Pairing("role:current", before="figure level ticks level_unit repeats:quote repeats:mid"),
    Pairing("label:other role:label", before="cusip isin benchmark_bond ticker"),
)


def level_tokens(ledger: Ledger) -> list[Token]:
    """Return the free tokens that may belong to a level. A word such as `Geld` labels only a value that follows it."""
    tokens = []
    for token, following in with_next(ledger.free()):
        is_label = token.kind == "word" and token.has(*_LEVEL_LABELS)
        is_before_value = following is not None and (following.kind != "word" or following.has("level_unit", "joint"))
        if not is_label or is_before_value or token.has("level_unit", "repeats:quote", "repeats:mid"):
            tokens.append(token)
    return tokens


def _is_its_currency(word: Token, market: BondMarket, currency: str | None) -> bool:
    """Tell whether a word names the bond's currency. A bare dollar may be any country's."""
    named, its_currency = currency_called(word.text), market.currency or currency
    if named == DOLLAR:
        return its_currency is None or its_currency in DOLLAR_CURRENCIES
    return named is not None and named == its_currency


def take_bond_words(
    ledger: Ledger, name: Token, market: BondMarket, ticker: str, *, is_rate: bool, currency: str | None = None
) -> None:
    """Take the words that repeat a bond's issuer, currency or kind, and the labels that have their values.

    `name` is the first token of the bond's name, and `is_rate` says that its level is a rate.
    """
    words = [token for token in ledger.free() if token.kind == "word"]
    for word in words:
        is_its_issuer = ticker in (word.meanings.get("ticker"), word.meanings.get("country"))
        is_its_kind = word.has("issuer") and word.has("bond_word:kind") and market.currency and not market.is_corporate
        if is_its_issuer or is_its_kind or (word.has("currency") and _is_its_currency(word, market, currency)):
            ledger.take(word)
        elif word.has("bond_word:order") and word.start < name.start:
            ledger.set_aside(word)  # the figures are the same for a buyer and a seller
        elif is_rate and word.has("repeats:rate"):
            ledger.take(word)
    if words:
        take_paired(ledger, ledger.tokens, _PAIRINGS)

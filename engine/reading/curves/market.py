"""Which market the words around a curve's quotes name."""

from typing import NamedTuple

from engine.curves.build import QuoteType
from engine.errors import Remedy, quoted, quoted_list
from engine.markets.conventions import CURVE_MARKETS
from engine.notes import warning
from engine.reading.curves.countries import other_treasury
from engine.reading.curves.legs import FloatingLeg
from engine.reading.curves.stated import Conventions, Words
from engine.reading.doubt import Alternative, ReadOptions
from engine.reading.lexicon.publishers import Publisher


class NamedMarket(NamedTuple):
    """What the words say of the market. `word` is kept even if something else rules that market out."""

    key: str | None
    word: str
    is_unknown: bool = False  # the words are surely of swaps, but in a currency that has no such market here
    country: str | None = None  # whose Treasury is meant, if not that of the United States


def _leg_months(market: str | None) -> int | None:
    """Return the tenor of a market's term index, if it has one."""
    index = CURVE_MARKETS[market].index if market else None
    return index.months if index else None


def index_family(market: str) -> str | None:
    """Return the name that all tenors of a market's index share, such as `euribor`."""
    index = CURVE_MARKETS[market].index
    return index.family if index else None


def _markets_with(leg: FloatingLeg, words: Words) -> list[str]:
    """Return the markets that have this floating leg, and that no currency or index in the words rules out."""
    currencies, families = words.stated_currencies(), words.all("index")
    return [
        key
        for key, market in CURVE_MARKETS.items()
        if _leg_months(key) == leg.months and currencies <= {market.currency} and families <= {index_family(key)}
    ]


def _with_leg(named: NamedMarket, leg: FloatingLeg, words: Words) -> NamedMarket:
    """Return the market once the floating leg is counted. `vs 6m` needs a currency or an index beside it."""
    if named.word and named.word != leg.text:
        return named
    fitting = _markets_with(leg, words)
    if named.key and (named.key in fitting or str(index_family(named.key)) in named.word.lower()):
        return named
    may_be_bonds = words.all("issuer") or words.all("credit")
    if len(fitting) == 1 and (words.stated_currencies() or words.all("index")) and not may_be_bonds:
        return NamedMarket(fitting[0], leg.text)
    return NamedMarket(None, named.word, is_unknown=bool(named.key))


def _currency(words: Words, publisher: Publisher | None) -> str | None:
    return words.find("currency")[0] or (publisher.currency if publisher else None)


def named_market(words: Words, publisher: Publisher | None) -> NamedMarket:
    """Return the market that the table names. Another currency or borrower beside its name rules it out."""
    key, word = words.find("market")
    if key and (_currency(words, publisher) not in (None, CURVE_MARKETS[key].currency) or words.find("credit")[0]):
        key = None
    if publisher:
        return NamedMarket(publisher.market or (None if publisher.signature else key), word or publisher.title)
    if key and word and not CURVE_MARKETS[key].index and (country := other_treasury(words, word)):
        return NamedMarket(None, word, country=country)
    named = NamedMarket(key, word or "")
    return _with_leg(named, words.leg, words) if words.leg else named


def contradicting_word(market: str, named: NamedMarket, words: Words, publisher: Publisher | None) -> str | None:
    """Return the index, market, floating leg or currency in the words that does not go with the `market` option."""
    family, index_word = words.find("index")
    if family and family != index_family(market):
        return index_word
    if named.country:
        return named.country
    if named.key not in (None, market):
        return named.word
    if words.leg and words.leg.months != _leg_months(market):
        return words.leg.text
    currency = _currency(words, publisher)
    return currency if currency not in (None, CURVE_MARKETS[market].currency) else None


def _as_markets(keys: list[str]) -> list[Alternative]:
    return [Alternative(f"As {CURVE_MARKETS[key].title}", {"market": key}) for key in keys]


def _account_for_leg(leg: FloatingLeg, named: NamedMarket, words: Words, conventions: Conventions) -> None:
    """Say what became of a floating leg that gave no market, and offer the readings that would use it."""
    shown = quoted(leg.text)
    if conventions.market:
        title = CURVE_MARKETS[conventions.market].title
        conventions.notes.append(warning(f"{shown} was not used, since {title} have no such floating leg."))
    elif conventions.is_stated and conventions.type is not QuoteType.PAR:
        conventions.passed_over.append(leg.text)
    elif fitting := _markets_with(leg, words):
        kind = "plain par" if conventions.is_stated else "spot"
        conventions.notes.append(warning(f"they were read as {kind} rates, though {shown} may name a market's swaps."))
        conventions.others += _as_markets(fitting)
    elif not conventions.is_stated:
        doubt = f"they were read as spot rates, though {shown} may be the floating leg of swaps."
        conventions.notes.append(warning(doubt, Remedy.READ_AS_PAR))
        conventions.others.append(Alternative("As par rates", {"type": "par"}))
    elif not (words.all("index") or named.is_unknown):  # of those, another note speaks
        conventions.notes.append(f"No market's conventions are known for swaps {shown}.")


def _offer_each_market(words: Words, conventions: Conventions) -> None:
    """Warn of a paste that names several markets and was read as none, and offer each."""
    word_by_market = words.word_by_meaning("market")
    if len(set(word_by_market.values())) > 1:
        listed = quoted_list(word_by_market.values())
        conventions.notes.append(warning(f"the text names several markets, {listed}, so none was used."))
        conventions.others += _as_markets(list(word_by_market))


def account_for_market_words(
    named: NamedMarket, words: Words, read_options: ReadOptions, conventions: Conventions
) -> None:
    """Add the notes and the choices for the indices, floating legs and markets that did not settle the market."""
    if read_options.market:
        return
    is_par = conventions.type is QuoteType.PAR
    if named.country:
        conventions.notes.append(f"The table names {quoted(named.country)}, so these were not read as US Treasuries.")
    unknown = named.word if named.is_unknown else words.find("index")[1]
    if unknown and is_par and not (conventions.market and words.all("index") == {index_family(conventions.market)}):
        coupons = f"so it has plain {conventions.comp} coupons" if not conventions.market else "so it was not used"
        conventions.notes.append(f"No market's conventions are known for {quoted(unknown)}, {coupons}.")
    if words.leg and not (is_par and _leg_months(named.key) == words.leg.months):
        _account_for_leg(words.leg, named, words, conventions)
    elif words.is_pasted and not named.word and (is_par or not conventions.is_stated):
        _offer_each_market(words, conventions)

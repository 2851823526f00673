"""A US Treasury by name: `91282CEP2`, `US91282CEP23`, `CT10`, `10y otr` or `tens`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from engine.errors import InputError, Remedy, quoted
from engine.markets.bond_markets import BOND_MARKETS, BondMarket
from engine.markets.bonds import Bond
from engine.markets.treasuries import BENCHMARK_YEARS, Auction, FindTreasury, treasury_cusip
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.bond_name import NamedBond
from engine.reading.phrases.points import years_of
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token

_CURRENT = ("ct", "gt")
_NOT_PRICED = {"linked": "an inflation-linked bond", "floating": "a floating-rate note"}
_TREASURY = "ticker:T|country:T|bond_word:kind"


def benchmark_years(token: Token) -> int | None:
    """Of `CT10` or `GT10`."""
    digits = token.text[2:].rstrip("yY")
    return (
        int(digits) if token.has("benchmark_bond") and token.text[:2].lower() in _CURRENT and digits.isdigit() else None
    )


def _on_the_run(*parts: Token | None) -> Meanings | None:
    years = next(years_of(part) for part in parts if part and part.has("term"))
    return {"treasury": round(years)} if years % 1 == 0 else None


_RULES = (
    Rule("cusip|isin", lambda code: {"treasury": code.text}),
    Rule("benchmark_bond", lambda code: {"treasury": years} if (years := benchmark_years(code)) else None),
    Rule(f"term {_TREASURY}? bond_word:benchmark", _on_the_run),
    Rule(f"bond_word:benchmark {_TREASURY}? term", _on_the_run),
)


def with_treasuries(text: str, tokens: list[Token]) -> list[Token]:
    return compose(text, tokens, _RULES)


def look_up(token: Token, settle: date, find: FindTreasury | None) -> Auction:
    name = token.meanings["treasury"]
    if isinstance(name, int) and name not in BENCHMARK_YEARS:
        raise InputError(
            f"{quoted(token.text)} is no benchmark. Those are {', '.join(map(str, BENCHMARK_YEARS))} years."
        )
    name = treasury_cusip(name) if isinstance(name, str) else name
    if not find:
        raise InputError(f"{quoted(token.text)} needs a list of bonds, and there is none here. Give its terms instead.")
    if kind := _NOT_PRICED.get((auction := find(name, settle)).kind):
        raise InputError(f"{quoted(token.text)} is {kind}. Only bonds with fixed payments are priced.")
    return auction


@dataclass(frozen=True)
class ListedName:
    """It answers as a `BondName` does."""

    token: Token
    find: FindTreasury | None
    words: Sequence[Token] = ()
    ticker: str = "T"
    market: BondMarket = BOND_MARKETS["T"]

    def order_shown(self, today: date) -> None:
        return None

    def read(self, today: date, order: object = None, settle: date | None = None) -> NamedBond:
        auction = look_up(
            self.token, settle or self.market.calendar.advance(today, self.market.settlement_lag), self.find
        )
        if auction.kind == "bill":
            raise InputError(f"{quoted(self.token.text)} is a bill.", remedy=Remedy.PRICE_AS_BILL)
        bond = Bond(
            auction.coupon or 0.0,
            auction.maturity,
            "T",
            dated=auction.dated,
            first_coupon=auction.dated and auction.first_coupon,
        )
        return NamedBond(bond, (f"{quoted(self.token.text)} is {bond}, CUSIP {auction.cusip}.",), cusip=auction.cusip)


def listed_name(text: str, tokens: Sequence[Token], find: FindTreasury | None) -> ListedName | None:
    """Where a line has no maturity of its own. Alone, `tens` and `10s` are the benchmark too."""
    own = [
        t
        for t in with_treasuries(text, list(tokens))
        if not t.has("harmless", "label:other", "bond_word:order", "ticker:T", "country:T")
    ]
    named = next((token for token in own[:1] if token.has("treasury")), None)
    if own and not named and own[0].has("term") and own[0].text.lower().endswith("s") and " " not in own[0].text:
        named = own[0]._replace(meanings={"treasury": round(years_of(own[0]))})
    has_terms = any(
        token.has("date", "month", "calendar_year", "term") for token in own[1:4] if token.kind != "treasury"
    )
    if named and has_terms and not any(token.has("joint:vs", "joint:over") for token in own[1:4]):
        return None
    return named and ListedName(named, find)

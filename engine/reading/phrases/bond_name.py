"""A bond's name: an issuer, a coupon and a maturity, as in `T 4 1/4 11/15/34` or `4¼% Treasury Gilt 7 Dec 2027`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import takewhile
from typing import NamedTuple

from engine.curves.months import add_tenor
from engine.errors import Choice, InputError, Remedy, quoted
from engine.markets.bond_markets import BOND_MARKETS, BondMarket, market_of
from engine.markets.bonds import Bond
from engine.markets.conventions import DateOrder
from engine.notes import warning
from engine.reading.phrases.points import years_of
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, with_next
from engine.reading.values.dates import MATURITY_REACH, is_date, period_end
from engine.reading.values.maturities import is_usual_day, order_in, part_of_date, read_maturity, usual_days
from engine.reading.values.prices import read_coupon

_FILLERS = ("harmless", "bond_word", "label", "level_unit", "role:bid", "role:ask", "joint")
_AFTER_A_NAME = ("bond_word:kind", "bond_word:corporate", "bond_word:either", "ticker", "country:S")
_IDENTIFIERS = {
    "isin": "an ISIN",
    "cusip": "a CUSIP",
    "benchmark_bond": "a benchmark's name",
    "bond_word:benchmark": "a benchmark's name",
}
_SHAPE = "Give a ticker, coupon and maturity: `T 4 1/4 11/15/34`."


class NamedBond(NamedTuple):
    bond: Bond
    notes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()  # each with the whole text, changed
    cusip: str | None = None


def _is_issuer(word: Token, is_alone: bool) -> bool:
    """`CAN` and `S` are words too, and `DE` is a company where nothing else is."""
    if word.has("ticker", "country"):
        return not word.has("harmless") or word.text.isupper() or word.text.lower() == "us"
    return not word.has(*_FILLERS) or (
        is_alone and word.text.isupper() and word.has("harmless") and len(word.text) < 3 and word.text != "A"
    )


def _ticker(words: Sequence[Token]) -> tuple[str, list[Token]]:
    """A market's, or else the issuer's own name, with the words that have no part in it.

    Of several names the narrowest wins: `US Treasury STRIPS`, `UK Treasury`, `German Schatz`.
    """
    words = [word for word in words if _is_issuer(word, len(words) == 1)]
    others = [word for word in words if not word.has("ticker", "country", "currency")]
    named = [word.meanings[kind] for kind in ("ticker", "country") for word in words if word.has(kind)]
    is_sure = "S" in named or any(word.has("ticker") and (" " in word.text or word is words[-1]) for word in words)
    if others and not is_sure:
        return " ".join(word.text for word in words if not word.has("currency") or word.has("country")).upper(), []
    return min(named, key=lambda ticker: ticker == "T", default=""), others


def refuse_other_kinds(tokens: Sequence[Token]) -> None:
    for word, following in with_next(tokens):
        is_floating = (
            word.has("market", "index") and not word.has("market:ust") and following and following.text[0] == "+"
        )
        if kind := word.meanings.get("not_fixed") or ("a floating-rate note" if is_floating else None):
            raise InputError(f"{quoted(word.text)} makes it {kind}. Only bonds with fixed payments are priced.")


def refuse_identifier(tokens: Sequence[Token]) -> None:
    for token in tokens:
        if what := next((what for meaning, what in _IDENTIFIERS.items() if token.has(meaning)), None):
            raise InputError(
                f"{quoted(token.text)} is {what}, and not one that is listed here. Give its coupon and maturity."
            )


@dataclass(frozen=True)
class BondName:
    """Its maturity stays text until the dates around it have been seen."""

    ledger: Ledger
    words: Sequence[Token]
    coupon_token: Token | None
    maturity: Token

    @property
    def tokens(self) -> list[Token]:
        strangers = _ticker(self.words)[1]
        own = [*(word for word in self.words if word not in strangers), self.coupon_token, self.maturity]
        return sorted(filter(None, own), key=lambda token: token.start)

    @property
    def ticker(self) -> str:
        return _ticker(self.words)[0]

    @property
    def coupon(self) -> float:
        return read_coupon(self.coupon_token.text) if self.coupon_token else 0.0

    @property
    def market(self) -> BondMarket:
        return market_of(self.ticker)

    def order_shown(self, today: date) -> DateOrder | None:
        return order_in(self.maturity.text, today, self.market)

    def _choice(self, day: date) -> Choice:
        label = f"{self.ticker} {self.coupon * 100:g}% {day.day} {day:%B %Y}".strip()
        return Choice(label, self.ledger.replacing(self.maturity, str(day)))

    def _renamed(self, ticker: str, day: object) -> Choice:
        name, (first, *_, last) = f"{ticker} {self.coupon * 100:g} {day}", self.tokens
        return Choice(name, self.ledger.rewritten({(first.start, last.end): name}))

    def _without_a_day(self, today: date) -> InputError:
        text, spelt = self.maturity.text, part_of_date(self.maturity.text) or self.maturity.text
        if spelt.isdigit() and self.market.offered_dates:
            choices = [self._choice(date(int(spelt), *day)) for day in self.market.offered_dates]
            return InputError(f"{quoted(text)} is only a year. On which day does the bond mature?", choices=choices)
        if not (month := period_end(spelt, today.year + MATURITY_REACH)):
            return InputError(f"{quoted(text)} gives no day or month, and there is no bond list here. {_SHAPE}")
        choices = list(map(self._choice, usual_days(month.year, month.month, self.market)))
        return InputError(f"{quoted(text)} gives no day. On which does the bond mature?", choices=choices)

    def _ask_whose(self, today: date) -> None:
        if self.ticker == "T" and any(word.has("bond_word:corporate") for word in self.words):
            choices = [self._renamed(ticker, self.maturity.text) for ticker in ("AT&T", "T")]
            raise InputError("With `Corp`, `T` is AT&T. Is that meant, or the Treasury?", choices=choices)
        issuers, gilts = [word for word in self.words if _is_issuer(word, False)], BOND_MARKETS["UKT"]
        if issuers and all(word.has("bond_word:either") for word in issuers):
            us, uk = (read_maturity(self.maturity.text, today, market, None).day for market in (self.market, gilts))
            if is_usual_day(uk, gilts) and not is_usual_day(us, self.market):
                choices = [self._renamed("UKT", uk), self._renamed("T", us)]
                raise InputError("Is that a UK gilt, or a US Treasury?", choices=choices)

    def read(self, today: date, order: DateOrder | None = None, settle: date | None = None) -> NamedBond:
        """`order` is what the dates around it show. A maturity such as `10y` counts from settlement."""
        terms, text = Bond(self.coupon, today, self.ticker), self.maturity.text  # refuses the ticker before the date
        if self.maturity.has("term") and not part_of_date(text):
            day = add_tenor(settle or terms.settlement(today), self.maturity.meanings["term"].tenor)
            note = warning(f"{quoted(text)} was counted from settlement. For a real bond, give its maturity.")
            return NamedBond(Bond(self.coupon, day, self.ticker), (note,))
        if not is_date(text):
            raise self._without_a_day(today)
        self._ask_whose(today)
        try:
            day, other = read_maturity(text, today, self.market, order)
        except InputError as error:
            choices = [self._choice(date.fromisoformat(choice.text or "")) for choice in error.choices]
            raise error.reworded(choices=choices) from None
        bond = Bond(self.coupon, day, self.ticker)
        if not other:
            return NamedBond(bond)
        note = warning(f"{quoted(text)} was read as {day.day} {day:%B}. It could be {other.day} {other:%B}.")
        return NamedBond(bond, (note,), (self._choice(other),))


def is_coupon(token: Token) -> bool:
    is_fraction = token.kind == "level" and token.text.partition("/")[2].rstrip("%") in ("2", "4", "8")
    return (
        is_fraction
        or (token.kind == "figure" and not token.has("size", "signed", "calendar_year", "rate_unit:bp"))
        or (token.kind == "tenor" and token.text.endswith("s") and token.text[:-1].isdigit())
    )


def may_be_maturity(token: Token) -> bool:
    return (
        is_date(token.text)
        or token.has("month")
        or bool(part_of_date(token.text))
        or (years_of(token) >= 1 and not token.has("size"))
    )


def find_name(ledger: Ledger) -> BondName:
    """The name that the text starts with. Its maturity follows its coupon, unless that has a percent sign."""
    ledger.set_aside(*(token for token in ledger.tokens if token.has("isin", "cusip", "label:other")))
    tokens = [token for token in ledger.free() if token.kind != "mark"]
    tokens = [
        token._replace(kind="month") if token.kind == "word" and part_of_date(token.text) else token for token in tokens
    ]
    refuse_other_kinds(tokens)
    figures = [token for token in tokens if token.kind != "word"]
    lead = list(takewhile(lambda token: token.kind == "word", tokens))
    if lead and lead[-1].has("bond_word:bill") and all(word.has("bond_word", "country:T", "ticker:T") for word in lead):
        raise InputError(f"{quoted(ledger.text)} is a bill.", remedy=Remedy.PRICE_AS_BILL)
    coupon, maturity, later = (figures[at] if at < len(figures) else None for at in range(3))
    if coupon and coupon.kind == "tenor" and maturity and later and later.kind == "date":
        ledger.set_aside(coupon)  # `10y Bund 2.6% 15-Aug-2035`
        coupon, maturity = maturity, later
    elif coupon and not (is_coupon(coupon) and maturity and may_be_maturity(maturity)):
        is_zero = any(token.has("bond_word:zero", "ticker:S", "ticker:SP", "country:S") for token in tokens)
        maturity, coupon = coupon, None if is_zero else maturity if maturity and maturity.has("rate_unit:%") else coupon
    elif maturity and later and not is_date(maturity.text) and later.kind == "date":
        ledger.take(maturity if maturity.text[-2:] in later.text else None)  # `Gilt 2034 maturing 31 July 2034`
        maturity = later
    if (
        not maturity
        or coupon is maturity
        or not may_be_maturity(maturity)
        or any(t.has("benchmark_bond") for t in lead)
    ):
        refuse_identifier(ledger.tokens)
        raise InputError(f"{quoted(ledger.text)} is not a bond. {_SHAPE}")
    end = max(tokens.index(token) for token in (coupon, maturity) if token)
    after = takewhile(
        lambda token: (
            token.has(*_AFTER_A_NAME, "bond_word:zero") and not (token.has("benchmark") and len(token.text) < 3)
        ),
        tokens[end + 1 :],
    )
    words = [
        token
        for token in (*tokens[:end], *after)
        if token.kind == "word" and ledger.text[token.end : token.end + 1] != "+"
    ]
    name = BondName(ledger, words, coupon, maturity)
    ledger.take(*name.tokens)
    return name

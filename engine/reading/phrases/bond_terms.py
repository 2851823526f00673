"""What stands around a bond's or a bill's name, apart from its level: a size, a settlement date, a call, its terms."""

from datetime import date

from engine.errors import InputError, quoted
from engine.markets.bond_markets import BondMarket
from engine.markets.bonds import Redemption
from engine.markets.conventions import DateOrder
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.options import lifted, option
from engine.reading.phrases.sizes import RISK_RULES, size_in
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import judge
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token
from engine.reading.values.dates import MATURITY_REACH, is_date
from engine.reading.values.maturities import read_other_date
from engine.reading.values.numbers import is_amount, join_groups
from engine.reading.values.prices import read_price

_SMALLEST_FACE, _SMALLEST_BARE_FACE = 1_000, 10_000
_FACE = "label:notional|bond_word:par"


def _face(figures: list[Token], *, is_labelled: bool) -> Meanings | None:
    """A price per 1,000 has cents, and a size has none."""
    text = join_groups([token.text for token in figures])
    if not text or not is_amount(text) or is_date(text) or figures[0].has("rate_unit", "signed", "cusip"):
        return None
    size, has_unit = size_in(figures[0]._replace(text=text)), text[-1].isalpha() and figures[-1].has("size")
    is_round = (
        size >= _SMALLEST_BARE_FACE
        and size % (_SMALLEST_FACE if figures[0].has("size") or figures[1:] else _SMALLEST_BARE_FACE) == 0
    )
    return option("face", text) if has_unit or is_round or (is_labelled and size >= _SMALLEST_FACE) else None


def _size(
    before: Token | None, first: Token, rest: list[Token], after: Token | None, _: Token | None
) -> Meanings | None:
    return _face([first, *rest], is_labelled=bool(after or (before and before.has(*_FACE.split("|")))))


def _lag(_: Token | None, word: Token, __: Token, days: Token) -> Meanings | None:
    return option("settle", f"T+{days.text}") if word.text in "tT" and days.text in "0123" else None


def _settle(_: Token, __: Token | None, day: Token) -> Meanings | None:
    return option("settle", day.text) if day.kind != "level" or not day.has("decimal") else None


def _call(_: Token, __: Token | None, day: Token, at: Token | None, price: Token | None) -> Meanings | None:
    if price and not (at or "@" in price.gap):
        return None
    return option("call", f"{day.text} at {price.text}" if price else day.text)


_RULES = (
    Rule("label:settle? benchmark ~sign:plus ~whole", _lag),
    Rule("label:settle|label:mark joint:on? date|day|level|back:0d", _settle),
    Rule("joint:for date|day|level label:settle", lambda _, day, word: _settle(word, None, day)),
    Rule("label:dated|label:first_coupon date", lambda word, day: option(word.meanings["label"], day.text)),
    Rule("label:call joint:on|joint:from? date joint:at? figure|bond_word:par", _call),
    Rule("label:call joint:on|joint:from? date", lambda word, joint, day: _call(word, joint, day, None, None)),
    Rule(
        "cue:repo joint:at|joint:of? figure",
        lambda _, __, rate: None if rate.has("size") else option("repo", rate.text),
    ),
    Rule("rate_unit cue:repo !figure|joint:at|joint:of", lambda rate, _: option("repo", rate.text)),
    Rule("risk", lambda risk: option("face", risk.text)),
    Rule("label:risk size", lambda _, size: option("face", f"{size.text} DV01")),
    Rule(f"{_FACE}|joint:in|joint:for|joint:times? size|whole group* label:notional? joint:of?", _size),
    Rule("daycount", lambda word: option("daycount", word.meanings["daycount"])),
    Rule(
        "frequency label:rate|bond_word:kind|side:pay?", lambda word, _: option("frequency", word.meanings["frequency"])
    ),
)


def lift_terms(text: str) -> tuple[str, dict[str, str]]:
    """The text without them, and the options that they fill."""
    ledger = Ledger(text)
    times = [token for token in ledger.tokens if token.has("tenor", "date", "month", "level", "calendar_year")]
    is_term = len(times) == 1 and times[0].kind == "tenor"  # `6m`, which elsewhere is a size
    tokens = [token for token in ledger.tokens if not (is_term and token is times[0])]
    return lifted(ledger, compose(ledger.text, tokens, RISK_RULES[:2], _RULES))


def set_aside_identifiers(ledger: Ledger) -> None:
    """`CUSIP 91282CLW9`, `#7` or `series 12`."""
    rule = Rule(
        "label:other whole|word|garbled", lambda _, code: {"aside": True} if any(map(str.isdigit, code.text)) else None
    )
    ledger.set_aside(*(token for token in compose(ledger.text, ledger.tokens, [rule]) if token.kind == "aside"))


def read_calls(text: str, today: date, market: BondMarket, order: DateOrder | None) -> list[Redemption]:
    """`2029-06-15`, or `2029-06-15 at 102, 2030-06-15 at 101`."""
    ledger, calls = Ledger(text), list[Redemption]()
    for token in ledger.tokens:
        if token.kind == "date":
            calls.append(Redemption(read_other_date(token.text, today, market, order, MATURITY_REACH), 100.0))
        elif calls and token.has("figure", "bond_word:par") and calls[-1].price == 100:
            calls[-1] = calls[-1]._replace(price=read_price(token.text))
        else:
            continue
        ledger.take(token)
    if not calls or judge(ledger).unread:
        raise InputError(f"{quoted(text)} is not a call. Write `2029-06-15`, or `2029-06-15 at 102`.")
    return sorted(calls)

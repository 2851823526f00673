"""Amounts of money among other words: a notional, a mark, a DV01."""

from collections.abc import Sequence

from engine.errors import InputError, quoted
from engine.questions.levels import Face
from engine.questions.marks import MarkTerms
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.marked import mark_terms
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import judge
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token
from engine.reading.values.numbers import is_amount, read_amount, read_size

_HIGHEST_RATE = 60


def size_in(token: Token) -> float:
    return read_size(token.text)


def is_size(token: Token) -> bool:
    """A figure that is too large to be a rate is a size too."""
    if token.has("size", "rate_unit"):
        return token.has("size") and not (token.has("decimal") and token.text[1:2] == "," and len(token.text) == 5)
    return token.kind == "figure" and is_amount(token.text.rstrip("-")) and abs(size_in(token)) > _HIGHEST_RATE


def _risk(figure: Token, *rest: Token | None) -> Meanings | None:
    is_named = not (rest[-1] and rest[-1].has("whole")) or rest[-1].text == "01"
    is_money = figure.has("size") or is_size(figure)
    return {"risk": True, "figure_of_risk": figure} if is_money and is_named else None


RISK_RULES = (
    Rule("figure joint:of|joint:in? label:risk !size|signed|bracketed", _risk),
    Rule("figure slash scale:bp", _risk),
    Rule("size whole", _risk),
)


def read_mark(text: str) -> tuple[float, MarkTerms]:
    """Words may give its sign: `360,000 in the bank's favour`."""
    ledger = Ledger(text)
    figures = [token for token in ledger.tokens if token.kind != "word"]
    if not figures:
        raise InputError(f"{quoted(text)} is not an amount (write 1,160,000 or (250,000)).")
    amount = read_size(ledger.text[figures[0].start : figures[-1].end])
    ledger.take(*figures)
    ledger.confirm("favour", "currency", "accrued_in")
    judge(ledger, "is no part of an amount.").require_settled()
    terms = MarkTerms(
        any(token.has("favour") for token in ledger.tokens) or None, mark_terms(text, by_the_bank=False).has_accrued
    )
    return -abs(amount) if any(token.has("favour:theirs") for token in ledger.tokens) else amount, terms


def read_notionals(text: str) -> list[float]:
    """One amount, or one for each period."""
    ledger = Ledger(text)
    figures = [token for token in ledger.tokens if token.kind == "figure" or token.has("size")]
    if is_amount(ledger.text) and all(len(token.text) == 3 for token in figures[1:]):
        return [read_size(ledger.text)]
    ledger.take(*figures)
    ledger.confirm("currency", "joint:then")
    if not figures or judge(ledger).unread:
        raise InputError("Give one amount for each fixed period, in order and without dates: `10mm 8mm 5mm`.")
    return list(map(size_in, figures))


def currency_in(tokens: Sequence[Token]) -> str | None:
    """By its code, or a sign other than the dollar's, which many currencies share."""
    named = (token for token in tokens if token.has("currency") and not token.has("country", "ticker", "market"))
    codes = {token.meanings["currency"] for token in named if "$" not in token.text}
    return codes.pop() if len(codes) == 1 else None


def read_face(text: str) -> Face:
    """`10mm`, or `50k DV01`."""
    ledger = Ledger(text)
    risks = [
        token
        for token in compose(ledger.text, ledger.tokens, RISK_RULES[:2])
        if token.text == ledger.text and token.has("risk")
    ]
    if not (size := read_amount(risks[0].meanings["figure_of_risk"].text if risks else text)) > 0:
        raise InputError(f"{quoted(text)} must be above zero.")
    return Face(size, bool(risks), currency_in(ledger.tokens))

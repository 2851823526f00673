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
_LONGEST_AMOUNT = 30  # characters


def _read_size(text: str) -> float:
    """Return an amount, whose currency may stand outside its brackets, as in `GBP (1,200)`."""
    currency, bracket, rest = text.partition("(")
    return read_size(f"({currency}{rest}" if currency and bracket and rest[:1].isdigit() else text)


def with_bracketed_amounts(text: str, tokens: Sequence[Token]) -> list[Token]:
    """Return the tokens with the negative amount in `USD (24,310.55)` as one, where its commas had parted it."""
    if "(" not in text:
        return list(tokens)
    mended: list[Token] = []
    for token in tokens:
        if mended and token.start < mended[-1].end:
            continue
        if token.kind == "figure" and token.gap.endswith("(") and mended and mended[-1].has("currency"):
            digits, bracket, _ = text[token.start : token.start + _LONGEST_AMOUNT].partition(")")
            if bracket and is_amount(digits):
                meanings = {"figure": True, "size": True, "bracketed": True}
                token = token._replace(text=f"({digits})", end=token.start + len(digits), meanings=meanings)
        mended.append(token)
    return mended


def size_in(token: Token) -> float:
    """Return the amount that a token gives. `25m` is 25 million."""
    return _read_size(token.text)


def is_size(token: Token) -> bool:
    """Tell whether a token is an amount of money. A figure that is too large to be a rate is one too."""
    if token.has("size"):
        is_rate_with_comma = token.has("decimal") and token.text[1:2] == "," and len(token.text) == 5  # `3,125`
        return not is_rate_with_comma
    if token.kind != "figure" or token.has("rate_unit"):
        return False
    return is_amount(token.text.rstrip("-")) and abs(size_in(token)) > _HIGHEST_RATE


def is_in_thousands(token: Token) -> bool:
    """Tell whether a size is written in `k`, as a desk writes a DV01."""
    return token.text[-1] in "kK" and token.text[:-1].rstrip()[-1:].isdigit()


def _risk(figure: Token, *rest: Token | None) -> Meanings | None:
    """Return the meanings of a size that is a DV01: `50k dv01`, `50k/bp` or `50k 01`."""
    last = rest[-1]
    if last and last.has("whole") and last.text != "01":
        return None
    return {"risk": True, "figure_of_risk": figure} if figure.has("size") or is_size(figure) else None


RISK_RULES = (
    Rule("figure joint:of|joint:in? label:risk !size|signed|bracketed", _risk),
    Rule("figure slash scale:bp", _risk),
    Rule("size whole", _risk),
)


def read_mark(text: str) -> tuple[float, MarkTerms]:
    """Return a mark and its terms. Words may give its sign: `360,000 in the bank's favour`."""
    ledger = Ledger(text)
    figures = [token for token in with_bracketed_amounts(ledger.text, ledger.tokens) if token.kind != "word"]
    if not figures:
        raise InputError(f"{quoted(text)} is not an amount (write 1,160,000 or (250,000)).")
    amount = _read_size(figures[0].text if len(figures) == 1 else ledger.text[figures[0].start : figures[-1].end])
    ledger.take(*figures)
    ledger.confirm("favour", "currency", "accrued_in")
    judge(ledger, "is no part of an amount.").require_settled()
    favours = [token for token in ledger.tokens if token.has("favour")]
    if any(token.has("favour:theirs") for token in favours):
        amount = -abs(amount)
    has_accrued = mark_terms(ledger.scanned, by_the_bank=False).has_accrued
    return amount, MarkTerms(True if favours else None, has_accrued)


def read_notionals(text: str) -> list[float]:
    """Return one amount, or one for each period."""
    ledger = Ledger(text)
    figures = [token for token in ledger.tokens if token.kind == "figure" or token.has("size")]
    is_one_spaced_amount = is_amount(ledger.text) and all(len(token.text) == 3 for token in figures[1:])
    if is_one_spaced_amount:
        return [read_size(ledger.text)]
    ledger.take(*figures)
    ledger.confirm("currency", "joint:then")
    if not figures or judge(ledger).unread:
        raise InputError("Give one amount for each fixed period, in order and without dates: `10mm 8mm 5mm`.")
    return list(map(size_in, figures))


def names_currency(token: Token) -> bool:
    """Tell whether a token names a currency itself, and not a country, a bond or a market that has one."""
    return token.has("currency") and not token.has("country", "ticker", "market")


def currency_in(tokens: Sequence[Token]) -> str | None:
    """Return the one currency that tokens name. A dollar sign names none, since many currencies share it."""
    codes = {token.meanings["currency"] for token in tokens if names_currency(token) and "$" not in token.text}
    return codes.pop() if len(codes) == 1 else None


def read_face(text: str) -> Face:
    """Return the size of a position in a bond: `10mm`, or `50k DV01`."""
    ledger = Ledger(text)
    tokens = compose(ledger.text, ledger.tokens, RISK_RULES[:2])
    risk = next((token for token in tokens if token.has("risk") and token.text == ledger.text), None)
    size = read_amount(risk.meanings["figure_of_risk"].text if risk else text)
    if size <= 0:
        raise InputError(f"{quoted(text)} must be above zero.")
    return Face(size, risk is not None, currency_in(ledger.tokens))

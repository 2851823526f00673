"""Writes a swap's terms and its mark in plain notation."""

from bot.requests.writing import as_basis_points, as_percent
from engine.curves import Span
from engine.questions import CurveTradeTerms, DealerMark, PastedStatement, SwapQuestion, schedule_words
from engine.quotes import Query
from engine.reading.tables import ALL
from engine.reading.values import spell_number, spell_point


def write_trade(question: SwapQuestion) -> str:
    """Return the text of `trade`. A notional has an option of its own, and a size in DV01 stands here."""
    terms = question.trade
    if not terms:
        return ALL
    if isinstance(terms, PastedStatement):
        return terms.text
    if isinstance(terms, CurveTradeTerms):
        level = "" if terms.level is None else f" at {as_basis_points(terms.level)}bp"
        parts = [f"{terms.side} {spell_point(Query('', terms.legs))}{level}"]
    else:
        rate = "" if terms.rate is None else f" {as_percent(terms.rate)}%"
        parts = [f"{terms.side}{rate} {spell_point(Query('', (Span.of(terms.maturity, terms.start),)))}"]
    if terms.over_mid:
        parts.append(f"mid {'+' if terms.over_mid > 0 else '-'} {as_basis_points(abs(terms.over_mid))}bp")
    if terms.dv01 and not question.notional:
        parts.append(f"{terms.dv01:,.10g} DV01")
    return ", ".join([*parts, *schedule_words(terms.schedule)])


def write_mark(mark: DealerMark) -> str:
    """Return the text of `mark`, with what was said of its side and its accrued interest."""
    is_ours, has_accrued = mark.terms
    words = [spell_number(-mark.amount if is_ours is False else mark.amount)]
    if is_ours is not None:
        words.append("in our favour")
    if has_accrued is not None:
        words.append("dirty" if has_accrued else "clean")
    return " ".join(words)

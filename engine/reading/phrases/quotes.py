"""Points with a level or a move each: `10y=3.91`, `2y -3bp`, `dec fomc 3.66`, `SFRH7 96.62`."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from engine.curves.build import QuoteType
from engine.curves.period import Period, as_price, is_future, price_as_rate
from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted
from engine.questions.references import Reference
from engine.quotes.quoted import QuotedCurve
from engine.quotes.remarking import Remark
from engine.reading.phrases.dated import LOWEST_FUTURE_PRICE, with_dated
from engine.reading.phrases.levels import SIDE_RULES
from engine.reading.phrases.points import FLOATING_RULES, START_RULES, DayReader
from engine.reading.phrases.references import SHIFT_RULES
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import compose
from engine.reading.text.tokens import Token
from engine.reading.values.levels import leading_number, read_level
from engine.reading.values.numbers import spell_number
from engine.reading.values.references import match_plain_reference

_FIGURES, _LINKS = ("figure", "level", "shift"), ("joint:at", "joint:to", "joint:by", "cue:now", "arrow")
_WIDEST_SIDES = 10e-4


class Pair(NamedTuple):
    point: Token
    figures: Sequence[Token]  # a level, its two sides, or a move
    links: Sequence[Token] = ()

    @property
    def is_move(self) -> bool:
        return self.figures[0].kind == "shift"


def quote_tokens(ledger: Ledger, *, has_nights: bool = False) -> list[Token]:
    tokens = with_dated(ledger.text, ledger.tokens, has_nights=has_nights)
    is_in_bp = any(token.has("rate_unit:bp") for token in tokens)
    return compose(ledger.text, tokens, FLOATING_RULES, START_RULES[:2], SIDE_RULES, SHIFT_RULES if is_in_bp else ())


def _is_point(token: Token) -> bool:
    return token.has("point", "term", "date")


def pairs_in(tokens: Sequence[Token]) -> list[Pair]:
    """Each point with the figures right after it, or else a row of points over a row of as many figures."""
    points = [t for t in tokens if _is_point(t) and t.kind != "date"]
    figures = [t for t in tokens if t.kind in _FIGURES]
    if len(points) == len(figures) > 1 and points[-1].start < figures[0].start:
        return [Pair(point, [figure]) for point, figure in zip(points, figures, strict=True)]
    pairs = []
    for at, point in ((at, token) for at, token in enumerate(tokens) if _is_point(token)):
        links = [token for token in tokens[at + 1 : at + 2] if token.has(*_LINKS) and token.kind != "shift"]
        ahead = tokens[at + 1 + len(links) :][:2]
        if ahead and ahead[0].kind in _FIGURES:
            are_sides = len(ahead) == 2 and all(t.kind == "figure" and t.has("decimal") for t in ahead)
            are_sides = are_sides and leading_number(ahead[0].text) - leading_number(ahead[1].text) in (-1, 0, 1)
            pairs.append(
                Pair(point, ahead[: 1 + (are_sides and ahead[0].has("signed") == ahead[1].has("signed"))], links)
            )
    return pairs


def tenor_of(pair: Pair, days: DayReader) -> Tenor:
    query = days.point(pair.point)
    if tenor := query.as_tenor:
        return tenor
    if len(query.spans) > 1:
        raise InputError(f"{quoted(pair.point.text)} is a spread, and no quote of a curve. Give each leg its own.")
    return Period(name=query.label, kind="swap", start=Tenor(), length=query.spans[0].length)


def rate_of(pair: Pair, tenor: Tenor) -> float:
    """The mid, as a decimal. A future's may be a price."""
    is_price = is_future(tenor) and leading_number(pair.figures[0].text) >= LOWEST_FUTURE_PRICE
    levels = [read_level(token.text, "price" if is_price else "pct") for token in pair.figures]
    sides = [price_as_rate(side) if is_price else side for level in levels for side in (level.low, level.high)]
    if len(levels) > 1 and max(sides) - min(sides) > _WIDEST_SIDES:
        raise InputError(f"`{tenor}` has two figures that are too far apart for a bid and an offer. Give one.")
    return float(sum(Decimal(repr(side)) for side in sides) / len(sides))


def spell_quote(tenor: Tenor, rate: float) -> str:
    return spell_number(as_price(rate)) if is_future(tenor) else spell_number(rate, 2)


@dataclass(frozen=True)
class Remarks:
    """A reference that goes on with points. With no name, it is the channel's curve."""

    reference: Reference
    head: str
    points: str
    pairs: Sequence[Pair]

    @property
    def levels(self) -> int:
        return sum(not pair.is_move for pair in self.pairs)

    @property
    def may_be_negative_rates(self) -> bool:
        """As in `1y -50bp 2y -40bp 5y -30bp`."""
        return len(self.pairs) > 2 and all(pair.figures[0].text.startswith("-") for pair in self.pairs)

    def _ask_about_sign(self, figure: Token, curve: QuotedCurve) -> None:
        is_negative_rate = figure.has("signed:minus") and (figure.has("decimal") or min(curve.spec.quotes) < 0)
        if figure.kind != "shift" and figure.has("signed") and not is_negative_rate:
            move, (before, after) = f"{figure.text}bp", (self.points[: figure.start], self.points[figure.end :])
            choices = [Choice(f"A move of {move}", f"{self.head} {before}{move}{after}")]
            raise InputError(f"The move {quoted(figure.text)} needs a unit, as in `{move}`.", choices=choices)

    def on(self, curve: QuotedCurve) -> list[Remark]:
        days, found = DayReader(curve.origin, curve.date_order, market=curve.spec.market), []
        for pair in self.pairs:
            tenor, figure = tenor_of(pair, days), pair.figures[0]
            self._ask_about_sign(figure, curve)
            if pair.is_move:
                found.append(Remark(tenor, figure.meanings["shift"], is_move=True))
            else:
                is_factor = curve.type is QuoteType.DF
                found.append(Remark(tenor, read_level(figure.text, "df").mid if is_factor else rate_of(pair, tenor)))
        return found


def _only_pairs(text: str) -> list[Pair]:
    tokens = [token for token in quote_tokens(Ledger(text)) if not token.has("joint:and", "joint:with")]
    pairs = pairs_in(tokens)
    is_whole = sum(1 + len(pair.figures) + len(pair.links) for pair in pairs) == len(tokens)
    return pairs if is_whole and not any(pair.point.kind == "date" for pair in pairs) else []


def match_remarks(text: str, today: date, *, levels_alone: bool = False) -> Remarks | None:
    """`usd 10y=3.91`, `usd@2 +25bp 2y -3bp` or `10y +2bp`. With no name there must be a move, unless `levels_alone`."""
    text = Ledger(text).text
    if levels_alone or "b" in text.lower():
        pairs = _only_pairs(text)
        if pairs and (levels_alone or any(pair.is_move for pair in pairs)):
            return Remarks(Reference(""), "", text, pairs)
    for words in (2, 1) if text[:1].isalpha() else ():
        *head, rest = text.split(maxsplit=words)
        reference = match_plain_reference(" ".join(head), today) if len(head) == words else None
        if reference and (pairs := _only_pairs(rest)):
            return Remarks(reference, " ".join(head), rest, pairs)
    return None


def spell_remarks(remarks: Sequence[Remark], curve: QuotedCurve, *, in_words: bool = False) -> str:
    def spelt(tenor: Tenor, figure: float, is_move: bool) -> str:
        if not is_move:
            return f"={spell_number(figure) if curve.type is QuoteType.DF else spell_quote(tenor, figure)}"
        sign = (("+", "-"), ("up ", "down "))[in_words][figure < 0]
        return f" {sign}{spell_number(abs(figure), 4)}bp"

    return " ".join(f"{remark.tenor.spell()}{spelt(*remark)}" for remark in remarks)

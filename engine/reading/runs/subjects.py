"""What a phrase of a run is a mark on, and whether its number can be a level of that."""

import re
from contextlib import suppress
from datetime import date, timedelta

from engine.curves.months import add_tenor
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.markets.conventions import DateOrder
from engine.quotes.queries import Query
from engine.reading.notation.levels import Unit
from engine.reading.points.scope import FLOATING_LEG, scope_of
from engine.reading.points.shapes import read_point
from engine.reading.points.starts import read_day, read_start, with_start
from engine.reading.points.terms import TERM, with_term
from engine.reading.runs.grammar import Phrase
from engine.reading.runs.tokens import Token
from engine.reading.vocabulary.desk import BENCHMARKS, NOT_LEVELS

_RATE_LIKE = re.compile(r"[0-9]+[.,][0-9]{2,}(?![0-9 ]*b)")
_LEG = re.compile(FLOATING_LEG, re.IGNORECASE)
_BILL = re.compile(r"(?<!\w)(?:(?<!bank )(?<!dealer )b|bills?:?)\s+$", re.IGNORECASE)
# A date this near is the run's own, or its spot date.
_SPOT_DAYS = timedelta(6)


def _start_among(days: list[date], query: Query, today: date) -> date | None:
    """A date beside a point is its maturity, the run's date, or else its start."""
    length, later = query.spans[0].length, [day for day in days if day > today + _SPOT_DAYS]
    if not later or query.is_forward:
        return None
    if isinstance(length, Tenor) and len(later) == 1 and abs(later[0] - add_tenor(today, length)) <= 2 * _SPOT_DAYS:
        return None
    return later[0]


def read_query(phrase: Phrase, subject: Token, column: str, today: date, order: DateOrder | None) -> Query:
    level = phrase.levels[0].text if subject.kind == "date" and phrase.levels else ""
    query = read_point(subject.text, today, order, prefer_fly=bool(level) and not _RATE_LIKE.match(level))
    if not (phrase.qualifiers or phrase.headings or phrase.words or column):
        return query
    days, terms = list[date](), list[str]()
    for token in phrase.qualifiers:
        if token.kind == "start":
            query = with_start(query, read_start(token.text, today, order))
        elif token.kind == "term":
            terms.append(token.text)
        else:
            with suppress(InputError):
                days.append(read_day(token.text, today, order))
    if days and (start := _start_among(days, query, today)):
        query = with_start(query, start)
    own_terms = re.findall(TERM, column, re.IGNORECASE) if column else []
    for word in own_terms or terms:
        query = with_term(query, word)
    for heading in () if own_terms else phrase.headings:
        if heading.kind == "term":
            with suppress(InputError):
                query = with_term(query, heading.text)
        elif not query.is_forward:
            query = with_start(query, read_start(heading.text, today, order))
    if not query.is_forward and any(word.text.lower() in ("fwd", "forward") for word in phrase.words):
        raise InputError("A forward needs a start and a length, as in `5y5y`.")
    if len(query.spans) == 1 and any(word.text.lower() == "fly" for word in phrase.words):
        raise InputError("A fly needs its tenors, as in `2s5s10s`.")
    return query


def _is_margin(text: str, phrase: Phrase) -> bool:
    """`S+3`, `SOFR + 25` or `+3bp`."""
    token = phrase.levels[0]
    is_signed = token.text[0] in "+-" or text[: token.start].rstrip(" ").endswith("+")
    if phrase.words and is_signed:
        word = phrase.words[-1]
        is_benchmark = word.text.lower() in BENCHMARKS or "kind" in scope_of(word.text)
        if word.end == token.start or (is_benchmark and "+" in text[word.end : token.start + 1]):
            return True
    return token.text[0] == "+" and len(phrase.levels) == 1 and ("b" in token.text or token.text[1:].isdigit())


def require_level(text: str, phrase: Phrase, subject: Token, unit: Unit | None) -> None:
    for word in phrase.words:
        if word.text[0].isdigit() and not scope_of(word.text) and not _LEG.match(text, word.start):
            raise InputError(f"{quoted(word.text)} cannot be read as a level.")
        if word.text.lower() in NOT_LEVELS:
            raise InputError(f"With {quoted(word.text)} in it, it is not a level that the curve gives.")
    if subject.kind == "date" and _BILL.search(text[max(subject.start - 12, 0) : subject.start]):
        raise InputError("It is a bill, which is quoted at a discount rate. Use /bill.")
    if not phrase.levels:
        raise InputError("It has no readable level.")
    token = phrase.levels[0]
    if token.start == subject.end and token.text.startswith("-"):
        raise InputError("Its dash could be a minus sign. Put a space after the tenor.")
    if unit == "bp" and text[token.start - 1] == "(" and token.text[0].isdigit():
        raise InputError("Its brackets could mean a negative. Write the sign.")
    if unit == "pct" and subject.kind != "bond" and _is_margin(text, phrase):
        raise InputError("It is a margin or a change, and not a rate.")

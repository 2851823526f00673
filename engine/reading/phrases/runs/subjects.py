"""What a phrase of a run is a mark on, and whether its number can be a level of that."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

from engine.curves.months import add_tenor
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.questions.levels import Unit
from engine.quotes.queries import Query
from engine.reading.phrases.points import TERM, DayReader, with_start, with_term, years_of
from engine.reading.phrases.runs.phrase import NEEDS_START, NOT_LEVELS, MarkPhrase
from engine.reading.phrases.runs.tokens import between
from engine.reading.phrases.scope import SCOPING
from engine.reading.text.tokens import Token
from engine.reading.values.levels import looks_like_rate

# A date this near is the run's own, or its spot date.
_SPOT_DAYS = timedelta(6)


def _start_among(days: list[date], query: Query, today: date) -> date | None:
    """Return the start among the dates beside a point. The others are its maturity or the run's own date."""
    length = query.spans[0].length
    later = [day for day in days if day > today + _SPOT_DAYS]
    if not later or query.is_forward:
        return None
    if isinstance(length, Tenor) and len(later) == 1 and abs(later[0] - add_tenor(today, length)) <= 2 * _SPOT_DAYS:
        return None
    return later[0]


def _with_own_start(query: Query, qualifiers: Sequence[Token], calendar: DayReader) -> Query:
    """Return the query with the start that a word or a date beside it gives."""
    days: list[date] = []
    for token in qualifiers:
        if token.kind == "start":
            query = with_start(query, calendar.start(token))
        elif token.kind != "term":
            with suppress(InputError):
                days.append(calendar.day(token))
    start = _start_among(days, query, calendar.today) if days else None
    return with_start(query, start) if start else query


def _under_headings(query: Query, headings: Sequence[Token], calendar: DayReader) -> Query:
    """Return the query with the terms and starts that stand over it, where they do not clash with its own."""
    for heading in headings:
        if heading.kind == "term":
            with suppress(InputError):
                query = with_term(query, heading)
        elif not query.is_forward:
            query = with_start(query, calendar.start(heading))
    return query


def _require_named_shape(query: Query, words: Sequence[Token]) -> None:
    """Refuse a plain tenor that a word calls a forward or a fly."""
    if not query.is_forward and any(word.has("cue:forward") for word in words):
        raise InputError(NEEDS_START)
    if len(query.spans) == 1 and any(word.has("shape:fly") for word in words):
        raise InputError("A fly needs its tenors, as in `2s5s10s`.")


def read_query(phrase: MarkPhrase, subject: Token, column: Sequence[Token], calendar: DayReader) -> Query:
    """Return the point that a phrase marks, with its start and terms. A column's terms replace all others."""
    prefer_fly = subject.kind == "date" and bool(phrase.levels) and not looks_like_rate(phrase.levels[0].text)
    query = calendar.point(subject, prefer_fly=prefer_fly)
    if not (phrase.qualifiers or phrase.headings or phrase.words or column):
        return query
    query = _with_own_start(query, phrase.qualifiers, calendar)
    column_terms = [word for word in column if word.has(*TERM)]
    for term in column_terms or [token for token in phrase.qualifiers if token.kind == "term"]:
        query = with_term(query, term)
    if not column_terms:
        query = _under_headings(query, phrase.headings, calendar)
    _require_named_shape(query, phrase.words)
    return query


def _is_margin(phrase: MarkPhrase) -> bool:
    """Return whether the level is written as a margin or a change: `S+3`, `SOFR + 25` or `+3bp`."""
    token = phrase.levels[0]
    if phrase.words and token.has("signed"):
        word = phrase.words[-1]
        if word.end == token.start or (word.has("benchmark", "market", "index") and token.has("signed:plus")):
            return True
    return (
        token.has("signed:plus") and len(phrase.levels) == 1 and (token.has("rate_unit:bp") or not token.has("decimal"))
    )


def is_discount_rate(tokens: Sequence[Token], phrase: MarkPhrase, subject: Token, column: Sequence[Token]) -> bool:
    """Return whether the level is a bill's discount rate, as it is unless a word calls it a yield."""
    before = [word for word in between(tokens, subject.start - 12, subject.start)[-1:] if not subject.follows_pause]
    words = [*before, *phrase.words, *column, *getattr(subject.meanings.get("bond"), "words", ())]
    is_bill = any(word.has("bond_word:bill") and (len(word.text) > 1 or subject.kind != "point") for word in words)
    return is_bill and not any(word.has("level_unit:pct") for word in words) and years_of(subject) <= 1.02


def require_level(phrase: MarkPhrase, subject: Token, unit: Unit | None) -> None:
    """Refuse a phrase whose number is missing, or is something other than a level of its subject."""
    for word in phrase.words:
        if word.text[0].isdigit() and not word.has(*SCOPING):
            raise InputError(f"{quoted(word.text)} cannot be read as a level.")
        if word.has(*NOT_LEVELS):
            raise InputError(f"With {quoted(word.text)} in it, it is not a level that the curve gives.")
    if not phrase.levels:
        raise InputError("It has no readable level.")
    token = phrase.levels[0]
    if token.start == subject.end and token.text.startswith("-"):
        raise InputError("Its dash could be a minus sign. Put a space after the tenor.")
    if unit == "bp" and (token.gap.endswith("(") or token.has("bracketed")) and not token.has("signed"):
        raise InputError("Its brackets could mean a negative. Write the sign.")
    if unit == "pct" and subject.kind != "bond" and token.has("signed") and _is_margin(phrase):
        raise InputError("It is a margin or a change, and not a rate.")

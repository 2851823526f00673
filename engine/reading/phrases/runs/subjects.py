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
from engine.reading.phrases.runs.grammar import NOT_LEVELS, MarkPhrase
from engine.reading.phrases.runs.tokens import between
from engine.reading.phrases.scope import SCOPING
from engine.reading.text.tokens import Token
from engine.reading.values.levels import looks_like_rate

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


def read_query(phrase: MarkPhrase, subject: Token, column: Sequence[Token], calendar: DayReader) -> Query:
    prefer_fly = subject.kind == "date" and bool(phrase.levels) and not looks_like_rate(phrase.levels[0].text)
    query = calendar.point(subject, prefer_fly=prefer_fly)
    if not (phrase.qualifiers or phrase.headings or phrase.words or column):
        return query
    days, terms = list[date](), list[Token]()
    for token in phrase.qualifiers:
        if token.kind == "start":
            query = with_start(query, calendar.start(token))
        elif token.kind == "term":
            terms.append(token)
        else:
            with suppress(InputError):
                days.append(calendar.day(token))
    if days and (start := _start_among(days, query, calendar.today)):
        query = with_start(query, start)
    own_terms = [word for word in column if word.has(*TERM)]
    for word in own_terms or terms:
        query = with_term(query, word)
    for heading in () if own_terms else phrase.headings:
        if heading.kind == "term":
            with suppress(InputError):
                query = with_term(query, heading)
        elif not query.is_forward:
            query = with_start(query, calendar.start(heading))
    if not query.is_forward and any(word.has("cue:forward") for word in phrase.words):
        raise InputError("A forward needs a start and a length, as in `5y5y`.")
    if len(query.spans) == 1 and any(word.has("shape:fly") for word in phrase.words):
        raise InputError("A fly needs its tenors, as in `2s5s10s`.")
    return query


def _is_margin(phrase: MarkPhrase) -> bool:
    """`S+3`, `SOFR + 25` or `+3bp`."""
    token = phrase.levels[0]
    if phrase.words and token.has("signed"):
        word = phrase.words[-1]
        if word.end == token.start or (word.has("benchmark", "market", "index") and token.has("signed:plus")):
            return True
    return (
        token.has("signed:plus") and len(phrase.levels) == 1 and (token.has("rate_unit:bp") or not token.has("decimal"))
    )


def is_discount_rate(tokens: Sequence[Token], phrase: MarkPhrase, subject: Token, column: Sequence[Token]) -> bool:
    """A bill is quoted so, unless its level is called a yield."""
    before = [word for word in between(tokens, subject.start - 12, subject.start)[-1:] if not subject.follows_pause]
    words = [*before, *phrase.words, *column, *getattr(subject.meanings.get("bond"), "words", ())]
    is_bill = any(word.has("bond_word:bill") and (len(word.text) > 1 or subject.kind != "point") for word in words)
    return is_bill and not any(word.has("level_unit:pct") for word in words) and years_of(subject) <= 1.02


def require_level(tokens: Sequence[Token], phrase: MarkPhrase, subject: Token, unit: Unit | None) -> None:
    has_later_level = (
        any(word.has("cue:now") for word in between(tokens, subject.end, phrase.end)) if phrase.words else False
    )
    for word in phrase.words:
        if word.text[0].isdigit() and not word.has(*SCOPING):
            raise InputError(f"{quoted(word.text)} cannot be read as a level.")
        if word.has(*NOT_LEVELS) and not (has_later_level and len(phrase.levels) > 1):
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

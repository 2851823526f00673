"""A question about a curve: its points, and the plain words around them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import reduce

from engine.errors import Choice, InputError, quoted
from engine.limits import MAX_MARKS
from engine.notes import warning
from engine.questions.scope import Scope, mismatch, unchecked_note
from engine.quotes.queries import Measure, Query, own_measure
from engine.quotes.quoted import QuotedCurve
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.dated import with_dated
from engine.reading.phrases.point_notes import other_readings, reading_notes
from engine.reading.phrases.points import (
    MONTH_RULES,
    POINT_RULES,
    TERM,
    DayReader,
    forward_between,
    point_made_by,
    with_index_tenors,
    with_start,
    with_term,
    years_of,
)
from engine.reading.phrases.scope import SCOPING, scope_of, scope_of_ticker
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, parted, with_next
from engine.reading.values.dates import order_shown, period_end
from engine.reading.values.points import bare_legs, read_point

_SHAPES = "7y, 7y par, 7y df, 5y5y, H7 5y, 3x6, 2s10s or a date"
_UNKNOWN = f"is not a point on a curve (write {_SHAPES}), nor a saved curve's name."
_DESCRIBING = (
    "role:rate", "role:mid", "role:current", "role:tenor", "role:maturity", "role:date", "role:label", "role:price",
    "label:maturity", "type:forward", "cue:forward", "back:0d", "scale", "joint:vs", "heads_meetings",
)  # fmt: skip
_LEGS_OF = {"shape:spread": 2, "shape:fly": 3}


@dataclass
class PointsReading:
    queries: list[Query]
    notes: list[str]
    choices: list[Choice]
    leftovers: Leftovers
    past_day: tuple[date, str] | None = None  # a date among the points that may be the curve's, and the rest


@dataclass
class _PointWords:
    token: Token | None = None
    start: Token | None = None
    terms: list[Token] = field(default_factory=list)
    words: list[Token] = field(default_factory=list)
    leading_terms: tuple[Token, ...] = ()


def _spelt(text: str | None) -> Meanings | None:
    return point_made_by(lambda _: read_point(text)) if text else None


def _in_year(length: Token | None, *rest: Token | None) -> Meanings | None:
    """The forward for year 15 starts in 14 years. A longer one could start at that year's start or at its end."""
    *_, word, year = rest
    if not year or not (word or year.text[0].isalpha()) or (count := years_of(year) or float(year.text)) < 1:
        return None
    if not length or years_of(length) == 1:
        return _spelt(f"{count - 1:g}y1y")

    def ask(_: DayReader) -> Query:
        readings = [f"{start:g}y fwd {length.text}" for start in (count - 1, count)]
        raise InputError(f"Does it start with year {count:g}, or after it?", choices=[Choice(r, r) for r in readings])

    return point_made_by(ask)


_FORWARD_RULES = (
    Rule("joint:from|joint:between cue:year? tenor|whole joint:to|joint:and cue:year? tenor|whole", forward_between),
    Rule("tenor? cue:forward role:rate? joint:in|joint:for cue:year? whole|tenor", _in_year),
)
_BARE_RULES = (
    Rule("whole joint:vs whole", lambda first, _, last: _spelt(bare_legs(f"{first.text}/{last.text}"))),
    Rule("whole ~dash ~whole", lambda first, _, last: _spelt(bare_legs(f"{first.text}/{last.text}"))),
    Rule("level|ticks|garbled", lambda token: _spelt(bare_legs(token.text))),
    Rule(
        "cue:year? whole|decimal",
        lambda _, token: None if token.has("rate_unit", "size", "signed") else _spelt(token.text),
    ),
    Rule("cue:thirty|tenor_name", lambda token: _spelt("30y") if token.text.lower() == "bonds" else None),
)


def _without_lists(ledger: Ledger, token: Token) -> list[Token]:
    """`1,3 years` is two tenors and `12,5 years` one. `2,5 years` rises, so it could be either."""
    first, comma, rest = token.text.partition(",")
    if not comma or not token.has("tenor", "figure") or token.has("size"):
        return [token]
    count, _, unit = rest.partition(" ")
    is_alone = token.kind == "figure" and token.text == ledger.text and count.isdigit()
    if is_alone or (unit and count in ("5", "25", "75") and 0 < int(first) < int(count)):
        readings = (
            f"{first}.{count}{unit and ' '}{unit or 'y'}",
            f"{first}{unit and ' '}{unit or 'y'}, {count}{unit and ' '}{unit or 'y'}",
        )
        choices = [Choice(reading, ledger.replacing(token, reading)) for reading in readings]
        raise InputError(f"{quoted(token.text)} could be one tenor or two.", choices=choices)
    is_fraction = token.kind == "tenor" and (not unit or count in ("5", "25", "75"))
    return [token] if is_fraction else parted(token, ",")


def _ask_about_ranges(ledger: Ledger, tokens: Sequence[Token]) -> None:
    for first, joint, last in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if joint.has("joint:to", "dash", "arrow") and 0 < years_of(first) < years_of(last) and not joint.follows_pause:
            ends = f"{years_of(first) * 12:g}m", f"{(years_of(last) - years_of(first)) * 12:g}m"
            readings = {"The forward between them": " fwd ".join(ends), "The spread": f"{first.text}/{last.text}"}
            readings["Both rates"] = f"{first.text}, {last.text}"
            choices = [Choice(name, ledger.rewritten({(first.start, last.end): new})) for name, new in readings.items()]
            said = quoted(ledger.text[first.start : last.end])
            raise InputError(f"{said} could be a forward, a spread or two rates.", choices=choices)


def _tokens(ledger: Ledger, curve: QuotedCurve | None) -> list[Token]:
    tokens = [part for token in ledger.free() for part in _without_lists(ledger, token)]
    tokens = with_dated(ledger.text, tokens, has_nights=bool(curve and "TN" in map(str, curve.spec.tenors)))
    forwards = _FORWARD_RULES if any(token.has("cue:forward") for token in tokens) else ()
    tokens = compose(ledger.text, tokens, forwards, *POINT_RULES, MONTH_RULES, _BARE_RULES)
    _ask_about_ranges(ledger, tokens)
    return with_index_tenors(tokens)


def _gather(ledger: Ledger, tokens: list[Token]) -> list[_PointWords]:
    """Each point with what is said of it. That follows it, unless a pause or the next point shows otherwise."""
    points, ahead, is_open = list[_PointWords](), _PointWords(), False
    for token, following in with_next(tokens):
        is_open = is_open and not token.follows_pause
        # In `1y rate, 2 years from now` it starts the point before, unless that was said in the same way.
        is_open |= (
            token.has("late")
            and sum(each.has("start") for each in tokens) == len(points) == 1
            and not token.text.lower().startswith("in")
        )
        if token.has("late") and not is_open and token.meanings["time_of_start"].has("tenor", "date"):
            ledger.take(token)
            token = token if token.text.lower().startswith(("from", "start")) else token.meanings["time_of_start"]
        is_before_point = following and following.has("tenor", "point") and not following.follows_pause
        opens_next = (
            token.kind == "start" and is_before_point and not token.text.lower().startswith(("out", "start", "in "))
        )
        owner = points[-1] if is_open and not opens_next else ahead
        if token.kind in ("point", "tenor", "date"):
            ahead.token, ahead.leading_terms = token, tuple(ahead.terms)
            points.append(ahead)
            ahead, is_open = _PointWords(), True
        elif token.kind != "start":
            (owner.terms if token.has(*TERM) else owner.words).append(token)
        elif owner.start:
            raise InputError(f"{quoted(owner.start.text)} and {quoted(token.text)} are two starts for one point.")
        else:
            owner.start = token
    if not points or (ahead.start and points[-1].start):
        raise _without_tenor(ledger, ahead.start)
    points[-1].start = points[-1].start or ahead.start
    points[-1].terms += ahead.terms
    points[-1].words += ahead.words
    return points


def _without_tenor(ledger: Ledger, start: Token | None) -> InputError:
    if start and start.meanings["time_of_start"].kind == "tenor":
        return InputError(f"{quoted(start.text)} needs a start and a length, as in `5y5y` or `1y fwd 5y`.")
    last = start and period_end(start.meanings["time_of_start"].text)
    choices = [Choice(f"Its last day, {last}", ledger.replacing(start, str(last)))] if start and last else []
    return InputError(
        f"{quoted(start.text if start else ledger.text)} needs a tenor: write {_SHAPES}.", choices=choices
    )


def _read(ledger: Ledger, point: _PointWords, token: Token, days: DayReader) -> Query:
    try:
        query = days.point(token)
        query = with_start(query, days.start(point.start)) if point.start else query
    except InputError as error:
        doubted = next((t for t in ledger.tokens if t.kind == "date" and t.text in str(error)), token)
        choices = [*ledger.placed(error, doubted).choices, *other_readings(ledger, token)] if error.choices else []
        raise error.reworded(choices=choices) from None
    ledger.take(token, point.start, *point.terms)
    return reduce(with_term, point.terms, query)


def _with_carried(query: Query, terms: tuple[Token, ...]) -> Query:
    """In `df 2y, 5y, 10y` the word heads the list. A spread or a forward in that list is still a rate."""
    with suppress(InputError):
        carried = reduce(with_term, terms, query)
        return query if carried.measure is Measure.DF and query.is_forward else carried
    return query


def _with_words(ledger: Ledger, words: list[Token], query: Query, curve: QuotedCurve | None) -> Query:
    """Takes those that describe the point. A swap rate is a par rate, and a discount rate a spot rate."""
    for word in words:
        if word.has("type:forward", "cue:forward") and not query.is_forward:
            raise InputError(f"A forward needs a start and a length, as in `5y5y` or `1y fwd {query.label}`.")
        if word.has("feature:analytics", "label:risk"):
            raise InputError(f"{quoted(word.text)} is not something that this gives for a point.")
        if word.has("role:past", "role:change", "back") and not word.has("harmless", "back:0d", "shape", "label:rate"):
            raise InputError(f"{quoted(word.text)} asks about another day. Write `10y chg`, or `10y vs -1w`.")
        measure = Measure.PAR if word.has("type:swap") else Measure.SPOT if word.has("level_unit:discount") else None
        if measure and curve and own_measure(curve) is not measure and not query.measure:
            query = with_term(query, word._replace(meanings={"measure": measure}))
        is_its_shape = any(word.has(shape) and count == len(query.spans) for shape, count in _LEGS_OF.items())
        ledger.set_aside(word if word.kind == "figure" and word.has("size") else None)
        if word.kind == "word" and (is_its_shape or word.has(*SCOPING, *_DESCRIBING)):
            ledger.take(word)
    return query


def _last_terms_doubt(ledger: Ledger, points: list[_PointWords]) -> tuple[list[str], list[Choice]]:
    """`2y 5y 10y df` may ask for one factor or for three."""
    *others, last = points
    texts = {point.token.text for point in points if point.token}
    if not others or not last.terms or last.leading_terms or len(texts) < len(points) or any(p.terms for p in others):
        return [], []
    said = ledger.said(last.terms)
    choice = Choice(f"{said} for every point", f"{said} {ledger.text}")
    return [warning(f"{quoted(said)} was applied to the last point only.")], [choice]


def _past_day(ledger: Ledger, read: list[tuple[Token, Query]], today: date) -> tuple[date, str] | None:
    days = [(token, query.spans[0].length) for token, query in read if token.kind == "date" and not query.is_forward]
    if len(days) == 1 < len(read) and isinstance(day := days[0][1], date) and day <= today:
        return day, ledger.without([days[0][0]])
    return None


def read_points(text: str, today: date, curve: QuotedCurve | None = None) -> PointsReading:
    ledger = Ledger(text)
    shown = order_shown((token.text for token in ledger.tokens if token.kind == "date"), today)
    days = DayReader(today, (curve and curve.date_order) or shown, market=curve.spec.market if curve else None)
    if len(points := _gather(ledger, _tokens(ledger, curve))) > MAX_MARKS:
        raise InputError(f"{len(points)} points is past the limit of {MAX_MARKS} at once.")
    read, scopes, carried = list[tuple[Token, Query]](), list[Scope](), tuple[Token, ...]()
    for point, token in ((point, point.token) for point in points if point.token):
        query = _read(ledger, point, token, days)
        carried = point.leading_terms if point.terms else carried
        query = _with_words(ledger, point.words, query if point.terms else _with_carried(query, carried), curve)
        scopes.append(scope_of(point.words) | scope_of_ticker(token))
        if fault := mismatch(scopes[-1], query, curve):
            raise InputError(fault)
        read.append((token, query))
    notes, choices = _last_terms_doubt(ledger, points)
    return PointsReading(
        [query for _, query in read],
        [*reading_notes(read), *days.notes, *unchecked_note(scopes, curve), *notes],
        [*(choice for pair in read for choice in other_readings(ledger, *pair)), *choices],
        judge(ledger, _UNKNOWN),
        _past_day(ledger, read, today),
    )

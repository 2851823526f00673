"""A question about a curve: its points, and the plain words around them."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from functools import reduce

from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted
from engine.limits import MAX_MARKS
from engine.markets.conventions import DateOrder
from engine.quotes.queries import Measure, Query, own_measure
from engine.quotes.quoted import QuotedCurve
from engine.reading.cells import term_of
from engine.reading.notation.dates import DATE
from engine.reading.notation.tenors import TENOR_UNIT
from engine.reading.notation.text import pasted, scanner
from engine.reading.points.scope import FLOATING_LEG, Scope, mismatch, scope_of, scope_of_ticker, unchecked_note
from engine.reading.points.shapes import COUNT, POINT, other_readings, read_point, reading_notes
from engine.reading.points.starts import BETWEEN_DATES, LATE_START, START, read_start, with_forwards_named, with_start
from engine.reading.points.terms import TERM, with_term
from engine.reading.vocabulary.desk import GREETINGS, NOT_GIVEN, PLAIN_WORDS
from engine.reading.vocabulary.units import COUNT_WORDS
from engine.reading.wording import wording

_BARE_LEGS = r"[0-9]{1,2}(?:(?:[/-]|v| vs? )[0-9]{1,2}){1,2}(?![0-9a-z./-])"
_IN_WORDS = rf"(?:{'|'.join(COUNT_WORDS)})[ -](?:{TENOR_UNIT})\b"
_WITH_COMMA = rf"(?<![0-9,])[0-9]{{1,3}},[0-9]{{1,2}}(?:{TENOR_UNIT})\b"
_SPACED_FRACTION = re.compile(rf"(?<![0-9,.])([0-9]{{1,3}}),([27]?5) ({TENOR_UNIT})\b", re.IGNORECASE)
_PATTERNS = {
    "dates": BETWEEN_DATES,
    "term": TERM,
    "start": START,
    "late": LATE_START,
    "leg": r"[136]m(?= euribor)",
    "point": rf"{DATE}|{_WITH_COMMA}|{POINT}|{_BARE_LEGS}|{_IN_WORDS}|{COUNT}(?=[\s,;?]|$)",
    "pause": r"[,;\n]",
    "word": rf"{FLOATING_LEG}|[^\s,;|?!()]+",
}
_SCAN = scanner(_PATTERNS)
_LONG_LESS_SHORT = re.compile(
    r"(?<![\w./-])([0-9]{1,2}) ?(?:y|yr|years?)(?:-| - | minus | less )([0-9]{1,2}) ?(?:y|yr|years?)(?![\w/-])", re.I
)
_HARMLESS_ROLES = frozenset({"link", "rate", "mid", "current", "tenor", "maturity", "date", "label"})


@dataclass
class Question:
    queries: list[Query] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    notes: tuple[str, ...] = ()
    choices: list[Choice] = field(default_factory=list)


@dataclass
class _Point:
    text: str
    start: str | None = None
    terms: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    leading_terms: tuple[str, ...] = ()


def _as_spread(match: re.Match[str]) -> str:
    """`10y-2y` is `2s10s`."""
    return f"{match[2]}s{match[1]}s" if int(match[1]) > int(match[2]) else match[0]


def _as_one_tenor(match: re.Match[str]) -> str:
    """`12,5 years` is one tenor. `2,5 years` rises, so it could be two."""
    one, two = f"{match[1]}.{match[2]} {match[3]}", f"{match[1]} {match[3]}, {match[2]} {match[3]}"
    if int(match[1]) >= int(match[2]) or match[1] == "0":
        return one
    choices = [Choice(reading, match.string.replace(match[0], reading)) for reading in (one, two)]
    raise InputError(f"{quoted(match[0])} could be one tenor or two.", choices=choices)


def _gather(text: str) -> list[_Point]:
    """Each point with what is said of it. That follows it, unless a pause or the next point shows otherwise."""
    found = [((match.lastgroup or "word").replace("leg", "word"), match[0]) for match in _SCAN().finditer(text)]
    points, ahead, is_open = list[_Point](), _Point(""), False
    for at, (kind, said) in enumerate(found):
        if kind == "late" and not is_open:
            kind, said = ("point", said[3:]) if said.lower().startswith("in") else ("start", said)
        if kind == "word" and term_of(said.rstrip(".")) and said.lower() != "on":
            kind, said = "point", said.rstrip(".")
        is_before_point = at + 1 < len(found) and found[at + 1][0] == "point"
        opens_next = kind == "start" and is_before_point and not said.lower().startswith(("out", "start"))
        owner = points[-1] if is_open and not opens_next else ahead
        if kind in ("point", "dates"):
            ahead.text, ahead.leading_terms = said, tuple(ahead.terms)
            points.append(ahead)
            ahead, is_open = _Point(""), True
        elif kind == "pause":
            is_open = False
        elif kind == "term":
            owner.terms.append(said)
        elif kind == "word":
            owner.words.append(said)
        elif owner.start:
            raise InputError(f"{quoted(owner.start)} and {quoted(said)} are two starts for one point.")
        else:
            owner.start = said
    if not points and ahead.start and ahead.start.lower().endswith(("fwd", "forward")):
        raise InputError(f"{quoted(ahead.start)} needs a start and a length, as in `5y5y` or `1y fwd 5y`.")
    if not points:
        needs = quoted(ahead.start or text)
        raise InputError(f"{needs} needs a tenor: write 7y, 7y par, 7y df, 5y5y, H7 5y, 3x6, 2s10s or a date.")
    if ahead.start and points[-1].start:
        raise InputError(f"{quoted(ahead.start)} needs a tenor.")
    points[-1].start = points[-1].start or ahead.start
    points[-1].terms += ahead.terms
    points[-1].words += ahead.words
    return points


def _require_plain(point: _Point, query: Query, text: str) -> None:
    said = " ".join(word for word in point.words if word.lower().strip(".:") not in PLAIN_WORDS | GREETINGS)
    if wording(said).all("type") & {"forward"} and not query.is_forward:
        raise InputError(f"A forward needs a start and a length, as in `5y5y` or `1y fwd {query.label}`.")
    for phrase in wording(re.sub(FLOATING_LEG, "", said, flags=re.IGNORECASE)).phrases:
        if scope_of(phrase.text) or phrase.means("role", *_HARMLESS_ROLES) or phrase.means("type", "forward"):
            continue
        word = next((word for word in point.words if phrase.text in word), phrase.text)
        if word.lower() in NOT_GIVEN:
            raise InputError(f"{quoted(word)} is not something that this gives: only rates, spreads and factors.")
        if phrase.means("role", "past", "change"):
            raise InputError(f"{quoted(phrase.text)} asks about another day. Give that day's curve: `curve:eur@-1w`.")
        is_word = word.replace("-", "").isalpha()
        raise InputError(
            f"{quoted(word)} is not a point on a curve (write 7y, 7y par, 7y df, 5y5y, H7 5y, 3x6, 2s10s or a date), "
            "nor a saved curve's name.",
            choices=[Choice(f"Leave out {word}", " ".join(text.replace(word, " ").split()))] if is_word else (),
        )


def _read(point: _Point, today: date, order: DateOrder | None, text: str) -> Query:
    try:
        query = read_point(point.text, today, order)
        start: Tenor | date | None = read_start(point.start, today, order) if point.start else None
    except InputError as error:
        doubted = point.start if point.start and point.text not in str(error) else point.text
        old = next((day[0] for day in re.finditer(DATE, doubted, re.IGNORECASE) if day[0] in str(error)), doubted)
        choices = [Choice(choice.label, text.replace(old, choice.text or old)) for choice in error.choices]
        raise InputError(str(error), choices=choices + other_readings(point.text, text) if choices else ()) from None
    query = with_start(query, start) if start else query
    for word in point.terms:
        query = with_term(query, word)
    return query


def _with_carried(query: Query, terms: tuple[str, ...]) -> Query:
    """In `df 2y, 5y, 10y` the word heads the list. A spread or a forward in that list is still a rate."""
    with suppress(InputError):
        carried = reduce(with_term, terms, query)
        return query if carried.measure is Measure.DF and query.is_forward else carried
    return query


def _doubt_last_terms(question: Question, points: list[_Point], text: str) -> None:
    """`2y 5y 10y df` may ask for one factor or for three."""
    *others, last = points
    if not others or not last.terms or last.leading_terms or any(p.terms or p.text == last.text for p in others):
        return
    said = " ".join(last.terms)
    question.notes += (f"Warning: {quoted(said)} was applied to the last point only.",)
    question.choices.append(Choice(f"{said} for every point", f"{said} {text}"))


def _as_swap_rate(query: Query, words: list[str], curve: QuotedCurve | None) -> Query:
    """A swap rate is a par rate, whatever the curve was typed as."""
    is_other_kind = curve and own_measure(curve) is not Measure.PAR and not query.measure
    return with_term(query, "par") if is_other_kind and "swap" in wording(" ".join(words)).all("type") else query


def is_own_word(word: str) -> bool:
    """Whether a word is part of a point, and so no curve's name even if one is called that."""
    match = _SCAN().fullmatch(word)
    return bool(match and match.lastgroup != "word") or word.lower() in ("fwd", "forward", "vs", "to", "in")


def read_question(text: str, today: date, curve: QuotedCurve | None = None) -> Question:
    if pair := re.fullmatch(r"([0-9]+),([0-9]+)", text.strip()):
        one, two = f"{pair[1]}.{pair[2]}y", f"{pair[1]}y {pair[2]}y"
        choices = [Choice(reading, reading) for reading in (one, two)]
        raise InputError(f"{quoted(text)} could be one tenor or two. Write `{one}` or `{two}`.", choices=choices)
    text = _LONG_LESS_SHORT.sub(_as_spread, with_forwards_named(_SPACED_FRACTION.sub(_as_one_tenor, pasted(text))))
    if len(points := _gather(text)) > MAX_MARKS:
        raise InputError(f"{len(points)} points is past the limit of {MAX_MARKS} at once.")
    question, scopes, carried = Question(), list[Scope](), tuple[str, ...]()
    for point in points:
        query = _read(point, today, curve.date_order if curve else None, text)
        if point.terms:
            carried = point.leading_terms
        else:
            query = _with_carried(query, carried)
        _require_plain(point, query, text)
        query = _as_swap_rate(query, point.words, curve)
        scopes.append(scope_of(" ".join(point.words)) | scope_of_ticker(point.text))
        if fault := mismatch(scopes[-1], query, curve):
            raise InputError(fault)
        question.queries.append(query)
        question.passed_over += point.words
        question.choices += other_readings(point.text, text, query)
    question.notes = (*reading_notes([p.text for p in points], question.queries), *unchecked_note(scopes, curve))
    _doubt_last_terms(question, points, text)
    return question

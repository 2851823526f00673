"""A pasted run as marks. What looks like a mark and cannot be read is kept, with the reason."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from engine.errors import InputError, quoted
from engine.limits import MAX_MARKS
from engine.markets.bonds import Bond
from engine.markets.conventions import DateOrder
from engine.marks.grammar import Parser, Phrase
from engine.marks.levels import Level, Unit, read_level
from engine.marks.tokens import Token
from engine.notation.bonds import read_bond
from engine.notation.queries import MEASURE_WORDS, read_point, reading_notes, with_measure
from engine.notation.text import pasted
from engine.quotes.queries import Query

# Between a tenor and a number, these make the number something other than a level of the curve.
_OTHER_SUBJECTS = re.compile(
    r"up|down|wider|tighter|higher|lower|cheaper|richer|steeper|flatter|chg|change|moved?|vols?|swaptions?|straddles?|"
    r"caps?|floors?|basis|xccy|asw|cds|oas|inflation|breakevens?|real|dv01|pv01|duration",
    re.IGNORECASE,
)
_BOND_UNITS: dict[str, Unit] = {"yield": "pct", "yld": "pct", "ytm": "pct", "price": "price", "px": "price"}
_QUERY_UNITS: dict[str, Unit] = {"pct": "pct", "bp": "bp", "df": "df"}


@dataclass(frozen=True)
class Mark:
    text: str
    subject: Query | Bond
    level: Level


@dataclass(frozen=True)
class Skipped:
    text: str
    reason: str


@dataclass(frozen=True)
class Run:
    entries: tuple[Mark | Skipped, ...]
    passed_over: tuple[str, ...]  # words, times and sizes
    loose_numbers: tuple[str, ...]  # changes on the day, bare sizes and the like
    notes: tuple[str, ...]
    has_marks: bool  # false for mere chat, even if it mentions a tenor or a number


def _measure_word(text: str) -> str:
    return text.lower() if text.lower() in MEASURE_WORDS else text.lower()[:-1]


def _read_query(phrase: Phrase, subject: Token, today: date, order: DateOrder | None) -> Query:
    text = subject.text
    if " " in text:
        text = re.sub(r" (?:fwd|forward) ", "x", re.sub(r" vs? ", "/", text, flags=re.I), flags=re.I)
    query = read_point(text, today, order)
    for word in phrase.measures:
        query = with_measure(query, _measure_word(word))
    if phrase.heading and not query.measure:
        with suppress(InputError):
            query = with_measure(query, _measure_word(phrase.heading))
    said = {word.text.lower() for word in phrase.words}
    if said & {"fwd", "forward"} and not query.is_forward:
        raise InputError("A forward needs a start and a length, as in `5y5y`.")
    if said & {"spread", "sprd", "fly"} and len(query.spans) == 1:
        raise InputError("A spread needs its tenors, as in `2s10s`.")
    return query


class _Reader:
    def __init__(self, text: str, today: date, order: DateOrder | None) -> None:
        self._text, self._today, self._order = text, today, order
        self.loose: list[str] = []

    def _first_level(self, phrase: Phrase, subject: Token, unit: Unit | None) -> Level:
        if odd := next((w for w in phrase.words if _OTHER_SUBJECTS.fullmatch(w.text) or w.text[0].isdigit()), None):
            raise InputError(f"With {quoted(odd.text)} in it, it is not a level that the curve gives.")
        if not phrase.levels:
            raise InputError("It has no readable level.")
        token = phrase.levels[0]
        if token.start == subject.end and token.text.startswith("-"):
            raise InputError("Its dash could be a minus sign. Put a space after the tenor.")
        if unit == "bp" and self._text[token.start - 1] == "(" and token.text[0].isdigit():
            raise InputError("Its brackets could mean a negative. Write the sign.")
        return read_level(token.text, unit)

    def entries(self, phrase: Phrase) -> list[Mark | Skipped]:
        if phrase.fault or not phrase.subject:
            return [Skipped(phrase.text, phrase.fault or "")]
        subject: Query | Bond
        try:
            if phrase.subject.kind == "bond":
                subject = read_bond(phrase.subject.text, self._today)
                unit = next((_BOND_UNITS[w.text.lower()] for w in phrase.words if w.text.lower() in _BOND_UNITS), None)
            else:
                subject = _read_query(phrase, phrase.subject, self._today, self._order)
                unit = _QUERY_UNITS[subject.unit]
            level = self._first_level(phrase, phrase.subject, unit)
        except InputError as error:
            return [Skipped(phrase.text, str(error))]
        strays: list[Skipped] = []
        for token in phrase.levels[1:]:
            if self._text[token.start - 1] == "/" or (token.text[0] == "-" and self._text[token.start - 1].isdigit()):
                return [Skipped(phrase.text, "It has more than two sides.")]
            other = None
            with suppress(InputError):
                other = read_level(token.text, unit)
            is_change = token.text[0] == "+" or (token.text[0] == "-" and level.low > 0) or token.text.isdigit()
            is_side = not is_change or (token.text.isdigit() and phrase.levels[0].text.isdigit())
            other_unit = (other and other.unit != level.unit) or ("bp" in token.text.lower() and level.unit != "bp")
            is_aside = other_unit or self._text[token.start - 1] == "("
            if other and is_side and not is_aside and (joined := level.joined(other)):
                level = joined
            elif is_change or is_aside:
                self.loose.append(token.text)
            else:
                strays.append(Skipped(token.text, f"It follows {quoted(phrase.subject.text)}, but has no tenor."))
        return [Mark(phrase.text, subject, level), *strays]


def read_run(text: str, today: date, order: DateOrder | None = None) -> Run:
    parser = Parser(pasted(text))
    reader = _Reader(parser.text, today, order)
    entries = [entry for phrase in parser.phrases for entry in reader.entries(phrase)]
    if len(entries) > MAX_MARKS:
        raise InputError(f"{len(entries):,} marks is past the limit of {MAX_MARKS} at once.")
    notes = reading_notes([e.subject for e in entries if isinstance(e, Mark) and isinstance(e.subject, Query)])
    for heading in dict.fromkeys(phrase.heading for phrase in parser.phrases if phrase.heading):
        notes += (f"{quoted(heading)} was read as a heading for the marks after it.",)
    words = sorted([*parser.noise, *(word for p in parser.phrases for word in p.words)], key=lambda token: token.start)
    return Run(
        tuple(entries),
        tuple(token.text for token in words if token.kind != "level"),
        (*reader.loose, *(token.text for token in words if token.kind == "level")),
        notes,
        any(
            phrase.subject
            and (phrase.levels or phrase.fault or (phrase.words[:1] and phrase.words[0].text[0].isdigit()))
            for phrase in parser.phrases
        ),
    )

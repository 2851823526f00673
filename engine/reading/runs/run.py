"""A pasted run as marks. What looks like a mark and cannot be read is kept, with the reason."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from engine.errors import InputError, quoted, quoted_list
from engine.limits import MAX_MARKS
from engine.markets.bonds import Bond
from engine.markets.conventions import DateOrder
from engine.quotes.queries import Query
from engine.reading.notation.bonds import read_bond
from engine.reading.notation.levels import Level, Unit
from engine.reading.notation.numbers import small_rates_note
from engine.reading.notation.queries import MEASURE_WORDS, read_point, reading_notes, with_measure
from engine.reading.notation.text import pasted
from engine.reading.runs.grammar import Parser, Phrase
from engine.reading.runs.sides import SideSorter
from engine.reading.runs.tokens import Token

# Between a tenor and a number, these make the number something other than a level of the curve.
_OTHER_SUBJECTS = re.compile(
    r"was|up|down|wider|tighter|higher|lower|cheaper|richer|steeper|flatter|chg|change|moved?|vols?|swaptions?|straddles?|"
    r"caps?|floors?|basis|xccy|asw|cds|oas|inflation|breakevens?|real|dv01|pv01|duration",
    re.IGNORECASE,
)
_STRUCK_OUT = re.compile(r"~~([^~]{1,200})~~")
_BOND_UNITS: dict[str, Unit] = {"yield": "pct", "yld": "pct", "ytm": "pct", "price": "price", "px": "price"}
_QUERY_UNITS: dict[str, Unit] = {"pct": "pct", "bp": "bp", "df": "df"}


class Mark(NamedTuple):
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
        self._sorter, self.loose = SideSorter(text), list[str]()

    def _require_level(self, phrase: Phrase, subject: Token, unit: Unit | None) -> None:
        for word in phrase.words:
            if word.text[0].isdigit():
                raise InputError(f"{quoted(word.text)} cannot be read as a level.")
            if _OTHER_SUBJECTS.fullmatch(word.text):
                raise InputError(f"With {quoted(word.text)} in it, it is not a level that the curve gives.")
        if not phrase.levels:
            raise InputError("It has no readable level.")
        token = phrase.levels[0]
        if token.start == subject.end and token.text.startswith("-"):
            raise InputError("Its dash could be a minus sign. Put a space after the tenor.")
        if unit == "bp" and self._text[token.start - 1] == "(" and token.text[0].isdigit():
            raise InputError("Its brackets could mean a negative. Write the sign.")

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
            self._require_level(phrase, phrase.subject, unit)
            found = self._sorter.sort(phrase.levels, unit)
        except InputError as error:
            return [Skipped(phrase.text, str(error))]
        self.loose += [token.text for token in found.asides]
        text = phrase.text
        if phrase.in_one_piece and found.last is not phrase.levels[-1]:
            text = " ".join(self._text[phrase.subject.start : found.last.end].split())
        reason = f"It follows {quoted(text)}, but has no tenor." if found.strays else ""
        return [Mark(text, subject, found.level), *(Skipped(token.text, reason) for token in found.strays)]


def _attempts_a_mark(phrase: Phrase) -> bool:
    return bool(phrase.subject and (phrase.levels or phrase.fault or any(w.text[0].isdigit() for w in phrase.words)))


def read_run(text: str, today: date, order: DateOrder | None = None) -> Run:
    text = pasted(text)
    struck, parser = _STRUCK_OUT.findall(text), Parser(_STRUCK_OUT.sub(" ", text))
    if len(parser.phrases) > MAX_MARKS:
        raise InputError(f"{len(parser.phrases):,} marks is past the limit of {MAX_MARKS} at once.")
    reader = _Reader(parser.text, today, order)
    entries = [entry for phrase in parser.phrases for entry in reader.entries(phrase)]
    notes = reading_notes([e.subject for e in entries if isinstance(e, Mark) and isinstance(e.subject, Query)])
    notes += (f"Struck-out text was not read: {quoted_list(struck)}.",) if struck else ()
    rates = [entry.level.mid for entry in entries if isinstance(entry, Mark) and entry.level.unit == "pct"]
    notes += small_rates_note(rates) if rates else ()
    for heading in dict.fromkeys(phrase.heading for phrase in parser.phrases if phrase.heading):
        notes += (f"{quoted(heading)} was read as a heading for the marks after it.",)
    words = sorted([*parser.noise, *(word for p in parser.phrases for word in p.words)], key=lambda token: token.start)
    return Run(
        tuple(entries),
        tuple(token.text for token in words if token.kind != "level"),
        (*reader.loose, *(token.text for token in words if token.kind == "level")),
        notes,
        any(map(_attempts_a_mark, parser.phrases)),
    )

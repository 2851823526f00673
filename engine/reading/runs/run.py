"""A pasted run as marks. What looks like a mark and cannot be read is kept, with the reason."""

import re
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, cast

from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_MARKS
from engine.markets.bonds import Bond
from engine.quotes.queries import Query, QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.reading.notation.levels import Level, Unit, lacks_big_figure, with_big_figure
from engine.reading.notation.numbers import small_rates_note
from engine.reading.notation.text import pasted
from engine.reading.points.scope import Scope, is_shape_word, mismatch, scope_of, scope_of_ticker, unchecked_note
from engine.reading.points.shapes import other_readings, reading_notes
from engine.reading.runs.bonds import RunBonds
from engine.reading.runs.grammar import Parser, Phrase
from engine.reading.runs.owners import Share, shares
from engine.reading.runs.sides import SideSorter
from engine.reading.runs.subjects import read_query, require_level
from engine.reading.runs.surroundings import Surroundings, ends_product, surroundings
from engine.reading.runs.tokens import Token

_STRUCK_OUT = re.compile(r"~~([^~]{1,200})~~")


class Mark(NamedTuple):
    text: str
    subject: Query | Bond
    level: Level
    label: str | None = None  # the dealer, or the column's heading


@dataclass(frozen=True)
class Skipped:
    text: str
    reason: str
    label: str | None = None


@dataclass(frozen=True)
class Run:
    entries: tuple[Mark | Skipped, ...]
    passed_over: tuple[str, ...]  # words, times and sizes
    loose_numbers: tuple[str, ...]  # changes on the day, bare sizes and the like
    notes: tuple[str, ...]
    has_marks: bool  # false for mere chat, even if it mentions a tenor or a number
    choices: tuple[Choice, ...] = ()


class _Reader:
    """Reads phrases in order, since a name or a heading holds for those after it."""

    def __init__(self, text: str, today: date, curve: QuotedCurve | None, bonds: RunBonds) -> None:
        self._text, self._today, self._curve = text, today, curve
        self._sorter, self._header, self._bonds = SideSorter(text), "", bonds
        self._name: str | None = None
        self._scope: Scope = {}
        self.entries: list[Mark | Skipped] = []
        self.scopes: dict[int, Scope] = {}  # of the entries that are marks
        self.points: dict[str, Query] = {}
        self.loose, self.completed = list[str](), list[str]()

    def _follow(self, around: Surroundings) -> None:
        said = around.heading_scope
        if ends_product(around.lead, said):
            self._scope.pop("product", None)
        if any(key in said and said[key] != self._scope.get(key) for key in ("currency", "kind")):
            self._scope = {key: value for key, value in self._scope.items() if key != "index"}
        self._scope = self._scope | said
        if around.name or around.trail:
            self._name = around.name or self._name
        if len(around.lead.split()) > 1 or not self._header:
            self._header = around.lead or self._header

    def _completed(self, levels: list[Token], subject: Query | Bond) -> list[Token]:
        if not (lacks_big_figure(levels[0].text) and self._curve and isinstance(subject, Query)):
            return levels
        if subject.unit != "pct":
            return levels
        fair = float(QueryBatch(self._curve, [subject]).values()[0])
        whole = [with_big_figure(token.text, fair) if abs(fair) < 1 else None for token in levels]
        self.completed += [f"{token.text} as {text}" for token, text in zip(levels, whole, strict=True) if text]
        return [token._replace(text=text or token.text) for token, text in zip(levels, whole, strict=True)]

    def _subject(self, phrase: Phrase, token: Token, column: str) -> tuple[Query | Bond, Unit | None]:
        """With the unit of its level, where that is known."""
        if token.kind == "bond":
            return self._bonds.read(phrase, token, column)
        query = read_query(phrase, token, column, self._today, self._curve.date_order if self._curve else None)
        return query, cast(Unit, query.unit)

    def _marks(self, phrase: Phrase, token: Token, share: Share, around: Surroundings) -> list[Mark | Skipped]:
        subject, unit = self._subject(phrase, token, share.heading)
        if "product" in self._scope and is_shape_word(self._scope["product"], subject):
            del self._scope["product"]
        scope = self._scope | around.own_scope
        if phrase.words or share.heading:
            scope |= scope_of(f"{self._text[token.end : phrase.words[-1].end] if phrase.words else ''} {share.heading}")
        if token.kind == "point" and not token.text[0].isdigit():
            scope |= scope_of_ticker(token.text)
        if (scope or isinstance(subject, Bond)) and (reason := mismatch(scope, subject, self._curve)):
            raise InputError(reason)
        require_level(self._text, phrase, token, unit)
        found = self._sorter.sort(self._completed(share.levels, subject), unit, is_placed=bool(share.heading))
        self.loose += [aside.text for aside in found.asides]
        self.scopes[len(self.entries)] = scope
        if isinstance(subject, Query):
            self.points[token.text] = subject
        text = self._text_of(phrase, token, share, found.last)
        reason = f"It follows {quoted(text)}, but has no tenor." if found.strays else ""
        is_benchmark = unit == "bp" and phrase.words and share.label == phrase.words[-1].text
        label = self._name if is_benchmark and isinstance(subject, Bond) else share.label
        return [Mark(text, subject, found.level, label), *(Skipped(s.text, reason) for s in found.strays)]

    def _text_of(self, phrase: Phrase, subject: Token, share: Share, last: Token) -> str:
        if share.levels[0] is not phrase.levels[0]:
            return " ".join((subject.text, *(level.text for level in share.levels)))
        if phrase.in_one_piece and last.end != phrase.levels[-1].end:
            return " ".join(self._text[phrase.begin : last.end].split())
        return phrase.text

    def read(self, phrase: Phrase, around: Surroundings) -> None:
        if around.lead or around.trail:
            self._follow(around)
        if phrase.fault or not phrase.subject:
            self.entries.append(Skipped(phrase.text, phrase.fault or "", self._name))
            return
        found, asides = shares(self._text, phrase, self._header, around.trail)
        self.loose += [aside.text for aside in asides]
        if found[0].heading:
            self._name = self._name if not any(share.label for share in found) else None
            self._scope = {key: said for key, said in self._scope.items() if not _is_heading(said.word, found)}
        for share in found:
            if self._name and not share.label and len(found) == 1:
                share = share._replace(label=self._name)
            try:
                self.entries += self._marks(phrase, phrase.subject, share, around)
            except InputError as error:
                text = self._text_of(phrase, phrase.subject, share, share.levels[-1]) if share.levels else phrase.text
                self.entries.append(Skipped(text, str(error), share.label))

    def skip_mixed_currencies(self) -> None:
        """A curve with no market could be any one of them."""
        said = {at: scope["currency"] for at, scope in self.scopes.items() if "currency" in scope}
        currencies = sorted({currency.meaning for currency in said.values()})
        if len(currencies) < 2 or not self._curve:
            return
        reason = f"The run has {' and '.join(currencies)}, and the curve has no `market` to say which it is."
        for at in said:
            self.entries[at] = Skipped(self.entries[at].text, reason, self.entries[at].label)
            del self.scopes[at]


def _is_heading(word: str, found: list[Share]) -> bool:
    return any(word in share.heading for share in found)


def _attempts_a_mark(phrase: Phrase) -> bool:
    return bool(phrase.subject and (phrase.levels or phrase.fault or any(w.text[0].isdigit() for w in phrase.words)))


def _notes(reader: _Reader, parser: Parser, struck: list[str], curve: QuotedCurve | None) -> tuple[str, ...]:
    notes = [*reading_notes(list(reader.points), list(reader.points.values()))]
    notes += unchecked_note(list(reader.scopes.values()), curve)
    if struck:
        notes.append(f"Struck-out text was not read: {quoted_list(struck)}.")
    if reader.completed:
        notes.append(f"Warning: the big figure was taken from the curve: {quoted_list(reader.completed)}.")
    if rates := [entry.level.mid for entry in reader.entries if isinstance(entry, Mark) and entry.level.unit == "pct"]:
        notes += small_rates_note(rates)
    headings = dict.fromkeys(" ".join(token.text for token in p.headings) for p in parser.phrases if p.headings)
    return (*notes, *(f"{quoted(text)} was read as a heading for the marks after it." for text in headings))


def read_run(text: str, today: date, curve: QuotedCurve | None = None) -> Run:
    """The curve settles the order of dates and dropped big figures, and which marks are for another market."""
    text = pasted(text)
    struck, parser = _STRUCK_OUT.findall(text), Parser(_STRUCK_OUT.sub(" ", text))
    if len(parser.phrases) > MAX_MARKS:
        raise InputError(f"{len(parser.phrases):,} marks is past the limit of {MAX_MARKS} at once.")
    bonds = RunBonds(parser.text, parser.phrases, today)
    reader = _Reader(parser.text, today, curve, bonds)
    for phrase, around in zip(parser.phrases, surroundings(parser.text, parser.phrases), strict=True):
        reader.read(phrase, around)
    if len(reader.entries) > MAX_MARKS:
        raise InputError(f"{len(reader.entries):,} marks is past the limit of {MAX_MARKS} at once.")
    reader.skip_mixed_currencies()
    words = sorted([*parser.noise, *(word for p in parser.phrases for word in p.words)], key=lambda token: token.start)
    return Run(
        tuple(reader.entries),
        tuple(token.text for token in words if token.kind != "level"),
        (*reader.loose, *(token.text for token in words if token.kind == "level")),
        (*bonds.notes(curve), *_notes(reader, parser, struck, curve)),
        any(map(_attempts_a_mark, parser.phrases)),
        (*bonds.choices, *(c for point, query in reader.points.items() for c in other_readings(point, text, query))),
    )

"""A pasted run as marks. What looks like a mark and cannot be read is kept, with the reason."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import cast

from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_MARKS
from engine.markets.bonds import Bond
from engine.markets.treasuries import FindTreasury
from engine.notes import warning
from engine.questions.levels import Unit
from engine.questions.marks import Mark, Skipped
from engine.questions.scope import Scope, mismatch, unchecked_note
from engine.quotes.queries import Query, QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.reading.phrases.levels import short_side_doubts
from engine.reading.phrases.point_notes import other_readings, reading_notes
from engine.reading.phrases.points import DayReader
from engine.reading.phrases.runs.accounts import doubted_marks, settle_words
from engine.reading.phrases.runs.bonds import RunBonds, bill_maturity
from engine.reading.phrases.runs.context import RunContext, market_of
from engine.reading.phrases.runs.dealt import dealt_in
from engine.reading.phrases.runs.grammar import MarkPhrase, Parser
from engine.reading.phrases.runs.owners import Share
from engine.reading.phrases.runs.sides import SideSorter, as_several, level_of
from engine.reading.phrases.runs.subjects import is_discount_rate, read_query, require_level
from engine.reading.phrases.runs.surroundings import NO_WORDS, Surroundings, surroundings
from engine.reading.phrases.runs.tokens import between
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token
from engine.reading.values.levels import lacks_big_figure, read_level, with_big_figure
from engine.reading.values.numbers import small_rates_note
from engine.reading.values.text import within_text_limit


@dataclass(frozen=True)
class Run:
    entries: tuple[Mark | Skipped, ...]
    leftovers: Leftovers
    loose_numbers: tuple[str, ...]  # changes on the day, bare sizes and the like
    notes: tuple[str, ...]
    has_marks: bool  # false for mere chat, even if it mentions a tenor or a number
    choices: tuple[Choice, ...] = ()
    scopes: tuple[Scope, ...] = ()  # the currency, index and kind that are said of each entry, in order


class _RunReader:
    """Reads phrases in order, since a name or a heading holds for those after it."""

    def __init__(
        self, ledger: Ledger, tokens: Sequence[Token], days: DayReader, curve: QuotedCurve | None, bonds: RunBonds
    ) -> None:
        self._ledger, self._tokens, self._days, self._curve = ledger, tokens, days, curve
        self._sorter, self._bonds, self._context = SideSorter(ledger, tokens), bonds, RunContext(tokens)
        self.markets: dict[int, Scope] = {}
        self.places: dict[int, list[int]] = defaultdict(list)  # of each phrase's marks, by its id
        self.entries: list[Mark | Skipped] = []
        self.scopes: dict[int, Scope] = {}  # of the entries that are marks
        self.points: dict[str, tuple[Token, Query]] = {}
        self.loose, self.completed = list[str](), list[str]()

    def _completed(self, levels: list[Token], subject: Query | Bond) -> list[Token]:
        if not (lacks_big_figure(levels[0].text) and self._curve and isinstance(subject, Query)):
            return levels
        if subject.unit != "pct":
            return levels
        fair = float(QueryBatch(self._curve, [subject]).values()[0])
        whole = [with_big_figure(token.text, fair) if abs(fair) < 1 else None for token in levels]
        self.completed += [f"{token.text} as {text}" for token, text in zip(levels, whole, strict=True) if text]
        return [token._replace(text=text or token.text) for token, text in zip(levels, whole, strict=True)]

    def _subject(self, phrase: MarkPhrase, token: Token, column: Sequence[Token]) -> tuple[Query | Bond, Unit | None]:
        """With the unit of its level, where that is known."""
        if token.kind == "bond" and (maturity := bill_maturity(token)):
            return replace(self._days.point(maturity), label=" ".join(token.text.split())), "pct"
        if token.kind == "bond":
            return self._bonds.read(phrase, token, column)
        query = read_query(phrase, token, column, self._days)
        return query, cast(Unit, query.unit)

    def _marks(self, phrase: MarkPhrase, token: Token, share: Share, around: Surroundings) -> list[Mark | Skipped]:
        subject, unit = self._subject(phrase, token, share.heading)
        self._context.drop_shape_word(subject)
        scope = self._context.scope_of_mark(phrase, token, share, around)
        if (scope or isinstance(subject, Bond)) and (reason := mismatch(scope, subject, self._curve)):
            raise InputError(reason)
        require_level(self._tokens, phrase, token, unit)
        is_discount = isinstance(subject, Query) and is_discount_rate(self._tokens, phrase, token, share.heading)
        if is_discount and self._curve and self._curve.spec.market not in (None, "ust"):
            raise InputError("It is a Treasury bill, and the curve is one of swaps.")
        if not share.heading and (several := as_several(self._ledger.text, share.levels, unit)):
            self.places[id(phrase)] += range(len(self.entries), len(self.entries) + len(several))
            return [
                Mark(f"{token.text} {t.text}", subject, level_of(t, unit), share.label, is_discount) for t in several
            ]
        found = self._sorter.sort(self._completed(share.levels, subject), unit, is_placed=bool(share.heading))
        self.loose += [aside.text for aside in found.asides]
        self._ledger.set_aside(*found.asides)
        self.scopes[len(self.entries)] = scope
        self.places[id(phrase)].append(len(self.entries))
        if isinstance(subject, Query):
            self.points[token.text] = token, subject
        text = self._text_of(phrase, token, share, found.last)
        reason = f"It follows {quoted(text)}, but has no tenor." if found.strays else ""
        is_benchmark = unit == "bp" and phrase.words and share.label == phrase.words[-1].text
        label = self._context.dealer if is_benchmark and isinstance(subject, Bond) else share.label
        return [
            Mark(text, subject, found.level, label, is_discount, share.levels[0].meanings.get("over")),
            *(Skipped(s.text, reason) for s in found.strays),
        ]

    def _text_of(self, phrase: MarkPhrase, subject: Token, share: Share, last: Token) -> str:
        if share.levels[0] is not phrase.levels[0]:
            return " ".join((subject.text, *(level.text for level in share.levels)))
        if phrase.in_one_piece and last.end != phrase.levels[-1].end:
            return " ".join(self._ledger.text[phrase.begin : last.end].split())
        return phrase.text

    def _is_plain(self, phrase: MarkPhrase) -> bool:
        """A point and its level with nothing said of them, which most marks are. It only saves time."""
        return phrase.is_plain and not (
            self._context.scope or phrase.headings or lacks_big_figure(phrase.levels[0].text)
        )

    def _read_plain(self, phrase: MarkPhrase, point: Token, level: Token) -> None:
        query = self._days.point(point)
        mark = Mark(phrase.text, query, read_level(level.text, cast(Unit, query.unit)), self._context.dealer)
        self._ledger.take(point, level)
        self.points[point.text] = point, query
        self.places[id(phrase)].append(len(self.entries))
        self.entries.append(mark)

    def read(self, phrase: MarkPhrase, around: Surroundings) -> None:
        if around is NO_WORDS and self._is_plain(phrase):
            with suppress(InputError):
                self._read_plain(phrase, cast(Token, phrase.subject), phrase.levels[0])
                return
        self._context.follow(around)
        self._ledger.take(phrase.subject, *phrase.levels, *phrase.qualifiers, *phrase.headings)
        if phrase.fault or not phrase.subject:
            self.entries.append(Skipped(phrase.text, phrase.fault or "", self._context.dealer))
            return
        found, asides = self._context.share_out(phrase, around)
        self.loose += [aside.text for aside in asides]
        for share in found:
            first = len(self.entries)
            try:
                self.entries += self._marks(phrase, phrase.subject, share, around)
            except InputError as error:
                text = self._text_of(phrase, phrase.subject, share, share.levels[-1]) if share.levels else phrase.text
                self.entries.append(Skipped(text, str(error), share.label))
                self._ledger.take(*(word for word in phrase.words if not word.is_unknown))
                self._ledger.show(*(t for t in between(self._ledger.tokens, phrase.begin, phrase.end) if t.is_unknown))
            market = market_of(self._context.scope_of_mark(phrase, phrase.subject, share, around))
            self.markets |= dict.fromkeys(range(first, len(self.entries)), market)

    def note_trades(self, phrases: Sequence[MarkPhrase]) -> None:
        for at, phrase in enumerate(phrases):
            places = [place for place in self.places[id(phrase)] if isinstance(self.entries[place], Mark)]
            if len(places) == 1 and (dealt := dealt_in(self._ledger, phrases, at)):
                self.entries[places[0]] = cast(Mark, self.entries[places[0]])._replace(dealt=dealt)

    def skip_doubted(self, phrases: Sequence[MarkPhrase]) -> list[Token]:
        """The marks beside a word that matters and has no place. Gives those words."""
        doubted = [pair for pair in doubted_marks(self._ledger, self._tokens, phrases) if self.places[id(pair[0])]]
        for phrase, word in doubted if len(self.entries) > 1 else ():
            for at in self.places[id(phrase)]:
                reason = f"{quoted(word.text)} could change its meaning."
                self.entries[at] = Skipped(self.entries[at].text, reason, self.entries[at].label)
                self.scopes.pop(at, None)
        return [word for _, word in doubted]

    def skip_mixed_currencies(self) -> None:
        """A curve with no market could be any one of them."""
        said = {at: scope["currency"] for at, scope in self.scopes.items() if "currency" in scope}
        currencies = sorted({currency.meaning for currency in said.values()})
        if len(currencies) < 2 or not self._curve:
            return
        reason = f"The run has {' and '.join(currencies)}, and the curve has no market to say which it is."
        for at in said:
            self.entries[at] = Skipped(self.entries[at].text, reason, self.entries[at].label)
            del self.scopes[at]


def _attempts_a_mark(phrase: MarkPhrase) -> bool:
    return bool(phrase.subject and (phrase.levels or phrase.fault or any(w.text[0].isdigit() for w in phrase.words)))


def _notes(reader: _RunReader, parser: Parser, curve: QuotedCurve | None) -> tuple[str, ...]:
    notes = reading_notes(list(reader.points.values()))
    notes += unchecked_note(list(reader.scopes.values()), curve)
    if struck := [token.text.strip("~") for token in parser.noise if token.text.startswith("~~")]:
        notes.append(f"Struck-out text was not read: {quoted_list(struck)}.")
    if any(isinstance(entry, Mark) and entry.is_discount for entry in reader.entries):
        notes.append("A bill's level was read as its discount rate, and judged as the yield that it gives.")
    if reader.completed:
        notes.append(warning(f"the big figure was taken from the curve: {quoted_list(reader.completed)}."))
    if rates := [entry.level.mid for entry in reader.entries if isinstance(entry, Mark) and entry.level.unit == "pct"]:
        notes += small_rates_note(rates)
    headings = dict.fromkeys(" ".join(token.text for token in p.headings) for p in parser.phrases if p.headings)
    return (*notes, *(f"{quoted(text)} was read as a heading for the marks after it." for text in headings))


def _require_few(count: int) -> None:
    if count > MAX_MARKS:
        raise InputError(f"{count:,} marks is past the limit of {MAX_MARKS} at once.")


def _settle(ledger: Ledger, parser: Parser, reader: _RunReader) -> list[Token]:
    """A word that matters is asked about beside a lone mark, and among several skips its own. Gives those words."""
    faulty = (between(parser.tokens, phrase.begin, phrase.end) for phrase in parser.phrases if phrase.fault)
    ledger.take(*(token for tokens in faulty for token in tokens if token.kind != "word"))
    settle_words(ledger, parser.tokens, parser.noise, {entry.label for entry in reader.entries})
    doubted = reader.skip_doubted(parser.phrases)
    ledger.show(*(token for token in ledger.free() if len(reader.entries) > 1 or token not in doubted))
    return doubted


def read_run(text: str, today: date, curve: QuotedCurve | None = None, find: FindTreasury | None = None) -> Run:
    """The curve settles the order of dates and dropped big figures, and which marks are for another market."""
    ledger, days = Ledger(within_text_limit(text)), DayReader(today, curve.date_order if curve else None)
    parser, days.market = Parser(ledger, find), curve.spec.market if curve else None
    _require_few(len(parser.phrases))
    bonds = RunBonds(parser.phrases, today)
    reader = _RunReader(ledger, parser.tokens, days, curve, bonds)
    for phrase, around in zip(parser.phrases, surroundings(ledger.text, parser.tokens, parser.phrases), strict=True):
        reader.read(phrase, around)
    _require_few(len(reader.entries))
    reader.skip_mixed_currencies()
    if not ledger.is_all_used and any(token.has("side", "order") for token in ledger.tokens):
        reader.note_trades(parser.phrases)
    doubted = [] if ledger.is_all_used else _settle(ledger, parser, reader)
    choices = [
        *bonds.choices,
        *(choice for point in reader.points.values() for choice in other_readings(ledger, *point)),
    ]
    warnings, sides = short_side_doubts(ledger)
    choices += sides
    choices += [Choice(f"Leave out {ledger.said(doubted)}"[:80], ledger.without(doubted))] if doubted else []
    return Run(
        tuple(reader.entries),
        judge(ledger),
        (*reader.loose, *(token.text for token in parser.noise if token.kind == "level")),
        (*warnings, *bonds.notes(curve), *days.notes, *_notes(reader, parser, curve)),
        any(map(_attempts_a_mark, parser.phrases)),
        tuple(choices),
        tuple(reader.markets.get(at, {}) for at in range(len(reader.entries))),
    )

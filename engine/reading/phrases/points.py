"""Points on a curve that take several words: `2y fwd 5y`, `H7 5y`, `10y minus 2y`, `2y 5y 10y fly`, `7y par`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from typing import Any

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.curves.months import imm_date
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError, quoted
from engine.markets.conventions import DateOrder
from engine.markets.meetings import Meeting
from engine.quotes.queries import Measure, Query
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.text.rules import Rule
from engine.reading.text.tokens import Token
from engine.reading.values.dates import MATURITY_REACH, is_date, period_end, read_date, read_yearless
from engine.reading.values.points import as_legs, next_imm, read_imm_codes, read_point, rising
from engine.reading.values.tenors import match_tenor, within_limit

TERM = ("frequency", "comp", "daycount", "measure")
_DAY, _WHEN = "date|month|imm", "date|month|imm|month_name|day"
_STARTS_IN_MONTHS = (1, 2, 3, 6, 9, 18)  # in `5y in 10m`, the 10m is a size


@dataclass
class DayReader:
    """Turns tokens into days, and notes each for which it had to pick the day of the month."""

    today: date
    order: DateOrder | None = None
    picked: dict[str, date] = field(default_factory=dict)
    market: str | None = None  # for ON, TN and SN
    last_meeting: Meeting | None = None

    def day(self, token: Token) -> date:
        if token.has("imm"):
            return read_imm_codes(token.text, self.today)[0]
        if is_date(token.text):
            return read_date(token.text, self.today, self.order, MATURITY_REACH)
        if token.kind == "day":
            day = read_yearless(token.text, self.today, self.order)
        elif end := period_end(token.text):
            day = imm_date(end.year, end.month)
        else:
            month = (period_end(f"{token.text} 2000") or self.today).month
            day = next_imm(month, range(self.today.year, self.today.year + 2), self.today)
        self.picked[token.text] = day
        return day

    def start(self, token: Token) -> Tenor | date:
        time: Token = token.meanings["time_of_start"]
        return within_limit(time.meanings["term"].tenor, time.text) if time.kind == "tenor" else self.day(time)

    def point(self, token: Token, *, prefer_fly: bool = False) -> Query:
        """Without a start or terms that stand apart from it."""
        if make := token.meanings.get("make"):
            return make(self)  # type: ignore[no-any-return]
        if token.kind == "point" and token.text[0].lower() in "hmuz" and not token.has("term"):
            return _between(token.text, *read_imm_codes(token.text, self.today))
        if not is_date(token.text):
            return read_point(token.text)
        if (fly := as_legs(token.text)) and (prefer_fly or not self._may_be_later(token.text)):
            return read_point(fly)
        day = read_date(token.text, self.today, self.order, MATURITY_REACH)
        return Query(day.isoformat(), (Span(day),))

    def _may_be_later(self, text: str) -> bool:
        for order in (self.order,) if self.order else ("day-first", "month-first"):
            with suppress(InputError):
                if read_date(text, self.today, order, MATURITY_REACH) > self.today:
                    return True
        return False

    @property
    def notes(self) -> list[str]:
        return [f"Read {quoted(text)} as {day}." for text, day in self.picked.items()]


def _between(text: str, first: date, last: date) -> Query:
    if last <= first:
        raise InputError(f"{quoted(text)} must end after it starts.")
    return Query(f"{first} to {last}", (Span(last, first),))


def with_start(query: Query, start: Tenor | date) -> Query:
    if query.is_forward or query.measure is Measure.FRA:
        raise InputError(f"{quoted(query.label)} has a start already, and cannot also start at `{start}`.")
    label = f"{start} {query.label}" if isinstance(start, date) else f"{str(start).lower()} fwd {query.label}"
    return replace(query, label=label, spans=tuple(Span(span.length, start) for span in query.spans))


def term_fields(token: Token) -> dict[str, Any]:
    """The fields of a Query that a word sets."""
    said = token.meanings
    comp, daycount, measure = said.get("frequency") or said.get("comp"), said.get("daycount"), said.get("measure")
    found = {"measure": measure and Measure(measure), "comp": comp and Compounding(comp)}
    return {name: value for name, value in {**found, "daycount": daycount and DayCount(daycount)}.items() if value}


def with_term(query: Query, token: Token) -> Query:
    fields = term_fields(token)
    new = {name: value for name, value in fields.items() if getattr(query, name) is None}
    changed = replace(query, label=" ".join((query.label, *new.values())), **new)
    has_coupons = changed.comp is None or changed.comp.per_year is not None
    clashes = (
        query.is_future and changed.measure is not Measure.PAR,
        any(getattr(changed, name) != value for name, value in fields.items()),
        changed.measure is Measure.DF and (len(query.spans) > 1 or changed.comp or changed.daycount),
        changed.measure is Measure.FRA and (changed.comp or changed.daycount),
        changed.measure is Measure.SPOT and changed.daycount,
        not has_coupons and (changed.measure is Measure.PAR or changed.daycount),
    )
    if any(clashes):
        raise InputError(f"{quoted(token.text)} does not go with {quoted(query.label)}.")
    return changed


def years_of(token: Token | None) -> float:
    return float(token.meanings["term"].tenor.years) if token and token.has("term") else 0.0


def point_made_by(make: Callable[[DayReader], Query]) -> Meanings:
    """It is made later, so that a fault in one point of a run leaves the others."""
    return {"point": True, "make": make}


def _floating(*parts: Token | list[Token] | None) -> Meanings | None:
    """`vs 6s` and `3M Euribor` name a market by its floating leg's tenor."""
    tokens = [part for part in parts if isinstance(part, Token)]
    leg = next(token for token in tokens if token.has("leg"))
    is_in_s = leg.text[-1] in "sS" and leg.text[:-1].isdigit()
    if not (is_in_s or any(token.has("joint:vs", "index") for token in tokens)):
        return None
    name = f"euribor{round(years_of(leg) * (1 if is_in_s else 12))}m"
    named = meanings_of(name) if any(token.has("index", "currency") for token in tokens) else {}
    return {"word": True, **named, "floating_leg": name}


def with_index_tenors(tokens: Sequence[Token]) -> list[Token]:
    """Return the tokens with an index narrowed by the point beside it: `3m euribor` is a point on the 3M index."""
    narrowed = [token for token in tokens if token.gap or not token.has("dash")]
    if any(token.has("measure") for token in tokens):
        return narrowed  # `euribor 3m df` is a factor, which any Euribor curve has
    for at, (first, second) in enumerate(pairwise(narrowed.copy())):
        place, tenor = (at, second) if second.has("leg") else (at + 1, first)
        index = narrowed[place]
        is_bare_index = index.has("index:euribor") and not index.has("floating_leg")
        if is_bare_index and tenor.has("leg") and not second.follows_pause:
            name = f"{first.text}{second.gap}{second.text}"
            meanings = {**index.meanings, **(_floating(tenor, index) or {})}
            narrowed[place] = index._replace(text=name, meanings=meanings)
    return narrowed


def _start(*parts: Token | None, is_late: bool = False) -> Meanings:
    time = next(part for part in parts if part and part.has("tenor", *_WHEN.split("|")))
    return {"start": True, "time_of_start": time, **({"late": True} if is_late else {})}


def _late_start(*parts: Token | None) -> Meanings | None:
    """These are starts only after a point."""
    found = _start(*parts, is_late=True)
    time = found["time_of_start"]
    is_size = time.has("size") and time is parts[-1] and years_of(time) * 12 not in _STARTS_IN_MONTHS
    return None if is_size or (time.has("term") and time.text[-1] in "sS" and time.text[:-1].isdigit()) else found


def _range(_: Token | None, first: Token, joint: Token, __: Token | None, last: Token) -> Meanings:
    text = f"{first.text} {joint.text} {last.text}"
    return {**point_made_by(lambda days: _between(text, days.day(first), days.day(last))), "range": True}


def _forward(start: Token, length: Token) -> Meanings:
    return point_made_by(lambda days: with_start(days.point(length), days.start(start)))


def _legs(*parts: Token | list[Token] | None) -> Meanings | None:
    """A spread or a fly. The longer less the shorter, unless a minus sign gives the order."""
    tokens = [part for part in parts if isinstance(part, Token)]
    legs = [token for token in tokens if token.has("tenor", "point")]
    joint, first, last = tokens[tokens.index(legs[0]) + 1], legs[0], legs[-1]
    are_forwards, are_alike = first.kind == "point", first.text[-1] == last.text[-1]
    if any(leg.kind != first.kind for leg in legs) or (joint.has("joint:vs") and last.has("leg") and not are_alike):
        return None
    is_difference = len(legs) == 2 and joint.has("sign:minus", "dash", "joint:over")
    is_falling = years_of(first) > years_of(last)
    if joint.has("dash") and not are_forwards and (last.gap or is_falling) and not (is_falling and is_difference):
        return None
    if joint.has("slash") and last.gap and not tokens[-1].has("shape"):
        return None
    is_turned = (is_difference and (are_forwards or not joint.has("dash"))) or (is_falling and len(legs) == 2)

    def make(days: DayReader) -> Query:
        each = [days.point(leg) for leg in (legs[::-1] if is_turned else legs)]
        if any(len(leg.spans) > 1 for leg in each):
            raise InputError(f"{quoted(first.text)} and {quoted(last.text)} cannot be legs. Ask for each alone.")
        spans, labels = [leg.spans[0] for leg in each], [leg.label for leg in each]
        if is_turned and (are_forwards or not is_falling):
            return Query(" minus ".join(labels[::-1]), tuple(spans), period=each[0].period)
        if (is_turned or any(t.has("shape") for t in tokens)) and all(
            years_of(leg) % 1 == 0 < years_of(leg) for leg in legs
        ):
            return rising("".join(f"{span.length.years:g}s" for span in spans), spans)  # type: ignore[union-attr]
        return replace(rising(("-" if joint.has("dash") else "/").join(labels), spans), period=each[0].period)

    return point_made_by(make)


def _crossed(start: Token, _: Token, length: Token) -> Meanings | None:
    if start.has("whole") and (len(start.text) > 3 or len(length.text) > 3):
        return None
    parts = [token.meanings["term"].tenor.spell() if token.has("term") else token.text for token in (start, length)]
    return {
        **point_made_by(lambda _: read_point("x".join(parts))),
        **({"size": True} if start.has("whole", "size") else {}),
    }


def forward_between(
    _: Token, __: Token | None, first: Token, ___: Token, ____: Token | None, last: Token
) -> Meanings | None:
    """`between year 5 and year 7`, or `from 3 to 6 months`."""
    unit = "m" if last.has("term") and "m" in last.text.lower() else "y"
    start, end = (t.meanings["term"].tenor if t.has("term") else match_tenor(t.text, unit) for t in (first, last))
    if not (start and end and end.months > start.months) or start.days or end.days:
        return None
    length = Tenor(end.months - start.months)
    return point_made_by(lambda _: with_start(read_point(length.spell()), start))


_LEG, _JOINT = "tenor|point", "slash|dash|joint:vs"
LEG_RULES = (
    Rule(f"{_LEG} {_JOINT} {_LEG} {_JOINT} {_LEG} !{_JOINT}", _legs),
    Rule(f">{_JOINT} {_LEG} {_JOINT}|sign:minus|joint:over {_LEG} !slash", _legs),
    Rule(">tenor tenor ,joint:and? ,tenor ,joint:and? ,tenor shape:fly", _legs),
    Rule(
        "shape:fly joint:between|joint:of|joint:on|joint:for? tenor ,joint:and? ,tenor ,joint:and? ,tenor !tenor", _legs
    ),
    Rule(">tenor tenor joint:and|joint:to|dash|slash? tenor shape:spread", _legs),
    Rule(
        "shape:spread joint:between|joint:from|joint:of? harmless? tenor joint:and|joint:to? harmless? tenor !tenor",
        _legs,
    ),
    Rule("tenor joint:times|cue:into tenor", _crossed),
    Rule("tenor tenor", lambda a, b: _crossed(a, a, b) if a.text == b.text and a.text[0].isalpha() else None),
    Rule("whole joint:times whole", _crossed),
)
FLOATING_RULES = (
    Rule("joint:vs leg ~dash ~index:euribor", _floating),
    Rule("joint:vs leg index:euribor?", _floating),
    Rule("<tenor|point leg ~dash? index:euribor", _floating),
    Rule("<tenor|point index:euribor leg", _floating),
    Rule("leg ~dash? index:euribor type:swap|role:rate? &,tenor|point", _floating),
    Rule("index:euribor|currency:EUR leg &tenor|point", _floating),
)
START_RULES = (
    Rule(f"joint:from|label:start? {_DAY} ,joint:to|label:maturity|dash|arrow|slash joint:on? {_DAY}", _range),
    Rule(f"joint:between {_DAY} joint:and joint:on? {_DAY}", _range),
    Rule(f"label:start|cue:forward joint:on|joint:in|joint:from? cue:imm? {_WHEN} cue:imm?", _start),
    Rule("label:start joint:in tenor cue:ahead?", _start),
    Rule(f"cue:imm dash? {_WHEN} label:start?", _start),
    Rule(f"{_WHEN} cue:imm label:start?", _start),
    Rule(f"{_WHEN} label:start|cue:forward joint:on? !{_WHEN}", _start),
    Rule("measure:spot &joint:to", {"word": True, "harmless": "link"}),
    Rule("joint:in? tenor cue:ahead", _late_start),
    Rule(f"joint:in tenor|{_WHEN} !cue:forward", _late_start),
    Rule("label:start tenor !cue:forward", _late_start),
    Rule(f"joint:from {_DAY}", _late_start),
    Rule("month|imm", lambda time: _start(time) if " " not in time.text or "'" in time.text else None),
)  # fmt: skip
FORWARD_RULES = (
    Rule("tenor cue:forward role:rate|type:swap? ,start", lambda length, _, __, start: _forward(start, length)),
    Rule(
        "tenor cue:forward joint:in tenor",
        lambda length, _, __, start: _forward(start._replace(meanings=_start(start)), length),
    ),
    Rule("tenor dash? cue:forward", _start),
)
# In a run, `Dec 2026` may be its date.
MONTH_RULES = (Rule("month", lambda time: None if time.has("day") else _start(time)),)
POINT_RULES: Sequence[Sequence[Rule]] = (LEG_RULES, FLOATING_RULES, START_RULES, FORWARD_RULES)

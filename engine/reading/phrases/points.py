"""Points on a curve that take several words: `2y fwd 5y`, `H7 5y`, `10y minus 2y`, `2y 5y 10y fly`, `7y par`.

The rules for starts and forwards are here. `POINT_RULES` puts them in order with those for legs and floating legs.
"""

from collections.abc import Sequence

from engine.curves.tenor import Tenor
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.day_reader import (
    DayReader,
    between_days,
    is_years_in_s,
    point_made_by,
    with_start,
    years_of,
)
from engine.reading.phrases.floating_legs import FLOATING_RULES
from engine.reading.phrases.legs import LEG_RULES
from engine.reading.phrases.point_terms import TERM, term_fields, with_term
from engine.reading.text.rules import Rule
from engine.reading.text.tokens import Token
from engine.reading.values.points import read_point
from engine.reading.values.tenors import match_tenor

__all__ = [
    "FLOATING_RULES",
    "MONTH_RULES",
    "POINT_RULES",
    "START_RULES",
    "TERM",
    "DayReader",
    "forward_between",
    "point_made_by",
    "term_fields",
    "with_start",
    "with_term",
    "years_of",
]

_DAY, _WHEN = "date|month|imm", "date|month|imm|month_name|day"
_TIMES = ("tenor", *_WHEN.split("|"))
_STARTS_IN_MONTHS = (1, 2, 3, 6, 9, 18)  # in `5y in 10m`, the 10m is a size


def _start(*parts: Token | None) -> Meanings:
    """Return the meanings of a start, whose time is the first one among the tokens."""
    time = next(part for part in parts if part and part.has(*_TIMES))
    return {"start": True, "time_of_start": time}


def _late_start(*parts: Token | None) -> Meanings | None:
    """Return the meanings of words such as `in 2y`, which are a start only after a point."""
    meanings = _start(*parts)
    time = meanings["time_of_start"]
    is_size = time.has("size") and time is parts[-1] and years_of(time) * 12 not in _STARTS_IN_MONTHS
    is_tenor = time.has("term") and is_years_in_s(time)  # `pay in 10s`
    if is_size or is_tenor:
        return None
    is_called_start = any(part and part.has("label:start") for part in parts)
    return {**meanings, "late": True} if is_called_start else {**meanings, "late": True, "may_be_length": True}


def _bare_start(time: Token) -> Meanings | None:
    """Return the meanings of `H7` or `Mar27` as a start. `Mar 27` may be a day, so it is left."""
    return _start(time) if " " not in time.text or "'" in time.text else None


def _date_range(_: Token | None, first: Token, joint: Token, __: Token | None, last: Token) -> Meanings:
    """Return the meanings of the forward between two days."""
    text = f"{first.text} {joint.text} {last.text}"
    return {**point_made_by(lambda days: between_days(text, days.day(first), days.day(last))), "range": True}


def _forward(start: Token, length: Token) -> Meanings:
    """Return the meanings of the point that has this start and this length."""
    return point_made_by(lambda days: with_start(days.point(length), days.start(start)))


def _forward_in(length: Token, _: Token, __: Token, start: Token) -> Meanings:
    """Return the meanings of `1y forward in 2 years`."""
    return _forward(start._replace(meanings=_start(start)), length)


def forward_between(
    _: Token, __: Token | None, first: Token, ___: Token, ____: Token | None, last: Token
) -> Meanings | None:
    """Return the meanings of the forward `between year 5 and year 7`, or `from 3 to 6 months`."""
    unit = "m" if last.has("term") and "m" in last.text.lower() else "y"
    start, end = (
        token.meanings["term"].tenor if token.has("term") else match_tenor(token.text, unit) for token in (first, last)
    )
    if not (start and end and end.months > start.months) or start.days or end.days:
        return None
    length = Tenor(end.months - start.months)
    return point_made_by(lambda _: with_start(read_point(length.spell()), start))


START_RULES = (
    Rule(f"joint:from|label:start? {_DAY} ,joint:to|label:maturity|dash|arrow|slash joint:on? {_DAY}", _date_range),
    Rule(f"joint:between {_DAY} joint:and joint:on? {_DAY}", _date_range),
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
    Rule("month|imm", _bare_start),
)
_FORWARD_RULES = (
    Rule("tenor cue:forward role:rate|type:swap? ,start", lambda length, _, __, start: _forward(start, length)),
    Rule("tenor cue:forward joint:in tenor", _forward_in),
    Rule("tenor dash? cue:forward", _start),
)
# These are apart from the others, because in a run `Dec 2026` may be its date.
MONTH_RULES = (Rule("month", lambda time: None if time.has("day") else _start(time)),)
POINT_RULES: Sequence[Sequence[Rule]] = (LEG_RULES, FLOATING_RULES, START_RULES, _FORWARD_RULES)

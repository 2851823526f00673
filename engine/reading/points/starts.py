"""When a swap starts: `H7`, `IMM Mar27`, `out of Mar27`, `starting 15 Mar 2027`, `2y fwd`, `in 2y`."""

import re
from dataclasses import replace
from datetime import date, timedelta

from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError, quoted
from engine.markets.conventions import DateOrder
from engine.quotes.queries import Measure, Query
from engine.reading.notation.dates import DATE, MATURITY_REACH, MONTH, is_date, period_end, read_date
from engine.reading.notation.numbers import AMOUNT_UNIT
from engine.reading.notation.tenors import TENOR_UNIT, match_tenor, within_limit

_END = r"(?![^\W_]|[.,][0-9])"
_UNIT_FOLLOWS = rf"[ -]?(?:{TENOR_UNIT}|{AMOUNT_UNIT})(?![^\W_])"
# A date that is no part of a tenor, a size or a time of day.
WHOLE_DATE = rf"(?:{DATE})(?![a-z]|{_UNIT_FOLLOWS}|:[0-9]{{2}}(?![.,]?[0-9]))"
_CODE = rf"[hmuz](?:20)?[0-9]{{1,2}}{_END}"
_TIGHT_MONTH = rf"(?:{MONTH})(?:[-']| ')?(?:20)?[0-9]{{2}}{_END}(?![-/][0-9]|,? 20[0-9]{{2}}{_END})"
_LOOSE_MONTH = rf"(?:{MONTH})(?: (?:20)?[0-9]{{2}}(?!{_UNIT_FOLLOWS}))?{_END}"
_DAY = rf"(?:{_TIGHT_MONTH}|{WHOLE_DATE}|{_CODE})"
_WHEN = rf"(?:{_DAY}|{_LOOSE_MONTH})"
_TENOR = rf"[0-9]{{1,3}}[ -]?(?:{TENOR_UNIT})"
_FORWARD = r"(?:fwd|forward)(?:[ -]start(?:ing)?)?"
_STARTING = r"(?:out of|(?:(?:fwd|forward)[ -])?start(?:ing|s)?|beginning|effective|eff\.?)(?: date)?:?(?: on| in)?"
# These are starts only after a point. In `5y in 10m`, the 10m is a size.
_IN_TIME = rf"in (?:[0-9]{{1,2}}[ -]?(?!m\b)(?:{TENOR_UNIT})|(?:[12369]|18)m|{_WHEN})"
_AHEAD = rf"{_TENOR} (?:ahead|from (?:now|today)|hence)"
LATE_START = rf"(?:(?:in )?{_AHEAD}|{_IN_TIME}|from {_DAY}|(?<!spot[ -]){_STARTING} {_TENOR})(?![^\W_])"
# In `1y forward in 10 years`, the 1y is the length.
_START_FOLLOWS = rf"(?: rates?| swap)?,?(?: start(?:ing|s)?)? (?:{_IN_TIME}|{_AHEAD})(?![^\W_])"
_FORMS = (
    rf"(?<!spot[ -]){_STARTING} (?:imm )?(?:{_WHEN}|(?<=in ){_TENOR})(?: imm)?",
    rf"imm[ -]?{_WHEN}",
    rf"{_WHEN} (?:imm|start(?! date)|starting|effective|{_FORWARD})(?! (?:on )?{_DAY})",
    rf"{_TIGHT_MONTH}|{_CODE}",
    rf"{_TENOR}[ -]?{_FORWARD}(?!{_START_FOLLOWS}|[ -]start(?:ing)? in )",
)
START = rf"(?:{'|'.join(_FORMS)})(?![^\W_])"
_FROM = r"(?:(?:from|start(?:ing|s)?|effective|eff\.?)(?: date)?:? )?"
_TO = r"(?:,? (?:to|until|through|mat(?:urity|uring|ures)?|end(?:ing|s)?)(?: date)?:? | ?(?:->|→|-|/) ?)"
_TWO_CODES = rf"([hmuz][0-9]{{1,2}})({_CODE})"
BETWEEN_DATES = rf"{_FROM}{_DAY}{_TO}{_DAY}|(?:[hmuz][0-9]{{1,2}}){_CODE}"
_BETWEEN_DATES = re.compile(rf"{_FROM}({_DAY}){_TO}({_DAY})|{_TWO_CODES}", re.IGNORECASE)
_TIME_IN_START = re.compile(rf"(?<![^\W_])(?:imm(?=\w))?({_WHEN}|{_TENOR})", re.IGNORECASE)
_YEAR_OR_TENOR = rf"year [0-9]{{1,3}}|{_TENOR}|[0-9]{{1,3}}"
_BETWEEN_TENORS = re.compile(
    rf"\b(?:from|between) (?:years )?({_YEAR_OR_TENOR}) (?:to|and|until) ({_YEAR_OR_TENOR})(?![^\W_]|[-/.][0-9])",
    re.IGNORECASE,
)
_IN_YEAR = re.compile(
    r"(?:\b(?:1|one)[ -]?(?:y|yr|year) |^|(?<=the )|(?<=, ))(?:fwd|forward)(?: rate)? (?:in|for) year ([1-9][0-9]*)\b",
    re.IGNORECASE,
)
_IMM_MONTHS = {"h": 3, "m": 6, "u": 9, "z": 12}
_WEDNESDAY = 2


def imm_date(year: int, month: int) -> date:
    """The month's third Wednesday."""
    fifteenth = date(year, month, 15)
    return fifteenth + timedelta((_WEDNESDAY - fifteenth.weekday()) % 7)


def _next_imm(month: int, years: range, today: date) -> date:
    return next(day for year in years if (day := imm_date(year, month)) >= today)


def read_day(text: str, today: date, order: DateOrder | None) -> date:
    """A date, or the IMM date that a code or a month stands for."""
    if is_date(text):
        return read_date(text, today, order, MATURITY_REACH)
    if re.fullmatch(_CODE, text, re.IGNORECASE):
        month, digits = _IMM_MONTHS[text[0].lower()], text[1:]
        if len(digits) > 1:
            return imm_date(2000 + int(digits[-2:]), month)
        return _next_imm(month, range(today.year // 10 * 10 + int(digits), today.year + 20, 10), today)
    if month_end := period_end(text):
        return imm_date(month_end.year, month_end.month)
    if month_end := period_end(f"{text} {today.year}"):
        return _next_imm(month_end.month, range(today.year, today.year + 2), today)
    raise InputError(f"{quoted(text)} is not a date, an IMM code such as `H7`, or a month such as `Mar27`.")


def read_between_dates(text: str, today: date, order: DateOrder | None) -> Query | None:
    if not (match := _BETWEEN_DATES.fullmatch(text)):
        return None
    first, last = (read_day(day, today, order) for day in match.groups() if day)
    if last <= first:
        raise InputError(f"{quoted(text)} must end after it starts.")
    return Query(f"{first} to {last}", (Span(last, first),))


def read_start(text: str, today: date, order: DateOrder | None) -> Tenor | date:
    """Of a match of START or LATE_START."""
    if not (match := _TIME_IN_START.search(text)):
        raise InputError(f"{quoted(text)} does not say when it starts.")
    tenor = match_tenor(match[1])
    return within_limit(tenor, text) if tenor else read_day(match[1], today, order)


def with_start(query: Query, start: Tenor | date) -> Query:
    if query.is_forward or query.measure is Measure.FRA:
        raise InputError(f"{quoted(query.label)} has a start already, and cannot also start at `{start}`.")
    label = f"{start} {query.label}" if isinstance(start, date) else f"{str(start).lower()} fwd {query.label}"
    return replace(query, label=label, spans=tuple(replace(span, start=start) for span in query.spans))


def with_forwards_named(text: str) -> str:
    """`forward between year 5 and year 7` as `forward 2Y starting in 5Y`. Year 15 starts in 14 years."""

    def named(match: re.Match[str]) -> str:
        unit = re.sub(r"[0-9 -]|^year", "", match[2].lower()) or "y"
        start, end = (match_tenor(part.lower().removeprefix("year "), unit[0]) for part in match.groups())
        if not (start and end and end.months > start.months) or start.days or end.days:
            return match[0]
        return f"{Tenor(end.months - start.months).spell()} starting in {start.spell()}"

    text = _IN_YEAR.sub(lambda year: f"{int(year[1]) - 1}y1y", text)
    return _BETWEEN_TENORS.sub(named, text) if re.search(r"\b(?:fwd|forward)\b", text, re.IGNORECASE) else text

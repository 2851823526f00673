"""Points on a curve as dealers name them: 7y, 7y par, 5y5y, 3x6, 2s10s, 2s5s10s, a date."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from itertools import pairwise

from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import DateOrder
from engine.quotes.queries import Measure, Query
from engine.reading.cells import term_of
from engine.reading.notation.dates import MATURITY_REACH, is_date, read_date
from engine.reading.notation.tenors import TENOR_UNIT, match_tenor, read_tenor, within_limit
from engine.reading.points.starts import read_between_dates
from engine.reading.vocabulary.units import ENGLISH_UNITS, TENOR_UNITS

COUNT, _UNIT = r"[0-9]{1,5}(?:\.[0-9]{1,8})?", rf"(?:{TENOR_UNIT})"
_TIGHT = rf"{COUNT}{_UNIT}"
# Shorter ones are words in running text, unless they are joined to their count.
_FOREIGN_UNIT = "|".join(unit for unit in TENOR_UNITS if len(unit) > 2 and unit not in (*ENGLISH_UNITS, "mon"))
_FORWARD = r"[0-9]{1,2}[ym][0-9]{1,2}y"
_SHAPES = (
    rf"{_FORWARD}(?:(?:/| vs? ){_FORWARD}){{1,2}}",
    rf"{_TIGHT}(?: ?x ?{_TIGHT}|f{_TIGHT}|(?:[/-]{_TIGHT}){{1,2}}|(?:{_TIGHT}){{1,2}})",
    rf"{COUNT}[ -]?{_UNIT}(?: (?:vs?\.?|versus) (?![136]m\b){COUNT}[ -]?{_UNIT}){{1,2}}|[0-9]{{1,2}}[mw] vs? [136]m",
    r"[0-9]{1,3}s(?:(?:[/-]| vs? )?[0-9]{1,3}s){0,2}",
    r"[0-9]{1,3}(?:x| x )[0-9]{1,3}(?![.,][0-9])",
    rf"{COUNT}[ -]?{_UNIT}|[0-9]{{1,2}} (?:{_FOREIGN_UNIT})(?![^\W_])",
    r"[ots]/n",
)
# Any point but a date or a ticker.
POINT = rf"(?:{'|'.join(_SHAPES)})(?![a-z0-9])"
_VERSUS = re.compile(r" ?(?:versus|vs?\.?) ?(?=[0-9])")
_SHORTEST_DATE = len("H7H8")
_USUAL_YEARS = frozenset({1, 2, 3, 4, 5, 7, 10, 12, 15, 20, 25, 30, 40, 50})


def _legs(text: str, tenors: list[Tenor]) -> Query:
    if any(later.years <= earlier.years for earlier, later in pairwise(tenors)):
        raise InputError(f"The tenors in {quoted(text)} must rise, as in `2s10s` or `2s5s10s`.")
    return Query(text, tuple(Span(tenor) for tenor in tenors))


def _as_fly(text: str) -> str | None:
    """The fly that a date such as 5/10/30 could be."""
    if not re.fullmatch(r"[1-9][0-9]?([-/])[1-9][0-9]?\1[1-9][0-9]", text):
        return None
    first, middle, last = years = [int(part) for part in re.split("[-/]", text)]
    return f"{first}s{middle}s{last}s" if first < middle < last and set(years) <= _USUAL_YEARS else None


def read_point(text: str, today: date, order: DateOrder | None, *, prefer_fly: bool = False) -> Query:
    """One point, without its start or its terms."""
    if len(text) < _SHORTEST_DATE or text[-1] in "sy":
        return _read_undated(text)
    if not is_date(text):
        return read_between_dates(text, today, order) or _read_undated(text)
    if fly := _as_fly(text):
        days = []
        for each in (order,) if order else ("day-first", "month-first"):
            with suppress(InputError):
                days.append(read_date(text, today, each, MATURITY_REACH))
        if prefer_fly or not any(day > today for day in days):
            return _read_undated(fly)
    day = read_date(text, today, order, MATURITY_REACH)
    return Query(day.isoformat(), (Span(day),))


@lru_cache(maxsize=512)  # desks quote the same few points all day
def _read_undated(text: str) -> Query:
    label = "".join(_VERSUS.sub("/", text.lower()).split())
    if fra := re.fullmatch(r"([0-9]+)x([0-9]+)", label):
        start, end = float(fra[1]), float(fra[2])
        if end <= start and {start, end} <= _USUAL_YEARS:
            return _read_undated(f"{fra[1]}y{fra[2]}y")
        if end <= start:
            raise InputError(f"The FRA {quoted(text)} must end after it starts, as in `3x6`.")
        return Query(label, (Span(Tenor(end - start), Tenor(start)),), Measure.FRA)
    if re.fullmatch(_SHAPES[0], label):
        return Query(label, tuple(_read_undated(leg).spans[0] for leg in label.split("/")))
    if re.fullmatch(r"(?:[0-9]+s[/-]?)+|[0-9]+(?:[/-][0-9]+)+", label):
        label = label if "s" in label else re.sub("[/-]|$", "s", label)
        return _legs(label, [read_tenor(years) for years in re.findall("[0-9]+", label)])
    if (tenor := match_tenor(label, "y")) is not None:
        return Query(label if label[-1].isalpha() else label + "y", (Span(within_limit(tenor, text)),))
    if not re.fullmatch(POINT, label) and (term := term_of(text)):
        return Query(str(term.tenor).lower(), (Span(within_limit(term.tenor, text)),))
    if not (parts := [read_tenor(part) for part in re.findall(rf"{COUNT}-?{_UNIT}", label)]):
        raise InputError(f"{quoted(text)} is not a point on a curve.")
    if len(parts) == 2 and not re.search("[/-]", label):
        return Query(label, (Span(parts[1], parts[0]),))
    return _legs(label, parts)


def in_years(text: str) -> str | None:
    """The forward swap that some would mean by an FRA such as 5x10."""
    fra = re.fullmatch(r"([0-9]+) ?x ?([0-9]+)", text.lower())
    is_both = fra and int(fra[1]) < int(fra[2]) and {int(fra[1]), int(fra[2])} <= _USUAL_YEARS
    return f"{fra[1]}y{fra[2]}y" if fra and is_both and int(fra[2]) not in (4, 12, 15) else None


def other_readings(point: str, text: str, query: Query | None = None) -> list[Choice]:
    """What else a point, read as `query`, could mean: each as the whole text with that point rewritten."""
    if point[-1].isalpha():
        return []
    fly = None if query and len(query.spans) > 1 else _as_fly(point)
    if not (other := fly or in_years(point)):
        return []
    label = f"The {other} fly" if fly else f"{other}, the forward swap"
    return [Choice(label, re.sub(rf"(?<![0-9]){re.escape(point)}(?![0-9])", other, text))]


def reading_notes(texts: Sequence[str], queries: Sequence[Query]) -> tuple[str, ...]:
    """Says how shapes that desks read differently were read here."""
    notes: dict[str, str] = {}
    for text, query in zip(texts, queries, strict=True):
        if len(query.spans) > 1:
            continue
        span, name = query.spans[0], query.label.partition(" ")[0]
        if not isinstance(span.length, Tenor):
            if fly := _as_fly(text):
                notes.setdefault("fly", f"Warning: `{text}` was read as {span.length:%d %B %Y}, not the `{fly}` fly.")
        elif query.measure is Measure.FRA:
            if "fra" not in notes and (years := in_years(text)):
                months = name.replace("x", " to month ")
                notes["fra"] = f"`{name}` was read as an FRA, from month {months}. In years, write `{years}`."
        elif isinstance(span.start, date):
            continue
        elif span.is_forward:
            is_spread_too = span.start.years < span.length.years
            if is_spread_too and "forward" not in notes and re.fullmatch(r"[0-9]+y[0-9]+y", name):
                notes["forward"] = f"`{name}` was read as a forward. For the spread, write `{name.replace('y', 's')}`."
            elif "x" in text and "y" not in text.lower() and "y" in name:
                notes.setdefault("years", f"`{text}` is no FRA, so it was read in years, as `{name}`.")
        elif name[-1] == "m" and re.fullmatch(r"[0-9]+y[0-9]+m", name):
            forward = name.replace("y", "yx")
            notes.setdefault("sum", f"`{name}` was read as the tenor {span.length}. For a forward, write `{forward}`.")
    return tuple(notes.values())

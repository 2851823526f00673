"""Points on a curve as dealers name them: 7y, 7y par, 5y5y, 3x6, 2s10s, 2s5s10s, a date."""

import re
from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import pairwise

from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError, quoted
from engine.limits import MAX_MARKS
from engine.markets.conventions import DateOrder
from engine.quotes.queries import Measure, Query
from engine.reading.notation.dates import DATE, MATURITY_REACH, is_date, read_date
from engine.reading.notation.tenors import TENOR_UNIT, match_tenor, read_tenor, within_limit
from engine.reading.notation.text import pasted

MEASURE_WORDS = {
    "par": Measure.PAR,
    "spot": Measure.SPOT,
    "zero": Measure.SPOT,
    "zc": Measure.SPOT,
    "df": Measure.DF,
    "discount": Measure.DF,
    "factor": Measure.DF,
}
_COUNT, _UNIT = r"[0-9]{1,5}(?:\.[0-9]{1,8})?", rf"(?:{TENOR_UNIT})"
_TIGHT = rf"{_COUNT}{_UNIT}"
_SHAPES = (
    rf"{_TIGHT}(?: ?x ?{_TIGHT}|f{_TIGHT}|(?:[/-]{_TIGHT}){{1,2}}|(?:{_TIGHT}){{1,2}})",
    r"[0-9]{1,3}s(?:[/-]?[0-9]{1,3}s){0,2}",
    r"[0-9]{1,3}(?:x| x )[0-9]{1,3}(?![.,][0-9])",
    rf"{_COUNT}[ -]?{_UNIT}",
    r"o/n",
)
# Any point but a date. The marks reader scans with the same pattern.
POINT = rf"(?:{'|'.join(_SHAPES)})(?![a-z0-9])"
_SCAN = re.compile(
    rf"(?P<point>{DATE}|(?<![0-9,])[0-9]{{1,3}},[0-9]{{1,2}}{_UNIT}\b|{POINT}|{_COUNT}(?=[\s,;]|$))|[^\s,;|]+",
    re.IGNORECASE,
)
_FILLERS = {"rate", "rates", "fra", "and"}


def _legs(text: str, tenors: list[Tenor]) -> Query:
    if any(later.years <= earlier.years for earlier, later in pairwise(tenors)):
        raise InputError(f"The tenors in {quoted(text)} must rise, as in `2s10s` or `2s5s10s`.")
    return Query(text, tuple(Span(tenor) for tenor in tenors))


def read_point(text: str, today: date, order: DateOrder | None) -> Query:
    """One point, without a measure word."""
    if is_date(text):
        day = read_date(text, today, order, MATURITY_REACH)
        return Query(day.isoformat(), (Span(day),))
    return _read_undated(text)


@lru_cache(maxsize=512)  # desks quote the same few points all day
def _read_undated(text: str) -> Query:
    label = "".join(text.lower().split())
    if fra := re.fullmatch(r"([0-9]+)x([0-9]+)", label):
        start, end = float(fra[1]), float(fra[2])
        if end <= start:
            raise InputError(f"The FRA {quoted(text)} must end after it starts, as in `3x6`.")
        return Query(label, (Span(Tenor(end - start), Tenor(start)),), Measure.FRA)
    if re.fullmatch(r"(?:[0-9]+s[/-]?)+", label):
        return _legs(label, [read_tenor(years) for years in re.findall("[0-9]+", label)])
    if (tenor := match_tenor(label, "y")) is not None:
        return Query(label if label[-1].isalpha() else label + "y", (Span(within_limit(tenor, text)),))
    parts = [read_tenor(part) for part in re.findall(_TIGHT, label)]
    if len(parts) == 2 and not re.search("[/-]", label):
        return Query(label, (Span(parts[1], parts[0]),))
    return _legs(label, parts)


def with_measure(query: Query, word: str) -> Query:
    measure = MEASURE_WORDS[word.lower()]
    if query.measure not in (None, measure) or (measure is Measure.DF and len(query.spans) > 1):
        raise InputError(f"{quoted(word)} does not go with {quoted(query.label)}.")
    return query if query.measure else replace(query, label=f"{query.label} {measure}", measure=measure)


def reading_notes(queries: list[Query]) -> tuple[str, ...]:
    """Says how shapes that desks read differently were read here."""
    notes: dict[str, str] = {}
    for query in queries:
        span, name = query.spans[0], query.label.partition(" ")[0]
        if len(query.spans) > 1 or not isinstance(span.length, Tenor):
            continue
        if 0 < span.start.years < span.length.years and re.fullmatch(r"[0-9]+y[0-9]+y", name):
            spread = name.replace("y", "s")
            notes.setdefault("forward", f"`{name}` was read as a forward. For the spread, write `{spread}`.")
        elif name[-1] == "m" and re.fullmatch(r"[0-9]+y[0-9]+m", name) and not span.start.years:
            forward = name.replace("y", "yx")
            notes.setdefault("sum", f"`{name}` was read as the tenor {span.length}. For a forward, write `{forward}`.")
    return tuple(notes.values())


def read_queries(text: str, today: date, order: DateOrder | None = None) -> list[Query]:
    if pair := re.fullmatch(r"([0-9]+),([0-9]+)", text.strip()):
        raise InputError(
            f"{quoted(text)} could be one tenor or two. Write `{pair[1]}.{pair[2]}y` or `{pair[1]}y {pair[2]}y`."
        )
    queries: list[Query] = []
    leading: str | None = None
    for match in _SCAN.finditer(pasted(text).rstrip("?")):
        word = match[0].lower()
        if match["point"]:
            point = read_point(match[0], today, order)
            queries.append(with_measure(point, leading) if leading else point)
            leading = None
        elif (
            word in MEASURE_WORDS
            and queries
            and not match.string[: match.start()].rstrip(" ").endswith((",", ";", "\n"))
        ):
            queries[-1] = with_measure(queries[-1], word)
        elif word in MEASURE_WORDS and not leading:
            leading = word
        elif not (word in _FILLERS or (word in ("fwd", "forward") and queries and queries[-1].is_forward)):
            raise InputError(
                f"{quoted(match[0])} is not a point on a curve (write 7y, 7y par, 7y df, 5y5y, 3x6, 2s10s or a date)."
                " A curve's name goes in `curve`."
            )
    if leading or not queries:
        raise InputError(f"{quoted(leading or text)} needs a tenor.")
    if len(queries) > MAX_MARKS:
        raise InputError(f"{len(queries)} points is past the limit of {MAX_MARKS} at once.")
    return queries

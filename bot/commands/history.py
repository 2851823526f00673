"""/history: one point of a curve over time."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
from pydantic import BaseModel

from bot.feeds.publishers.tables import as_decimal
from bot.replies import words
from bot.replies.answer import Reply, Table
from bot.replies.chart import Axis, Chart, Colour, Panel
from bot.replies.figures import bp, in_bp, in_unit, plural, records
from bot.replies.later import Later
from bot.replies.points import name_of_point, shown
from bot.replies.series import dots, series
from bot.requests.command import Command, Option
from bot.requests.curves import with_named_curve
from bot.requests.look_up import channel_curve
from bot.requests.official import OfficialCurve, official_for, unavailable
from bot.requests.options import CHART, PRIVATE
from bot.requests.request import Request
from engine import InputError, Tenor
from engine.errors import quoted
from engine.notes import warning
from engine.questions import Reference
from engine.quotes import CurveSpec, Query, QuotedCurve, own_measure, value_on, values_of_parameters
from engine.reading.phrases import match_reference, read_points, split_period
from engine.reading.values import read_day_back

_MOST_REBUILDS, _TABLE_ROWS = 4_000, 8
_LATE_DAYS = 35
_SCALES = {"pct": 100, "bp": 1e4, "df": 1}


class _History(BaseModel):
    name: str
    point: str
    unit: str
    about: str
    days: list[date]
    values: list[float]
    notes: list[str]


def _reference(request: Request) -> Reference:
    text = request.options.get("curve") or (channel_curve(request).shared.label or "").partition("@")[0]
    reference = match_reference(text, request.today) if text else None
    if not reference or reference != Reference(reference.name) or not reference.name:
        raise InputError("/history needs the name of an official or a saved curve, with no date or shift.")
    return reference


def _point(request: Request, latest: QuotedCurve) -> tuple[Query, list[str]]:
    question = request.required("query", lambda text: read_points(text, request.today, latest))
    request.account("query", question.leftovers)
    if len(question.queries) > 1:
        raise InputError(f"/history draws one point at a time, and {quoted(request.options['query'])} has several.")
    return question.queries[0], list(question.notes)


def _rebuilt(specs: Iterator[CurveSpec | None], query: Query, today: date) -> Iterator[float | None]:
    for spec in specs:
        value = None
        with suppress(InputError):
            value = value_on(QuotedCurve(spec, today), query) if spec else None
        yield value


def _from_quotes(query: Query, latest: QuotedCurve) -> Callable[[Any], float | None] | None:
    """A quoted tenor, or a spread of them, needs no curve built."""
    is_plain = query.measure in (None, own_measure(latest)) and not (query.is_forward or query.comp or query.daycount)
    tenors = [span.length.spell() for span in query.spans if isinstance(span.length, Tenor)]
    if not is_plain or len(tenors) < len(query.spans):
        return None
    legs = list(zip(tenors, query.weights, strict=True))
    return lambda quotes: (
        as_decimal(round(sum(quotes[tenor] * weight for tenor, weight in legs), 10))
        if all(tenor in quotes for tenor in tenors)
        else None
    )


def _official_values(
    official: OfficialCurve, days: dict[date, Any], query: Query, latest: QuotedCurve
) -> list[float | None]:
    if latest.spec.svensson and (known := values_of_parameters(list(days.values()), query, latest)) is not None:
        return list(known)
    quick = _from_quotes(query, latest)
    values = [quick(figures) if quick and isinstance(figures, dict) else None for figures in days.values()]
    if values.count(None) > _MOST_REBUILDS:
        raise InputError(f"That point needs each day's curve built, and the limit is {_MOST_REBUILDS:,} days.")
    missing = (official.spec(*day) for day, value in zip(days.items(), values, strict=True) if value is None)
    rebuilt = _rebuilt(missing, query, latest.origin)
    return [next(rebuilt) if value is None else value for value in values]


def _look_up(request: Request, first: date, last: date) -> _History:
    name = _reference(request).name
    if official := official_for(request, name):
        kept = request.kept
        if not (figures := kept.between(official.source, first, last)):
            raise unavailable(official, kept, f"from {first} to {last}")
        name, days = official.name, list(figures)
        latest = QuotedCurve(official.spec(days[-1], figures[days[-1]]), request.today)
        query, notes = _point(request, latest)
        values = _official_values(official, figures, query, latest)
        if kept.faults:
            notes.append(warning(f"days may be missing, since {'; '.join(kept.faults)}."))
        elif days[-1] < (due := kept.due(official.source, last)):
            notes.append(warning(f"it ends on {days[-1]}, though the curve of {due} should be out."))
    else:
        specs = request.library.by_day(name, first, last, _MOST_REBUILDS)
        days, latest = list(specs), QuotedCurve(list(specs.values())[-1], request.today)
        query, notes = _point(request, latest)
        values = list(_rebuilt(iter(specs.values()), query, request.today))
        if len(days) == 1:
            notes.append("A day shows only its last version. /compare sets two versions side by side.")
        if len({(spec.type, spec.comp, spec.market) for spec in specs.values()}) > 1 and not query.measure:
            notes.append(warning("the versions differ in their kind of rate, and each is shown in its own."))
    found = {day: value for day, value in zip(days, values, strict=True) if value is not None}
    if not found:
        raise InputError(f"{quoted(query.label)} lies outside the quotes of {quoted(name)} on every one of those days.")
    if len(found) < len(days):
        notes.append(f"Left out: {plural(len(days) - len(found), 'day')} whose quotes do not reach that point.")
    about = f"{words.sentence_case(words.quote_basis(latest))}. {latest.spec.credit or ''}".strip()
    point = name_of_point(query)
    return _History(
        name=name, point=point, unit=query.unit, about=about, days=[*found], values=[*found.values()], notes=notes
    )


def _chart(history: _History, title: str, answer: str) -> Chart:
    x, y = np.array([day.toordinal() for day in history.days], float), np.array(history.values) * _SCALES[history.unit]
    line = series(
        "thin" if len(x) > 300 else "line", "blue", x, y, history.point, shown(history.values[-1], history.unit)
    )
    ends: dict[Colour, int] = {"orange": int(y.argmax()), "green": int(y.argmin())} if y.max() > y.min() else {}
    extremes = [
        replace(series("dots", colour, [x[at]], [y[at]]), callout=shown(history.values[at], history.unit))
        for colour, at in ends.items()
    ]
    panel = Panel((line, *dots("blue", x, y), *extremes), {"pct": "%", "bp": "bp", "df": ""}[history.unit])
    period = f"{history.days[0]} to {history.days[-1]}"
    return Chart(title, period, f"{title}, {period}. {answer}.", (panel,), Axis("date"), height=700)


def _with_spoken_period(request: Request) -> Request:
    said = split_period(request.options["query"], request.today)
    if said.keys() & request.options.keys() - {"query"}:
        raise InputError("The period is given twice, in the question and as an option. Give it once.")
    return request.moved(said)


def run(request: Request) -> Reply:
    request = _with_spoken_period(with_named_curve(request, "query", anywhere=True, prefers_official=True))
    last = request.optional("until", lambda text: read_day_back(text, request.today)) or request.today
    since = request.optional("since", lambda text: read_day_back(text, request.today, is_start=True))
    first = since or read_day_back("1y", last)
    if first > last:
        raise InputError(f"`since`, {first}, is after `until`, {last}.")
    history = request.once("history", _History, lambda: _look_up(request, first, last))
    days, values, unit = history.days, history.values, history.unit
    low, high, change = min(values), max(values), values[-1] - values[0]
    moved = f"{change:+.6f}" if unit == "df" else f"{bp(change)} bp"
    title = f"{history.point} on {history.name}"
    answer = f"{shown(values[-1], unit)} on {days[-1]}; {moved} since {days[0]}"
    late = [warning(f"nothing was found before {days[0]}.")] if since and (days[0] - since).days > _LATE_DAYS else []
    sampled = sorted({*np.linspace(0, len(days) - 1, _TABLE_ROWS).round().astype(int).tolist()}, reverse=True)
    marked = {values.index(high): "high", values.index(low): "low"} if high > low else {}
    table = [(str(days[at]), shown(values[at], unit), marked.get(at, "")) for at in sorted({*sampled, *marked})[::-1]]
    rows = Later(lambda: records(date=list(map(str, days)), value=[in_unit(value, unit) for value in values]))
    return Reply(
        title=title,
        headline=answer,
        reading=f"{plural(len(days), 'day')}. {history.about}",
        tables=(Table(("Date", history.point, ""), tuple(table)),),
        notes=(*history.notes, *late),
        values={"unit": unit, "low": in_unit(low, unit), "high": in_unit(high, unit), "change_bp": in_bp(change)},
        rows=rows,
        export=rows,
        chart=_chart(history, title, answer),
    )


COMMANDS = (
    Command(
        "history",
        "One point over time, on an official or a saved curve",
        (
            Option("query", "One point: 10y, 2s10s, 5y5y", required=True),
            Option("curve", "ust, ecb, jgb, eiopa or a saved curve. Default: the channel's", suggests="names"),
            Option("since", "A date, or a tenor back such as 2y (default: a year)"),
            Option("until", "A date, or a tenor back (default: today)"),
            PRIVATE,
            CHART,
        ),
        ("/history 2s10s curve:ust since:2y",),
        run,
    ),
)

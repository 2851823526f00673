"""/rate: reads points off a curve."""

from dataclasses import replace

import numpy as np

from bot.commands.rate.measures import HEADLINED, with_against, with_carry
from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.chart import Chart, ChartSeries, Colour, Panel
from bot.replies.figures import in_unit, pct, plural, records
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.points import basis_line, basis_of, kind_of, name_of_point, point_working, shown
from bot.replies.series import series, tenor_axis
from bot.replies.tables import table_of
from bot.requests.against import find_against, with_named_against
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve, with_named_curve
from bot.requests.fixings import for_periods
from bot.requests.options import CHART, CURVE, HORIZON, PRIVATE
from bot.requests.request import Request
from engine import InputError
from engine.errors import Choice
from engine.quotes import Measure, QueryBatch, QuotedCurve
from engine.reading.phrases import (
    PREVIOUS,
    PointsReading,
    horizon_in,
    lift_change,
    lift_horizon,
    read_points,
    split_shift,
)
from engine.reading.text import Ledger
from engine.reading.values import in_years, spell_point

_LABELLED = 8


def _chart(batch: QueryBatch, texts: list[str], name: str) -> Chart:
    curve, rates = batch.quoted, batch.leg_rates(batch.quoted.curve) * 100
    end = max(min(curve.end, float(batch.ends.max()) * 3), float(batch.ends.max()), 0.05)
    axis = tenor_axis(np.append(curve.rows.years[curve.rows.years < end], end))
    spot_starting = set(batch.measures[batch.starts == 0].tolist())
    measures = {batch.own_measure} | {Measure.PAR if m == Measure.PAR else Measure.SPOT for m in spot_starting}
    colours: tuple[Colour, ...] = ("blue", "green")
    ordered = sorted(measures, key=lambda measure: measure is not batch.own_measure)
    drawn: list[ChartSeries] = [
        basis_line(curve, end, axis, m, colour) for m, colour in zip(ordered, colours, strict=False)
    ]
    for index, query in enumerate(batch.queries):
        legs = batch.legs_of(index)
        callout = f"{name_of_point(query)} {texts[index]}" if len(texts) <= _LABELLED else ""
        if query.is_forward:
            point = series("line", "orange", [max(batch.starts[legs[0]], 0), batch.ends[legs[0]]], [rates[legs[0]]] * 2)
        else:
            point = series("dots", "orange" if len(legs) == 1 else "pink", batch.ends[legs], rates[legs])
        drawn.append(replace(point, callout=callout))
    listed = ", ".join(f"{query.label} {text}" for query, text in list(zip(batch.queries, texts, strict=True))[:12])
    return Chart(
        f"Points on {name}" if "@" in name else f"Points on the {name}",
        words.sentence_case(basis_of(curve)) if not curve.market else f"{curve.market.title} · {curve.origin}",
        f"The curve, with the points asked for: {listed}.",
        (Panel(tuple(drawn), "%"),),
        axis,
        height=700,
        extrapolated_from=curve.extrapolated_after,
    )


def _with_other_readings(question: PointsReading, curve: QuotedCurve) -> list[str]:
    """`5x10` is months. Those who meant years get their answer too."""
    years = dict.fromkeys(filter(None, (in_years(query.label) for query in question.queries)))
    if not years:
        return question.notes
    batch = QueryBatch(curve, read_points(" ".join(years), curve.origin).queries)
    flags = batch.past(curve.extrapolated_after)
    beside = [f"{words.starred(n.upper(), f)} = {pct(v)}" for n, f, v in zip(years, flags, batch.values(), strict=True)]
    return [*question.notes, f"{', '.join(beside)}{' (* extrapolated)' if flags.any() else ''}."]


def _ask_about_past_day(found: FoundCurve, question: PointsReading) -> None:
    """In `10y on 2022-10-21`, the date is no point but the curve's."""
    if question.past_day and (name := (found.shared.label or "").partition("@")[0]):
        day, rest = question.past_day
        choice = Choice(f"On the curve of {day}", None, {"query": rest, "curve": f"{name}@{day}"})
        raise InputError(f"`{day}` is not after the curve's date. Is that day's curve meant?", choices=[choice])


def run(request: Request) -> Reply:
    if any(token.has("cue:decisions") for token in Ledger(request.options["query"]).tokens):
        options = {name: request.options[name] for name in ("curve", "private") if name in request.options}
        choice = Choice("What is priced, by meeting", None, options, command="meetings")
        raise InputError("/meetings shows the cuts or hikes that are priced.", choices=[choice])
    request = request.lifting("query", lift_horizon, ["horizon"], horizon="3m")
    request = request.lifting("query", lift_change, ["against"], against=PREVIOUS)
    request = with_named_curve(with_named_against(request, "query"), "query", anywhere=True)
    found = find_curve(request)
    question = request.required("query", lambda text: read_points(text, found.quoted.origin, found.quoted))
    request.offer("query", question.choices)
    periods = [query.period for query in question.queries]
    found = for_periods(request, found, periods)
    _ask_about_past_day(found, question)
    if question.leftovers.doubt and (split := split_shift(request.options["query"])):
        shifted = {**request.options, "query": split[0], "curve": f"{found.reference if found.name else ''} {split[1]}"}
        choices = [Choice(f"On the curve shifted {split[1]}", None, shifted)] if found.source != "inline" else []
        raise InputError(
            f"Is the whole curve to be shifted by `{split[1]}`?",
            choices=[*choices, Choice("Leave it out", None, {**request.options, "query": split[0]})],
        )
    request.account("query", question.leftovers)
    request.plain["query"] = ", ".join(map(spell_point, question.queries))
    batch = QueryBatch(found.quoted, question.queries)
    batch.require_answerable()
    reply = _points_reply(found, question, batch)
    if "against" in request.options:
        reply = with_against(reply, batch, found, for_periods(request, find_against(request, found), periods))
    if horizon := request.optional("horizon", horizon_in):
        reply = with_carry(reply, batch, horizon, is_alone="against" not in request.options)
    return reply


def _points_reply(found: FoundCurve, question: PointsReading, batch: QueryBatch) -> Reply:
    curve, queries = found.quoted, question.queries
    values, beyond = batch.values(), batch.past(curve.extrapolated_after).tolist()
    if not np.isfinite(values).all():
        raise InputError(f"`{queries[int(np.argmin(np.isfinite(values)))].label}` overflows on this curve.")
    texts = [shown(value, query.unit) for query, value in zip(queries, values, strict=True)]
    labels = [words.starred(name_of_point(query), flag) for query, flag in zip(queries, beyond, strict=True)]
    notes = [*found.notes, *_with_other_readings(question, curve)]
    if any(beyond):
        notes.append(words.EXTRAPOLATED)
    named = dict.fromkeys(query.period for query in queries if query.period and len(query.spans) == 1)
    notes += [f"{period} runs from {period.start} to {period.length}." for period in named][:_LABELLED]
    notes += words.futures_note((*named, *curve.spec.tenors))
    if any(query.is_forward for query in queries):
        notes += words.rounding_note(curve)
    if not curve.spec.date and any(query.label[:4].isdigit() and "-" in query.label for query in queries):
        notes.append(f"The curve has no date, so dates count from today, {curve.origin}, ACT/365F.")
    if curve.market and any(batch.measure_of(query) is Measure.SPOT for query in queries):
        notes.append(f"Spot rates on this curve are {curve.spot_comp}, ACT/365F.")
    rows = records(
        query=[query.label for query in queries],
        value=[in_unit(value, query.unit) for query, value in zip(queries, values.tolist(), strict=True)],
        unit=[query.unit for query in queries],
        extrapolated=beyond,
    )
    basis = "" if all(query.measure for query in queries) else f"Read tenors as {basis_of(curve)}. "
    table = table_of({"Point": labels, "Kind": [kind_of(batch, query) for query in queries], "Value": texts})
    answers = "; ".join(f"{label} = {text}" for label, text in zip(labels, texts, strict=True))
    return Reply(
        title=f"Points on {words.short_name(found)}" if found.shared.label else "Points on the curve",
        headline=answers if len(queries) <= HEADLINED else plural(len(queries), "point"),
        reading=f"{basis}{words.curve_line(found)}",
        tables=(table,) if len(queries) > 1 else (),
        notes=tuple(notes),
        rows=rows,
        working=Later(lambda: (step for steps in point_working(batch) for step in steps)),
        export=rows,
        chart=_chart(batch, texts, words.short_name(found)),
    )


COMMANDS = (
    Command(
        "rate",
        "Rates, forwards, spreads and factors on a curve, with their change or carry",
        (
            Option(
                "query",
                "7y, 7y df, 5y5y, 3x6, 2s10s, dec fomc, SFRH7 or dates. Add chg, vs ust or carry 3m",
                required=True,
            ),
            CURVE,
            PRIVATE,
            CHART,
            Option(
                "against", "Another curve, or an earlier day of this one: ust, yesterday, -1w, mtd", suggests="names"
            ),
            HORIZON,
        ),
        ("/rate 3y, 2y3y, 2s5s curve:2.0 2.2 2.4 2.6 2.8", "/rate 2.5y df", "/rate 5y carry 3m"),
        run,
        reads_back=True,
    ),
)

"""The reply that shows points on a curve."""

from collections.abc import Iterator

from bot.commands.rate.chart import points_chart
from bot.commands.rate.measures import MOST_HEADLINED, with_against, with_carry
from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.figures import in_unit, pct, plural, records
from bot.replies.found import CurvesInUse, FoundCurve
from bot.replies.later import Later
from bot.replies.points import basis_of, kind_of, name_of_point, point_working, shown
from bot.replies.tables import table_of
from engine.answers import PointsResult, PointValues
from engine.questions import PointsQuestion
from engine.quotes import Measure

_MOST_PERIODS_DATED = 8


def _in_years_note(in_years: PointValues) -> str:
    """Return the answer for those who meant years by `5x10`, which is months."""
    each = zip(in_years.batch.queries, in_years.is_extrapolated, in_years.values, strict=True)
    answers = ", ".join(f"{words.starred(query.label.upper(), flag)} = {pct(value)}" for query, flag, value in each)
    return f"{answers} (* extrapolated)." if in_years.is_extrapolated.any() else f"{answers}."


def _notes(result: PointsResult) -> Iterator[str]:
    batch = result.points.batch
    curve, queries = batch.quoted, batch.queries
    if result.in_years:
        yield _in_years_note(result.in_years)
    if result.points.is_extrapolated.any():
        yield words.EXTRAPOLATED
    periods = list(dict.fromkeys(query.period for query in queries if query.period and len(query.spans) == 1))
    yield from (f"{period} runs from {period.start} to {period.length}." for period in periods[:_MOST_PERIODS_DATED])
    yield from words.futures_note((*periods, *curve.spec.tenors))
    if any(query.is_forward for query in queries):
        yield from words.rounding_note(curve)
    if not curve.spec.date and any(query.label[:4].isdigit() and "-" in query.label for query in queries):
        yield f"The curve has no date, so dates count from today, {curve.origin}, ACT/365F."
    if curve.market and any(batch.measure_of(query) is Measure.SPOT for query in queries):
        yield f"Spot rates on this curve are {curve.spot_comp}, ACT/365F."


def _levels_reply(found: FoundCurve, result: PointsResult) -> Reply:
    batch, values = result.points.batch, result.points.values.tolist()
    queries, is_extrapolated = batch.queries, result.points.is_extrapolated.tolist()
    texts = [shown(value, query.unit) for query, value in zip(queries, values, strict=True)]
    labels = [words.starred(name_of_point(query), flag) for query, flag in zip(queries, is_extrapolated, strict=True)]
    rows = records(
        query=[query.label for query in queries],
        value=[in_unit(value, query.unit) for query, value in zip(queries, values, strict=True)],
        unit=[query.unit for query in queries],
        extrapolated=is_extrapolated,
    )
    basis = "" if all(query.measure for query in queries) else f"Read tenors as {basis_of(found.quoted)}. "
    table = table_of({"Point": labels, "Kind": [kind_of(batch, query) for query in queries], "Value": texts})
    answers = "; ".join(f"{label} = {text}" for label, text in zip(labels, texts, strict=True))
    return Reply(
        title=f"Points on {words.short_name(found)}" if found.shared.label else "Points on the curve",
        headline=answers if len(queries) <= MOST_HEADLINED else plural(len(queries), "point"),
        reading=f"{basis}{words.curve_line(found)}",
        tables=(table,) if len(queries) > 1 else (),
        notes=(*found.notes, *_notes(result)),
        rows=rows,
        working=Later(lambda: (step for steps in point_working(batch) for step in steps)),
        export=rows,
        chart=points_chart(batch, texts, words.short_name(found)),
    )


def points_reply(question: PointsQuestion, curves: CurvesInUse, result: PointsResult) -> Reply:
    """Return the points' levels, with their change and their carry where those were asked for."""
    reply = _levels_reply(curves.found, result)
    if curves.other:
        reply = with_against(reply, curves.found, curves.other, result)
    if question.horizon and result.carry:
        reply = with_carry(reply, result.points.batch, result.carry, question.horizon, is_alone=not curves.other)
    return reply

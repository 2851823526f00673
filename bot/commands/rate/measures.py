"""What the points' reply gains from another curve, or from a horizon."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from bot.replies import words
from bot.replies.answer import Record, Reply, Value
from bot.replies.figures import bp, in_bp, in_unit, pct, plural
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.points import basis_line, basis_of, name_of_point, shown
from bot.replies.tables import table_of
from engine import InputError, Tenor
from engine.errors import quoted
from engine.notes import warning
from engine.quotes import QueryBatch, carry_of

HEADLINED = 4
_SAME_WEEK = timedelta(4)


def _with_columns(reply: Reply, columns: Mapping[str, Sequence[Value]], steps: Sequence[str]) -> Reply:
    added = [Record(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    rows = tuple(row | more for row, more in zip(reply.rows, added, strict=True))
    return reply.changed(rows=rows, export=rows, working=Later(lambda: (*reply.working, *steps)))


def _bare(value: float, unit: str) -> str:
    return shown(value, unit).removesuffix("%").removesuffix("bp")


def _with_other_line(reply: Reply, other: QueryBatch, names: Sequence[str]) -> Reply:
    if not (chart := reply.chart):
        return reply
    own, *rest = chart.panels[0].series
    line = basis_line(other.quoted, min(own.x[-1], other.quoted.reach), chart.axis, other.own_measure, "grey")
    lines = replace(own, label=names[0]), replace(line, style="dashed", label=names[1]), *rest
    return reply.changed(chart=replace(chart, panels=(replace(chart.panels[0], series=lines),)))


def with_against(reply: Reply, batch: QueryBatch, found: FoundCurve, other: FoundCurve) -> Reply:
    """Each rate as its own curve quotes it."""
    queries, theirs = batch.queries, QueryBatch(other.quoted, batch.queries)
    for at, fault in theirs.faults.items():
        raise InputError(f"On the curve that it is set against, {quoted(queries[at].label)} {fault}.")
    values, others = batch.values().tolist(), theirs.values().tolist()
    gaps = [
        -gap if query.is_future else gap
        for query, gap in zip(queries, (batch.rates() - theirs.rates()).tolist(), strict=True)
    ]
    if not all(map(math.isfinite, (*others, *gaps))):
        raise InputError("The curve that it is set against overflows at those points.")
    is_change = words.are_days_of_one_curve(found, other)
    since = f"since {other.day.day} {other.day:%b}" if is_change else f"against {quoted(words.short_name(other))}"
    beyond = (batch.past(found.quoted.extrapolated_after) | theirs.past(other.quoted.extrapolated_after)).tolist()
    labels = [words.starred(name_of_point(query), flag) for query, flag in zip(queries, beyond, strict=True)]
    told = [
        f"{label} {shown(v, q.unit)}, {bp(gap)} bp"
        for label, q, v, gap in zip(labels, queries, values, gaps, strict=True)
    ]
    names = words.telling_names(found, other)
    table = {"Point": labels, names[0]: [_bare(v, q.unit) for q, v in zip(queries, values, strict=True)]}
    table |= {names[1]: [_bare(v, q.unit) for q, v in zip(queries, others, strict=True)], "bp": list(map(bp, gaps))}
    notes = [note for note in (*other.notes, *[words.EXTRAPOLATED] * any(beyond)) if note not in reply.notes]
    if not is_change and found.quoted.spec.date and other.quoted.spec.date and abs(found.day - other.day) > _SAME_WEEK:
        notes.insert(0, warning(f"the curves are of different days, {found.day} and {other.day}."))
    if basis_of(found.quoted) != basis_of(other.quoted):
        notes.append(f"Each is as its curve quotes it: {basis_of(found.quoted)}, less {basis_of(other.quoted)}.")
    if any(query.unit == "df" for query in queries):
        notes.append("A factor's difference is that of its spot rate.")
    steps = [
        f"{query.label}: {shown(value, query.unit)} less {term(shown(before, query.unit))} = {bp(gap, 2)} bp"
        for query, value, before, gap in zip(queries, values, others, gaps, strict=True)
    ]
    against = [in_unit(value, query.unit) for query, value in zip(queries, others, strict=True)]
    reply = _with_columns(reply, {"against": against, "diff_bp": list(map(in_bp, gaps))}, steps)
    return (
        _with_other_line(reply, theirs, names)
        .noting(*notes)
        .changed(
            headline=f"{'; '.join(told) if len(told) <= HEADLINED else plural(len(told), 'point')} {since}",
            tables=(table_of(table),),
            reading=f"{reply.reading} {words.curve_line(other, 'Against')}",
        )
    )


def with_carry(reply: Reply, batch: QueryBatch, horizon: Tenor, *, is_alone: bool) -> Reply:
    queries, labels = batch.queries, list(map(name_of_point, batch.queries))
    carry, roll = (figures.tolist() for figures in carry_of(batch.quoted, queries, horizon))
    short = [label for label, figure in zip(labels, carry, strict=True) if math.isnan(figure)]
    if len(short) == len(labels):
        raise InputError(
            f"{quoted(short[0])} ends within the horizon of {horizon}, so nothing is left to carry or roll."
        )
    columns = {"Carry": carry, "Roll": roll, "Both": [c + r for c, r in zip(carry, roll, strict=True)]}
    cells = {
        name: ["" if math.isnan(figure) else bp(figure) for figure in figures] for name, figures in columns.items()
    }
    steps = [
        f"{label}: carry = the forward of what is left in {horizon}, {pct(rate + c, 4)}, less {term(pct(rate, 4))} = "
        f"{bp(c, 2)} bp; roll = {pct(rate, 4)} less today's rate for what is left, {pct(rate - r, 4)} = {bp(r, 2)} bp"
        for label, rate, c, r in zip(labels, batch.rates().tolist(), carry, roll, strict=True)
        if label not in short
    ]
    figures = {
        name: [None if math.isnan(f) else in_bp(f) for f in own]
        for name, own in (("carry_bp", carry), ("roll_bp", roll))
    }
    reply = _with_columns(reply, figures, steps).noting(
        *(
            ["A spread's are those of receiving its long leg, and a fly's of receiving its belly."]
            if any(len(q.spans) > 1 for q in queries)
            else []
        ),
        *([f"Nothing is left after {horizon} of {', '.join(short)}."] if short else []),
    )
    told = (
        f"carry {cells['Carry'][0]}, roll {cells['Roll'][0]}, both {cells['Both'][0]} bp"
        if len(labels) == 1
        else "carry and roll in bp"
    )
    tables = () if len(labels) == 1 else (table_of({"Point": labels, **cells}),)
    lead = reply.headline if len(labels) == 1 or not is_alone else plural(len(labels), "point")
    return reply.changed(
        headline=f"{lead}: {told} over {horizon}, for the receiver",
        tables=(*(() if is_alone else reply.tables), *tables),
        values=reply.values | {"horizon": horizon.spell()},
    )

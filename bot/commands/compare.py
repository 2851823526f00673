"""/compare: two curves and their difference."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.chart import Chart, Panel
from bot.replies.figures import bp, in_bp, in_pct, pct, records
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.points import basis_of, rates_along
from bot.replies.series import dots, rate_line, series, tenor_axis
from bot.replies.tables import cut_note, key_rows, table_of
from bot.requests.against import find_against, on_earlier_day
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve
from bot.requests.look_up import channel_curve, saved_curve
from bot.requests.options import CHART, PRIVATE
from bot.requests.remarks import remarked_curve
from bot.requests.request import Request
from bot.store.library import Version
from engine import DayCount, InputError, QuoteType, Tenor
from engine.arrays import Floats
from engine.curves import Span
from engine.errors import Choice, quoted
from engine.notes import warning
from engine.questions import Reference
from engine.quotes import Measure, Query, QueryBatch, QuotedCurve, own_measure
from engine.reading.lexicon import wording
from engine.reading.phrases import (
    earlier_day,
    match_reference,
    match_remarks,
    split_day_back,
    split_references,
    split_typed_curves,
)

_BENCHMARK_YEARS = (2, 5, 10, 30)


def _find_pair(request: Request) -> tuple[FoundCurve, FoundCurve]:
    first = request.options["first"]
    if "second" in request.options:
        found = find_curve(request, "first")
        return found, find_against(request, found, "second")
    if (back := split_day_back(first, request.today)) and not request.names_saved_curve(first):
        found = saved_curve(request, back[0])
        earlier = on_earlier_day(request, found, earlier_day(back[1], found.day) or found.day)
        return (found, earlier) if back[2] else (earlier, found)
    if (said := match_remarks(first, request.today)) and (remarked := remarked_curve(request, "first")):
        return saved_curve(request, said.reference) if remarked.name else channel_curve(request), remarked
    if pair := split_references(first, request.today):
        return saved_curve(request, pair[0]), saved_curve(request, pair[1])
    if halves := split_typed_curves(first):
        return _find_pair(replace(request, options={"first": halves[0], "second": halves[1]}))
    if not (reference := match_reference(first, request.today)):
        return find_curve(request, "first"), channel_curve(request)
    if reference.shift:
        return saved_curve(request, replace(reference, shift=0.0)), saved_curve(request, reference)
    if (latest := saved_curve(request, reference)).source == "official" and latest.quoted.spec.date:
        return saved_curve(request, replace(reference, on=latest.quoted.spec.date - timedelta(1))), latest
    version = request.once("version", Version, lambda: request.library.find(reference)[0])
    if version.number == 1:
        raise InputError(
            f"{quoted(version.label, 90)} has no earlier version to compare with. Name a second curve.",
            f"/compare {version.name} {version.name} +25bp",
        )
    return saved_curve(request, Reference(version.name, version.number - 1)), latest


def _chart(
    pair: tuple[FoundCurve, FoundCurve], curve: QuotedCurve, measure: Measure, differences: Floats, answer: str
) -> Chart:
    names, short = words.full_names(*pair), words.telling_names(*pair)
    times, axis = curve.rows.years, tenor_axis(curve.rows.years)
    first, second = (rates_along(found.quoted, curve.end, axis, measure, curve.comp) for found in pair)
    upper = (rate_line("line", "blue", *first, short[0]), rate_line("dashed", "orange", *second, short[1]))
    lower = (
        series("line", "green", times, differences * 1e4, "Change", f"{bp(differences[-1])} bp"),
        *dots("green", times, differences * 1e4),
    )
    return Chart(
        f"{names[0]} against {names[1]}",
        f"{words.sentence_case(basis_of(curve))} · below: the change",
        f"Two curves, {names[0]} and {names[1]}, with their difference in basis points below. {answer}.",
        (Panel(upper, "%", 1.6), Panel(lower, "bp", band=0.0)),
        axis,
        extrapolated_from=min(found.quoted.extrapolated_after for found in pair),
    )


def _step(tenor: Tenor, earlier: float, later: float) -> str:
    return f"{tenor}: {pct(later, 4)} − {term(pct(earlier, 4))} = {bp(later - earlier, 2)} bp"


def _is_given(curve: QuotedCurve, tenor: Tenor) -> bool:
    return curve.is_flat or bool(curve.spec.svensson) or tenor in curve.rows.tenors


def _offer_par(request: Request, pair: tuple[FoundCurve, FoundCurve]) -> list[str]:
    """Bare rates are spot rates, but beside a par curve they are more likely of its kind."""
    for option, own, other in (("first", *pair), ("second", *pair[::-1])):
        text, spec = request.options.get(option, ""), other.quoted.spec
        is_bare = own.source == "inline" and own.quoted.type is QuoteType.SPOT and not wording(text).all("type")
        if text and is_bare and spec.type is QuoteType.PAR:
            kind = spec.market or f"par {spec.comp}"
            request.offer(option, [Choice(f"As {words.quote_basis(other.quoted)}", f"{kind}: {text}")])
            return [warning("the typed rates were read as spot rates, while the other curve's are par rates.")]
    return []


def _as_quoted(pair: tuple[FoundCurve, FoundCurve], tenors: list[Tenor]) -> list[str]:
    """A swap spread is quoted with each par rate on its own market's terms."""
    first, second = (found.quoted for found in pair)
    if not tenors or first.comp is second.comp or not (first.type is second.type is QuoteType.PAR):
        return []
    queries = [Query(str(tenor), (Span(tenor),)) for tenor in tenors]
    gaps = QueryBatch(second, queries).values() - QueryBatch(first, queries).values()
    listed = ", ".join(f"{tenor} {bp(gap)}" for tenor, gap in zip(tenors, gaps, strict=True))
    return [warning(f"the second curve's {second.comp} rates were restated as {first.comp}. As quoted: {listed} bp.")]


def _level_and_slope(pair: tuple[FoundCurve, FoundCurve], basis: QuotedCurve, measure: Measure) -> str | None:
    """What a desk looks at first, where both are market curves that reach it and it has moved."""
    curves = [found.quoted for found in pair]
    if not all(
        (c.type is QuoteType.PAR or c.spec.date) and c.rows.tenors[0].years <= 2 and c.extrapolated_after > 9.9
        for c in curves
    ):
        return None
    points = [Query.of(Tenor(months), measure) for months in (24.0, 120.0)]
    first, second = (QueryBatch(curve, points).leg_rates(curve.curve, comp=basis.comp) for curve in curves)
    two, ten = (second - first).round(12).tolist()
    return f"2Y {bp(two)}, 10Y {bp(ten)}, 2s10s {bp(ten - two)} bp" if max(abs(two), abs(ten)) >= 0.05e-4 else None


def run(request: Request) -> Reply:
    pair = _find_pair(request)
    curve = pair[0].quoted
    measure, tenors = own_measure(curve), curve.rows.tenors
    batches = [QueryBatch(f.quoted, [Query.of(tenor, measure) for tenor in tenors]) for f in pair]
    batches[1].require_answerable()
    first, second = (batch.leg_rates(batch.quoted.curve, comp=curve.comp) for batch in batches)
    if not np.isfinite(second).all():
        raise InputError("The second curve overflows at the first one's tenors.")
    beyond = np.logical_or(*(batch.past(batch.quoted.extrapolated_after) for batch in batches))
    rows = records(
        tenor=[tenor.spell() for tenor in tenors],
        first_pct=list(map(in_pct, first)),
        second_pct=list(map(in_pct, second)),
        diff_bp=list(map(in_bp, second - first)),
        extrapolated=beyond.tolist(),
    )
    # Two dates of one curve are told from old to new. The rows stay in the order that was typed.
    is_turned = words.are_days_of_one_curve(*pair) and pair[0].day > pair[1].day
    told, (first, second) = (pair[::-1], (second, first)) if is_turned else (pair, (first, second))
    differences = second - first
    is_early = curve.rows.years < pair[1].quoted.rows.years[0] / 2
    is_early &= not (is_early.all() or pair[1].quoted.is_flat or pair[1].quoted.spec.svensson)
    # Far past a curve's last quote the gap is only its extrapolation's, and makes a poor headline.
    is_remote = is_early | (beyond & ~(is_early | beyond).all())
    sizes = np.abs(differences).round(12)
    widest = int(np.argmax(np.where(is_remote, -1, sizes)))
    largest = "Largest quoted" if (sizes[beyond] > sizes[widest]).any() else "Largest"
    answer = f"{largest} difference {bp(differences[widest])} bp, at {tenors[widest]}"
    shown = sorted({*key_rows(curve.rows.years), widest})
    notes = [*dict.fromkeys((*pair[0].notes, *pair[1].notes)), *cut_note(shown, len(tenors))]
    if beyond.any():
        notes.append(words.EXTRAPOLATED)
    if is_early.any():
        first_quote = pair[1].quoted.rows.tenors[0]
        notes.append(f"The second curve's first quote is at {first_quote}, so the rows well before it say little.")
    if not (beyond[widest] or is_early[widest] or _is_given(pair[1].quoted, tenors[widest])):
        notes.append(f"The second curve has no quote at {tenors[widest]}, so its rate there is interpolated.")
    notes += _offer_par(request, pair)
    notes += _as_quoted(pair, [tenors[i] for i in shown if tenors[i].years in _BENCHMARK_YEARS])
    in_360 = [bool(found.quoted.market and found.quoted.market.daycount is DayCount.ACT_360) for found in pair]
    if measure is Measure.PAR and in_360[0] != in_360[1]:
        which = "first" if in_360[0] else "second"
        notes.append(
            f"Par rates keep their day counts: the {which} is ACT/360, so it is about 1.4 bp lower in every 1%."
        )
    if is_turned:
        notes.append("The CSV has the curves in the order that you gave.")
    if benchmarks := _level_and_slope(told, curve, measure):
        answer, notes = benchmarks, [f"{answer}.", *notes]
    names = words.full_names(*told)
    columns = {"Tenor": [words.starred(tenors[i], beyond[i]) for i in shown]}
    columns |= {
        name: [pct(rates[i]) for i in shown]
        for name, rates in zip(words.telling_names(*told), (first, second), strict=True)
    }
    columns["bp"] = [bp(differences[i]) for i in shown]
    return Reply(
        title=" against ".join(names),
        headline=f"{answer}: {quoted(names[1])} less {quoted(names[0])}",
        reading=f"Second less first, as {curve.comp} {measure} rates. "
        f"{words.curve_line(told[0], 'First')} {words.curve_line(told[1], 'Second')}",
        tables=(table_of(columns),),
        notes=tuple(notes),
        rows=rows,
        working=Later(lambda: map(_step, tenors, first, second)),
        export=rows,
        chart=_chart(told, curve, measure, differences, answer),
    )


COMMANDS = (
    Command(
        "compare",
        "Two curves on one chart, with their difference in bp",
        (
            Option("first", "A saved curve, two of them, or spot rates", required=True, suggests="names"),
            Option("second", "Another curve, or a day such as -1w (default: the one before)", suggests="names"),
            PRIVATE,
            CHART,
        ),
        ("/compare 2.0 2.2 2.4 second:2.1 2.2 2.3", "/compare demo demo +25bp"),
        run,
    ),
)

"""Points on a curve, as /rate, /compare and /check name, work out and draw them."""

import numpy as np

from bot.replies.chart import Axis, ChartSeries, Colour
from bot.replies.figures import bp, factor, fixed, pct
from bot.replies.formulas import implied_rate, term
from bot.replies.series import rate_line, time_grid
from engine import Compounding, Tenor
from engine.arrays import Floats
from engine.curves import Period, Span
from engine.quotes import Measure, Query, QueryBatch, QuotedCurve, own_measure
from engine.reading.values import short_label

_SHAPES = {2: "spread", 3: "fly"}


def shown(value: float, unit: str) -> str:
    if unit == "price":
        return fixed(value, 4)
    return factor(value) if unit == "df" else pct(value) if unit == "pct" else f"{bp(value)}bp"


def name_of_point(query: Query) -> str:
    return query.label if query.period else short_label(query.label)


def kind_of(batch: QueryBatch, query: Query) -> str:
    measure = batch.measure_of(query)
    if query.period and len(query.spans) == 1:
        return "future" if query.is_future else "OIS"
    if query.is_forward and measure in (Measure.PAR, Measure.SPOT):
        return "fwd par" if measure is Measure.PAR else "fwd"
    return _SHAPES.get(len(query.spans), str(measure))


def basis_of(curve: QuotedCurve) -> str:
    day_count = f" {curve.market.daycount.upper()}" if curve.market and own_measure(curve) is Measure.PAR else ""
    return f"{curve.comp}{day_count} {own_measure(curve)} rates"


def point_working(batch: QueryBatch) -> list[list[str]]:
    """The steps of each query."""
    curve, legs, accruals = batch.quoted.curve, batch.leg_values(), batch.accruals()
    first, last, totals = curve.discount(batch.starts.clip(0)), curve.discount(batch.ends), batch.combine(legs)
    floating, annuities = legs, legs
    if (batch.measures == Measure.PAR).any():
        floating, annuities = batch.par_legs(curve)

    def formula(leg: int, measure: Measure) -> str:
        if measure is Measure.PAR:
            both = f"{fixed(floating[leg], 6)} / {fixed(annuities[leg], 6)}"
            return f"par rate = floating leg / annuity = {both} = {pct(legs[leg], 4)}"
        if measure is Measure.DF:
            ratio = f" / DF({batch.starts[leg]:.6g}) = {factor(last[leg])} / {factor(first[leg])}"
            return f"DF({batch.ends[leg]:.6g}){ratio if batch.starts[leg] else ''} = {factor(legs[leg])}"
        if measure is Measure.FRA:
            return (
                f"simple forward = {implied_rate(first[leg], last[leg], accruals[leg], Compounding.SIMPLE, legs[leg])}"
            )
        time, comp = batch.ends[leg] - batch.starts[leg], batch.comp_of(leg)
        name = "forward" if batch.starts[leg] else "spot"
        return f"{comp} {name} = {implied_rate(first[leg], last[leg], time, comp, legs[leg])}"

    steps = []
    for at, (query, value) in enumerate(zip(batch.queries, totals, strict=True)):
        own, measure = batch.legs_of(at), batch.measure_of(query)
        if query.is_future:
            span, rate = query.spans[0], (100 - value) / 100
            steps.append(
                [
                    f"{query.label}: 100 − SOFR compounded from {span.start} to {span.length}, {pct(rate, 4)} = "
                    f"{fixed(value, 4)}"
                ]
            )
            continue
        if len(own) == 1:
            steps.append([f"{query.label}: {formula(own[0], measure)}"])
            continue
        rates = [term(pct(legs[index], 4)) for index in own]
        combined = f"{rates[1]} − {rates[0]}" if len(own) == 2 else f"2 × {rates[1]} − {rates[0]} − {rates[2]}"
        parts = [
            f"{query.label}, {span.length} leg: {formula(i, measure)}" for i, span in zip(own, query.spans, strict=True)
        ]
        steps.append([*parts, f"{query.label} = {combined} = {bp(value, 2)} bp"])
    return steps


def rates_along(
    curve: QuotedCurve, end: float, axis: Axis, measure: Measure, comp: Compounding | None = None
) -> tuple[Floats, Floats]:
    """Times up to `end`, and the par or spot rates at them, on the curve's own schedule."""
    if measure is Measure.SPOT:
        grid = time_grid(end, axis, curve.rows.years)
        return grid, curve.curve.spot(grid, comp or curve.spot_comp)
    times = time_grid(end, axis)[1::3]
    # Whole weeks and months, which a calendar can roll. Its leap days make a year a little long.
    even = {Tenor(days=7.0 * round(t * 52)) if t < 0.5 else Tenor(float(round(t * 11.99))) for t in (*times, end)} - {
        Tenor()
    }
    quoted = {t for t in curve.rows.tenors[:: 1 + len(curve.rows.tenors) // 60] if not isinstance(t, Period)}
    tenors = sorted(even | quoted, key=lambda tenor: tenor.years)
    batch = QueryBatch(curve, [Query("", (Span(tenor),), measure) for tenor in tenors])
    rates = batch.leg_rates(curve.curve, comp=comp)
    usable = np.isfinite(rates) & (batch.ends <= max(end * 1.01 + 0.05, batch.ends[0]))
    return batch.ends[usable], rates[usable]


def basis_line(curve: QuotedCurve, end: float, axis: Axis, measure: Measure, colour: Colour = "blue") -> ChartSeries:
    return rate_line("line", colour, *rates_along(curve, end, axis, measure), measure.capitalize())

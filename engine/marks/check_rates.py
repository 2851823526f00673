"""Checks rates, spreads and factors, all in one pass over the curve."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.compounding import Compounding
from engine.limits import MAX_RATE
from engine.marks.verdict import Checked, Rates, Yardstick, fitting, judge
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.reading.runs.run import Mark, Skipped

_OTHER_MEASURE = {Measure.PAR: Measure.SPOT, Measure.SPOT: Measure.PAR}


def _as_rates(mark: Mark, span: float, comp: Compounding) -> Rates:
    level = mark.level
    if level.unit != "df":
        return Rates(level.low, level.mid, level.high)
    factors = floats([level.high + level.rounding, level.mid, level.low - level.rounding])
    with np.errstate(all="ignore"):
        return Rates(*comp.from_continuous(-np.log(factors) / span, span).tolist())


def _mix_ups(batch: QueryBatch, yardstick: Yardstick) -> list[tuple[str, Floats]]:
    """Each query's fair value under each mix-up; NaN where one does not apply."""
    quoted, curve = batch.quoted, batch.quoted.curve
    legs, span = batch.leg_rates(curve), batch.ends - batch.starts
    slip, scale = yardstick.day_count_slip
    own = dict.fromkeys(Measure, quoted.spot_comp) | {
        Measure.PAR: batch.coupons,
        Measure.FRA: Compounding.SIMPLE,
    }
    holds = {measure: batch.measures == measure for measure in Measure if (batch.measures == measure).any()}
    readings: list[tuple[str, Floats]] = []
    for measure, other in _OTHER_MEASURE.items():
        for comp in dict.fromkeys((own[other], batch.coupons)) if measure in holds else ():
            readings.append((other, np.where(holds[measure], batch.leg_rates(curve, other, comp), np.nan)))
    for comp in Compounding:
        converted, differs = np.full(len(legs), np.nan), np.zeros(len(legs), dtype=bool)
        for measure, held in holds.items():
            if own[measure] is not comp:
                # A factor goes wrong when the right rate is put into the wrong formula.
                source, target = (comp, own[measure]) if measure is Measure.DF else (own[measure], comp)
                converted = np.where(held, target.from_continuous(source.to_continuous(legs, span), span), converted)
                differs |= held & (measure is Measure.PAR)
        readings.append((comp, converted))
        if comp.per_year and differs.any():
            readings.append((comp, np.where(differs, batch.leg_rates(curve, comp=comp), np.nan)))
    return [(str(name), batch.combine(values)) for name, values in (*readings, (slip, legs * scale))]


def check_rates(marks: Sequence[Mark], queries: Sequence[Query], yardstick: Yardstick) -> list[Checked | Skipped]:
    quoted, tolerance = yardstick.quoted, yardstick.tolerance
    batch = QueryBatch(quoted, queries)
    reasons = {int(index): yardstick.past_end for index in np.flatnonzero(batch.past(quoted.end))}
    reasons |= {index: f"It {fault}." for index, fault in batch.faults.items()}
    if reasons:
        kept = [index for index in range(len(marks)) if index not in reasons]
        rest = iter(check_rates([marks[i] for i in kept], [queries[i] for i in kept], yardstick) if kept else ())
        return [Skipped(mark.text, reasons[i]) if i in reasons else next(rest) for i, mark in enumerate(marks)]
    legs = batch.leg_rates(quoted.curve)
    fairs, values = batch.combine(legs).tolist(), batch.combine(batch.leg_values(legs)).tolist()
    spans = batch.combine(batch.ends - batch.starts).tolist()
    rates = [_as_rates(mark, span, quoted.spot_comp) for mark, span in zip(marks, spans, strict=True)]
    missed = [index for index, fair in enumerate(fairs) if not rates[index].supports(fair, tolerance)]
    # Many marks may name one point, and a schedule is costly to lay out.
    points = {query: at for at, query in enumerate(dict.fromkeys(queries[index] for index in missed))}
    rebuilt: list[list[float]] = []
    readings: list[tuple[str, list[float]]] = []
    if points:
        misses = QueryBatch(quoted, list(points))
        rebuilt = [misses.combine(misses.leg_rates(curve)).tolist() for curve in yardstick.rebuilds]
        readings = [(name, column.tolist()) for name, column in _mix_ups(misses, yardstick)]
    results: list[Checked | Skipped] = []
    for mark, query, own, fair, value, years in zip(
        marks, queries, rates, fairs, values, batch.reach.tolist(), strict=True
    ):
        if not (abs(own.low) <= MAX_RATE and abs(own.high) <= MAX_RATE and math.isfinite(fair)):
            results.append(Skipped(mark.text, f"It implies a rate past the limit of {MAX_RATE:,.0%}."))
        elif own.supports(fair, tolerance):
            results.append(Checked(mark, own, fair, value, years, "ok", (fair, fair)))
        else:
            others = [column[points[query]] for column in rebuilt]
            verdict, spread = judge(own, fair, others, tolerance), (min([fair, *others]), max([fair, *others]))
            hints = [(name, column[points[query]]) for name, column in readings if verdict != "unclear"]
            results.append(Checked(mark, own, fair, value, years, verdict, spread, fitting(own, hints, tolerance)))
    return results

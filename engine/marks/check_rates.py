"""Checks rates, spreads and factors, all in one pass over the curve."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.compounding import Compounding
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.limits import MAX_RATE
from engine.markets.bills import BillValue, price_bill
from engine.markets.periods import has_periods
from engine.marks.fair_range import FairRange
from engine.marks.verdict import Checked, MixUps, Rates, Yardstick
from engine.questions.marks import Mark, Skipped
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.quotes.quoted import QuotedCurve

# No dealer is this far out: the number is something else.
_ABSURD_MISS = 1000e-4
_OTHER_MEASURE = {Measure.PAR: Measure.SPOT, Measure.SPOT: Measure.PAR}


def _bill(quoted: QuotedCurve, years: float, **level: float) -> BillValue:
    return price_bill(quoted.date_at(years), quoted.origin, **level)


def _as_rates(mark: Mark, span: float, comp: Compounding, quoted: QuotedCurve) -> Rates:
    level = mark.level
    if mark.is_discount:
        low, mid, high = (
            _bill(quoted, span, discount_rate=d).investment_rate for d in (level.low, level.mid, level.high)
        )
        return Rates(low, mid, high, level.step)
    if level.unit == "price":  # of a future
        return Rates(1 - level.high / 100, 1 - level.mid / 100, 1 - level.low / 100, level.step / 100)
    if level.unit != "df":
        return Rates(level.low, level.mid, level.high, level.step)
    factors = floats([level.high + level.step / 2, level.mid, level.low - level.step / 2])
    with np.errstate(all="ignore"):
        low, mid, high = comp.from_continuous(-np.log(factors) / span, span).tolist()
        return Rates(low, mid, high, float(np.divide(level.step, level.mid * span)))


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


def rate_mix_ups(queries: Sequence[Query], yardstick: Yardstick) -> list[MixUps]:
    """A mark that states its own compounding or day count has none."""
    # Many marks may name one point, and a schedule is costly to lay out.
    points = {query.label: query for query in queries if not (query.comp or query.daycount)}
    if not points:
        return [[] for _ in queries]
    names, columns = zip(*_mix_ups(QueryBatch(yardstick.quoted, list(points.values())), yardstick), strict=True)
    found = {
        label: [pair for pair in zip(names, fairs, strict=True) if math.isfinite(pair[1])]
        for label, fairs in zip(points, np.transpose(columns).tolist(), strict=True)
    }
    return [found.get(query.label, []) for query in queries]


def doubts(batch: QueryBatch, fair_range: FairRange) -> tuple[Floats, Floats]:
    """How far below and above the curve's value each query's fair value may lie."""
    effects = fair_range.effects(batch.starts.clip(0), batch.ends, batch.measures == Measure.PAR)
    if has_periods(tenors := batch.quoted.spec.tenors):
        given = {Span(tenor) for tenor in tenors}
        effects[:, [span in given for query in batch.queries for span in query.spans]] = 0
    return fair_range.bounds(np.add.reduceat(effects * batch.weights, batch.first_legs, axis=1))


def check_rates(marks: Sequence[Mark], queries: Sequence[Query], yardstick: Yardstick) -> list[Checked | Skipped]:
    quoted, tolerance = yardstick.quoted, yardstick.tolerance
    batch = QueryBatch(quoted, queries)
    reasons = {int(index): yardstick.past_end for index in np.flatnonzero(batch.past(quoted.reach))}
    reasons |= {index: f"It {fault}." for index, fault in batch.faults.items()}
    if reasons:
        kept = [index for index in range(len(marks)) if index not in reasons]
        rest = iter(check_rates([marks[i] for i in kept], [queries[i] for i in kept], yardstick) if kept else ())
        return [Skipped(m.text, reasons[i], m.label) if i in reasons else next(rest) for i, m in enumerate(marks)]
    legs = batch.leg_rates(quoted.curve)
    fairs, values = batch.combine(legs).tolist(), batch.combine(batch.leg_values(legs)).tolist()
    spans = batch.combine(batch.ends - batch.starts).tolist()
    below, above = (side.tolist() for side in doubts(batch, yardstick.range))
    reach, soonest = batch.reach.tolist(), batch.ends[batch.first_legs].tolist()
    results: list[Checked | Skipped] = []
    for at, (mark, fair) in enumerate(zip(marks, fairs, strict=True)):
        try:
            own = _as_rates(mark, spans[at], queries[at].comp or quoted.spot_comp, quoted)
            values[at] = (
                _bill(quoted, spans[at], investment_rate=fair).discount_rate if mark.is_discount else values[at]
            )
        except InputError as error:
            results.append(Skipped(mark.text, str(error), mark.label))
            continue
        if not (abs(own.low) <= MAX_RATE and abs(own.high) <= MAX_RATE and math.isfinite(fair)):
            results.append(Skipped(mark.text, f"It implies a rate past the limit of {MAX_RATE:,.0%}.", mark.label))
        elif mark.level.unit != "df" and abs(own.mid - fair) > _ABSURD_MISS:
            reason = "It is over 1,000 bp from the curve, so it may be a spread, a price or a size."
            results.append(Skipped(mark.text, reason, mark.label))
        else:
            is_early = yardstick.range.is_early(soonest[at])
            checked = Checked(mark, own, fair, values[at], reach[at], (below[at], above[at]), tolerance, is_early)
            if (is_early or not own.supports(fair, tolerance)) and checked.verdict == "unclear":
                legs_of = batch.legs_of(at)
                times = np.concatenate((batch.ends[legs_of], batch.starts[legs_of]))
                checked = checked._replace(wants=yardstick.range.wanted_tenor(times))
            results.append(checked)
    return results

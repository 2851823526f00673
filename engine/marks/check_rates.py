"""Checks rates, spreads and factors, all in one pass over the curve."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from engine.arrays import Flags, Floats, floats
from engine.curves.compounding import Compounding
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.limits import MAX_RATE, SAME_RATE
from engine.markets.bills import BillValue, price_bill
from engine.markets.periods import has_periods
from engine.marks.fair_range import FairRange
from engine.marks.verdict import Checked, MixUps, Rates, Yardstick
from engine.questions.marks import Mark, Skipped
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.quotes.quoted import QuotedCurve

# No dealer is this far out: the number is something else.
_ABSURD_MISS = 1000e-4 + SAME_RATE
_OTHER_MEASURE = {Measure.PAR: Measure.SPOT, Measure.SPOT: Measure.PAR}
# A mix-up's name, and the rate of each leg under it. That is NaN where it does not apply.
_LegRates = tuple[str, Floats]


def _bill(quoted: QuotedCurve, years: float, **level: float) -> BillValue:
    """Price a bill that matures after so many years, at a level that is given as `price_bill` takes it."""
    return price_bill(quoted.date_at(years), quoted.origin, **level)


def _as_rates(mark: Mark, span: float, comp: Compounding, quoted: QuotedCurve) -> Rates:
    """Return a mark as rates: a bill's as investment rates, and a factor's as spot rates over `span` years."""
    level = mark.level
    if mark.is_discount:
        sides = level.low, level.mid, level.high
        low, mid, high = (_bill(quoted, span, discount_rate=side).investment_rate for side in sides)
        return Rates(low, mid, high, level.step)
    if level.unit == "price":  # of a future
        return Rates(1 - level.high / 100, 1 - level.mid / 100, 1 - level.low / 100, level.step / 100)
    if level.unit != "df":
        return Rates(level.low, level.mid, level.high, level.step)
    # A factor stands for all that round to it, since its last digit can be worth many basis points.
    factors = floats([level.high + level.step / 2, level.mid, level.low - level.step / 2])
    with np.errstate(all="ignore"):
        low, mid, high = comp.from_continuous(-np.log(factors) / span, span).tolist()
        return Rates(low, mid, high, float(np.divide(level.step, level.mid * span)))


def _usual_compounding(batch: QueryBatch, measure: Measure) -> Compounding:
    if measure is Measure.PAR:
        return batch.coupons
    return Compounding.SIMPLE if measure is Measure.FRA else batch.quoted.spot_comp


def _in_other_measure(batch: QueryBatch, legs_by_measure: Mapping[Measure, Flags]) -> Iterator[_LegRates]:
    """Yield the spot rates that might be given for par rates, and the reverse."""
    for measure, other in _OTHER_MEASURE.items():
        if measure not in legs_by_measure:
            continue
        for comp in dict.fromkeys((_usual_compounding(batch, other), batch.coupons)):
            yield other, np.where(legs_by_measure[measure], batch.leg_rates(batch.quoted.curve, other, comp), np.nan)


def _in_other_compounding(
    batch: QueryBatch, legs_by_measure: Mapping[Measure, Flags], rates: Floats
) -> Iterator[_LegRates]:
    """Yield the legs' rates converted to each compounding, and the par rates of swaps that pay that often."""
    span = batch.ends - batch.starts
    for comp in Compounding:
        converted = np.full(len(rates), np.nan)
        for measure, legs in legs_by_measure.items():
            usual = _usual_compounding(batch, measure)
            if usual is not comp:
                # A factor goes wrong when the right rate is put into the wrong formula.
                source, target = (comp, usual) if measure is Measure.DF else (usual, comp)
                converted = np.where(legs, target.from_continuous(source.to_continuous(rates, span), span), converted)
        yield comp, converted
        if comp.per_year and comp is not batch.coupons and Measure.PAR in legs_by_measure:
            yield comp, np.where(legs_by_measure[Measure.PAR], batch.leg_rates(batch.quoted.curve, comp=comp), np.nan)


def _mix_ups(batch: QueryBatch, yardstick: Yardstick) -> list[tuple[str, Floats]]:
    """Return each mix-up's name with each query's fair value under it, which is NaN where it does not apply."""
    rates = batch.leg_rates(batch.quoted.curve)
    legs_by_measure = {measure: batch.measures == measure for measure in Measure if (batch.measures == measure).any()}
    wrong_daycount, scale = yardstick.day_count_slip
    readings = [
        *_in_other_measure(batch, legs_by_measure),
        *_in_other_compounding(batch, legs_by_measure, rates),
        (wrong_daycount, rates * scale),
    ]
    return [(str(name), batch.combine(leg_rates)) for name, leg_rates in readings]


def rate_mix_ups(queries: Sequence[Query], yardstick: Yardstick) -> list[MixUps]:
    """Return each query's fair value under each mix-up. One that states its compounding or day count has none."""
    # Many marks may name one point, and a schedule is costly to lay out.
    points = {query.label: query for query in queries if not (query.comp or query.daycount)}
    if not points:
        return [[] for _ in queries]
    names, columns = zip(*_mix_ups(QueryBatch(yardstick.quoted, list(points.values())), yardstick), strict=True)
    by_label = {
        label: [(name, fair) for name, fair in zip(names, fairs, strict=True) if math.isfinite(fair)]
        for label, fairs in zip(points, np.transpose(columns).tolist(), strict=True)
    }
    return [by_label.get(query.label, []) for query in queries]


def doubts(batch: QueryBatch, fair_range: FairRange) -> tuple[Floats, Floats]:
    """Return how far below and above the curve's value each query's fair value may lie."""
    effects = fair_range.effects(batch.starts.clip(0), batch.ends, batch.measures == Measure.PAR)
    tenors = batch.quoted.spec.tenors
    if has_periods(tenors):
        quoted_spans = {Span(tenor) for tenor in tenors}
        effects[:, [span in quoted_spans for query in batch.queries for span in query.spans]] = 0
    return fair_range.bounds(np.add.reduceat(effects * batch.weights, batch.first_legs, axis=1))


def _require_plausible(mark: Mark, rates: Rates, fair_rate: float) -> None:
    """Refuse a level that can hardly be a mark on its point."""
    if not (abs(rates.low) <= MAX_RATE and abs(rates.high) <= MAX_RATE and math.isfinite(fair_rate)):
        raise InputError(f"It implies a rate past the limit of {MAX_RATE:,.0%}.")
    if mark.level.unit != "df" and abs(rates.mid - fair_rate) > _ABSURD_MISS:
        raise InputError("It is over 1,000 bp from the curve, so it may be a spread, a price or a size.")


def _check_answerable(marks: Sequence[Mark], batch: QueryBatch, yardstick: Yardstick) -> list[Checked | Skipped]:
    """Judge marks on points that the curve can answer."""
    quoted, tolerance = yardstick.quoted, yardstick.tolerance
    leg_rates = batch.leg_rates(quoted.curve)
    fair_rates = batch.combine(leg_rates).tolist()
    fair_values = batch.combine(batch.leg_values(leg_rates)).tolist()
    spans = batch.combine(batch.ends - batch.starts).tolist()
    below, above = (side.tolist() for side in doubts(batch, yardstick.range))
    latest, soonest = batch.reach.tolist(), batch.ends[batch.first_legs].tolist()

    results: list[Checked | Skipped] = []
    for place, (mark, fair_rate, fair) in enumerate(zip(marks, fair_rates, fair_values, strict=True)):
        try:
            rates = _as_rates(mark, spans[place], batch.queries[place].comp or quoted.spot_comp, quoted)
            if mark.is_discount:
                fair = _bill(quoted, spans[place], investment_rate=fair_rate).discount_rate
            _require_plausible(mark, rates, fair_rate)
        except InputError as error:
            results.append(Skipped(mark.text, str(error), mark.label))
            continue
        is_early = yardstick.range.is_early(soonest[place])
        doubt = below[place], above[place]
        checked = Checked(mark, rates, fair_rate, fair, latest[place], doubt, tolerance, is_early)
        # Most marks are ok, which `supports` tells more quickly than the verdict.
        if (is_early or not rates.supports(fair_rate, tolerance)) and checked.verdict == "unclear":
            legs = batch.legs_of(place)
            times = np.concatenate((batch.ends[legs], batch.starts[legs]))
            checked = checked._replace(wants=yardstick.range.wanted_tenor(times))
        results.append(checked)
    return results


def check_rates(marks: Sequence[Mark], queries: Sequence[Query], yardstick: Yardstick) -> list[Checked | Skipped]:
    """Judge each mark against the curve's value for its query. Skip those that the curve cannot answer."""
    batch = QueryBatch(yardstick.quoted, queries)
    reasons = {int(place): yardstick.past_end for place in np.flatnonzero(batch.past(yardstick.quoted.reach))}
    reasons |= {place: f"It {fault}." for place, fault in batch.faults.items()}
    if not reasons:
        return _check_answerable(marks, batch, yardstick)
    kept = [place for place in range(len(marks)) if place not in reasons]
    kept_marks, kept_queries = [marks[place] for place in kept], [queries[place] for place in kept]
    judged = iter(check_rates(kept_marks, kept_queries, yardstick) if kept else ())
    return [
        Skipped(mark.text, reasons[place], mark.label) if place in reasons else next(judged)
        for place, mark in enumerate(marks)
    ]

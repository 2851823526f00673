"""Carry and roll, for whoever receives the rate."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.build import QuoteType
from engine.curves.curve import coupons_per_year
from engine.curves.months import add_tenor
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.limits import MAX_YEARS
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.quotes.quoted import QuotedCurve

USUAL_HORIZON = Tenor(3.0)


class CarryAndRoll(NamedTuple):
    """Decimal rates over the horizon, one for each point. Both are NaN for a point that ends within it."""

    carry: Floats
    roll: Floats


def _sooner(time: Tenor | date, by: Tenor) -> Tenor | date:
    if isinstance(time, date):
        return add_tenor(time, Tenor(-round(by.months), -by.days - round((by.months - round(by.months)) * 30)))
    return Tenor(time.months - by.months, time.days - by.days)


def _aged(span: Span, horizon: Tenor, spot: date) -> tuple[Span, Span]:
    """What is left of it after the horizon: as a forward today, and as it will look then."""
    start = _sooner(span.start, horizon)
    if start >= spot if isinstance(start, date) else start.years > -1e-9:
        return span, Span(_sooner(span.length, horizon) if isinstance(span.length, date) else span.length, start)
    if isinstance(span.length, Tenor) and isinstance(start, Tenor):
        left = Tenor(span.length.months + start.months, span.length.days + start.days)
        return Span(left, horizon), Span(left)
    end = span.length if isinstance(span.length, date) else add_tenor(span.start, span.length)  # type: ignore[arg-type]
    return Span(end, horizon), Span(_sooner(end, horizon))


def _rates(curve: QuotedCurve, like: Query, spans: Sequence[Span]) -> Floats:
    """On one query's terms. NaN where a span has no length, or began before the curve."""
    if (
        curve.market
        and curve.type is QuoteType.PAR
        and like.measure in (None, Measure.PAR)
        and not (like.comp or like.daycount)
    ):
        layout = curve.timeline.lay_out(spans)
        (starts, ends), swaps = layout.bounds, layout.swaps(coupons_per_year(curve.comp))
        return np.where(
            (starts >= 0) & (starts < ends) & (ends < MAX_YEARS + 1), swaps.par_rates(curve.curve.log_discount), np.nan
        )
    batch = QueryBatch(curve, [Query(like.label, (span,), like.measure, like.comp, like.daycount) for span in spans])
    rates = batch.rates()
    rates[list(batch.faults)] = np.nan
    return rates


def carry_of(curve: QuotedCurve, queries: Sequence[Query], horizon: Tenor) -> CarryAndRoll:
    """Carry is the forward of what is left less the rate. Roll is the rate less that of what is left, from today."""
    if not 0 < horizon.years <= MAX_YEARS:
        raise InputError("The horizon must be above zero.")
    spot, alike = getattr(curve.timeline, "spot_date", curve.origin), defaultdict(list)
    for at, query in enumerate(queries):
        if query.measure is Measure.DF:
            raise InputError(f"`{query.label}` is a factor, and only a rate has carry and roll.")
        alike[query.measure, query.comp, query.daycount, len(query.spans)].append(at)
    rates = np.empty((len(queries), 3))
    for places in alike.values():
        first = queries[places[0]]
        spans = [each for at in places for span in queries[at].spans for each in (span, *_aged(span, horizon, spot))]
        rates[places] = floats(first.weights) @ _rates(curve, first, spans).reshape(len(places), -1, 3)
    now, forward, rolled = rates.T + 0 * rates.sum(axis=1)  # a point has both figures or neither
    return CarryAndRoll(forward - now, now - rolled)

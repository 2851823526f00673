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
from engine.limits import MAX_YEARS, SAME_TIME
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.quotes.quoted import QuotedCurve

USUAL_HORIZON = Tenor(3.0)


class CarryAndRoll(NamedTuple):
    """The carry and the roll of each point, as decimal rates. Both are NaN for one that ends within the horizon."""

    carry: Floats
    roll: Floats


def _sooner(time: Tenor | date, by: Tenor) -> Tenor | date:
    """Return a date brought forward by a tenor, or a tenor shortened by it."""
    if isinstance(time, date):
        months = round(by.months)
        return add_tenor(time, Tenor(-months, -by.days - round((by.months - months) * 30)))
    return Tenor(time.months - by.months, time.days - by.days)


def _aged(span: Span, horizon: Tenor, spot: date) -> tuple[Span, Span]:
    """Return what is left of a span after the horizon: as a forward today, and as it will look then."""
    start = _sooner(span.start, horizon)
    starts_after_horizon = start >= spot if isinstance(start, date) else start.years > -SAME_TIME
    if starts_after_horizon:
        length = _sooner(span.length, horizon) if isinstance(span.length, date) else span.length
        return span, Span(length, start)
    if isinstance(span.length, Tenor) and isinstance(start, Tenor):
        left = Tenor(span.length.months + start.months, span.length.days + start.days)
        return Span(left, horizon), Span(left)
    end = span.length if isinstance(span.length, date) else add_tenor(span.start, span.length)  # type: ignore[arg-type]
    return Span(end, horizon), Span(_sooner(end, horizon))


def _rates(curve: QuotedCurve, like: Query, spans: Sequence[Span]) -> Floats:
    """Return each span's rate on one query's terms, or NaN where it has no length or began before the curve."""
    is_usual_par_rate = like.measure in (None, Measure.PAR) and not (like.comp or like.daycount)
    if curve.market and curve.type is QuoteType.PAR and is_usual_par_rate:
        # The market's own swaps need no batch of queries, which is slower.
        layout = curve.timeline.lay_out(spans)
        starts, ends = layout.bounds
        par_rates = layout.swaps(coupons_per_year(curve.comp)).par_rates(curve.curve.log_discount)
        return np.where((starts >= 0) & (starts < ends) & (ends < MAX_YEARS + 1), par_rates, np.nan)
    batch = QueryBatch(curve, [Query(like.label, (span,), like.measure, like.comp, like.daycount) for span in spans])
    rates = batch.rates()
    rates[list(batch.faults)] = np.nan
    return rates


def carry_of(curve: QuotedCurve, queries: Sequence[Query], horizon: Tenor) -> CarryAndRoll:
    """Return each query's carry and roll over the horizon.

    Carry is the forward of what is left less the rate. Roll is the rate less that of what is left, from today.
    """
    if not 0 < horizon.years <= MAX_YEARS:
        raise InputError("The horizon must be above zero.")
    spot = getattr(curve.timeline, "spot_date", curve.origin)
    places_by_terms = defaultdict(list)
    for place, query in enumerate(queries):
        if query.measure is Measure.DF:
            raise InputError(f"`{query.label}` is a factor, and only a rate has carry and roll.")
        places_by_terms[query.measure, query.comp, query.daycount, len(query.spans)].append(place)
    rates = np.empty((len(queries), 3))  # each query as it is, as a forward, and rolled down
    for places in places_by_terms.values():
        first = queries[places[0]]
        legs = (span for place in places for span in queries[place].spans)
        spans = [span for leg in legs for span in (leg, *_aged(leg, horizon, spot))]
        rates[places] = floats(first.weights) @ _rates(curve, first, spans).reshape(len(places), -1, 3)
    rates[~np.isfinite(rates).all(axis=1)] = np.nan  # a point has both figures or neither
    now, forward, rolled = rates.T
    return CarryAndRoll(forward - now, now - rolled)

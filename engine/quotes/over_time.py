"""One point on many days' curves."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import floats
from engine.curves.svensson import log_factors
from engine.curves.tenor import Tenor
from engine.limits import SAME_TIME
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.quotes.quoted import QuotedCurve

_PERCENT_BETAS = floats([0.01, 0.01, 0.01, 0.01, 1, 1])


def value_on(curve: QuotedCurve, query: Query) -> float | None:
    """Return a point's value, or None where the curve does not reach it, since a line of guesses would mislead."""
    batch = QueryBatch(curve, [query])
    is_before_first_quote = (
        not (curve.is_flat or curve.spec.svensson) and batch.ends.min() < curve.rows.years[0] - SAME_TIME
    )
    if batch.faults or batch.past(curve.reach).any() or is_before_first_quote:
        return None
    value = float(batch.values()[0])
    return value if math.isfinite(value) else None


def values_of_parameters(days: Sequence[Sequence[float]], query: Query, like: QuotedCurve) -> list[float] | None:
    """Return a spot or forward rate on all days at once, from Svensson parameters in percent.

    Any other kind of point gives None.
    """
    batch = QueryBatch(like, [query])
    is_by_tenor = all(isinstance(span.length, Tenor) and isinstance(span.start, Tenor) for span in query.spans)
    if batch.measure_of(query) is not Measure.SPOT or not is_by_tenor or batch.faults or batch.past(like.reach).any():
        return None
    parameters = np.transpose(floats(days) * _PERCENT_BETAS)[:, :, None]
    spans = batch.ends - batch.starts
    growth = log_factors(parameters, batch.starts) - log_factors(parameters, batch.ends)
    values: list[float] = (batch.comp_of(0).from_continuous(growth / spans, spans) @ batch.weights).tolist()
    return values

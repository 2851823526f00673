"""Builds a curve from spot, par, forward or discount-factor quotes."""

from collections.abc import Sequence
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats, greatest, least, with_origin
from engine.curves.bootstrap import Bootstrap, UnfittableQuoteError, bootstrap_ladder
from engine.curves.compounding import Compounding, growth_fault
from engine.curves.curve import Curve, coupons_per_year
from engine.curves.interpolation import Interpolation, NodeCurve
from engine.curves.swaps import regular_swaps
from engine.curves.tenor import Tenor, Times, years_of
from engine.errors import InputError
from engine.limits import MAX_LOG_FACTOR, MAX_POINTS, MAX_RATE, MAX_YEARS, SAME_TIME


class QuoteType(StrEnum):
    """What quotes are: zero-coupon rates, coupons that price at par, rates between tenors, or discount factors."""

    SPOT = "spot"
    PAR = "par"
    FORWARD = "forward"
    DF = "df"


def check_quotes(times: Floats, quotes: Floats, kind: QuoteType) -> Floats:
    """Refuse what no curve can be built on, and return the gap before each time."""
    if times.ndim != 1 or times.shape != quotes.shape or not times.size:
        raise InputError("A curve needs at least one tenor, and one quote for each.")
    if times.size > MAX_POINTS:
        raise InputError(f"{times.size:,} points is past the limit of {MAX_POINTS:,} a curve.")
    gaps = times - with_origin(times)[:-1]
    if not (least(gaps) > SAME_TIME and times[-1] <= MAX_YEARS):
        raise InputError(f"Tenors must be above zero, rising without repeats, and at most {MAX_YEARS} years.")
    if kind is not QuoteType.DF and not greatest(np.abs(quotes)) <= MAX_RATE:
        worst = quotes[np.argmin(np.abs(quotes) <= MAX_RATE)]
        raise InputError(f"The rate `{worst * 100:.10g}%` is not a number within the limit of {MAX_RATE:,.0%}.")
    return gaps


def unfittable(tenors: Sequence[Tenor], rates: Floats, error: UnfittableQuoteError) -> InputError:
    """Return the refusal that names the par quote which no curve fits."""
    return InputError(
        f"No curve with positive discount factors fits the {tenors[error.index]} par rate "
        f"`{rates[error.index] * 100:.10g}%`{' after the quotes before it' if error.index else ''}. "
        "Check it and its neighbours for a typo."
    )


def _par_logs(times: Floats, gaps: Floats, rates: Floats, per_year: int, interp: Interpolation) -> Floats:
    """Return the log factors that reprice par rates."""
    try:
        if greatest(np.abs(gaps - 1 / per_year)) < 1e-12:
            return bootstrap_ladder(rates, per_year)
        return Bootstrap(regular_swaps(np.zeros_like(times), times, per_year), interp).solve(rates)
    except UnfittableQuoteError as error:
        raise unfittable([Tenor.from_years(time) for time in times], rates, error) from None


def _factor_logs(times: Floats, factors: Floats) -> Floats:
    """Return the logs of discount factors, and refuse any that imply no usable rate."""
    with np.errstate(all="ignore"):
        logs = np.log(factors)
    usable = np.abs(logs) <= np.minimum(MAX_LOG_FACTOR, MAX_RATE * times)
    if not usable.all():
        index = int(np.argmin(usable))
        fault = f"implies a rate past the limit of {MAX_RATE:,.0%}" if factors[index] > 0 else "must be above zero"
        raise InputError(f"The {Tenor.from_years(times[index])} discount factor `{factors[index]:.10g}` {fault}.")
    return logs


def build_curve(
    years: Times,
    quotes: ArrayLike,
    *,
    type: QuoteType | str = QuoteType.SPOT,
    comp: Compounding | str = Compounding.ANNUAL,
    interp: Interpolation | str = Interpolation.FLAT_FORWARD,
) -> Curve:
    """Build a curve that reprices `quotes` (decimal rates, or factors) at rising years, or tenors such as `18M`.

    A forward quote covers the period since the time before. A par quote pays coupons at the frequency of `comp`.
    """
    kind, comp, interp = QuoteType(type), Compounding(comp), Interpolation(interp)
    times, values = years_of(years), floats(quotes)
    gaps = check_quotes(times, values, kind)
    spans = gaps if kind is QuoteType.FORWARD else times
    if kind is QuoteType.DF:
        logs = _factor_logs(times, values)
    elif kind is QuoteType.PAR:
        logs = _par_logs(times, gaps, values, coupons_per_year(comp), interp)
    else:
        logs = comp.to_continuous(values, spans) * -spans
        logs = np.cumsum(logs) if kind is QuoteType.FORWARD else logs
    if not greatest(np.abs(logs)) <= MAX_LOG_FACTOR:
        index = int(np.argmin(np.abs(logs) <= MAX_LOG_FACTOR))
        fault = growth_fault(values[index], spans[index], comp)
        raise InputError(f"The {Tenor.from_years(times[index])} rate `{values[index] * 100:.10g}%` {fault}.")
    return NodeCurve(times, logs, interp)

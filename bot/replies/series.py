"""Pieces that several charts share."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bot.replies.chart import Axis, ChartSeries, Colour, Style
from bot.replies.figures import pct
from engine import Interpolation, MarketCurve
from engine.arrays import Floats, floats, sum_by, with_origin
from engine.markets import has_periods
from engine.quotes import QuotedCurve

_SAMPLES, _MOST_DOTS, _MOST_BARS = 160, 32, 100
_INSTANT, _HUGE = 1e-5, 1e290


def _finite(numbers: ArrayLike) -> tuple[float, ...]:
    values = floats(numbers)
    if not (np.abs(values) < _HUGE).all():
        values = np.nan_to_num(values.clip(-_HUGE, _HUGE))
    return tuple(values.tolist())


def series(
    style: Style, colour: Colour, x: ArrayLike, y: ArrayLike, label: str = "", value: str = "", y_end: ArrayLike = ()
) -> ChartSeries:
    """A line that overflows beside the figures asked for runs off the scale, rather than spoiling the reply."""
    return ChartSeries(style, colour, _finite(x), _finite(y), label, value, _finite(y_end))


def rate_line(style: Style, colour: Colour, x: ArrayLike, rates: Floats, label: str = "") -> ChartSeries:
    return series(style, colour, x, rates * 100, label, pct(float(rates[-1]), 2) if label else "")


def dots(colour: Colour, x: Floats, y: Floats) -> tuple[ChartSeries, ...]:
    """None where they would crowd out the line."""
    return (series("dots", colour, x, y),) if 0 < len(x) <= _MOST_DOTS else ()


def by_period(times: Floats, amounts: Floats) -> tuple[Floats, Floats]:
    """Summed by time, or by year or month where there would be too many bars."""
    if len(np.unique(times)) > _MOST_BARS:
        per_year = 1 if times.max() > _MOST_BARS / 12 else 12
        times = np.ceil(times * per_year - 1e-9) / per_year
    distinct, slots = np.unique(times, return_inverse=True)
    return distinct, sum_by(slots, amounts, len(distinct))


def tenor_axis(times: Floats) -> Axis:
    """Stretches the short end when most of the points are there."""
    share = float(np.median(times) / max(times.max(), _INSTANT))
    wanted = math.log(0.3) / math.log(share) if 0 < share < 0.3 else 1.0
    return Axis(power=1.0 if wanted > 0.72 else 0.5 if wanted > 0.42 else 1 / 3)


def time_grid(end: float, axis: Axis, knots: ArrayLike = ()) -> Floats:
    """Times that are evenly spaced on the axis, and the knots among them."""
    even = np.linspace(0, 1, _SAMPLES) ** (1 / axis.power) * end
    return floats(np.union1d(even, floats(knots)[floats(knots) <= end]))


def forward_line(curve: QuotedCurve, grid: Floats) -> ChartSeries:
    """Steps where forwards are flat; otherwise the instantaneous forward, sampled on both sides of each knot."""
    rows = curve.rows
    if curve.spec.interp is Interpolation.FLAT_FORWARD and not (curve.solvency or curve.spec.svensson):
        edges, forwards = with_origin(rows.years), rows.forwards
        if isinstance(curve.curve, MarketCurve) and has_periods(rows.tenors):
            edges = with_origin(curve.curve.nodes)
            forwards = curve.curve.forward(edges[:-1], edges[1:], curve.spot_comp)
        return rate_line("thin", "orange", np.repeat(edges, 2)[1:-1], np.repeat(forwards, 2), "Forward")
    knots = floats([tenor.years for tenor in curve.spec.tenors]) if curve.solvency else rows.years
    starts = np.union1d(grid[:-1], np.maximum(np.append(knots, grid[-1]) - _INSTANT, 0))
    forwards = curve.curve.forward(starts, starts + _INSTANT, curve.spot_comp)
    return rate_line("thin", "orange", starts, forwards, "Forward")

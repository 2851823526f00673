"""Curves through a set of nodes."""

from enum import StrEnum
from functools import cached_property

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.curves.swaps import LogDiscount

_FAR = 1e100  # in years
_NUDGE = 1e-7  # of a log factor, to take a slope by


class Interpolation(StrEnum):
    """Between tenors: constant forwards, straight lines in continuous spot rates, or a PCHIP through log factors."""

    FLAT_FORWARD = "flat-forward"
    LINEAR = "linear"
    CUBIC = "cubic"


class NodeCurve(Curve):
    """A curve through log factors at some times. Past the last, the forward over the last interval is held flat."""

    def __init__(self, times: Floats, log_factors: Floats, interp: Interpolation) -> None:
        # The origin, the nodes, and one more so far out that interpolating to it is the extrapolation.
        self._times, self._logs = np.zeros((2, len(times) + 2))
        self._times[1:-1] = times
        self._logs[1:-1] = log_factors
        self._interp = interp
        before, self._end = self._times[-3:-1].tolist()
        log_before, log_end = self._logs[-3:-1].tolist()
        self._last_forward = (log_before - log_end) / (self._end - before)
        self._times[-1] = _FAR
        self._logs[-1] = -self._last_forward * _FAR

    @cached_property
    def _spline(self) -> LogDiscount:
        from scipy.interpolate import PchipInterpolator  # slow to import, and most curves never need it

        spline = PchipInterpolator(self._times[:-1], self._logs[:-1])
        return lambda years: floats(spline(years))

    def log_discount(self, years: Floats) -> Floats:
        if self._interp is Interpolation.FLAT_FORWARD:
            return floats(np.interp(years, self._times, self._logs))
        inside = np.minimum(years, self._end)
        if self._interp is Interpolation.LINEAR:
            times = self._times[1:-1]
            logs = np.interp(inside, times, self._logs[1:-1] / times) * inside
        else:
            logs = self._spline(inside)
        return floats(logs - self._last_forward * (years - inside))

    def node_slopes(self, years: Floats) -> Floats:
        """Return how the log factor at each time (a row) moves with that at each node (a column)."""
        grid, logs = self._times[:-1], self._logs[1:-1]
        if self._interp is not Interpolation.FLAT_FORWARD:
            nudged = (NodeCurve(grid[1:], logs + nudge, self._interp) for nudge in _NUDGE * np.eye(len(logs)))
            return (floats([curve.log_discount(years) for curve in nudged]) - self.log_discount(years)).T / _NUDGE
        rows = np.arange(len(years))
        right = np.searchsorted(grid[1:-1], years) + 1
        share = (years - grid[right - 1]) / (grid[right] - grid[right - 1])
        slopes = np.zeros((len(years), len(grid)))
        slopes[rows, right - 1], slopes[rows, right] = 1 - share, share
        return slopes[:, 1:]

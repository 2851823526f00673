"""Curves through a set of nodes."""

from enum import StrEnum
from functools import cached_property

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.curves.swaps import LogDiscount

_FAR = 1e100


class Interpolation(StrEnum):
    FLAT_FORWARD = "flat-forward"
    LINEAR = "linear"
    CUBIC = "cubic"


class NodeCurve(Curve):
    """Past the last node, the forward over the last interval is held flat."""

    def __init__(self, times: Floats, log_factors: Floats, interp: Interpolation) -> None:
        # The origin, the nodes, and one more so far out that interpolating to it is the extrapolation.
        self._times, self._logs = np.zeros((2, len(times) + 2))
        self._times[1:-1], self._logs[1:-1], self._interp = times, log_factors, interp
        (before, self._end, _), (log_before, log_end, _) = self._times[-3:].tolist(), self._logs[-3:].tolist()
        self._last_forward = (log_before - log_end) / (self._end - before)
        self._times[-1], self._logs[-1] = _FAR, -self._last_forward * _FAR

    @cached_property
    def _spline(self) -> LogDiscount:
        from scipy.interpolate import PchipInterpolator  # slow to import, and most curves never need it

        spline = PchipInterpolator(self._times[:-1], self._logs[:-1])
        return lambda years: floats(spline(years))

    def log_discount(self, years: Floats) -> Floats:
        if self._interp is Interpolation.FLAT_FORWARD:
            return floats(np.interp(years, self._times, self._logs))
        inside, times = np.minimum(years, self._end), self._times[1:-1]
        if self._interp is Interpolation.LINEAR:
            logs = np.interp(inside, times, self._logs[1:-1] / times) * inside
        else:
            logs = self._spline(inside)
        return floats(logs - self._last_forward * (years - inside))

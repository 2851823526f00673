"""Curves through a set of nodes."""

from enum import StrEnum
from functools import cached_property

import numpy as np

from engine.arrays import Floats, floats, with_origin
from engine.curves.curve import Curve
from engine.curves.swaps import LogDiscount


class Interpolation(StrEnum):
    FLAT_FORWARD = "flat-forward"
    LINEAR = "linear"
    CUBIC = "cubic"


class NodeCurve(Curve):
    """Past the last node, the forward over the last interval is held flat."""

    def __init__(self, times: Floats, log_factors: Floats, interp: Interpolation) -> None:
        self._times, self._logs, self._interp = with_origin(times), with_origin(log_factors), interp
        self._last_forward = float((self._logs[-2] - self._logs[-1]) / (self._times[-1] - self._times[-2]))

    @cached_property
    def _spline(self) -> LogDiscount:
        from scipy.interpolate import PchipInterpolator  # slow to import, and most curves never need it

        spline = PchipInterpolator(self._times, self._logs)
        return lambda years: floats(spline(np.minimum(years, self._times[-1])))

    def log_discount(self, years: Floats) -> Floats:
        end = self._times[-1]
        if self._interp is Interpolation.FLAT_FORWARD:
            inside = np.interp(years, self._times, self._logs)
        elif self._interp is Interpolation.LINEAR:
            inside = np.interp(years, self._times[1:], self._logs[1:] / self._times[1:]) * np.minimum(years, end)
        else:
            inside = self._spline(years)
        return floats(inside - self._last_forward * np.maximum(years - end, 0.0))

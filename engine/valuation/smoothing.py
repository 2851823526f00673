"""Extrapolation from the first smoothing point, the EU's method from 30 January 2027."""

import math
from collections.abc import Sequence

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.compounding import Compounding
from engine.curves.curve import Curve


class SmoothedCurve(Curve):
    """The liquid curve up to `point`; after it, forwards that fade from the last liquid forward rate to the UFR."""

    def __init__(
        self,
        liquid: Curve,
        *,
        previous_tenor: float,
        point: float,
        weights: Sequence[tuple[float, float]],
        ufr: float,
        alpha: float,
        va: float,
    ) -> None:
        self.liquid = liquid
        self.point = point
        self.alpha = alpha
        self.previous_tenor = previous_tenor
        self.omega = math.log1p(ufr)
        self._spread = math.log1p(va)
        self.liquid_forwards = tuple(self._liquid_forward(years) for years, _ in weights)
        self.llfr = sum(share * forward for (_, share), forward in zip(weights, self.liquid_forwards, strict=True))

    def _liquid_forward(self, years: float) -> float:
        """Return the forward that a weight at that tenor is on. Only the one up to the point carries the VA."""
        if years > self.point:
            return float(self.liquid.forward(self.point, years, Compounding.CONTINUOUS))
        return float(self.liquid.forward(self.previous_tenor, self.point, Compounding.CONTINUOUS)) + self._spread

    def log_discount(self, years: Floats) -> Floats:
        liquid, beyond = np.minimum(years, self.point), np.maximum(years - self.point, 0.0)
        fading = (self.llfr - self.omega) * -np.expm1(-self.alpha * beyond) / self.alpha
        return floats(self.liquid.log_discount(liquid) - self._spread * liquid - self.omega * beyond - fading)

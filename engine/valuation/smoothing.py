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
        self.liquid, self.point, self.alpha, self.previous_tenor = liquid, point, alpha, previous_tenor
        self.omega, self._spread = math.log1p(ufr), math.log1p(va)
        self.liquid_forwards = tuple(
            float(liquid.forward(point, years, Compounding.CONTINUOUS))
            if years > point
            else float(liquid.forward(previous_tenor, point, Compounding.CONTINUOUS)) + self._spread
            for years, _ in weights
        )
        self.llfr = sum(share * forward for (_, share), forward in zip(weights, self.liquid_forwards, strict=True))

    def log_discount(self, years: Floats) -> Floats:
        liquid, beyond = np.minimum(years, self.point), np.maximum(years - self.point, 0.0)
        fading = (self.llfr - self.omega) * -np.expm1(-self.alpha * beyond) / self.alpha
        return floats(self.liquid.log_discount(liquid) - self._spread * liquid - self.omega * beyond - fading)

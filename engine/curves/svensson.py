"""A curve that is a formula in six parameters (Svensson, 1994), as central banks publish them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.curves.curve import Curve


class Svensson(NamedTuple):
    """The six parameters. The betas are decimals, continuously compounded, and the taus are years."""

    beta0: float
    beta1: float
    beta2: float
    beta3: float
    tau1: float
    tau2: float


def log_factors(parameters: ArrayLike, years: Floats) -> Floats:
    """Return the log discount factors. Each parameter may be a column, which gives a row for each curve."""
    beta0, beta1, beta2, beta3, tau1, tau2 = floats(parameters)
    first, second = -tau1 * np.expm1(-years / tau1), -tau2 * np.expm1(-years / tau2)
    humps = beta2 * (first - years * np.exp(-years / tau1)) + beta3 * (second - years * np.exp(-years / tau2))
    return floats(-(beta0 * years + beta1 * first + humps))


class SvenssonCurve(Curve):
    """The curve of one set of parameters."""

    def __init__(self, parameters: Svensson) -> None:
        self._parameters = parameters

    def log_discount(self, years: Floats) -> Floats:
        return log_factors(self._parameters, years)

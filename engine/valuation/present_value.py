"""The present value of cash flows, and its sensitivity to continuously compounded spot rates."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.curves.tenor import Times
from engine.errors import InputError

_BASIS_POINT = 1e-4
# A total this small beside its parts is rounding noise around zero.
_NOISE = 1e-12


@dataclass(frozen=True)
class Valuation:
    """Duration and convexity are None where the present value is zero. `dv01` is the gain for a fall of 1 bp."""

    years: Floats
    factors: Floats
    values: Floats
    present_value: float
    duration: float | None
    convexity: float | None
    dv01: float

    def key_rate_dv01s(self, key_years: ArrayLike) -> Floats:
        """`dv01` shared among rising key tenors by triangular bumps, so that the parts add up to it."""
        keys = floats(key_years)
        risk = self.years * self.values * _BASIS_POINT
        return floats([np.interp(self.years, keys, bump) @ risk for bump in np.eye(len(keys))])


def present_value(curve: Curve, years: Times, amounts: ArrayLike) -> Valuation:
    """Discounts each amount from its time, as the curve counts it. Risk is against continuous spot rates."""
    times, flows = curve.years(years), floats(amounts)
    if times.ndim != 1 or times.shape != flows.shape:
        raise InputError("Give one time for each amount.")
    with np.errstate(all="ignore"):
        factors = curve.discount(times)
        values = flows * factors
        total, first, second = float(values.sum()), float(times @ values), float(times**2 @ values)
    if not np.isfinite([total, first, second]).all():
        raise InputError("The present value overflows. Check the amounts and the curve.")
    if abs(total) <= _NOISE * np.abs(values).sum():
        return Valuation(times, factors, values, total, None, None, first * _BASIS_POINT)
    return Valuation(times, factors, values, total, first / total, second / total, first * _BASIS_POINT)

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
    """The present value of some cash flows, and its risk.

    Duration and convexity are None where the present value is zero. `dv01` is the gain for a fall of 1 bp.
    """

    years: Floats
    factors: Floats
    values: Floats
    present_value: float
    duration: float | None
    convexity: float | None
    dv01: float

    def key_rate_dv01s(self, key_years: ArrayLike) -> Floats:
        """Share `dv01` among rising key tenors by triangular bumps, so that the parts add up to it."""
        keys = floats(key_years)
        risk = self.years * self.values * _BASIS_POINT
        return floats([np.interp(self.years, keys, bump) @ risk for bump in np.eye(len(keys))])


def present_value(curve: Curve, years: Times, amounts: ArrayLike) -> Valuation:
    """Discount each amount from its time, as the curve counts it. Risk is against continuous spot rates."""
    times, flows = curve.years(years), floats(amounts)
    if times.ndim != 1 or times.shape != flows.shape:
        raise InputError("Give one time for each amount.")
    with np.errstate(all="ignore"):
        factors = curve.discount(times)
        values = flows * factors
        total = float(values.sum())
        first_moment = float(times @ values)
        second_moment = float(times**2 @ values)
    if not np.isfinite([total, first_moment, second_moment]).all():
        raise InputError("The present value overflows. Check the amounts and the curve.")
    dv01 = first_moment * _BASIS_POINT
    if abs(total) <= _NOISE * np.abs(values).sum():
        return Valuation(times, factors, values, total, None, None, dv01)
    return Valuation(times, factors, values, total, first_moment / total, second_moment / total, dv01)

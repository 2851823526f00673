"""The standard formula's interest rate shocks, on annually compounded spot rates."""

from collections.abc import Callable

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.errors import InputError
from engine.valuation.parameters import SHOCKS, SHOCKS_2027, Schedule

Shock = Callable[[Floats, Floats], Floats]


def factor_at(schedule: Schedule, years: Floats) -> Floats:
    """Return a schedule's figure at each maturity."""
    return floats(np.interp(years, list(schedule), list(schedule.values())))


def up(rates: Floats, years: Floats) -> Floats:
    """Raise each rate by a share of its size, and by at least one percentage point."""
    return rates + np.maximum(SHOCKS.value.least_rise, factor_at(SHOCKS.value.up, years) * np.abs(rates))


def down(rates: Floats, years: Floats) -> Floats:
    """Lower each positive rate by a share of itself, and leave the others alone."""
    return np.where(rates > 0, rates * (1 - factor_at(SHOCKS.value.down, years)), rates)


def up_2027(rates: Floats, years: Floats) -> Floats:
    """Raise each rate by a share of itself and a shift, as from 2027."""
    return rates * (1 + factor_at(SHOCKS_2027.value.up, years)) + factor_at(SHOCKS_2027.value.up_shift, years)


def down_2027(rates: Floats, years: Floats) -> Floats:
    """Lower each rate by a share of itself and a shift, as from 2027. The floor is a step of its own."""
    return rates * (1 - factor_at(SHOCKS_2027.value.down, years)) - factor_at(SHOCKS_2027.value.down_shift, years)


def floor_2027(rates: Floats, years: Floats) -> Floats:
    """Hold each rate at or above the floor for its maturity."""
    return np.maximum(rates, factor_at(SHOCKS_2027.value.floor, years))


class ShockedCurve(Curve):
    """`basic` under a shock. With `adjusted`, that curve's excess over `basic` is added back afterwards."""

    def __init__(self, basic: Curve, shock: Shock, adjusted: Curve | None = None) -> None:
        self._basic = basic
        self._shock = shock
        self._adjusted = adjusted

    def log_discount(self, years: Floats) -> Floats:
        rates = self._basic.spot(years)
        shocked = self._shock(rates, years) + (self._adjusted.spot(years) - rates if self._adjusted else 0.0)
        if shocked.size and not shocked.min() > -1:
            raise InputError("A shocked rate falls to -100% or below, where there is no discount factor.")
        return floats(-np.log1p(shocked) * years)


def as_they_stand(basic: Curve, curve: Curve, regime: str) -> tuple[Curve, Curve]:
    """Return the up and down curves, with every maturity shocked and nothing extrapolated again.

    `curve` may add a volatility adjustment to `basic`.
    """
    adjusted = None if curve is basic else curve
    if regime == "eu":
        return ShockedCurve(basic, up, adjusted), ShockedCurve(basic, down, adjusted)
    return ShockedCurve(basic, up_2027, adjusted), ShockedCurve(ShockedCurve(basic, down_2027, adjusted), floor_2027)

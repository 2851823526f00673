"""The cost-of-capital risk margin."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.errors import InputError, quoted
from engine.valuation.parameters import RISK_MARGIN


@dataclass(frozen=True)
class RiskMargin:
    """The parts of a risk margin, one a year from year 0. Each year's cost is paid, and discounted, at its end."""

    weights: Floats
    factors: Floats
    costs: Floats

    @property
    def total(self) -> float:
        """Return the risk margin."""
        return float(self.costs.sum())


def risk_margin(
    basic_curve: Curve, capital: ArrayLike, regime: str = "eu", *, cost_of_capital: float | None = None
) -> RiskMargin:
    """Return the cost of holding `capital`, one amount a year from year 0, on a curve with no adjustment.

    `regime` is eu, eu-2027, uk-life or uk-nonlife. `cost_of_capital`, a decimal, replaces the regime's own.
    """
    if regime not in RISK_MARGIN:
        raise InputError(f"The regime {quoted(regime)} is not one of {', '.join(RISK_MARGIN)}.")
    rules = RISK_MARGIN[regime].value
    scr = floats(capital)
    usable = np.isfinite(scr) & (scr >= 0)
    if not usable.all():
        year = int(np.argmin(usable))
        raise InputError(f"The capital for year {year}, `{scr[year]:g}`, must be zero or more.")
    rate = rules.rate if cost_of_capital is None else cost_of_capital
    if not 0 <= rate <= 1:
        raise InputError(f"The cost of capital `{rate * 100:g}%` must be from 0% to 100%.")
    years = np.arange(len(scr), dtype=np.float64)
    weights = np.maximum(rules.decay**years, rules.floor)
    factors = basic_curve.discount(years + 1)
    return RiskMargin(weights, factors, rate * weights * scr * factors)


def run_off(opening: float, driver: ArrayLike) -> Floats:
    """Return the capital of each year, in step with a driver that starts at year 0."""
    sizes = floats(driver)
    if (sizes < 0).any():
        year = int(np.argmax(sizes < 0))
        raise InputError(f"The driver for year {year}, `{sizes[year]:g}`, is negative, so it cannot run capital off.")
    if not sizes[0] > 0:
        raise InputError("The driver must start above zero, at year 0.")
    return floats(opening * sizes / sizes[0])


def remaining_values(curve: Curve, years: Floats, amounts: Floats, dates: Floats, paid_by: Floats) -> Floats:
    """Return the value, at each of `dates`, of the flows that come after its `paid_by`.

    `years` rise, and `amounts` has a row for each product.
    """
    present_values = amounts * curve.discount(years)
    from_each_flow_on = np.cumsum(present_values[:, ::-1], axis=1)[:, ::-1]
    padded = np.pad(from_each_flow_on, ((0, 0), (0, 1)))  # nothing is left after the last flow
    first_unpaid = np.searchsorted(years, paid_by, "right")
    return floats(padded[:, first_unpaid] / curve.discount(dates))

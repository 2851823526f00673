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
    """One entry a year from year 0. Each year's cost is paid, and discounted, at its end."""

    weights: Floats
    factors: Floats
    costs: Floats

    @property
    def total(self) -> float:
        return float(self.costs.sum())


def risk_margin(basic_curve: Curve, capital: ArrayLike, regime: str = "eu") -> RiskMargin:
    if regime not in RISK_MARGIN:
        raise InputError(f"The regime {quoted(regime)} is not one of {', '.join(RISK_MARGIN)}.")
    scr, rules = floats(capital), RISK_MARGIN[regime].value
    if not (usable := np.isfinite(scr) & (scr >= 0)).all():
        year = int(np.argmin(usable))
        raise InputError(f"The capital for year {year}, `{scr[year]:g}`, must be zero or more.")
    years = np.arange(len(scr), dtype=np.float64)
    weights, factors = np.maximum(rules.decay**years, rules.floor), basic_curve.discount(years + 1)
    return RiskMargin(weights, factors, rules.rate * weights * scr * factors)

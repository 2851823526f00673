"""How a rate grows money."""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.curves.tenor import Tenor, years_of
from engine.errors import InputError
from engine.limits import MAX_LOG_FACTOR

_PER_YEAR = {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}


class Compounding(StrEnum):
    """How often a rate a year earns interest on its interest. For a par rate or a bond, how often it pays."""

    ANNUAL = "annual"
    SEMIANNUAL = "semiannual"
    QUARTERLY = "quarterly"
    MONTHLY = "monthly"
    CONTINUOUS = "continuous"
    SIMPLE = "simple"

    @property
    def per_year(self) -> int | None:
        """Return the periods in a year, or None for continuous and simple."""
        return _PER_YEAR.get(self)

    def to_continuous(self, rate: ArrayLike, years: ArrayLike) -> Floats:
        """Return the continuous rate that grows alike over `years`. It is not finite at or under the floor."""
        rates = floats(rate)
        if self is Compounding.CONTINUOUS:
            return rates
        with np.errstate(all="ignore"):
            if periods := self.per_year:
                return periods * np.log1p(rates / periods)
            span = floats(years)
            return np.where(span > 0, np.log1p(rates * span) / span, rates)

    def from_continuous(self, rate: ArrayLike, years: ArrayLike) -> Floats:
        """Return the rate in this compounding that grows like a continuous one over `years`."""
        rates = floats(rate)
        if self is Compounding.CONTINUOUS:
            return rates
        with np.errstate(all="ignore"):
            if periods := self.per_year:
                return periods * np.expm1(rates / periods)
            span = floats(years)
            return np.where(span > 0, np.expm1(rates * span) / span, rates)


def growth_fault(rate: float, years: float, comp: Compounding) -> str:
    """Return why a rate gives no usable factor, as the end of a sentence about that rate."""
    if np.isfinite(comp.to_continuous(rate, years)):
        return f"over {years:.6g} years overflows: the discount factor is too far from 1 to compute"
    floor = -100 * (comp.per_year or 1 / years)
    return f"is at or under the floor of {floor:.6g}% for {comp} compounding, where money shrinks to nothing"


def discount_factor(rate: float, years: float | Tenor | str, comp: Compounding | str = Compounding.ANNUAL) -> float:
    """Return today's value of 1 paid after `years`, or after a tenor such as `18M`.

    The rate is a decimal: 0.045 is 4.5%.
    """
    years = float(years_of(years))
    if not (np.isfinite(rate) and 0 <= years < np.inf):
        raise InputError("The rate must be a number, and the time zero or more.")
    comp = Compounding(comp)
    log_growth = float(comp.to_continuous(rate, years)) * years
    if not abs(log_growth) <= MAX_LOG_FACTOR:
        raise InputError(f"The rate `{rate * 100:.10g}%` {growth_fault(rate, years, comp)}.")
    return float(np.exp(-log_growth))

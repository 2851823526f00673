"""A curve supplies discount factors; every rate derives from them."""

from abc import ABC, abstractmethod

import numpy as np

from engine.arrays import Floats, greatest, least
from engine.curves.compounding import Compounding
from engine.curves.swaps import regular_swaps
from engine.curves.tenor import Times, years_of
from engine.errors import InputError, Remedy

# The spot rate at time zero is its limit, taken over about half a minute.
_INSTANT = 1e-6


def _valid(times: Floats) -> Floats:
    """Return the times, and refuse any that are negative or not finite."""
    if times.size and not (least(times) >= 0 and greatest(times) < np.inf):
        raise InputError("Times must be finite and zero or more.")
    return times


def coupons_per_year(comp: Compounding) -> int:
    """Return how often a par rate pays, and refuse a compounding that has no coupons."""
    if comp.per_year is None:
        raise InputError(
            f"Par rates pay coupons, so they must be annual, semiannual, quarterly or monthly, not `{comp}`.",
            remedy=Remedy.GIVE_COUPONS,
        )
    return comp.per_year


class Curve(ABC):
    """An immutable discount curve.

    Rates are decimals. A time is a number of years or a tenor such as `18M`, or an array of them.
    """

    @abstractmethod
    def log_discount(self, years: Floats) -> Floats:
        """Return the log of the discount factor, for an array of times that are known to be valid."""

    def years(self, when: Times) -> Floats:
        """Return times as years. With no calendar, a month is 1/12 of a year and a day 1/365."""
        return years_of(when)

    def discount(self, years: Times) -> Floats:
        """Return today's value of 1 paid then."""
        return np.exp(self.log_discount(_valid(self.years(years))))

    def spot(self, years: Times, comp: Compounding | str = Compounding.ANNUAL) -> Floats:
        """Return the zero-coupon rate up to then."""
        times = np.maximum(_valid(self.years(years)), _INSTANT)
        return Compounding(comp).from_continuous(-self.log_discount(times) / times, times)

    def forward(self, start: Times, end: Times, comp: Compounding | str = Compounding.ANNUAL) -> Floats:
        """Return the zero-coupon rate from one time to a later one."""
        starts, ends = self.years(start), self.years(end)
        span = ends - starts
        if span.size and not (least(span) > 0 and least(starts) >= 0 and greatest(ends) < np.inf):
            raise InputError("A forward period must start at zero or later, and end after it starts.")
        return Compounding(comp).from_continuous((self.log_discount(starts) - self.log_discount(ends)) / span, span)

    def par(self, years: Times, comp: Compounding | str = Compounding.ANNUAL) -> Floats:
        """Return the coupon, paid at the frequency of `comp`, that prices a bond at par, with no calendar."""
        ends = np.maximum(_valid(self.years(years)), _INSTANT)
        swaps = regular_swaps(np.zeros(ends.size), ends.ravel(), coupons_per_year(Compounding(comp)))
        return swaps.par_rates(self.log_discount).reshape(ends.shape)

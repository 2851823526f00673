"""A bond's price, yield and risk on one settlement date."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.curve import Curve, coupons_per_year
from engine.curves.months import add_months
from engine.curves.timeline import years_between
from engine.errors import InputError
from engine.limits import MAX_RATE
from engine.markets.bonds import Bond, bond_flows

_LOWEST_RATE = -0.95
_MAX_PRICE = 1e12


class YieldMethod(StrEnum):
    STREET = "street"
    TREASURY = "treasury"


@dataclass(frozen=True)
class BondValue:
    """Prices and `dv01` are per 100; the yield is a decimal; durations are in years."""

    yield_rate: float
    clean_price: float
    dirty_price: float
    accrued: float
    macaulay_duration: float
    modified_duration: float
    convexity: float
    dv01: float


def _solve_falling(value_at: Callable[[float], float], target: float, refusal: str) -> float:
    """The rate at which a falling function meets `target`. Brent's method in a bracket always converges."""
    from scipy.optimize import brentq

    for low, high in ((-0.02, 0.2), (_LOWEST_RATE, MAX_RATE)):
        if target > 0 and value_at(low) >= target >= value_at(high):
            return float(brentq(lambda rate: value_at(rate) - target, low, high, xtol=1e-15, maxiter=500))
    raise InputError(f"{refusal} between {_LOWEST_RATE:.0%} and {MAX_RATE:,.0%}.")


class BondPricer:
    def __init__(self, bond: Bond, settle: date, method: YieldMethod | str = YieldMethod.STREET) -> None:
        self.bond, self.settle, self.flows = bond, settle, bond_flows(bond, settle)
        self._per_year = coupons_per_year(bond.coupons)
        self._amounts, self._periods = floats(self.flows.amounts), floats(self.flows.periods)
        in_last_period = self.flows.periods[-1] == self.flows.broken
        is_simple = YieldMethod(method) is YieldMethod.TREASURY or (
            in_last_period and not bond.market.compounds_last_period
        )
        # The stretch up to the next coupon date that earns simple interest, in periods.
        self.simple_periods = self.flows.broken if is_simple else 0.0

    def factors(self, yield_rate: float) -> Floats:
        periodic = yield_rate / self._per_year
        with np.errstate(all="ignore"):
            return floats(
                (1 + periodic) ** (self.simple_periods - self._periods) / (1 + self.simple_periods * periodic)
            )

    def _dirty_price(self, yield_rate: float) -> float:
        return float(self._amounts @ self.factors(yield_rate))

    def at_yield(self, yield_rate: float) -> BondValue:
        """Duration and convexity are the exact derivatives of the price formula in use."""
        if not _LOWEST_RATE <= yield_rate <= MAX_RATE:
            raise InputError(f"The yield `{yield_rate * 100:g}%` is outside {_LOWEST_RATE:.0%} to {MAX_RATE:,.0%}.")
        values = self._amounts * self.factors(yield_rate)
        dirty = float(values.sum())
        if not 0 < dirty < _MAX_PRICE:
            raise InputError(f"At the yield `{yield_rate * 100:g}%` the price overflows.")
        simple = self.simple_periods / (self._per_year + self.simple_periods * yield_rate)
        compound = (self._periods - self.simple_periods) / (self._per_year + yield_rate)
        slope = simple + compound
        bend = slope**2 + simple**2 + compound / (self._per_year + yield_rate)
        modified = float(slope @ values) / dirty
        return BondValue(
            yield_rate=yield_rate,
            clean_price=dirty - self.flows.accrued,
            dirty_price=dirty,
            accrued=self.flows.accrued,
            macaulay_duration=float(self._periods @ values) / dirty / self._per_year,
            modified_duration=modified,
            convexity=float(bend @ values) / dirty,
            dv01=modified * dirty * 1e-4,
        )

    def yield_at(self, clean_price: float) -> float:
        refusal = f"The price `{clean_price:.10g}` has no yield"
        if not clean_price > 0:
            raise InputError(f"{refusal}: a price must be above zero.")
        if not self._periods[-1]:
            raise InputError(f"{refusal}: by its day count, the bond has no time left to run.")
        return _solve_falling(self._dirty_price, clean_price + self.flows.accrued, refusal)

    def at_price(self, clean_price: float) -> BondValue:
        solved = self.at_yield(self.yield_at(clean_price))
        return replace(solved, clean_price=clean_price, dirty_price=clean_price + solved.accrued)

    def curve_factors(self, curve: Curve, curve_date: date) -> tuple[Floats, Floats]:
        """The years from settlement to each payment, and the curve's discount factor over that time."""
        if self.settle < curve_date:
            raise InputError(f"Settlement on `{self.settle}` is before the curve's date, {curve_date}.")
        times = floats([years_between(curve_date, day) for day in (self.settle, *self.flows.dates)])
        logs = curve.log_discount(times)
        with np.errstate(all="ignore"):
            return times[1:] - times[0], np.exp(logs[1:] - logs[0])

    def price_on(self, curve: Curve, curve_date: date) -> float:
        """The clean price that the curve implies."""
        return float(self._amounts @ self.curve_factors(curve, curve_date)[1]) - self.flows.accrued

    def z_spread(self, clean_price: float, curve: Curve, curve_date: date) -> float:
        """The addition to the curve's continuously compounded spot rates (ACT/365F) that gives the price."""
        years, factors = self.curve_factors(curve, curve_date)
        values = self._amounts * factors
        return _solve_falling(
            lambda spread: float(values @ np.exp(-spread * years)),
            clean_price + self.flows.accrued,
            f"The price `{clean_price:.10g}` has no Z-spread",
        )

    def money_market_yield(self, dirty_price: float) -> float | None:
        """A gilt's simple ACT/365 yield in its last year, with an earlier coupon reinvested at that yield."""
        market = self.bond.market
        if not market.money_market_last_year or self.bond.maturity > add_months(self.settle, 12):
            return None
        years = floats([years_between(self.settle, market.calendar.advance(day, 0)) for day in self.flows.dates])
        invested = dirty_price * years[-1] - float(self._amounts @ (years[-1] - years))
        return (math.fsum(self.flows.amounts) - dirty_price) / float(invested) if invested > 0 else None

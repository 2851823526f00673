"""Values many swaps at once, as arrays of their periods."""

from collections.abc import Mapping, Sequence
from datetime import date

import numpy as np

from engine.arrays import Floats, floats, sum_by
from engine.curves.daycount import DayCount
from engine.markets.curves import MarketCurve
from engine.swaps.floating import coupons_of
from engine.swaps.schedules import Schedules
from engine.swaps.swap import Leg, Swap, day_at

BP = 1e-4


def accrued_shares(leg: Leg, daycounts: Mapping[int, DayCount], curve: MarketCurve) -> Floats:
    """Of each period that is still to be paid: in actual days, unless its swap's day count is another."""
    shares = floats((-leg.start / (leg.end - leg.start)).clip(0, 1) * (leg.pay > 0))
    for at in np.flatnonzero((shares > 0) & (shares < 1)).tolist():
        if (daycount := daycounts.get(leg.owner[at])) in (DayCount.THIRTY_360, DayCount.THIRTY_E_360):
            start, end = day_at(curve, leg.start[at]), day_at(curve, leg.end[at])
            shares[at] = daycount.swap_days(start, curve.date) / daycount.swap_days(start, end)
    return shares


class Pricer:
    """Each figure has one entry a swap, to its own side. That of a swap in `faults` means nothing."""

    def __init__(
        self,
        swaps: Sequence[Swap],
        schedules: Schedules,
        curve: MarketCurve,
        published: Mapping[date, float],
        given: Floats,
        value_date: date | None = None,
    ) -> None:
        self.schedules, self.curve, self._count = schedules, curve, len(swaps)
        self.fixed, self.floating = schedules.fixed, schedules.floating
        self.coupons = coupons_of(swaps, self.floating, curve, published, given)
        self._pay_times = np.concatenate(([curve.years(value_date or curve.date)], self.fixed.pay, self.floating.pay))
        self.signs = floats([1 if swap.side == "receive" else -1 for swap in swaps])
        self.spreads = floats([swap.spread for swap in swaps])
        self.per_unit_rate = self.fixed.notional * self.fixed.accrual
        self.annuities, self.floating_values = self._legs(curve)
        self.par_rates = self.floating_values / np.where(self.annuities > 0, self.annuities, np.inf)
        self.rates = floats(
            [
                par if swap.fixed_rate is None else swap.fixed_rate
                for swap, par in zip(swaps, self.par_rates.tolist(), strict=True)
            ]
        )
        self.npvs = self.signs * (self.rates * self.annuities - self.floating_values) + 0.0
        empty = dict.fromkeys(np.flatnonzero(~(self.annuities > 0)).tolist(), "No notional is left on that swap.")
        self.faults = empty | self.coupons.faults | schedules.faults

    def _interest(self, curve: MarketCurve) -> Floats:
        """On each stretch of the curve."""
        since, until = curve.log_discount(self.coupons.times)
        return floats(np.expm1(since - until))

    def growth(self, curve: MarketCurve) -> Floats:
        coupons = self.coupons
        logs = sum_by(coupons.periods, np.log1p(coupons.weights * self._interest(curve)), len(coupons.scale))
        return coupons.known.growth * np.exp(logs)

    def floating_flows(self, curve: MarketCurve) -> Floats:
        leg = self.floating
        return leg.notional * ((self.growth(curve) - 1) * self.coupons.scale + self.spreads[leg.owner] * leg.accrual)

    def factors(self, curve: MarketCurve) -> tuple[Floats, Floats]:
        """Of the fixed payments and the floating ones. What is paid already has none."""
        logs = curve.discounting.log_discount(self._pay_times.clip(0))
        factors = np.exp(logs[1:] - logs[0]) * (self._pay_times[1:] > 0)
        return factors[: len(self.fixed.pay)], factors[len(self.fixed.pay) :]

    def _by_swap(self, fixed: Floats, floating: Floats) -> tuple[Floats, Floats]:
        return sum_by(self.fixed.owner, fixed, self._count), sum_by(self.floating.owner, floating, self._count)

    def _legs(self, curve: MarketCurve) -> tuple[Floats, Floats]:
        of_fixed, of_floating = self.factors(curve)
        return self._by_swap(self.per_unit_rate * of_fixed, self.floating_flows(curve) * of_floating)

    def gain_from_fall(self, own: float = BP, discounting: float = BP) -> Floats:
        down, up = (self._legs(self.curve.shifted(way * own, way * discounting)) for way in (-1, 1))
        return self.signs * (self.rates * (down[0] - up[0]) - (down[1] - up[1])) / 2

    def bucket_dv01(self) -> dict[str, float]:
        """Of all the swaps that have no fault. Nothing is rebuilt for the curve's own quotes."""
        curve, coupons, signs = self.curve, self.coupons, self.signs.copy()
        signs[list(self.faults)] = 0
        (of_fixed, of_floating), interest = self.factors(curve), self._interest(curve)
        held = (signs[self.floating.owner] * self.floating.notional * coupons.scale * self.growth(curve) * of_floating)[
            coupons.periods
        ]
        grown = held * coupons.weights * (1 + interest) / (1 + coupons.weights * interest)
        fixed = (signs * self.rates)[self.fixed.owner] * self.per_unit_rate * of_fixed
        paid = np.append(fixed, -signs[self.floating.owner] * self.floating_flows(curve) * of_floating) * (
            not curve.discounted_on
        )
        days = np.rint(np.append(coupons.times, self._pay_times.clip(0)) * 365).astype(np.int64)
        slopes = np.bincount(days, np.concatenate((-grown, grown, [-paid.sum()], paid)))
        by_quote = -BP * curve.quote_slopes(np.flatnonzero(slopes) / 365, floats(slopes[slopes != 0]))
        buckets = dict(zip(map(str, curve.tenors), by_quote.tolist(), strict=True))
        if curve.discounted_on:
            buckets[curve.discounted_on.market.upper()] = float(self.gain_from_fall(0) @ np.abs(signs))
        return buckets

    def accrued_legs(self) -> tuple[Floats, Floats]:
        """At a fixed rate of 1, and on the floating leg."""
        daycounts = {at: terms.daycount for at, terms in self.schedules.terms.items()}
        leg = self.floating
        fixed = accrued_shares(self.fixed, daycounts, self.curve)
        floating = accrued_shares(self.floating, {}, self.curve)
        interest = (self.coupons.known.accrued_growth - 1) * (leg.pay > 0) + self.spreads[
            leg.owner
        ] * leg.accrual * floating
        return self._by_swap(self.per_unit_rate * fixed, leg.notional * interest)

    def accrued(self) -> Floats:
        fixed, floating = self.accrued_legs()
        return self.signs * (self.rates * fixed - floating) + 0.0

    def received(self) -> Floats:
        """The payments that the schedules hold from before the curve's date."""
        fixed, floating = self._by_swap(
            self.per_unit_rate * (self.fixed.pay <= 0), self.floating_flows(self.curve) * (self.floating.pay <= 0)
        )
        return self.signs * (self.rates * fixed - floating)

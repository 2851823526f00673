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
    """Return the share of each unpaid period that has run: in actual days, unless `daycounts` gives its swap 30/360."""
    shares = floats((-leg.start / (leg.end - leg.start)).clip(0, 1) * (leg.pay > 0))
    for period in np.flatnonzero((shares > 0) & (shares < 1)).tolist():
        daycount = daycounts.get(leg.owner[period])
        if daycount in (DayCount.THIRTY_360, DayCount.THIRTY_E_360):
            start, end = day_at(curve, leg.start[period]), day_at(curve, leg.end[period])
            shares[period] = daycount.swap_days(start, curve.date) / daycount.swap_days(start, end)
    return shares


class Pricer:
    """The values of many swaps on one curve.

    Each figure has one entry a swap, to that swap's own side. The entry of a swap in `faults` means nothing. `given` is
    one rate for each swap's running period, or NaN where the `published` fixings are to be used. `kept` is one
    term fixing for each floating period, or NaN.
    """

    def __init__(
        self,
        swaps: Sequence[Swap],
        schedules: Schedules,
        curve: MarketCurve,
        published: Mapping[date, float],
        given: Floats,
        value_date: date | None = None,
        kept: Floats | None = None,
    ) -> None:
        self.schedules = schedules
        self.curve = curve
        self._count = len(swaps)
        self.fixed, self.floating = schedules.fixed, schedules.floating
        self.coupons = coupons_of(swaps, self.floating, curve, published, given, kept)
        # The value date comes first, then the fixed payments, then the floating ones.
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
        # Adding zero turns -0.0 into 0.0.
        self.npvs = self.signs * (self.rates * self.annuities - self.floating_values) + 0.0
        empty = dict.fromkeys(np.flatnonzero(~(self.annuities > 0)).tolist(), "No notional is left on that swap.")
        self.faults = empty | self.coupons.faults | schedules.faults

    def _interest(self, curve: MarketCurve) -> Floats:
        """Return the interest on 1 over each stretch of the curve."""
        since, until = curve.log_discount(self.coupons.times)
        return floats(np.expm1(since - until))

    def growth(self, curve: MarketCurve) -> Floats:
        """Return what 1 grows to over each floating period, at its fixings and then on the curve."""
        coupons = self.coupons
        logs = sum_by(coupons.periods, np.log1p(coupons.weights * self._interest(curve)), len(coupons.scale))
        return coupons.known.growth * np.exp(logs if coupons.lenders is None else logs[coupons.lenders])

    def floating_flows(self, curve: MarketCurve) -> Floats:
        """Return the amount of each floating payment, with its spread."""
        leg = self.floating
        return leg.notional * ((self.growth(curve) - 1) * self.coupons.scale + self.spreads[leg.owner] * leg.accrual)

    def factors(self, curve: MarketCurve) -> tuple[Floats, Floats]:
        """Return the discount factors of the fixed payments and of the floating ones. One that is paid has zero."""
        logs = curve.discounting.log_discount(self._pay_times.clip(0))
        factors = np.exp(logs[1:] - logs[0]) * (self._pay_times[1:] > 0)
        return factors[: len(self.fixed.pay)], factors[len(self.fixed.pay) :]

    def _by_swap(self, fixed: Floats, floating: Floats) -> tuple[Floats, Floats]:
        """Add up the figures of the fixed periods, and those of the floating ones, for each swap."""
        return sum_by(self.fixed.owner, fixed, self._count), sum_by(self.floating.owner, floating, self._count)

    def _legs(self, curve: MarketCurve) -> tuple[Floats, Floats]:
        """Return each swap's annuity, and the value of its floating leg."""
        fixed_factors, floating_factors = self.factors(curve)
        return self._by_swap(self.per_unit_rate * fixed_factors, self.floating_flows(curve) * floating_factors)

    def gain_from_fall(self, own: float = BP, discounting: float = BP) -> Floats:
        """Return each swap's gain when the curve's quotes fall by `own`, and its discounting curve's by `discounting`.

        This is half the difference between rebuilds on a fall and on a rise.
        """
        annuities_down, floating_down = self._legs(self.curve.shifted(-own, -discounting))
        annuities_up, floating_up = self._legs(self.curve.shifted(own, discounting))
        return self.signs * (self.rates * (annuities_down - annuities_up) - (floating_down - floating_up)) / 2

    def slopes_by_day(self, signs: Floats) -> Floats:
        """Return the slope of the swaps' total value in the curve's log factor on each day from its date."""
        curve, coupons = self.curve, self.coupons
        fixed_factors, floating_factors = self.factors(curve)
        floating_signs = signs[self.floating.owner]

        # A stretch's interest rises with the factor at its start, and falls with that at its end.
        interest = self._interest(curve)
        grown_values = floating_signs * self.floating.notional * coupons.scale * self.growth(curve) * floating_factors
        if coupons.lenders is not None:
            grown_values = sum_by(coupons.lenders, grown_values, len(grown_values))
        stretches = grown_values[coupons.periods] * coupons.weights * (1 + interest) / (1 + coupons.weights * interest)

        # A payment's slope is its value, unless another curve discounts it. The value date's factor divides them all.
        fixed_values = (signs * self.rates)[self.fixed.owner] * self.per_unit_rate * fixed_factors
        payments = np.append(fixed_values, -floating_signs * self.floating_flows(curve) * floating_factors)
        if curve.discounted_on:
            payments = np.zeros_like(payments)

        days = np.rint(np.append(coupons.times, self._pay_times.clip(0)) * 365).astype(np.int64)
        return floats(np.bincount(days, np.concatenate((-stretches, stretches, [-payments.sum()], payments))))

    def bucket_dv01(self) -> dict[str, float]:
        """Return the DV01 of all the swaps that have no fault, by tenor, without rebuilding the curve.

        A separate discounting curve is rebuilt, and gets one bucket under its market's key in capitals.
        """
        curve = self.curve
        signs = self.signs.copy()
        signs[list(self.faults)] = 0
        slopes = self.slopes_by_day(signs)
        days = np.flatnonzero(slopes)
        by_quote = -BP * curve.quote_slopes(days / 365, slopes[days])
        buckets = dict(zip(map(str, curve.tenors), by_quote.tolist(), strict=True))
        if curve.discounted_on:
            buckets[curve.discounted_on.market.upper()] = float(self.gain_from_fall(0) @ np.abs(signs))
        return buckets

    def accrued_legs(self) -> tuple[Floats, Floats]:
        """Return each swap's accrued interest on the fixed leg at a rate of 1, and on the floating leg."""
        daycounts = {place: terms.daycount for place, terms in self.schedules.terms.items()}
        fixed = self.per_unit_rate * accrued_shares(self.fixed, daycounts, self.curve)
        leg = self.floating
        on_index = (self.coupons.known.accrued_growth - 1) * (leg.pay > 0)
        on_spread = self.spreads[leg.owner] * leg.accrual * accrued_shares(leg, {}, self.curve)
        return self._by_swap(fixed, leg.notional * (on_index + on_spread))

    def accrued(self) -> Floats:
        """Return each swap's net accrued interest."""
        fixed, floating = self.accrued_legs()
        return self.signs * (self.rates * fixed - floating) + 0.0

    def received(self) -> Floats:
        """Return each swap's net payments up to the curve's date, among those that the schedules hold."""
        fixed, floating = self._by_swap(
            self.per_unit_rate * (self.fixed.pay <= 0), self.floating_flows(self.curve) * (self.floating.pay <= 0)
        )
        return self.signs * (self.rates * fixed - floating)

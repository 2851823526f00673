"""A swap's value, and its risk to each of the curve's quotes."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, floats, sum_by
from engine.curves.curve import Curve
from engine.errors import InputError
from engine.markets.curves import MarketCurve
from engine.swaps.fixings import Known, known_so_far
from engine.swaps.swap import Schedule, Swap, day_at, schedule_of

_BP = 1e-4
DISCOUNTING_BUCKET = "ESTR"


class Payment(NamedTuple):
    """One date's flows, signed for the swap's side."""

    pay: date
    notional: float
    fixed: float
    floating: float
    discount_factor: float
    present_value: float


@dataclass(frozen=True)
class SwapValue:
    """Amounts are in the notional's currency, to the swap's side, and rates are decimals.

    `npv` includes `accrued`. `par_rate` is the fixed rate that would make it zero. `pv01` is the value of 1 bp on the
    fixed leg, and is positive. `dv01` is the gain when every quote falls by 1 bp, and `bucket_dv01` shares it by tenor.
    """

    npv: float
    accrued: float
    fixed_rate: float
    par_rate: float
    pv01: float
    dv01: float
    bucket_dv01: dict[str, float]
    payments: tuple[Payment, ...]
    schedule: Schedule
    known: Known

    @property
    def filled_days(self) -> tuple[date, ...]:
        """Days that had no fixing yet, and were taken at the curve's first quote."""
        return self.known.filled

    @property
    def clean_npv(self) -> float:
        """Without the accrued interest."""
        return self.npv - self.accrued


class _Pricer:
    """Values to the receiver of the fixed leg."""

    def __init__(self, schedule: Schedule, known: Known, spread: float, carried_to: float) -> None:
        self._fixed, self._floating, self._known, self._spread = schedule.fixed, schedule.floating, known, spread
        self._is_open = known.until < schedule.floating.end
        self._forward_times = np.maximum(np.stack((known.until, schedule.floating.end)), 0)
        self._pay_times = np.concatenate(([carried_to], schedule.fixed.pay, schedule.floating.pay))
        self.per_unit_rate = schedule.fixed.notional * schedule.fixed.accrual

    def _growth(self, curve: Curve) -> Floats:
        since, end = curve.log_discount(self._forward_times)
        return floats(self._known.growth * np.exp((since - end) * self._is_open))

    def floating_flows(self, curve: Curve) -> Floats:
        return floats(self._floating.notional * (self._growth(curve) - 1 + self._spread * self._floating.accrual))

    def factors(self, discounting: Curve) -> Floats:
        logs = discounting.log_discount(self._pay_times)
        return floats(np.exp(logs[1:] - logs[0]))

    def legs(self, curve: Curve, discounting: Curve) -> tuple[float, float]:
        """The annuity, and the floating leg's value."""
        factors, count = self.factors(discounting), len(self._fixed.pay)
        return float(self.per_unit_rate @ factors[:count]), float(self.floating_flows(curve) @ factors[count:])

    def value(self, rate: float, curve: Curve, discounting: Curve) -> float:
        annuity, floating = self.legs(curve, discounting)
        return rate * annuity - floating

    def slopes(self, rate: float, curve: MarketCurve) -> tuple[Floats, Floats]:
        """The times at which the value reads the curve, and its slope in the log factor at each."""
        factors, count = self.factors(curve.discounting), len(self._fixed.pay)
        grown = self._floating.notional * self._growth(curve) * self._is_open * factors[count:]
        paid = np.append(rate * self.per_unit_rate, -self.floating_flows(curve)) * factors
        if curve.discounted_on:
            paid = np.zeros_like(paid)
        return np.append(self._forward_times, self._pay_times), np.concatenate((-grown, grown, [-paid.sum()], paid))


def _accrued(schedule: Schedule, known: Known, rate: float, spread: float, curve: MarketCurve) -> float:
    fixed, floating = schedule.fixed, schedule.floating
    total = 0.0
    for at in np.flatnonzero(fixed.start < 0):
        period = day_at(curve, fixed.start[at]), day_at(curve, fixed.end[at])
        share = schedule.daycount.swap_days(period[0], min(period[1], curve.date)) / schedule.daycount.swap_days(
            *period
        )
        total += fixed.notional[at] * rate * fixed.accrual[at] * share
    elapsed = (floating.start.clip(np.minimum(floating.end, 0)) - floating.start) / (floating.end - floating.start)
    return float(total - floating.notional @ (known.accrued_growth - 1 + spread * floating.accrual * elapsed))


def _payments(pricer: _Pricer, schedule: Schedule, rate: float, sign: int, curve: MarketCurve) -> tuple[Payment, ...]:
    fixed, floating = schedule.fixed, schedule.floating
    times, first, slots = np.unique(np.append(fixed.pay, floating.pay), return_index=True, return_inverse=True)
    paid = sum_by(slots[: len(fixed.pay)], sign * rate * pricer.per_unit_rate, len(times))
    floated = sum_by(slots[len(fixed.pay) :], -sign * pricer.floating_flows(curve), len(times))
    factors, notionals = pricer.factors(curve.discounting)[first], np.append(fixed.notional, floating.notional)[first]
    columns = (notionals, paid, floated, factors, (paid + floated) * factors)
    return tuple(Payment(day_at(curve, t), *row) for t, row in zip(times, np.transpose(columns).tolist(), strict=True))


def value_swap(
    swap: Swap,
    curve: MarketCurve,
    fixings: Mapping[date, float] | float | None = None,
    *,
    value_date: date | None = None,
) -> SwapValue:
    """The swap's value on the curve's date, or carried to `value_date`.

    A running swap needs `fixings`, as decimals: the overnight rates by the day on which each night starts, or else one
    rate, which is the running period's Euribor or its overnight rate compounded so far.
    """
    schedule = schedule_of(swap, curve)
    if value_date and not curve.date <= value_date <= schedule.maturity:
        raise InputError(f"The value date must lie from the curve's date, {curve.date}, to the swap's end.")
    known = known_so_far(schedule.floating, curve, fixings)
    pricer = _Pricer(schedule, known, swap.spread, float(curve.years(value_date or curve.date)))
    annuity, floating = pricer.legs(curve, curve.discounting)
    if not annuity > 0:
        raise InputError("No notional is left on that swap.")
    rate, sign = floating / annuity if swap.fixed_rate is None else swap.fixed_rate, 1 if swap.side == "receive" else -1

    def gain_from_fall(own: float, discounting: float) -> float:
        down, up = (curve.shifted(way * own, way * discounting) for way in (-1, 1))
        return sign * (pricer.value(rate, down, down.discounting) - pricer.value(rate, up, up.discounting)) / 2

    by_quote = -sign * _BP * curve.quote_slopes(*pricer.slopes(rate, curve))
    buckets = dict(zip(map(str, curve.tenors), by_quote.tolist(), strict=True))
    if curve.discounted_on:
        buckets[DISCOUNTING_BUCKET] = gain_from_fall(0, _BP)
    return SwapValue(
        npv=sign * (rate * annuity - floating) + 0.0,
        accrued=sign * _accrued(schedule, known, rate, swap.spread, curve) + 0.0,
        fixed_rate=rate,
        par_rate=floating / annuity,
        pv01=annuity * _BP,
        dv01=gain_from_fall(_BP, _BP),
        bucket_dv01=buckets,
        payments=_payments(pricer, schedule, rate, sign, curve),
        schedule=schedule,
        known=known,
    )

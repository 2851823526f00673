"""A swap's value, and its risk to each of the curve's quotes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import floats, sum_by
from engine.errors import InputError
from engine.markets.curves import MarketCurve
from engine.swaps.fixings import MissingFixingsError
from engine.swaps.floating import Known
from engine.swaps.pricer import BP, Pricer
from engine.swaps.schedules import schedules_of
from engine.swaps.swap import Schedule, Swap, day_at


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


def _payments(pricer: Pricer) -> tuple[Payment, ...]:
    fixed, floating, sign, curve = pricer.fixed, pricer.floating, pricer.signs[0], pricer.curve
    times, first, slots = np.unique(np.append(fixed.pay, floating.pay), return_index=True, return_inverse=True)
    paid = sum_by(slots[: len(fixed.pay)], sign * pricer.rates[0] * pricer.per_unit_rate, len(times))
    floated = sum_by(slots[len(fixed.pay) :], -sign * pricer.floating_flows(curve), len(times))
    factors = np.concatenate(pricer.factors(curve))[first]
    notionals = np.append(fixed.notional, floating.notional)[first]
    columns = (notionals, paid, floated, factors, (paid + floated) * factors)
    return tuple(Payment(day_at(curve, t), *row) for t, row in zip(times, np.transpose(columns).tolist(), strict=True))


def _known(swap: Swap, pricer: Pricer) -> Known:
    """With a lookback, no one stretch of the curve gives the rest, so each period's whole growth is stated."""
    known = pricer.coupons.known
    if not swap.lookback:
        return known
    return replace(
        known, growth=1 + (pricer.growth(pricer.curve) - 1) * pricer.coupons.scale, until=pricer.floating.end
    )


def pricer_of(
    swap: Swap, curve: MarketCurve, fixings: Mapping[date, float] | float | None, value_date: date | None = None
) -> Pricer:
    schedules = schedules_of([swap], curve)
    if value_date and not curve.date <= value_date <= schedules.of_only(curve).maturity:
        raise InputError(f"The value date must lie from the curve's date, {curve.date}, to the swap's end.")
    published, given = ({}, fixings) if isinstance(fixings, int | float) else (fixings or {}, np.nan)
    pricer = Pricer([swap], schedules, curve, published, floats([given]), value_date)
    if pricer.faults:
        raise (MissingFixingsError if pricer.coupons.faults else InputError)(pricer.faults[0])
    return pricer


def value_swap(
    swap: Swap,
    curve: MarketCurve,
    fixings: Mapping[date, float] | float | None = None,
    *,
    value_date: date | None = None,
) -> SwapValue:
    """The swap's value on the curve's date, or carried to `value_date`.

    A running swap needs `fixings`, as decimals: the overnight rates by the day on which each night starts, or else one
    rate, which is the running period's term fixing or its overnight rate compounded so far.
    """
    pricer = pricer_of(swap, curve, fixings, value_date)
    return SwapValue(
        npv=float(pricer.npvs[0]),
        accrued=float(pricer.accrued()[0]),
        fixed_rate=float(pricer.rates[0]),
        par_rate=float(pricer.par_rates[0]),
        pv01=float(pricer.annuities[0]) * BP,
        dv01=float(pricer.gain_from_fall()[0]),
        bucket_dv01=pricer.bucket_dv01(),
        payments=_payments(pricer),
        schedule=pricer.schedules.of_only(curve),
        known=_known(swap, pricer),
    )


def replacement_rate(swap: Swap, value: SwapValue, curve: MarketCurve) -> float | None:
    """The par rate of a new swap from spot to a running one's maturity, on the notionals that are left."""
    schedule, spot = value.schedule, curve.timeline.spot_date
    if not schedule.start < curve.date <= spot < schedule.maturity:
        return None
    new = replace(
        swap, start=None, maturity=schedule.maturity, fixed_rate=None, notional=1.0, reduction=None, lookback=0
    )
    starts = schedules_of([new], curve).fixed.start
    notionals = schedule.fixed.notional[np.searchsorted(schedule.fixed.start, starts + 0.01) - 1]
    return (
        float(pricer_of(replace(new, notional=notionals.tolist()), curve, None).par_rates[0])
        if notionals.any()
        else None
    )

"""Curve trades: a spread or a fly of par swaps, weighted by DV01. And the carry of a swap in money."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.errors import InputError
from engine.markets.curves import MarketCurve
from engine.swaps.swap import Side, Swap
from engine.swaps.valuation import SwapValue, value_swap

OTHER_SIDE: dict[Side, Side] = {"pay": "receive", "receive": "pay"}
_TRIAL_SIZE = 1e6


class TradeLeg(NamedTuple):
    """One swap of a curve trade, with its value."""

    swap: Swap
    value: SwapValue


def weighted_legs(
    swaps: Sequence[Swap], curve: MarketCurve, risk: float | None = None, level: float | None = None
) -> list[TradeLeg]:
    """Size and value the legs of a spread or a fly, so that their DV01s offset each other.

    The second swap is the long leg or the belly, and gives the side and, without `risk`, the size. `level` is the
    spread that was dealt at, which is put on the second leg's rate.
    """
    lead = swaps[1]
    trials = [value_swap(replace(swap, notional=_TRIAL_SIZE, fixed_rate=None), curve) for swap in swaps]
    if not all(trial.dv01 for trial in trials):
        raise InputError("A leg has no DV01 to weight it by.")
    risk = risk or abs(trials[1].dv01) * float(np.mean(lead.notional)) / _TRIAL_SIZE
    other_rates = [trial.par_rate for place, trial in enumerate(trials) if place != 1]
    rate = None if level is None else (level + sum(other_rates)) / len(other_rates)
    sized = [
        replace(
            swap,
            side=OTHER_SIDE[lead.side],
            fixed_rate=None,
            notional=_TRIAL_SIZE * risk / len(other_rates) / abs(trial.dv01),
        )
        for swap, trial in zip(swaps, trials, strict=True)
    ]
    sized[1] = replace(lead, notional=round(_TRIAL_SIZE * risk / abs(trials[1].dv01), 6), fixed_rate=rate)
    return [TradeLeg(swap, value_swap(swap, curve)) for swap in sized]


def pv01_after(value: SwapValue, curve: MarketCurve, years: float) -> float:
    """Return the PV01 of the part of the swap that lies after a time."""
    leg = value.schedule.fixed
    share = ((leg.end - years) / (leg.end - leg.start)).clip(0, 1)
    return float((leg.notional * leg.accrual * share) @ curve.discounting.discount(leg.pay)) * 1e-4

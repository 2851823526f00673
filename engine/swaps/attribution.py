"""The change in swaps' value since an earlier curve, as cash, time and rates."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats
from engine.curves.timeline import years_between
from engine.markets.curves import MarketCurve
from engine.swaps.pricer import Pricer
from engine.swaps.schedules import schedules_of
from engine.swaps.swap import Swap

_NEEDS_EARLIER_FIXING = "Its change needs the fixings as they stood on the earlier date, and only today's is given."


class Movement(NamedTuple):
    """One entry a swap. `cash` is the payments received, negated."""

    before: Floats
    cash: Floats
    rates: Floats
    time: Floats
    faults: dict[int, str]


def movement(
    swaps: Sequence[Swap], curves: Sequence[MarketCurve], published: Mapping[date, float], given: Floats
) -> Movement:
    """`curves` are today's, the earlier one, and the earlier quotes dated today. Each swap needs its start date."""
    today, earlier, _ = curves
    since = years_between(today.date, earlier.date)
    now, before, unmoved = (
        Pricer(swaps, schedules_of(swaps, curve, after), curve, published, given)
        for curve, after in zip(curves, (since, 0.0, 0.0), strict=True)
    )
    leg, is_given = now.floating, ~np.isnan(given[now.floating.owner])
    # A term fixing holds for its whole period, and a rate compounded so far only for one day.
    is_outdated = is_given & (leg.pay <= 0 if today.timeline.market.index_per_year else leg.start < since)
    faults = (
        dict.fromkeys(leg.owner[is_outdated].tolist(), _NEEDS_EARLIER_FIXING)
        | unmoved.faults
        | before.faults
        | now.faults
    )
    cash, rates = 0.0 - now.received(), now.npvs - unmoved.npvs
    return Movement(before.npvs, cash, rates, now.npvs - before.npvs - cash - rates, faults)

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
    """Each swap's earlier value, and the parts of its change. `cash` is the payments received, negated."""

    before: Floats
    cash: Floats
    rates: Floats
    time: Floats
    faults: dict[int, str]


def movement(
    swaps: Sequence[Swap], curves: Sequence[MarketCurve], published: Mapping[date, float], given: Floats
) -> Movement:
    """Split the change in each swap's value since an earlier curve. Each swap needs its start date.

    `curves` are today's, the earlier one, and the earlier quotes dated today.
    """
    today, earlier, redated = curves
    since = years_between(today.date, earlier.date)
    now = Pricer(swaps, schedules_of(swaps, today, since), today, published, given)
    before = Pricer(swaps, schedules_of(swaps, earlier), earlier, published, given)
    unmoved = Pricer(swaps, schedules_of(swaps, redated), redated, published, given)

    # A term fixing holds for its whole period, and a rate compounded so far only for one day.
    leg = now.floating
    had_other_rate = leg.pay <= 0 if today.timeline.market.index_per_year else leg.start < since
    is_outdated = had_other_rate & ~np.isnan(given[leg.owner])
    faults = dict.fromkeys(leg.owner[is_outdated].tolist(), _NEEDS_EARLIER_FIXING)
    faults |= unmoved.faults | before.faults | now.faults

    cash = 0.0 - now.received()  # a bare minus would give -0.0
    rates = now.npvs - unmoved.npvs
    return Movement(before.npvs, cash, rates, now.npvs - before.npvs - cash - rates, faults)

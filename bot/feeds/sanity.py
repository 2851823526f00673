"""Whether a publisher's figures can be right, judged before they are kept for every server."""

import math
from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from statistics import median

from bot.feeds.source import Days, NonsenseError, Source

Rates = Mapping[str, float]  # in percent
# SOFR rose 2.82 points on 17 September 2019. No whole curve has moved one point in a day.
_MOST_FOR_ONE_RATE, _MOST_FOR_A_CURVE, _MORE_BY_ROOT_OF_DAYS = 3.5, 1.5, 0.2
_WILD_RATIO, _NOTABLE_MOVE = 6, 1.0
_NEAR_DAYS = 7


def _is_in_range(source: Source, rates: Rates) -> bool:
    lowest, highest = source.longest_within
    return any(rates.values()) and lowest < list(rates.values())[-1] < highest


def _is_other_scale(before: float, after: float) -> bool:
    smaller, larger = sorted(map(abs, (before, after)))
    return larger - smaller > _NOTABLE_MOVE and larger > _WILD_RATIO * smaller


def _jumps(before: Rates, after: Rates, days: int) -> bool:
    pairs = [(before[name], after[name]) for name in before.keys() & after.keys()]
    moves, drift = [abs(new - old) for old, new in pairs] or [0.0], _MORE_BY_ROOT_OF_DAYS * math.sqrt(days)
    return (
        max(moves) > _MOST_FOR_ONE_RATE + drift
        or (len(pairs) > 1 and median(moves) > _MOST_FOR_A_CURVE + drift)
        or (days <= _NEAR_DAYS and any(_is_other_scale(*pair) for pair in pairs))
    )


def require_sane(source: Source, fresh: Days, kept: Days) -> None:
    """Fresh days are set against each other, and against the kept ones beside them or in their place."""
    if not source.rates:
        return
    new = {day: source.rates(figures) for day, figures in fresh.items()}
    for day, rates in new.items():
        if not _is_in_range(source, rates):
            raise NonsenseError(f"sent rates for {day} that cannot be right")
    old = {day: rates for day, figures in kept.items() if _is_in_range(source, rates := source.rates(figures))}
    every: dict[date, Rates] = old | new
    for earlier, later in pairwise(sorted(every)):
        if (earlier in new or later in new) and _jumps(every[earlier], every[later], (later - earlier).days):
            raise NonsenseError(f"sent rates that jump between {earlier} and {later}")
    # One kept day may have been wrong. Most of them were not.
    replaced = [_jumps(old[day], new[day], 0) for day in old.keys() & new.keys()]
    if sum(replaced) > max(len(replaced) / 2, 1):
        raise NonsenseError("sent rates far from those that it sent before")

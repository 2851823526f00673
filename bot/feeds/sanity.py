"""Whether a publisher's figures can be right, judged before they are kept for every server."""

import math
from collections.abc import Mapping
from datetime import date
from itertools import pairwise
from statistics import median

from bot.feeds.source import Days, NonsenseError, Source

Rates = Mapping[str, float]  # in percent
# SOFR rose 2.82 points on 17 September 2019. No whole curve has moved one point in a day.
_MOST_FOR_ONE_RATE = 3.5
_MOST_FOR_A_CURVE = 1.5
_MORE_BY_ROOT_OF_DAYS = 0.2
_WILD_RATIO = 6
_NOTABLE_MOVE = 1.0
_NEAR_DAYS = 7


def _is_in_range(source: Source, rates: Rates) -> bool:
    """Tell whether a day's rates are not all zero, and its longest is where that tenor has always been."""
    lowest, highest = source.longest_within
    return any(rates.values()) and lowest < list(rates.values())[-1] < highest


def _is_other_scale(before: float, after: float) -> bool:
    """Tell whether a rate has changed by so large a factor that its unit seems to have changed."""
    smaller, larger = sorted(map(abs, (before, after)))
    return larger - smaller > _NOTABLE_MOVE and larger > _WILD_RATIO * smaller


def _jumps(before: Rates, after: Rates, days: int) -> bool:
    """Tell whether rates have moved further in so many days than a market can."""
    pairs = [(before[name], after[name]) for name in before.keys() & after.keys()]
    moves = [abs(new - old) for old, new in pairs] or [0.0]
    drift = _MORE_BY_ROOT_OF_DAYS * math.sqrt(days)
    if max(moves) > _MOST_FOR_ONE_RATE + drift:
        return True
    if len(pairs) > 1 and median(moves) > _MOST_FOR_A_CURVE + drift:
        return True
    return days <= _NEAR_DAYS and any(_is_other_scale(*pair) for pair in pairs)


def require_sane(source: Source, new_days: Days, kept_days: Days) -> None:
    """Raise NonsenseError unless the new days' rates can be right.

    They are set against each other, and against the kept ones beside them or in their place.
    """
    if not source.rates:
        return
    new = {day: source.rates(figures) for day, figures in new_days.items()}
    for day, rates in new.items():
        if not _is_in_range(source, rates):
            raise NonsenseError(f"sent rates for {day} that cannot be right")
    kept_rates = {day: source.rates(figures) for day, figures in kept_days.items()}
    old = {day: rates for day, rates in kept_rates.items() if _is_in_range(source, rates)}
    all_days: dict[date, Rates] = old | new
    for earlier, later in pairwise(sorted(all_days)):
        if (earlier in new or later in new) and _jumps(all_days[earlier], all_days[later], (later - earlier).days):
            raise NonsenseError(f"sent rates that jump between {earlier} and {later}")
    # One kept day may have been wrong. Most of them were not.
    replaced = [_jumps(old[day], new[day], 0) for day in old.keys() & new.keys()]
    if sum(replaced) > max(len(replaced) / 2, 1):
        raise NonsenseError("sent rates far from those that it sent before")

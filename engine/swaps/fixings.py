"""Published overnight fixings, compounded."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from engine.arrays import Floats, Ints, floats, with_origin
from engine.errors import InputError
from engine.markets.conventions import CURVE_MARKETS, CurveMarket

# The newest fixing is one business day old, and SONIA's two.
_LONGEST_GAP = 2


class MissingFixingsError(InputError):
    pass


@dataclass(frozen=True)
class Nights:
    """Days count from `today`, and are negative. Each has its rate for one day."""

    today: date
    days: Ints
    daily: Floats
    filled: tuple[date, ...]  # days that have no fixing yet
    missing: Ints

    @cached_property
    def _logs(self) -> Floats:
        return with_origin(np.cumsum(np.log1p(self.daily[:-1] * np.diff(self.days))))

    def rates_on(self, days: Ints) -> Floats:
        return self.daily[np.searchsorted(self.days, days, "right") - 1]

    def growth(self, first: Ints, stop: Ints) -> Floats:
        """From business days to later days. The last fixing runs on to its stop."""
        if not self.days.size:
            return np.ones(len(first))
        begin, last = np.searchsorted(self.days, first), np.searchsorted(self.days, stop) - 1
        is_empty, begin = last < begin, np.minimum(begin, len(self.days) - 1)
        grown = np.exp(self._logs[last] - self._logs[begin]) * (1 + self.daily[last] * (stop - self.days[last]))
        return np.where(is_empty, 1.0, grown)

    def lack(self, first: int, last: int) -> str | None:
        if not (lacking := self.missing[(first <= self.missing) & (self.missing < last)]).size:
            return None
        since, day = (self.today + timedelta(int(count)) for count in (first, lacking[0]))
        return f"The running period needs the fixings since {since}, and that of {day} is missing."


def nights_since(
    first: date, today: date, fixings: Mapping[date, float], market: CurveMarket, stand_in: float
) -> Nights:
    calendar = market.calendar
    assert calendar
    span = np.arange(np.datetime64(first), np.datetime64(today))
    days: list[date] = span[calendar.roll(span, "following") == span].tolist()
    newest = max(fixings, default=date.min)
    soonest_gap = calendar.advance(today, -_LONGEST_GAP)
    filled = []
    missing = []
    for day in (day for day in days if day not in fixings):
        if day > newest and day >= soonest_gap:
            filled.append(day)
        elif not {calendar.advance(day, -1), calendar.advance(day, 1)} <= fixings.keys():
            missing.append((day - today).days)  # alone, it is a day of mourning or a storm, with no fixing
    known = [day for day in days if day in fixings or day in filled]
    daily = floats([fixings.get(day, stand_in) for day in known]) / market.floating_daycount.year_days
    numbers = np.array([day.toordinal() for day in known], np.int64) - today.toordinal()
    return Nights(today, numbers, daily, tuple(filled), np.array(missing, np.int64))


def growth_between(fixings: Mapping[date, float], first: date, last: date, market: str) -> float:
    """What 1 has grown to. The newest fixing stands in for those that are not out yet."""
    if not fixings:
        raise MissingFixingsError(f"The fixings since {first} are needed.")
    nights = nights_since(first, last, fixings, CURVE_MARKETS[market], fixings[max(fixings)])
    start = (first - last).days
    if lack := nights.lack(start, 0):
        raise MissingFixingsError(lack)
    return float(nights.growth(np.array([start]), np.zeros(1, np.int64))[0])

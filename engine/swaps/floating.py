"""What is known of each floating period, and what is left for the curve to give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from engine.arrays import Floats, Ints, floats
from engine.markets.curves import MarketCurve
from engine.swaps.fixings import Nights, nights_since
from engine.swaps.swap import Leg, Swap, day_at


@dataclass(frozen=True)
class Known:
    """For each floating period: what 1 has grown to by `until`, from where the curve takes over, and by today."""

    growth: Floats
    until: Floats
    accrued_growth: Floats
    filled: tuple[date, ...] = ()  # days that have no fixing yet, taken at the curve's first quote


@dataclass
class Coupons:
    """A period pays its growth less 1, times `scale`. That growth is what is known, times that of its stretches.

    A stretch has a period, a start, an end, and a weight on its interest.
    """

    known: Known
    scale: Floats
    periods: Ints
    times: Floats
    weights: Floats
    faults: dict[int, str]


def _days(years: Floats) -> Ints:
    return np.rint(years * 365).astype(np.int64)


def _moved(curve: MarketCurve, days: Ints, business_days: int) -> Ints:
    calendar, origin = curve.timeline.market.calendar, np.datetime64(curve.date)
    assert calendar
    return (calendar.roll(origin + days.astype("timedelta64[D]"), "following", business_days) - origin).astype(np.int64)


def first_fixing_needed(swaps: Sequence[Swap], leg: Leg, curve: MarketCurve) -> date | None:
    if not leg.start.size:
        return None
    first = int(_moved(curve, _days(leg.start.min(keepdims=True)), -max(swap.lookback for swap in swaps))[0])
    return curve.date + timedelta(first) if first < 0 else None


def _at_one_rate(leg: Leg, curve: MarketCurve, given: Floats, known: Known) -> None:
    """The running period's Euribor, or its overnight rate compounded so far."""
    market, has_begun = curve.timeline.market, leg.start < 0
    if market.index_per_year:  # it is fixed two days ahead
        is_first = np.diff(leg.owner, prepend=-1) != 0
        has_begun |= is_first & (leg.start <= curve.years(curve.timeline.spot_date))
    at, today = has_begun & ~np.isnan(given), leg.start.clip(np.minimum(leg.end, 0))
    daily = given[at] * 365 / market.floating_daycount.year_days
    until = (leg.end if market.index_per_year else today)[at]
    known.until[at] = until
    known.growth[at] += daily * (until - leg.start[at])
    known.accrued_growth[at] += daily * (today - leg.start)[at]


def _night_by_night(days: Ints, swap: Swap, curve: MarketCurve, nights: Nights) -> tuple[float, float, Floats, Floats]:
    """With a lookback and no shift: the growth so far and by today, and the times and weights of the rest."""
    seen, lengths = _moved(curve, days, -swap.lookback), np.diff(days)
    is_known = seen[:-1] < 0
    rates = nights.rates_on(seen[:-1][is_known]) if is_known.any() else np.zeros(0)
    elapsed = np.diff(np.minimum(days, 0))[is_known]
    times = np.stack((seen[:-1], seen[1:]))[:, ~is_known] / 365
    return (
        float(np.prod(1 + rates * lengths[is_known])),
        float(np.prod(1 + rates * elapsed)),
        times,
        (lengths / np.diff(seen))[~is_known],
    )


def _look_back(
    coupons: Coupons, at: int, leg: Leg, swap: Swap, curve: MarketCurve, nights: Nights
) -> tuple[Floats, Floats]:
    """Sets what is known of one period. Gives the times and weights of its stretches."""
    start, end = _days(floats([leg.start[at], leg.end[at]])).tolist()
    first, last, so_far, reopening = (
        _moved(curve, np.array([start, end, min(max(start, 0), end)]), -swap.lookback).tolist()
        + _moved(curve, np.zeros(1, np.int64), 0).tolist()
    )
    known = coupons.known
    if lack := nights.lack(first, last):
        coupons.faults.setdefault(int(leg.owner[at]), lack)
        return np.zeros((2, 0)), np.zeros(0)
    if not swap.observation_shift:
        days = np.unique(_moved(curve, np.arange(start, end + 1), 0))
        known.growth[at], known.accrued_growth[at], times, weights = _night_by_night(days, swap, curve, nights)
        return times, weights
    until = min(max(first, reopening), last)
    known.growth[at], observed = nights.growth(np.array([first] * 2), np.array([until if first < 0 else first, so_far]))
    known.accrued_growth[at] = 1 + (observed - 1) * (min(max(start, 0), end) - start) / max(so_far - first, 1)
    coupons.scale[at] = (end - start) / (last - first)
    return floats([[until], [last]]).clip(0) / 365, np.ones(1)


def coupons_of(
    swaps: Sequence[Swap], leg: Leg, curve: MarketCurve, published: Mapping[date, float], given: Floats
) -> Coupons:
    """`given` is one rate for each swap's running period, or NaN where the published fixings are to be used."""
    market, count, own = curve.timeline.market, len(leg.start), given[leg.owner]
    needed = first_fixing_needed(swaps, leg.where(np.isnan(own)), curve) if not market.index_per_year else None
    nights = nights_since(needed or curve.date, curve.date, published, market, curve.first_rate)
    known, faults = Known(np.ones(count), leg.start.copy(), np.ones(count), nights.filled), dict[int, str]()
    _at_one_rate(leg, curve, own, known)
    looks_back = np.array([bool(swap.lookback) for swap in swaps], bool)[leg.owner] & (np.isnan(own) | (leg.start >= 0))
    begun = np.flatnonzero((leg.start < 0) & np.isnan(own) & ~looks_back)
    starts, ends = _days(leg.start[begun]), _days(leg.end[begun])
    for at, start, end in (
        zip(begun.tolist(), starts.tolist(), ends.tolist(), strict=True)
        if market.index_per_year or nights.missing.size
        else ()
    ):
        unpublished = (
            f"The period from {day_at(curve, leg.start[at])} needs its Euribor, and those fixings are not free."
        )
        if lack := unpublished if market.index_per_year else nights.lack(start, end):
            faults.setdefault(int(leg.owner[at]), lack)
    # Over a weekend, the last fixing runs on past the curve's date.
    until = np.minimum(ends, _moved(curve, np.zeros(1, np.int64), 0))
    known.growth[begun] = nights.growth(starts, until)
    known.accrued_growth[begun] = nights.growth(starts, np.minimum(ends, 0))
    known.until[begun] = until / 365
    plain = np.flatnonzero((known.until < leg.end) & ~looks_back)
    coupons = Coupons(
        known, np.ones(count), plain, np.stack((known.until, leg.end))[:, plain].clip(0), np.ones(len(plain)), faults
    )
    if odd := {
        at: _look_back(coupons, at, leg, swaps[leg.owner[at]], curve, nights)
        for at in np.flatnonzero(looks_back).tolist()
    }:
        coupons.periods = np.concatenate([plain, *(np.full(len(weights), at) for at, (_, weights) in odd.items())])
        coupons.times = np.concatenate([coupons.times, *(times for times, _ in odd.values())], axis=1)
        coupons.weights = np.concatenate([coupons.weights, *(weights for _, weights in odd.values())])
    return coupons

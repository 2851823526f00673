"""What is known of each floating period, and what is left for the curve to give.

Whole numbers of days count from the curve's date, and are negative before it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from engine.arrays import Flags, Floats, Ints, floats
from engine.markets.curves import MarketCurve
from engine.markets.indices import Index
from engine.swaps.fixings import Nights, nights_filled_since, nights_since
from engine.swaps.swap import Leg, Swap, day_at

_YEARS_PAST_FIXINGS = 0.1  # a period that starts later looks back to no past night


@dataclass(frozen=True)
class Known:
    """The part of each floating period that its fixings have settled."""

    growth: Floats  # what 1 has grown to by `until`
    until: Floats  # the time from which the curve takes over
    accrued_growth: Floats  # what 1 has grown to by today
    filled: tuple[date, ...] = ()  # days that have no fixing yet, taken at the curve's first quote


@dataclass
class Coupons:
    """The floating periods of many swaps, each as a known growth and the stretches of the curve that give the rest.

    A period pays its growth less 1, times `scale`. That growth is the known growth times that of its stretches.
    """

    known: Known
    scale: Floats
    periods: Ints  # the period that each stretch belongs to
    times: Floats  # two rows: each stretch's start and end
    weights: Floats  # on each stretch's interest
    faults: dict[int, str]  # by a swap's place
    lenders: Ints | None = None  # the period whose stretches each one uses, where equal periods share theirs


def _days(years: Floats) -> Ints:
    return np.rint(years * 365).astype(np.int64)


def _index_of(curve: MarketCurve) -> Index:
    index = curve.timeline.market.index
    assert index, "only a swap market's curve has schedules"
    return index


def _moved(curve: MarketCurve, days: Ints, business_days: int) -> Ints:
    """Move each day to the index's first business day on or after it, and then on by `business_days`."""
    origin = np.datetime64(curve.date)
    moved = _index_of(curve).calendar.roll(origin + days.astype("timedelta64[D]"), "following", business_days)
    return (moved - origin).astype(np.int64)


def _first_business_day(curve: MarketCurve) -> int:
    return int(_moved(curve, np.zeros(1, np.int64), 0)[0])


def first_fixing_needed(swaps: Sequence[Swap], leg: Leg, curve: MarketCurve) -> date | None:
    """Return the day of the earliest fixing that the floating leg needs, or None if it needs no past one."""
    if not leg.start.size:
        return None
    days_ahead = _index_of(curve).fixing_lag + max(swap.lookback for swap in swaps)
    first = int(_moved(curve, _days(leg.start.min(keepdims=True)), -days_ahead)[0])
    return curve.date + timedelta(first) if first < 0 else None


def _nothing_known(leg: Leg, filled: tuple[date, ...] = ()) -> Known:
    return Known(np.ones(len(leg.start)), leg.start.copy(), np.ones(len(leg.start)), filled)


def _accrue_simple_rates(known: Known, leg: Leg, index: Index, rates: Floats, has_rate: Flags) -> None:
    """Record one simple rate for some periods. A term rate holds to the period's end, and an overnight one to today."""
    today = leg.start.clip(np.minimum(leg.end, 0))
    per_curve_year = rates[has_rate] * 365 / index.daycount.year_days
    until = (today if index.is_overnight else leg.end)[has_rate]
    known.until[has_rate] = until
    known.growth[has_rate] += per_curve_year * (until - leg.start[has_rate])
    known.accrued_growth[has_rate] += per_curve_year * (today - leg.start)[has_rate]


def _with_one_stretch(known: Known, leg: Leg, has_stretch: Flags, faults: dict[int, str]) -> Coupons:
    """Return coupons in which those periods take the curve's growth from `known.until` to their end."""
    periods = np.flatnonzero(has_stretch)
    times = np.stack((known.until, leg.end))[:, periods].clip(0)
    return Coupons(known, np.ones(len(leg.start)), periods, times, np.ones(len(periods)), faults)


def _term_coupons(
    leg: Leg, curve: MarketCurve, published: Mapping[date, float], given: Floats, kept: Floats | None
) -> Coupons:
    """Return the coupons of a term index, each of which is fixed once, at or before its start."""
    index = _index_of(curve)
    has_begun = leg.start < 0
    is_fixed = leg.start <= curve.years(index.value_date(curve.date))
    is_first = np.diff(leg.owner, prepend=-1) != 0
    rates = np.where(has_begun | (is_first & is_fixed), given, np.nan)
    if kept is not None:
        rates = np.where(is_fixed & np.isnan(rates), kept, rates)
    if index.feed:
        for period in np.flatnonzero(is_fixed & np.isnan(rates)).tolist():
            rates[period] = published.get(index.fixing_date(day_at(curve, leg.start[period])), np.nan)
    known = _nothing_known(leg)
    _accrue_simple_rates(known, leg, index, rates, ~np.isnan(rates))

    faults: dict[int, str] = {}
    reason = "is missing" if index.feed else "is not free to look up"
    for period in np.flatnonzero(has_begun & np.isnan(rates)).tolist():
        fault = f"The period from {day_at(curve, leg.start[period])} needs its {index.name} fixing, which {reason}."
        faults.setdefault(int(leg.owner[period]), fault)
    return _with_one_stretch(known, leg, known.until < leg.end, faults)


def _compound_fixings(known: Known, leg: Leg, periods: Ints, curve: MarketCurve, nights: Nights) -> dict[int, str]:
    """Record the growth at the fixings of periods that have begun. Return the faults of swaps that lack some."""
    starts, ends = _days(leg.start[periods]), _days(leg.end[periods])
    faults: dict[int, str] = {}
    if nights.missing.size:
        for owner, start, end in zip(leg.owner[periods].tolist(), starts.tolist(), ends.tolist(), strict=True):
            if fault := nights.lack(start, end):
                faults.setdefault(owner, fault)
    # Over a weekend, the last fixing runs on past the curve's date.
    until = np.minimum(ends, _first_business_day(curve))
    known.growth[periods] = nights.growth(starts, until)
    known.accrued_growth[periods] = nights.growth(starts, np.minimum(ends, 0))
    known.until[periods] = until / 365
    return faults


def _night_by_night(
    known: Known, period: int, days: Ints, lookback: int, curve: MarketCurve, nights: Nights
) -> tuple[Floats, Floats]:
    """Record what is known of a period with a lookback and no shift. Return a stretch for each night that is left.

    `days` are its business days. Each takes an earlier day's rate, and keeps its own weight.
    """
    observed = _moved(curve, days, -lookback)
    lengths = np.diff(days)
    is_known = observed[:-1] < 0
    rates = nights.rates_on(observed[:-1][is_known]) if is_known.any() else np.zeros(0)
    elapsed = np.diff(np.minimum(days, 0))[is_known]
    known.growth[period] = np.prod(1 + rates * lengths[is_known])
    known.accrued_growth[period] = np.prod(1 + rates * elapsed)
    times = np.stack((observed[:-1], observed[1:]))[:, ~is_known] / 365
    return times, (lengths / np.diff(observed))[~is_known]


def _look_back(
    coupons: Coupons, period: int, leg: Leg, swap: Swap, curve: MarketCurve, nights: Nights
) -> tuple[Floats, Floats]:
    """Record what is known of one period with a lookback. Return the times and the weights of its stretches."""
    known = coupons.known
    start, end = _days(floats([leg.start[period], leg.end[period]])).tolist()
    today = min(max(start, 0), end)
    observed_start, observed_end, observed_today = _moved(curve, np.array([start, end, today]), -swap.lookback).tolist()
    if fault := nights.lack(observed_start, observed_end):
        coupons.faults.setdefault(int(leg.owner[period]), fault)
        return np.zeros((2, 0)), np.zeros(0)
    if not swap.observation_shift:
        days = np.unique(_moved(curve, np.arange(start, end + 1), 0))
        return _night_by_night(known, period, days, swap.lookback, curve, nights)

    # With a shift, the whole period is observed earlier, and its interest is scaled to the period's own length.
    until = min(max(observed_start, _first_business_day(curve)), observed_end)
    stops = np.array([until if observed_start < 0 else observed_start, observed_today])
    known.growth[period], growth_so_far = nights.growth(np.full(2, observed_start), stops)
    known.accrued_growth[period] = 1 + (growth_so_far - 1) * (today - start) / max(observed_today - observed_start, 1)
    coupons.scale[period] = (end - start) / (observed_end - observed_start)
    return floats([[until], [observed_end]]).clip(0) / 365, np.ones(1)


def _first_of_equal_periods(swaps: Sequence[Swap], leg: Leg, looks_back: Flags) -> Ints:
    """Return for each period the first one with its dates and lookback, or itself if it may use a fixing.

    A lookback takes a stretch for every night, so a long statement is valued only if its swaps share them.
    """
    firsts = np.arange(len(leg.start))
    periods = np.flatnonzero(looks_back & (leg.start > _YEARS_PAST_FIXINGS))
    terms = np.array([2 * swap.lookback + swap.observation_shift for swap in swaps])[leg.owner[periods]]
    keys = (_days(leg.start[periods]) << 40) + (_days(leg.end[periods]) << 20) + terms
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    firsts[periods] = periods[first][group]
    return firsts


def _overnight_coupons(
    swaps: Sequence[Swap], leg: Leg, curve: MarketCurve, published: Mapping[date, float], given: Floats
) -> Coupons:
    """Return the coupons of an overnight index, each of which compounds a fixing for every night."""
    has_begun, uses_fixings = leg.start < 0, np.isnan(given)
    first_needed = first_fixing_needed(swaps, leg.where(uses_fixings), curve) or curve.date
    nights = nights_since(first_needed, curve.date, published, curve.timeline.market, curve.first_rate)
    known = _nothing_known(leg, nights.filled)
    _accrue_simple_rates(known, leg, _index_of(curve), given, has_begun & ~uses_fixings)

    looks_back = np.array([bool(swap.lookback) for swap in swaps], bool)[leg.owner] & (uses_fixings | ~has_begun)
    faults = _compound_fixings(known, leg, np.flatnonzero(has_begun & uses_fixings & ~looks_back), curve, nights)
    coupons = _with_one_stretch(known, leg, (known.until < leg.end) & ~looks_back, faults)
    if not looks_back.any():
        return coupons

    # A rate that is given covers only the running period, and the next one may already look back to past nights.
    first_uncovered = first_fixing_needed(swaps, leg.where(looks_back & ~uses_fixings), curve) or curve.date
    uncovered = nights_filled_since(first_uncovered, curve.date, published, curve.timeline.market, curve.first_rate)
    coupons.known = replace(known, filled=tuple(sorted({*nights.filled, *uncovered.filled})))

    periods, times, weights = [coupons.periods], [coupons.times], [coupons.weights]
    lenders = coupons.lenders = _first_of_equal_periods(swaps, leg, looks_back)
    for period in np.flatnonzero(looks_back & (lenders == np.arange(len(lenders)))).tolist():
        swap = swaps[leg.owner[period]]
        observed = nights if uses_fixings[period] else uncovered
        stretch_times, stretch_weights = _look_back(coupons, period, leg, swap, curve, observed)
        periods.append(np.full(len(stretch_weights), period))
        times.append(stretch_times)
        weights.append(stretch_weights)
    coupons.scale = coupons.scale[lenders]
    coupons.periods = np.concatenate(periods)
    coupons.times = np.concatenate(times, axis=1)
    coupons.weights = np.concatenate(weights)
    return coupons


def coupons_of(
    swaps: Sequence[Swap],
    leg: Leg,
    curve: MarketCurve,
    published: Mapping[date, float],
    given: Floats,
    kept: Floats | None = None,
) -> Coupons:
    """Return the floating leg's coupons.

    `given` is one rate for each swap's running period, or NaN where the published fixings are to be used. `kept` is
    one term fixing for each period, or NaN, and counts only once that period has fixed.
    """
    if _index_of(curve).is_overnight:
        return _overnight_coupons(swaps, leg, curve, published, given[leg.owner])
    return _term_coupons(leg, curve, published, given[leg.owner], kept)

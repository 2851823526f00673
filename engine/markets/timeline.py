"""Swap and par-bond schedules on a market's calendar. Month ends follow QuantLib's OISRateHelper."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import Days, Flags, Floats, floats
from engine.curves.curve import Curve
from engine.curves.daycount import DayCount
from engine.curves.months import (
    add_days,
    add_tenor,
    days_in_year_after,
    is_month_end,
    month_ends,
    month_numbers,
    shift_months,
)
from engine.curves.swaps import Swaps, periods_of
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.markets.conventions import CurveMarket

_DAYS_IN_PART_MONTH = 30
_NO_TIME = Tenor()


def _add(days: Days, tenors: Sequence[Tenor | date]) -> tuple[Days, Flags]:
    """The days moved on by the tenors, and which tenors are whole months. A date moves nothing."""
    usable = [tenor if isinstance(tenor, Tenor) else _NO_TIME for tenor in tenors]
    months = floats([tenor.months for tenor in usable])
    whole = (months + 1e-9).astype(np.int64)
    extra = np.rint(floats([tenor.days for tenor in usable]) + (months - whole) * _DAYS_IN_PART_MONTH).astype(np.int64)
    return add_days(shift_months(days, whole), extra), extra == 0


class MarketTimeline:
    def __init__(self, market: CurveMarket, origin: date, discounting: Curve | None = None) -> None:
        self.discounting = discounting
        self.market, self._calendar, self._origin = market, market.calendar, np.datetime64(origin).astype(np.int64)
        self.spot_date = self._calendar.advance(origin, market.start_lag) if self._calendar else origin

    def years(self, days: Days) -> Floats:
        return (days.view(np.int64) - self._origin) / 365

    def adjust(self, days: Days) -> Days:
        return self._calendar.roll(days, "modifiedfollowing") if self._calendar else days

    def _starts(self, spans: Sequence[Span]) -> Days:
        starts: Days = np.full(len(spans), np.datetime64(self.spot_date))
        if not any(span.is_forward for span in spans):
            return starts
        starts, _ = _add(starts, [span.start for span in spans])
        starts = self._calendar.roll(starts, "following") if self._calendar else starts
        if dated := [index for index, span in enumerate(spans) if isinstance(span.start, date)]:
            starts[dated] = self.adjust(np.array([spans[index].start for index in dated], "datetime64[D]"))
        return starts

    def lay_out(self, spans: Sequence[Span]) -> "MarketLayout":
        starts, is_given = self._starts(spans), np.zeros(len(spans), dtype=bool)
        ends, whole_months = _add(starts, [span.length for span in spans])
        for index, span in enumerate(spans):
            if isinstance(span.length, date):
                ends[index], is_given[index] = span.length, True
                whole_months[index] = isinstance(span.start, date) and is_month_end(span.length)
            elif isinstance(span.start, date):
                ends[index] = add_tenor(span.start, span.length)
        on_month_ends = whole_months & (starts >= self.adjust(month_ends(starts))) & (not self.market.index_per_year)
        if on_month_ends.any():
            ends = np.where(on_month_ends, month_ends(ends), ends)
        return MarketLayout(self, starts, ends, on_month_ends, is_given)


@dataclass(frozen=True)
class MarketLayout:
    timeline: MarketTimeline
    starts: Days
    ends: Days  # unadjusted
    on_month_ends: Flags
    is_given: Flags  # an end that was given as a date

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        ends = np.where(self.is_given, self.ends, self.timeline.adjust(self.ends))
        return self.timeline.years(self.starts), self.timeline.years(ends)

    def swaps(self, per_year: int, daycount: DayCount | None = None) -> Swaps:
        market, fixed = self.timeline.market, self.periods(per_year, daycount)
        if not market.index_per_year:
            return fixed
        floating = self.periods(market.index_per_year, market.floating_daycount)
        # A quote up to the index's own tenor is a deposit: one floating period, paid at the fixed rate.
        is_deposit = (np.bincount(floating.owner) == 1) & (daycount is None)
        accrual = np.append(floating.accrual * is_deposit[floating.owner], fixed.accrual)
        kept = np.flatnonzero(np.append(np.ones(len(floating.owner), dtype=bool), ~is_deposit[fixed.owner]))
        owner = np.append(floating.owner, fixed.owner)
        order = kept[np.argsort(owner[kept], kind="stable")]
        start, end, pay = (np.append(getattr(floating, t), getattr(fixed, t))[order] for t in ("start", "end", "pay"))
        log_paid = self.timeline.discounting.log_discount(pay) if self.timeline.discounting else None
        return Swaps(
            fixed.count, owner[order], start, end, pay, accrual[order], floats(order < len(floating.owner)), log_paid
        )

    def periods(self, per_year: int, daycount: DayCount | None = None) -> Swaps:
        """Dates run back from maturity, which leaves a short first period."""
        timeline, market, step = self.timeline, self.timeline.market, 12 // per_year
        months = month_numbers(self.ends) - month_numbers(self.starts)
        owner, to_follow = periods_of(months // step + 2)
        rolled = shift_months(self.ends[owner], -step * to_follow)
        if self.on_month_ends.any():
            rolled = np.where(self.on_month_ends[owner], month_ends(rolled), rolled)
        adjusted, first_day = timeline.adjust(rolled), self.starts[owner]
        # Each swap's list opens with a date before its start, so every live date has a predecessor of its own.
        live = np.flatnonzero(((rolled > first_day) & (adjusted > first_day)) | (to_follow == 0))
        is_first = np.ones(len(live), dtype=bool)
        is_first[1:] = owner[live[1:]] != owner[live[:-1]]
        start, end = np.where(is_first, first_day[live], adjusted[live - 1]), adjusted[live]
        daycount = daycount or market.daycount
        days = daycount.days_between(start, end)
        if daycount is DayCount.ACT_ACT:
            accrual = days / (end - adjusted[live - 1]).astype(np.int64) / per_year
            # A single payment is quoted like a bill's investment rate.
            is_bill = is_first & (to_follow[live] == 0) & (days <= 184)
            accrual = np.where(is_bill, days / days_in_year_after(timeline.spot_date), accrual)
        else:
            accrual = days / daycount.year_days
        end_years = pay_years = timeline.years(end)
        if market.calendar and market.payment_lag:
            pay_years = timeline.years(market.calendar.roll(end, "following", market.payment_lag))
        return Swaps(len(self.ends), owner[live], timeline.years(start), end_years, pay_years, accrual)

"""Swap and par-bond schedules on a market's calendar. Month ends follow QuantLib's OISRateHelper."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import Days, Flags, Floats, floats
from engine.curves.curve import Curve
from engine.curves.daycount import DayCount
from engine.curves.months import (
    after_tenor,
    days_in_year_after,
    month_end_of,
    month_ends,
    month_of,
    months_before,
)
from engine.curves.swaps import Swaps, periods_of
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.markets.calendars import Rule
from engine.markets.conventions import CurveMarket

_DAYS_OF_PLAY = 5  # by which some months are shorter than their share of a year
_EPOCH = date(1970, 1, 1).toordinal()


def _as_days(numbers: Sequence[int]) -> Days:
    return np.array(numbers, np.int64).view("datetime64[D]")


class MarketTimeline:
    def __init__(self, market: CurveMarket, origin: date, discounting: Curve | None = None) -> None:
        self.discounting = discounting
        self.market, self._calendar, self._origin = market, market.calendar, origin.toordinal() - _EPOCH
        self.spot_date = self._calendar.advance(origin, market.start_lag) if self._calendar else origin

    def years(self, days: Days) -> Floats:
        return (days.view(np.int64) - self._origin) / 365

    def adjust(self, days: Days) -> Days:
        return self._calendar.roll(days, "modifiedfollowing") if self._calendar else days

    def _rolled(self, day: int, rule: Rule) -> int:
        return self._calendar.roll_one(day, rule) if self._calendar else day

    def _start(self, start: Tenor | date) -> tuple[int, int, int, bool]:
        """Its day, the day and month that a tenor counts from, and whether it is the month's last business day."""
        if isinstance(start, date):
            day = self._rolled(given := start.toordinal() - _EPOCH, "modifiedfollowing")
        else:
            given = day = self._rolled(after_tenor(self.spot_date.toordinal() - _EPOCH, start)[0], "following")
        return (
            day,
            given,
            month_of(given),
            not self.market.index_per_year and day >= self._rolled(month_end_of(day), "modifiedfollowing"),
        )

    def lay_out(self, spans: Sequence[Span]) -> "MarketLayout":
        """Day by day in plain Python, which for a screen of quotes is quicker than numpy."""
        rows, known = [], dict[int, tuple[int, int, int, bool]]()
        for length, start in spans:
            first, counted_from, month, is_month_end = known.get(id(start)) or known.setdefault(
                id(start), self._start(start)
            )
            if isinstance(length, date):
                end = length.toordinal() - _EPOCH
                is_whole = is_month_end and isinstance(start, date) and end == month_end_of(end)
            else:
                end, is_whole = after_tenor(counted_from, length, month)
            on_month_ends = is_month_end and is_whole
            rows.append((first, month_end_of(end) if on_month_ends else end, on_month_ends, isinstance(length, date)))
        starts, ends, on_ends, given = zip(*rows, strict=True) if rows else ((), (), (), ())
        return MarketLayout(self, _as_days(starts), _as_days(ends), np.array(on_ends, bool), np.array(given, bool))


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

    def of(self, places: list[int], timeline: MarketTimeline) -> "MarketLayout":
        """Some of its spans, on a timeline with the same calendar."""
        flags = self.on_month_ends[places], self.is_given[places]
        return MarketLayout(timeline, self.starts[places], self.ends[places], *flags)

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
        days = self.ends.view(np.int64) - self.starts.view(np.int64)
        owner, to_follow = periods_of((days + _DAYS_OF_PLAY) * per_year // 365 + 2)
        rolled = months_before(self.ends, owner, step * to_follow)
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

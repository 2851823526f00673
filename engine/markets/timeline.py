"""Swap and par-bond schedules on a market's calendar. Month ends follow QuantLib's OISRateHelper."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from engine.arrays import Days, Flags, Floats, floats
from engine.curves.daycount import DayCount
from engine.curves.months import add_days, add_tenor, days_in_year_after, is_month_end, month_ends, shift_months
from engine.curves.swaps import Swaps, periods_of
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.markets.conventions import CurveMarket

_DAYS_IN_PART_MONTH = 30


def _add(days: Days, tenors: Sequence[Tenor]) -> tuple[Days, Flags]:
    """The days moved on by the tenors, and which tenors are whole months."""
    months = floats([tenor.months for tenor in tenors])
    whole = (months + 1e-9).astype(np.int64)
    extra = np.rint(floats([tenor.days for tenor in tenors]) + (months - whole) * _DAYS_IN_PART_MONTH).astype(np.int64)
    return add_days(shift_months(days, whole), extra), extra == 0


class MarketTimeline:
    def __init__(self, market: CurveMarket, origin: date) -> None:
        self._market, self._calendar, self._origin = market, market.calendar, origin
        self.spot_date = self._calendar.advance(origin, market.start_lag) if self._calendar else origin

    def _years(self, days: Days) -> Floats:
        return floats((days - np.datetime64(self._origin)).astype(np.int64) / 365)

    def _adjust(self, days: Days) -> Days:
        return self._calendar.roll(days, "modifiedfollowing") if self._calendar else days

    def _starts(self, spans: Sequence[Span]) -> Days:
        starts: Days = np.full(len(spans), np.datetime64(self.spot_date))
        if not any(span.is_forward for span in spans):
            return starts
        starts, _ = _add(starts, [span.start if isinstance(span.start, Tenor) else Tenor() for span in spans])
        starts = self._calendar.roll(starts, "following") if self._calendar else starts
        if dated := [index for index, span in enumerate(spans) if isinstance(span.start, date)]:
            starts[dated] = self._adjust(np.array([spans[index].start for index in dated], "datetime64[D]"))
        return starts

    def _ends(self, spans: Sequence[Span]) -> tuple[Days, Days, Flags]:
        """Each start, each unadjusted end, and whether the span rolls on month ends."""
        starts = self._starts(spans)
        ends, whole_months = _add(starts, [s.length if isinstance(s.length, Tenor) else Tenor(days=1) for s in spans])
        for index, span in enumerate(spans):
            if isinstance(span.length, date):
                ends[index] = span.length
                whole_months[index] = isinstance(span.start, date) and is_month_end(span.length)
            elif isinstance(span.start, date):
                ends[index] = add_tenor(span.start, span.length)
        on_month_ends = whole_months & (starts >= self._adjust(month_ends(starts)))
        return starts, np.where(on_month_ends, month_ends(ends), ends), on_month_ends

    def bounds(self, spans: Sequence[Span]) -> tuple[Floats, Floats]:
        starts, ends, _ = self._ends(spans)
        given = [isinstance(span.length, date) for span in spans]
        return self._years(starts), self._years(np.where(given, ends, self._adjust(ends)))

    def swaps(self, spans: Sequence[Span], per_year: int, daycount: DayCount | None = None) -> Swaps:
        """Dates run back from maturity, which leaves a short first period."""
        starts, ends, on_month_ends = self._ends(spans)
        step = 12 // per_year
        months = (ends.astype("datetime64[M]") - starts.astype("datetime64[M]")).astype(np.int64)
        owner, to_follow = periods_of(months // step + 2)
        rolled = shift_months(ends[owner], -step * to_follow)
        if on_month_ends.any():
            rolled = np.where(on_month_ends[owner], month_ends(rolled), rolled)
        adjusted, first_day = self._adjust(rolled), starts[owner]
        # Each swap's list opens with a date before its start, so every live date has a predecessor of its own.
        live = np.flatnonzero(((rolled > first_day) & (adjusted > first_day)) | (to_follow == 0))
        is_first = np.ones(len(live), dtype=bool)
        is_first[1:] = owner[live[1:]] != owner[live[:-1]]
        start, end = np.where(is_first, first_day[live], adjusted[live - 1]), adjusted[live]
        days = (end - start).astype(np.int64)
        daycount = daycount or self._market.daycount
        if daycount is DayCount.ACT_ACT:
            accrual = days / (end - adjusted[live - 1]).astype(np.int64) / per_year
            # A single payment is quoted like a bill's investment rate.
            is_bill = is_first & (to_follow[live] == 0) & (days <= 184)
            accrual = np.where(is_bill, days / days_in_year_after(self.spot_date), accrual)
        else:
            accrual = daycount.days_between(start, end) / daycount.year_days
        end_years = pay_years = self._years(end)
        if self._calendar and self._market.payment_lag:
            pay_years = self._years(self._calendar.roll(end, "following", self._market.payment_lag))
        return Swaps(len(spans), owner[live], self._years(start), end_years, pay_years, accrual)

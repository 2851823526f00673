"""Day-count conventions."""

from calendar import isleap
from datetime import date
from enum import StrEnum

import numpy as np

from engine.arrays import Days, Ints
from engine.curves.months import is_month_end


class DayCount(StrEnum):
    """How days become years. On a bond, ACT/ACT is ICMA's and 30/360 is the US rule; ACT/365 is fixed."""

    ACT_ACT = "act/act"
    THIRTY_360 = "30/360"
    THIRTY_E_360 = "30e/360"
    ACT_360 = "act/360"
    ACT_365 = "act/365"

    @property
    def full_name(self) -> str:
        """Return the name as term sheets write it."""
        return {"act/act": "ACT/ACT ICMA", "30/360": "30/360 US", "act/365": "ACT/365F"}.get(self, self.upper())

    @property
    def year_days(self) -> int:
        """Return the denominator. ACT/ACT has none of its own: it measures against the coupon period."""
        return 360 if self.endswith("360") else 365

    def days(self, start: date, end: date) -> int:
        """Return the numerator: actual days, or those of 30-day months."""
        if self.startswith("act"):
            return (end - start).days
        first, last = start.day, end.day
        if self is DayCount.THIRTY_360 and start.month == 2 and is_month_end(start):
            first = 30
            if end.month == 2 and is_month_end(end):
                last = 30
        if self is DayCount.THIRTY_E_360 or first >= 30:
            last = min(last, 30)
        return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - min(first, 30)

    def swap_days(self, start: date, end: date) -> int:
        """Return the numerator on a swap, where 30/360 is ISDA's bond basis, with no rule for the end of February."""
        if self is not DayCount.THIRTY_360:
            return self.days(start, end)
        last = min(end.day, 30) if start.day >= 30 else end.day
        return 360 * (end.year - start.year) + 30 * (end.month - start.month) + last - min(start.day, 30)

    def days_between(self, starts: Days, ends: Days) -> Ints:
        """Return `swap_days` for each of a swap's periods."""
        if self.startswith("act"):
            return (ends - starts).astype(np.int64)
        return np.array(list(map(self.swap_days, starts.tolist(), ends.tolist())), dtype=np.int64)

    def year_fraction(self, start: date, end: date) -> float:
        """Return the years between two dates.

        There is no coupon period to measure against, so ACT/ACT is ISDA's: each day counts in its own year.
        """
        if self is not DayCount.ACT_ACT:
            return self.days(start, end) / self.year_days
        first, last = ((day - date(day.year, 1, 1)).days / (365 + isleap(day.year)) for day in (start, end))
        return end.year - start.year + last - first

    def periods(self, start: date, end: date, period: tuple[date, date], per_year: int) -> float:
        """Return the time between two dates inside one coupon period, in coupon periods."""
        if self is DayCount.ACT_ACT:
            return (end - start).days / (period[1] - period[0]).days
        if self.startswith("30") and (start, end) == period:
            return 1.0
        return self.days(start, end) * per_year / self.year_days

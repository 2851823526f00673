"""Month arithmetic, for single dates and for arrays of them."""

from calendar import monthrange
from datetime import date, timedelta

import numpy as np

from engine.arrays import Days, Ints
from engine.curves.tenor import Tenor

_DAY, _MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")


def is_month_end(day: date) -> bool:
    return day.day == monthrange(day.year, day.month)[1]


def add_months(day: date, months: int, *, to_month_end: bool = False) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    last = monthrange(year, month + 1)[1]
    return date(year, month + 1, last if to_month_end else min(day.day, last))


def add_tenor(day: date, tenor: Tenor) -> date:
    """With no calendar. A part of a month counts as its share of 30 days."""
    whole = int(tenor.months + 1e-9)
    return add_months(day, whole) + timedelta(round(tenor.days + (tenor.months - whole) * 30))


def days_in_year_after(day: date) -> int:
    """366 if the twelve months after `day` hold a 29 February."""
    end = add_months(day, 12, to_month_end=is_month_end(day))
    return (end - day).days


def add_days(days: Days, counts: Ints) -> Days:
    moved: Days = days + counts.astype("timedelta64[D]")
    return moved


def month_ends(days: Days) -> Days:
    ends: Days = (days.astype("datetime64[M]") + _MONTH).astype("datetime64[D]") - _DAY
    return ends


def shift_months(days: Days, months: Ints) -> Days:
    """The same day of the month, or the month's last day if it is shorter."""
    month = days.astype("datetime64[M]")
    target = month + months.astype("timedelta64[M]")
    shifted: Days = np.minimum(target + (days - month), month_ends(target))
    return shifted

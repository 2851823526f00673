"""Curve mathematics on plain year fractions."""

from engine.curves.curve import coupons_per_year
from engine.curves.months import add_months, add_tenor, is_month_end
from engine.curves.period import Period, as_price, is_future
from engine.curves.svensson import Svensson, SvenssonCurve
from engine.curves.swaps import Swaps
from engine.curves.timeline import Span, years_between

__all__ = [
    "Period",
    "Span",
    "Svensson",
    "SvenssonCurve",
    "Swaps",
    "add_months",
    "add_tenor",
    "as_price",
    "coupons_per_year",
    "is_future",
    "is_month_end",
    "years_between",
]

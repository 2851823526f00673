"""Each market of curves is one row of data."""

from dataclasses import dataclass
from typing import Literal

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.markets.calendars import LONDON, SOFR, TARGET, TOKYO, ZURICH, Calendar

DateOrder = Literal["day-first", "month-first"]
_ANNUAL, _SEMIANNUAL, _CONTINUOUS = Compounding.ANNUAL, Compounding.SEMIANNUAL, Compounding.CONTINUOUS
# How far real quotes stray from a smooth line between a curve's pillars: see docs/marks.md.
SWAP_WANDER = 40e-4


@dataclass(frozen=True)
class CurveMarket:
    title: str
    start_lag: int
    coupons: Compounding
    daycount: DayCount
    payment_lag: int
    calendar: Calendar | None  # None leaves dates unadjusted
    spot_comp: Compounding
    date_order: DateOrder | None
    currency: str
    wander: float = SWAP_WANDER
    index_per_year: int | None = None  # of a term index. An overnight one is paid with the fixed leg.
    discounted_on: str | None = None

    @property
    def floating_daycount(self) -> DayCount:
        return DayCount.ACT_360 if self.index_per_year else self.daycount


def _euribor(months: int) -> CurveMarket:
    terms = 2, _ANNUAL, DayCount.THIRTY_360, 0, TARGET, _CONTINUOUS
    title = f"{months}M Euribor swaps"
    return CurveMarket(title, *terms, "day-first", "EUR", index_per_year=12 // months, discounted_on="estr")


_US: DateOrder = "month-first"
_EUROPE: DateOrder = "day-first"
CURVE_MARKETS = {
    "sofr": CurveMarket("SOFR swaps", 2, _ANNUAL, DayCount.ACT_360, 2, SOFR, _CONTINUOUS, _US, "USD"),
    "estr": CurveMarket("€STR swaps", 2, _ANNUAL, DayCount.ACT_360, 1, TARGET, _CONTINUOUS, _EUROPE, "EUR"),
    "sonia": CurveMarket("SONIA swaps", 0, _ANNUAL, DayCount.ACT_365, 0, LONDON, _CONTINUOUS, _EUROPE, "GBP"),
    "tona": CurveMarket("TONA swaps", 2, _ANNUAL, DayCount.ACT_365, 2, TOKYO, _CONTINUOUS, None, "JPY"),
    "saron": CurveMarket("SARON swaps", 2, _ANNUAL, DayCount.ACT_360, 2, ZURICH, _CONTINUOUS, _EUROPE, "CHF"),
    "euribor3m": _euribor(3),
    "euribor6m": _euribor(6),
    "ust": CurveMarket(
        "Treasury par yields", 0, _SEMIANNUAL, DayCount.ACT_ACT, 0, None, _SEMIANNUAL, _US, "USD", wander=80e-4
    ),
}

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
    names: str = ""  # what people call it, besides its key. Phrases are parted by commas.
    wander: float = SWAP_WANDER
    index_per_year: int | None = None  # of a term index. An overnight one is paid with the fixed leg.
    discounted_on: str | None = None

    @property
    def floating_daycount(self) -> DayCount:
        return DayCount.ACT_360 if self.index_per_year else self.daycount


def _overnight(
    index: str,
    currency: str,
    names: str,
    start_lag: int,
    daycount: DayCount,
    payment_lag: int,
    calendar: Calendar,
    order: DateOrder | None,
) -> CurveMarket:
    return CurveMarket(
        f"{index} swaps", start_lag, _ANNUAL, daycount, payment_lag, calendar, _CONTINUOUS, order, currency, names
    )


def _euribor(months: int) -> CurveMarket:
    terms = 2, _ANNUAL, DayCount.THIRTY_360, 0, TARGET, _CONTINUOUS
    title = f"{months}M Euribor swaps"
    forms = ("{}m euribor", "euribor {}m", "{} month euribor", "eur {}s", "vs {}s", "v {}s")
    names = ", ".join(form.format(months) for form in forms)
    return CurveMarket(title, *terms, "day-first", "EUR", names, index_per_year=12 // months, discounted_on="estr")


_US: DateOrder = "month-first"
_EUROPE: DateOrder = "day-first"
CURVE_MARKETS = {
    "sofr": _overnight("SOFR", "USD", "usd ois", 2, DayCount.ACT_360, 2, SOFR, _US),
    "estr": _overnight("€STR", "EUR", "ester, €str, eur ois", 2, DayCount.ACT_360, 1, TARGET, _EUROPE),
    "sonia": _overnight("SONIA", "GBP", "gbp ois", 0, DayCount.ACT_365, 0, LONDON, _EUROPE),
    "tona": _overnight("TONA", "JPY", "tonar, jpy ois", 2, DayCount.ACT_365, 2, TOKYO, None),
    "saron": _overnight("SARON", "CHF", "chf ois", 2, DayCount.ACT_360, 2, ZURICH, _EUROPE),
    "euribor3m": _euribor(3),
    "euribor6m": _euribor(6),
    "ust": CurveMarket(
        "Treasury par yields", 0, _SEMIANNUAL, DayCount.ACT_ACT, 0, None, _SEMIANNUAL, _US, "USD",
        "usts, tsy, tsys, treasury, treasuries, us treasury, us treasuries, cmt", wander=80e-4,
    ),
}  # fmt: skip

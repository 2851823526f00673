"""Each market is one row of data."""

from dataclasses import dataclass
from typing import Literal

from engine.curves.compounding import Compounding
from engine.markets.calendars import LONDON, SOFR, TARGET, US_BONDS, Calendar
from engine.markets.daycount import DayCount

DateOrder = Literal["day-first", "month-first"]
_ANNUAL, _SEMIANNUAL, _CONTINUOUS = Compounding.ANNUAL, Compounding.SEMIANNUAL, Compounding.CONTINUOUS


@dataclass(frozen=True)
class CurveMarket:
    title: str
    start_lag: int
    coupons: Compounding
    daycount: DayCount
    payment_lag: int
    calendar: Calendar | None  # None leaves dates unadjusted
    spot_comp: Compounding
    date_order: DateOrder


CURVE_MARKETS = {
    "sofr": CurveMarket("SOFR swaps", 2, _ANNUAL, DayCount.ACT_360, 2, SOFR, _CONTINUOUS, "month-first"),
    "estr": CurveMarket("€STR swaps", 2, _ANNUAL, DayCount.ACT_360, 1, TARGET, _CONTINUOUS, "day-first"),
    "sonia": CurveMarket("SONIA swaps", 0, _ANNUAL, DayCount.ACT_365, 0, LONDON, _CONTINUOUS, "day-first"),
    "ust": CurveMarket("Treasury par yields", 0, _SEMIANNUAL, DayCount.ACT_ACT, 0, None, _SEMIANNUAL, "month-first"),
}


@dataclass(frozen=True)
class BondMarket:
    title: str
    coupons: Compounding
    daycount: DayCount
    settlement_lag: int
    calendar: Calendar
    date_order: DateOrder | None
    thirty_seconds: bool = False
    ex_dividend_days: int = 0
    compounds_last_period: bool = False
    money_market_last_year: bool = False


BOND_MARKETS = {
    "T": BondMarket("US Treasury", _SEMIANNUAL, DayCount.ACT_ACT, 1, US_BONDS, "month-first", thirty_seconds=True),
    "UKT": BondMarket(
        "UK gilt", _SEMIANNUAL, DayCount.ACT_ACT, 1, LONDON, "day-first",
        ex_dividend_days=7, compounds_last_period=True, money_market_last_year=True,
    ),
    "DBR": BondMarket("German Bund", _ANNUAL, DayCount.ACT_ACT, 2, TARGET, "day-first"),
    "OBL": BondMarket("German Bobl", _ANNUAL, DayCount.ACT_ACT, 2, TARGET, "day-first"),
    "FRTR": BondMarket("French OAT", _ANNUAL, DayCount.ACT_ACT, 2, TARGET, "day-first"),
    "": BondMarket("Plain bond", _SEMIANNUAL, DayCount.THIRTY_360, 1, US_BONDS, None),
}  # fmt: skip

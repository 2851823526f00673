"""A fixed-coupon bond, and what its buyer gets. Amounts are per 100 of face value."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from engine.curves.compounding import Compounding
from engine.curves.curve import coupons_per_year
from engine.curves.daycount import DayCount
from engine.curves.months import add_months, is_month_end
from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS
from engine.markets.conventions import BOND_MARKETS, BondMarket


@dataclass(frozen=True)
class Bond:
    """The ticker picks the conventions. `dated` and `first_coupon` describe a short or long first coupon."""

    coupon: float
    maturity: date
    ticker: str = ""
    frequency: Compounding | None = None
    daycount: DayCount | None = None
    dated: date | None = None
    first_coupon: date | None = None

    def __post_init__(self) -> None:
        if self.ticker not in BOND_MARKETS:
            raise InputError(f"The ticker {quoted(self.ticker)} is not one of {', '.join(filter(None, BOND_MARKETS))}.")
        if not 0 <= self.coupon <= 1:
            raise InputError(f"The coupon `{self.coupon * 100:g}%` must be from 0% to 100%.")

    @property
    def market(self) -> BondMarket:
        return BOND_MARKETS[self.ticker]

    @property
    def coupons(self) -> Compounding:
        return Compounding(self.frequency or self.market.coupons)

    @property
    def basis(self) -> DayCount:
        return DayCount(self.daycount or self.market.daycount)

    def settlement(self, trade_date: date) -> date:
        return self.market.calendar.advance(trade_date, self.market.settlement_lag)

    def __str__(self) -> str:
        return f"{self.ticker} {self.coupon * 100:.6g}% {self.maturity}".strip()


@dataclass(frozen=True)
class BondFlows:
    """The payments after settlement. In coupon periods, `periods` runs to each and `broken` to the next coupon."""

    dates: tuple[date, ...]
    amounts: tuple[float, ...]
    periods: tuple[float, ...]
    broken: float
    accrued: float
    accrual_start: date
    ex_dividend: bool


def outlasts(bond: Bond, origin: date, years: float) -> bool:
    """A ten-year bond is within a ten-year curve, despite its leap days and its settlement lag."""
    return (bond.maturity - origin).days > years * 365.25 + 5


def _coupon_dates(bond: Bond, back_to: date) -> list[date]:
    """Counted from maturity, back to the last one on or before `back_to`."""
    step, month_end = 12 // coupons_per_year(bond.coupons), is_month_end(bond.maturity)
    dates = [bond.maturity]
    while dates[-1] > back_to:
        dates.append(add_months(bond.maturity, -step * len(dates), to_month_end=month_end))
    return dates[::-1]


def _check_dates(bond: Bond, settle: date) -> None:
    if bond.maturity <= settle:
        raise InputError(f"The bond has matured: `{bond.maturity}` is not after settlement on {settle}.")
    if bond.maturity.year - (bond.dated or settle).year > MAX_YEARS:
        raise InputError(f"The maturity `{bond.maturity}` is past the limit of {MAX_YEARS} years.")
    if bond.first_coupon and not bond.dated:
        raise InputError("`first_coupon` needs `dated`, the day from which interest accrues.")
    if bond.dated and bond.dated > settle:
        raise InputError(f"Settlement on {settle} is before the dated date `{bond.dated}`. Set `settle`.")


def bond_flows(bond: Bond, settle: date) -> BondFlows:
    _check_dates(bond, settle)
    per_year, basis = coupons_per_year(bond.coupons), bond.basis
    grid = _coupon_dates(bond, bond.dated or settle)
    first_payment = bond.first_coupon or grid[1]
    if first_payment not in grid[1:]:
        raise InputError(
            f"The first coupon `{first_payment}` is not a coupon date after `dated`. Counting back from maturity, "
            f"it could be {' or '.join(map(str, grid[1:3]))}."
        )
    coupon = 100 * bond.coupon / per_year
    dates, amounts, periods = [], [], []
    accrual_start = start = bond.dated or grid[0]
    earned = accrued = elapsed = broken = 0.0
    for period in pairwise(grid):
        begin, end = max(period[0], start), period[1]
        length = basis.periods(*period, period, per_year)
        if period[0] <= settle < end:
            accrued, accrual_start = earned + coupon * basis.periods(begin, settle, period, per_year), start
            # Under 30/360 a fresh count from settlement can differ from the period less what has accrued.
            elapsed = broken = max(length - basis.periods(period[0], settle, period, per_year), 0.0)
        elif end > settle:
            elapsed += length
        earned += coupon * basis.periods(begin, end, period, per_year)
        if end >= first_payment:
            if end > settle:
                dates.append(end)
                amounts.append(earned)
                periods.append(elapsed)
            earned, start = 0.0, end
    ex_days = bond.market.ex_dividend_days if bond.coupon else 0
    ex_dividend = bool(ex_days) and settle > bond.market.calendar.advance(dates[0], -ex_days)
    if ex_dividend:
        accrued, amounts[0] = accrued - amounts[0], 0.0
    amounts[-1] += 100
    return BondFlows(tuple(dates), tuple(amounts), tuple(periods), broken, accrued, accrual_start, ex_dividend)

"""US Treasury bills, by the formulas of 31 CFR 356, appendix B."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from engine.curves.months import add_months, days_in_year_after
from engine.errors import InputError, Remedy
from engine.limits import MAX_RATE

# A 52-week bill can be stretched a few days by holidays, and is traded a little before it is issued.
_LONGEST_DAYS = 372


@dataclass(frozen=True)
class BillValue:
    """A bill's price per 100, and its rates as decimals. The investment rate is the bond-equivalent yield."""

    days: int
    year_days: int
    is_long: bool  # past half a year, where the investment rate allows for one compounding
    price: float
    discount_rate: float
    investment_rate: float
    money_market_yield: float

    @property
    def dv01(self) -> float:
        """Return the change in price for 1 bp of the investment rate."""
        spans = _simple_spans(self.days / self.year_days, self.is_long)
        return self.price * sum(span / (1 + self.investment_rate * span) for span in spans) * 1e-4

    @property
    def duration(self) -> float:
        """Return Macaulay's duration, which is the years to its one payment."""
        return self.days / self.year_days

    @property
    def modified_duration(self) -> float:
        """Return the modified duration, for a move in the investment rate."""
        return self.dv01 / self.price * 1e4

    @property
    def discount_dv01(self) -> float:
        """Return the change in price for 1 bp of the discount rate."""
        return self.days / 360 / 100


def _simple_spans(term: float, is_long: bool) -> tuple[float, ...]:
    """Return the spans of simple interest in years. A long bill compounds once, after half a year."""
    return (0.5, term - 0.5) if is_long else (term,)


def _price_at(investment_rate: float, term: float, is_long: bool) -> float:
    growths = [1 + investment_rate * span for span in _simple_spans(term, is_long)]
    if not min(growths) > 0:
        raise InputError(f"The yield `{investment_rate * 100:g}%` leaves the bill with no positive price.")
    return 100 / math.prod(growths)


def price_bill(
    maturity: date,
    settle: date,
    *,
    discount_rate: float | None = None,
    price: float | None = None,
    investment_rate: float | None = None,
) -> BillValue:
    """Value a US Treasury bill from one of its ACT/360 discount rate, its price per 100 and its investment rate.

    Rates are decimals. A price that comes from a discount rate is rounded to six decimals, as the Treasury's is.
    """
    days = (maturity - settle).days
    if days <= 0:
        raise InputError(f"The bill has matured: `{maturity}` is not after settlement on {settle}.")
    if days > _LONGEST_DAYS:
        raise InputError(
            f"A bill runs for a year at most, and `{maturity}` is {days:,} days away.", remedy=Remedy.PRICE_AS_BOND
        )
    if [discount_rate, price, investment_rate].count(None) != 2:
        raise InputError("A bill takes one quote: a discount rate, a price or a yield.", remedy=Remedy.GIVE_ONE_QUOTE)
    year_days = days_in_year_after(settle)
    term = days / year_days
    is_long = maturity > add_months(settle, 6)
    if discount_rate is not None:
        exact = 100 * (1 - Decimal(repr(float(discount_rate))) * days / 360)
        price = float(exact.quantize(Decimal("0.000001"), ROUND_HALF_UP))
        offender = f"The discount rate `{discount_rate * 100:g}%`"
    else:
        if price is None:
            price = _price_at(investment_rate or 0.0, term, is_long)
        discount_rate = (1 - price / 100) * 360 / days
        offender = f"The price `{price:.10g}`"
    if not price > 0:
        raise InputError(f"{offender} leaves the bill with no positive price.")
    gain = (100 - price) / price
    # The root of the Treasury's quadratic, in the form that stays accurate as its first coefficient nears zero.
    radicand = term**2 + (2 * term - 1) * gain if is_long else term**2
    if radicand < 0 or max(abs(gain / term), abs(discount_rate)) > MAX_RATE:
        raise InputError(f"{offender} implies a yield past the limit of {MAX_RATE:,.0%}.")
    investment_rate = 2 * gain / (term + math.sqrt(radicand))
    return BillValue(days, year_days, is_long, price, discount_rate, investment_rate, gain * 360 / days)

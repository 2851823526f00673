"""Dated par curves."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.curves.bootstrap import UnfittableQuoteError, bootstrap
from engine.curves.build import QuoteType, check_quotes, unfittable
from engine.curves.compounding import Compounding
from engine.curves.curve import coupons_per_year
from engine.curves.interpolation import Interpolation, NodeCurve
from engine.curves.swaps import Swaps
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span, years_between
from engine.errors import InputError, quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.timeline import MarketTimeline

When = ArrayLike | date | Sequence[date]


def _require_distinct(swaps: Swaps, tenors: Sequence[Tenor], curve_date: date) -> None:
    nodes, empty = swaps.last_payments, swaps.end <= swaps.start
    if empty.any():
        tenor = tenors[swaps.owner[np.argmax(empty)]]
        raise InputError(f"The quote `{tenor}` rolls back onto its own start date. Leave it out.")
    if (clashes := np.flatnonzero(nodes[1:] <= nodes[:-1])).size:
        index = int(clashes[0])
        day = curve_date + timedelta(round(swaps.end[swaps.owner == index][-1] * 365))
        raise InputError(
            f"The quotes `{tenors[index]}` and `{tenors[index + 1]}` fall on the same date, {day}, or cross there. "
            "Leave one out."
        )


class MarketCurve(NodeCurve):
    """A curve on a market's calendar. Times are dates, or ACT/365F years from `date`, and rates are decimals.

    Make one with `build_market_curve`. A Euribor curve gives its index's forwards, and `discounting` values payments.
    """

    def __init__(
        self,
        market: str,
        curve_date: date,
        tenors: Sequence[Tenor],
        rates: Floats,
        interp: Interpolation,
        discounted_on: "MarketCurve | None",
    ) -> None:
        self.market, self.date, self.tenors, self.rates = market, curve_date, tuple(tenors), rates
        self.interp, self.discounted_on = interp, discounted_on
        self.timeline = MarketTimeline(CURVE_MARKETS[market], curve_date, discounted_on)
        self.quoted_swaps = self._swaps([Span(tenor) for tenor in tenors])
        _require_distinct(self.quoted_swaps, tenors, curve_date)
        try:
            self.nodes, self.node_logs = self.quoted_swaps.last_payments, bootstrap(self.quoted_swaps, rates, interp)
        except UnfittableQuoteError as error:
            raise unfittable(tenors, rates, error) from None
        super().__init__(self.nodes, self.node_logs, interp)

    def _swaps(self, spans: Sequence[Span]) -> Swaps:
        return self.timeline.lay_out(spans).swaps(coupons_per_year(self.timeline.market.coupons))

    @property
    def discounting(self) -> "MarketCurve":
        """The curve that payments are discounted on: this one, unless it was given another."""
        return self.discounted_on or self

    def years(self, when: When) -> Floats:
        """Dates as years from the curve's date. Numbers stay as they are."""
        if isinstance(when, date):
            return floats(years_between(self.date, when))
        if isinstance(when, list | tuple):
            return floats([years_between(self.date, one) if isinstance(one, date) else one for one in when])
        return floats(when)  # type: ignore[arg-type]

    def discount(self, years: When) -> Floats:
        """The value on the curve's date of 1 paid then."""
        return super().discount(self.years(years))

    def spot(self, years: When, comp: Compounding | str = Compounding.ANNUAL) -> Floats:
        """The zero-coupon rate up to then, ACT/365F."""
        return super().spot(self.years(years), comp)

    def forward(self, start: When, end: When, comp: Compounding | str = Compounding.ANNUAL) -> Floats:
        """The zero-coupon rate from one time to a later one, ACT/365F."""
        return super().forward(self.years(start), self.years(end), comp)

    def par_rate(self, tenor: Tenor | str | date, start: Tenor | str | date | None = None) -> float:
        """The rate that the market would quote, on its own schedule and day count. `start` counts from spot."""
        span = Span.of(tenor, start)
        swaps = self._swaps([span])
        if swaps.start[0] < 0 or swaps.end[-1] <= swaps.start[0]:
            raise InputError("A par rate must start on or after the curve's date, and end after it starts.")
        return float(swaps.par_rates(self.log_discount)[0])

    def shifted(self, shift: float, discounting_shift: float | None = None) -> "MarketCurve":
        """Rebuilt with every quote moved by a decimal amount. Its discounting curve moves alike, unless told apart."""
        other = self.discounted_on and self.discounted_on.shifted(
            shift if discounting_shift is None else discounting_shift
        )
        return MarketCurve(self.market, self.date, self.tenors, self.rates + shift, self.interp, other)


def build_market_curve(
    market: str,
    curve_date: date,
    tenors: Sequence[Tenor | str],
    rates: Sequence[float],
    *,
    interp: Interpolation | str = Interpolation.FLAT_FORWARD,
    discount: MarketCurve | None = None,
) -> MarketCurve:
    """A curve that reprices a market's par quotes, which are decimals. Its times are ACT/365F from `curve_date`.

    `market` is sofr, estr, sonia, tona, saron, euribor3m, euribor6m or ust. `discount` is the €STR curve of the same
    date that discounts a Euribor one.
    """
    if market not in CURVE_MARKETS:
        raise InputError(f"The market {quoted(market)} is not one of {', '.join(CURVE_MARKETS)}.")
    if discount and (discount.market, discount.date) != (CURVE_MARKETS[market].discounted_on, curve_date):
        raise InputError("Only a Euribor curve has `discount`, which must be an €STR curve of the same date.")
    own, quotes = list(map(Tenor.of, tenors)), floats(rates)
    check_quotes(floats([tenor.years for tenor in own]), quotes, QuoteType.PAR)
    return MarketCurve(market, curve_date, own, quotes, Interpolation(interp), discount)

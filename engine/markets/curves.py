"""Dated par curves."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from engine.arrays import floats
from engine.curves.bootstrap import UnfittableQuoteError, bootstrap
from engine.curves.build import QuoteType, check_quotes, unfittable
from engine.curves.curve import Curve, coupons_per_year
from engine.curves.interpolation import Interpolation, NodeCurve
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError, quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.timeline import MarketTimeline


def build_market_curve(
    market: str,
    curve_date: date,
    tenors: Sequence[Tenor],
    rates: Sequence[float],
    *,
    interp: Interpolation | str = Interpolation.FLAT_FORWARD,
) -> Curve:
    """A curve that reprices a market's par quotes. Its times are ACT/365F from `curve_date`."""
    if market not in CURVE_MARKETS:
        raise InputError(f"The market {quoted(market)} is not one of {', '.join(CURVE_MARKETS)}.")
    row, quotes, interp = CURVE_MARKETS[market], floats(rates), Interpolation(interp)
    check_quotes(floats([tenor.years for tenor in tenors]), quotes, QuoteType.PAR)
    layout = MarketTimeline(row, curve_date).lay_out([Span(tenor) for tenor in tenors])
    swaps = layout.swaps(coupons_per_year(row.coupons))
    nodes = swaps.last_payments
    if not swaps.accrual.min() > 0:
        tenor = tenors[swaps.owner[np.argmin(swaps.accrual)]]
        raise InputError(f"The quote `{tenor}` rolls back onto its own start date. Leave it out.")
    if (clashes := np.flatnonzero(nodes[1:] <= nodes[:-1])).size:
        index = int(clashes[0])
        day = curve_date + timedelta(round(swaps.end[swaps.owner == index][-1] * 365))
        raise InputError(
            f"The quotes `{tenors[index]}` and `{tenors[index + 1]}` fall on the same date, {day}, or cross there. "
            "Leave one out."
        )
    try:
        return NodeCurve(nodes, bootstrap(swaps, quotes, interp), interp)
    except UnfittableQuoteError as error:
        raise unfittable(tenors, quotes, error) from None

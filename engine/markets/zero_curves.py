"""A market's curve from discount factors or spot rates, as a bank or a central bank gives them."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from engine.arrays import Floats, floats
from engine.curves.build import QuoteType, build_curve
from engine.curves.compounding import Compounding
from engine.curves.interpolation import Interpolation, NodeCurve
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.curves import MarketCurve
from engine.markets.timeline import MarketTimeline

_NUDGE = 1e-7


class ZeroCurve(MarketCurve):
    """A market's curve whose quotes, for its risk, are the spot rates at its tenors.

    A tenor in months ends when the market's swap does, and one in days counts from `day`.
    """

    def __init__(
        self,
        market: str,
        day: date,
        tenors: Sequence[Tenor],
        quotes: Floats,
        kind: QuoteType,
        comp: Compounding,
        interp: Interpolation,
        discounted_on: MarketCurve | None,
    ) -> None:
        self.market = market
        self.date = day
        self.tenors = tuple(tenors)
        self.interp = interp
        self.comp = comp
        self.discounted_on = discounted_on
        self.grown = {}
        self.timeline = MarketTimeline(CURVE_MARKETS[market], day, discounted_on)
        ends = self.timeline.lay_out([Span(tenor) for tenor in tenors]).bounds[1]
        self.nodes = np.where([bool(tenor.months) for tenor in tenors], ends, [tenor.years for tenor in tenors])
        plain = build_curve(self.nodes, quotes, type=kind, comp=comp)
        self.rates = plain.spot(self.nodes, comp)
        NodeCurve.__init__(self, self.nodes, plain.log_discount(self.nodes), interp)

    def quote_slopes(self, years: Floats, slopes: Floats) -> Floats:
        up, down = (self.comp.to_continuous(self.rates + nudge, self.nodes) for nudge in (_NUDGE, -_NUDGE))
        return floats(slopes @ self.node_slopes(years) * -self.nodes * (up - down) / (2 * _NUDGE))

    @property
    def first_rate(self) -> float:
        """Return the simple rate to the first tenor, on the index's day count."""
        return float(self.spot(self.nodes[0], "simple")) * self.timeline.market.floating_daycount.year_days / 365

    def shifted(self, shift: float, discounting_shift: float | None = None) -> "ZeroCurve":
        discount = self._shifted_discounting(shift, discounting_shift)
        rates = self.rates + shift
        return ZeroCurve(self.market, self.date, self.tenors, rates, QuoteType.SPOT, self.comp, self.interp, discount)

"""Everything that a valuation rests on: a day's curves, and the fixings up to that day."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

from engine.errors import InputError
from engine.markets.curves import MarketCurve
from engine.quotes.quoted import QuotedCurve

Fixings = Mapping[date, float]


@dataclass(frozen=True)
class Market:
    """A day's curves by the name of their market, with each market's published fixings.

    The first curve is the one in use. A plain curve has no market, and stands under None.
    """

    curves: Mapping[str | None, QuotedCurve]
    fixings: Mapping[str | None, Fixings] = field(default_factory=dict)

    @classmethod
    def of(cls, curve: QuotedCurve, fixings: Fixings | None = None) -> Self:
        """Return the market of one curve."""
        name = curve.spec.market
        return cls({name: curve}, {name: fixings} if fixings else {})

    @property
    def curve(self) -> QuotedCurve:
        """The curve in use."""
        return next(iter(self.curves.values()))

    @property
    def date(self) -> date:
        """The day on which values are stated."""
        return self.curve.origin

    def swap_curve(self, name: str | None) -> MarketCurve:
        """Return the curve that values the swaps of a market."""
        quoted = self.curves.get(name)
        if not (quoted and isinstance(quoted.curve, MarketCurve) and quoted.curve.timeline.market.calendar):
            raise InputError("A swap needs a curve with a swap `market`, such as sofr, and this one has none.")
        return quoted.curve

    def with_each_curve(self, change: Callable[[QuotedCurve], QuotedCurve]) -> Self:
        """Return the market with every curve changed, and the same fixings."""
        return replace(self, curves={name: change(curve) for name, curve in self.curves.items()})

"""What could happen to a market. A scenario moves the quotes, and the curves are then built again."""

from dataclasses import dataclass
from typing import Protocol

from engine.portfolio.market import Market
from engine.quotes.remarking import Remark, remarked


class Scenario(Protocol):
    """A change to a market."""

    @property
    def label(self) -> str:
        """The scenario as a user would write it, such as `+25bp`."""

    def apply(self, market: Market) -> Market:
        """Return the market as it would then be."""


@dataclass(frozen=True)
class ParallelShift:
    """Every quote moves by the same decimal rate."""

    size: float

    @property
    def label(self) -> str:
        return f"{self.size * 1e4:+.10g}bp"

    def apply(self, market: Market) -> Market:
        return market.with_each_curve(lambda curve: curve.shifted(self.size))


@dataclass(frozen=True)
class MovedQuotes:
    """Some quotes move or are replaced, and the others stay."""

    remarks: tuple[Remark, ...]
    label: str

    def apply(self, market: Market) -> Market:
        return market.with_each_curve(lambda curve: remarked(curve, self.remarks)[0])

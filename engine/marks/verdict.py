"""What a check finds about one mark. Everything is judged in rate terms."""

from typing import Literal, NamedTuple

from engine.curves.daycount import DayCount
from engine.curves.tenor import Tenor
from engine.marks.fair_range import FairRange
from engine.questions.marks import Mark
from engine.quotes.quoted import QuotedCurve

Verdict = Literal["ok", "unclear", "high", "low"]
# The fair value under each usual mix-up. One name may have two readings.
MixUps = list[tuple[str, float]]
# A mark exactly on the tolerance is within it, whatever binary fractions make of the two.
_SLACK = 1e-11


class Rates(NamedTuple):
    """A mark as a range of rates: a factor by its spot rate, a bond by its yield. `step` is its last digit."""

    low: float
    mid: float
    high: float
    step: float

    def miss(self, fair: float) -> float:
        """From the nearer side, which is what is judged."""
        return self.low - fair if fair < self.low else min(self.high - fair, 0.0)

    def supports(self, fair: float, tolerance: float) -> bool:
        return self.low - tolerance - _SLACK <= fair <= self.high + tolerance + _SLACK


class Checked(NamedTuple):
    mark: Mark
    rates: Rates
    fair_rate: float
    fair: float  # in the mark's own unit
    years: float
    doubt: tuple[float, float]  # how far below and above `fair_rate` fair value may lie
    tolerance: float
    is_early: bool  # before the curve's first quote
    price_gap: float | None = None  # a bond's marked clean price less its fair one
    wants: Tenor | None = None  # the quote that would settle an unclear mark
    fits: tuple[str, ...] = ()
    allowance: float = 0.0  # the part of the difference that the run's cause explains

    @property
    def is_in_bp(self) -> bool:
        """Whether its rates are spreads. A bond that is marked at a spread is still judged by its yield."""
        return self.mark.level.unit == "bp" and self.price_gap is None

    @property
    def difference(self) -> float:
        return self.rates.mid - self.fair_rate

    @property
    def fair_range(self) -> tuple[float, float]:
        return self.fair_rate + self.doubt[0], self.fair_rate + self.doubt[1]

    def verdict_after(self, allowance: float) -> Verdict:
        miss, tolerance = self.rates.miss(self.fair_rate + allowance), self.tolerance + _SLACK
        if self.is_early:
            return "unclear"
        if -tolerance <= miss <= tolerance:
            return "ok"
        if self.doubt[0] - tolerance <= miss <= self.doubt[1] + tolerance:
            return "unclear"
        return "high" if miss > 0 else "low"

    @property
    def verdict(self) -> Verdict:
        return self.verdict_after(0.0)

    @property
    def net_verdict(self) -> Verdict:
        return self.verdict_after(self.allowance)

    @property
    def net_miss(self) -> float:
        return self.rates.miss(self.fair_rate + self.allowance)

    @property
    def is_off(self) -> bool:
        return self.verdict in ("high", "low")

    @property
    def is_outlier(self) -> bool:
        return self.net_verdict in ("high", "low")


class Yardstick:
    """The curve that marks are held against."""

    def __init__(self, quoted: QuotedCurve, tolerance: float) -> None:
        self.quoted, self.tolerance, self.range = quoted, tolerance, FairRange(quoted)

    @property
    def past_end(self) -> str:
        return f"It lies past the curve's end, {self.quoted.rows.tenors[-1]}."

    @property
    def day_count_slip(self) -> tuple[str, float]:
        market = self.quoted.market
        return ("act/365", 365 / 360) if market and market.daycount is DayCount.ACT_360 else ("act/360", 360 / 365)

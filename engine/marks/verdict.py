"""What a check finds about one mark. Everything is judged in rate terms."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from engine.curves.curve import Curve
from engine.curves.interpolation import Interpolation
from engine.errors import InputError
from engine.quotes.quoted import QuotedCurve
from engine.reading.runs.run import Mark

Verdict = Literal["ok", "unclear", "high", "low"]
# A mark exactly on the tolerance is within it, whatever binary fractions make of the two.
_SLACK = 1e-11


class Rates(NamedTuple):
    """A mark as a range of rates: a factor by its spot rate, a bond by its yield."""

    low: float
    mid: float
    high: float

    def supports(self, fair: float, tolerance: float) -> bool:
        return self.low - tolerance - _SLACK <= fair <= self.high + tolerance + _SLACK


class Checked(NamedTuple):
    mark: Mark
    rates: Rates
    fair_rate: float
    fair: float  # in the mark's own unit
    years: float
    verdict: Verdict
    fair_range: tuple[float, float]  # over the interpolations that were tried
    fits: tuple[str, ...] = ()
    price_gap: float | None = None  # a bond's marked clean price less its fair one

    @property
    def difference(self) -> float:
        return self.rates.mid - self.fair_rate


def judge(rates: Rates, fair: float, others: Sequence[float], tolerance: float) -> Verdict:
    if rates.supports(fair, tolerance):
        return "ok"
    if any(rates.supports(other, tolerance) for other in others):
        return "unclear"
    return "high" if rates.mid > fair else "low"


def fitting(rates: Rates, readings: Iterable[tuple[str, float]], tolerance: float) -> tuple[str, ...]:
    """The names of the mix-ups under which the mark would be fine."""
    return tuple(dict.fromkeys(name for name, fair in readings if rates.supports(fair, tolerance)))


class Yardstick:
    """The curve that marks are held against, with its rebuilds, which only a miss needs."""

    def __init__(self, quoted: QuotedCurve, tolerance: float) -> None:
        self.quoted, self.tolerance = quoted, tolerance

    @cached_property
    def rebuilds(self) -> list[Curve]:
        spec, curves = self.quoted.spec, []
        for interp in () if spec.solvency else Interpolation:
            try:
                if interp is not spec.interp:
                    curves.append(QuotedCurve(spec.changed(interp=interp), self.quoted.origin).curve)
            except InputError:
                continue  # an interpolation that cannot fit the quotes supports no mark
        return curves

    @property
    def past_end(self) -> str:
        return f"It lies past the curve's end, {self.quoted.rows.tenors[-1]}."

    @property
    def day_count_slip(self) -> tuple[str, float]:
        market = self.quoted.market
        return ("act/365", 365 / 360) if market and market.daycount.year_days == 360 else ("act/360", 360 / 365)

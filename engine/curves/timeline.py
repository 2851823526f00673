"""Turns tenors and dates into times on a curve."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Protocol

from engine.arrays import Floats, floats
from engine.curves.daycount import DayCount
from engine.curves.swaps import Swaps, regular_swaps
from engine.curves.tenor import Tenor
from engine.errors import InputError


@dataclass(frozen=True, slots=True)
class Span:
    """A period that begins after a tenor or on a date, and runs for a tenor or up to a date."""

    length: Tenor | date
    start: Tenor | date = field(default_factory=Tenor)

    @property
    def is_forward(self) -> bool:
        return isinstance(self.start, date) or self.start.years > 0


class Timeline(Protocol):
    def bounds(self, spans: Sequence[Span]) -> tuple[Floats, Floats]:
        """When each span starts and ends, in years from the curve's origin."""

    def swaps(self, spans: Sequence[Span], per_year: int, daycount: DayCount | None = None) -> Swaps:
        """A par instrument over each span. `daycount` replaces the fixed leg's own."""


def years_between(origin: date, day: date) -> float:
    """Time on a curve is ACT/365F."""
    return (day - origin).days / 365


@dataclass(frozen=True)
class PlainTimeline:
    """No calendar: a tenor is its year fraction. Dates count from `origin`."""

    origin: date | None = None

    def _length(self, length: Tenor | date) -> float:
        if isinstance(length, Tenor):
            return length.years
        if self.origin is None:
            raise InputError(f"The date `{length}` needs a curve date to count from.")
        return years_between(self.origin, length)

    def bounds(self, spans: Sequence[Span]) -> tuple[Floats, Floats]:
        starts = floats([self._length(span.start) for span in spans])
        lengths = floats([self._length(span.length) for span in spans])
        return starts, lengths + starts * [isinstance(span.length, Tenor) for span in spans]

    def swaps(self, spans: Sequence[Span], per_year: int, daycount: DayCount | None = None) -> Swaps:
        swaps = regular_swaps(*self.bounds(spans), per_year)
        return replace(swaps, accrual=swaps.accrual * 365 / 360) if daycount is DayCount.ACT_360 else swaps

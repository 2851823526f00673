"""Turns tenors and dates into times on a curve."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Protocol

from engine.arrays import Floats, floats
from engine.curves.swaps import Swaps, regular_swaps
from engine.curves.tenor import Tenor
from engine.errors import InputError


@dataclass(frozen=True, slots=True)
class Span:
    """A period that begins after `start` and runs for a tenor, or up to a date."""

    length: Tenor | date
    start: Tenor = field(default_factory=Tenor)


class Timeline(Protocol):
    def bounds(self, spans: Sequence[Span]) -> tuple[Floats, Floats]:
        """When each span starts and ends, in years from the curve's origin."""

    def swaps(self, spans: Sequence[Span], per_year: int) -> Swaps:
        """A par instrument over each span."""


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
        starts = floats([span.start.years for span in spans])
        return starts, starts + floats([self._length(span.length) for span in spans])

    def swaps(self, spans: Sequence[Span], per_year: int) -> Swaps:
        return regular_swaps(*self.bounds(spans), per_year)

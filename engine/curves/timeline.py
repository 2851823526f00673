"""Turns tenors and dates into times on a curve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, Protocol

from engine.arrays import Floats, floats
from engine.curves.daycount import DayCount
from engine.curves.period import Period
from engine.curves.swaps import Swaps, regular_swaps
from engine.curves.tenor import Tenor

_NOW = Tenor()


class _Ends(NamedTuple):
    length: Tenor | date
    start: Tenor | date


class Span(_Ends):
    """A period that begins after a tenor or on a date, and runs for a tenor or up to a date.

    A `Period` as its length brings its own start.
    """

    __slots__ = ()

    def __new__(cls, length: Tenor | date, start: Tenor | date = _NOW) -> "Span":
        return tuple.__new__(cls, (length.length, length.start) if isinstance(length, Period) else (length, start))

    @classmethod
    def of(cls, length: Tenor | str | date, start: Tenor | str | date | None = None) -> "Span":
        return cls(
            Tenor.of(length) if isinstance(length, str) else length,
            Tenor.of(start) if isinstance(start, str) else start or _NOW,
        )

    @property
    def is_forward(self) -> bool:
        return isinstance(self.start, date) or (self.start is not _NOW and self.start.years > 0)


class Layout(Protocol):
    """Some spans, placed in time."""

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """When each span starts and ends, in years from the curve's origin."""

    def swaps(self, per_year: int, daycount: DayCount | None = None) -> Swaps:
        """A par instrument over each span. `daycount` replaces the fixed leg's own."""


class Timeline(Protocol):
    def lay_out(self, spans: Sequence[Span]) -> Layout: ...


def years_between(origin: date, day: date) -> float:
    """Time on a curve is ACT/365F."""
    return (day - origin).days / 365


@dataclass(frozen=True)
class _PlainLayout:
    bounds: tuple[Floats, Floats]

    def swaps(self, per_year: int, daycount: DayCount | None = None) -> Swaps:
        swaps = regular_swaps(*self.bounds, per_year)
        return replace(swaps, accrual=swaps.accrual * 365 / 360) if daycount is DayCount.ACT_360 else swaps


@dataclass(frozen=True)
class PlainTimeline:
    """No calendar: a tenor is its year fraction. Dates count from `origin`."""

    origin: date

    def _years(self, length: Tenor | date) -> float:
        return length.years if isinstance(length, Tenor) else years_between(self.origin, length)

    def lay_out(self, spans: Sequence[Span]) -> Layout:
        starts = floats([self._years(span.start) for span in spans])
        lengths = floats([self._years(span.length) for span in spans])
        return _PlainLayout((starts, lengths + starts * [isinstance(span.length, Tenor) for span in spans]))

"""Holds dealers' valuations against swaps'. Statements differ on their sign, and on accrued interest."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from engine.limits import SAME_RATE
from engine.questions.marks import MarkTerms
from engine.ties import first_least

READINGS = ("dirty", "clean", "dirty-reversed", "clean-reversed")  # the likeliest first


class MarkedSwap(NamedTuple):
    """A dealer's valuation of a swap, beside our own figures for it."""

    mark: float
    npv: float
    accrued: float
    pv01: float


class MarkReading(NamedTuple):
    """How a mark compares with our value under one of the `READINGS`."""

    name: str
    difference: float  # the mark less the value that this reading expects
    in_bp: float  # of PV01
    fits: bool


def allowed_readings(terms: MarkTerms) -> list[str]:
    """Return the readings that agree with what a statement says of its marks, which is binding."""
    return [
        name
        for name in READINGS
        if terms.is_ours in (None, "reversed" not in name) and terms.has_accrued in (None, name.startswith("dirty"))
    ]


def compare_mark(name: str, marked: MarkedSwap, tolerance: float) -> MarkReading:
    """Compare a mark with the value that the named reading expects. `tolerance` is a decimal rate."""
    expected = marked.npv - marked.accrued if name.startswith("clean") else marked.npv
    if name.endswith("reversed"):
        expected = -expected
    difference = marked.mark - expected
    fits = abs(difference) <= (tolerance + SAME_RATE) * 1e4 * marked.pv01
    return MarkReading(name, difference, difference / marked.pv01, fits)


def best_reading(marks: Sequence[MarkedSwap], names: Sequence[str], tolerance: float) -> str:
    """Return the reading under which most marks fit, and the nearest of those. A tie goes to the first of `names`.

    A single mark that fits no reading gets the first too, which is the likeliest.
    """
    readings = {name: [compare_mark(name, marked, tolerance) for marked in marks] for name in names}
    fitting = {name: sum(reading.fits for reading in readings[name]) for name in names}
    most = max(fitting.values())
    if len(marks) < 2 and not most:
        return names[0]
    leaders = [name for name in names if fitting[name] == most]
    misses_in_bp = [median(abs(reading.in_bp) for reading in readings[name]) for name in leaders]
    return leaders[first_least(misses_in_bp, noise=SAME_RATE * 1e4)]

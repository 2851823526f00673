"""Holds dealers' valuations against swaps'. Statements differ on their sign, and on accrued interest."""

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from engine.questions.marks import MarkTerms

READINGS = ("dirty", "clean", "dirty-reversed", "clean-reversed")  # the likeliest first


class MarkedSwap(NamedTuple):
    mark: float
    npv: float
    accrued: float
    pv01: float


class MarkReading(NamedTuple):
    name: str
    difference: float  # the mark less the value that this reading expects
    in_bp: float  # of PV01
    fits: bool


def allowed(terms: MarkTerms) -> list[str]:
    """What a statement says of its marks is binding."""
    return [
        name
        for name in READINGS
        if terms.is_ours in (None, "reversed" not in name) and terms.has_accrued in (None, name.startswith("dirty"))
    ]


def read_as(name: str, marked: MarkedSwap, tolerance: float) -> MarkReading:
    expected = marked.npv - marked.accrued * name.startswith("clean")
    gap = marked.mark - (-expected if name.endswith("reversed") else expected)
    return MarkReading(name, gap, gap / marked.pv01, abs(gap) <= tolerance * 1e4 * marked.pv01 * (1 + 1e-9))


def best_reading(marks: Sequence[MarkedSwap], names: Sequence[str], tolerance: float) -> str:
    """The one under which most marks fit, and the nearest of those. If none of one mark's does, the likeliest."""
    tried = {name: [read_as(name, marked, tolerance) for marked in marks] for name in names}
    if len(marks) < 2 and not any(each.fits for own in tried.values() for each in own):
        return names[0]
    return min(names, key=lambda name: (-sum(r.fits for r in tried[name]), median(abs(r.in_bp) for r in tried[name])))

"""Holds a dealer's valuation against a swap's. Statements differ on its sign, and on accrued interest."""

from typing import NamedTuple

from engine.swaps.valuation import SwapValue


class MarkReading(NamedTuple):
    name: str
    difference: float  # the mark less the value that this reading expects
    in_bp: float  # of PV01
    fits: bool


def readings(mark: float, value: SwapValue, tolerance: float) -> list[MarkReading]:
    """The likeliest first: with accrued interest and from the side given."""
    expected = {"dirty": value.npv, "clean": value.clean_npv}
    expected |= {f"{name}-reversed": -amount for name, amount in expected.items()}
    gaps = {name: mark - amount for name, amount in expected.items()}
    allowed = tolerance * 1e4 * value.pv01 * (1 + 1e-9)
    return [MarkReading(name, gap, gap / value.pv01, abs(gap) <= allowed) for name, gap in gaps.items()]


def chosen(tried: list[MarkReading]) -> MarkReading:
    """The nearest that fits, or else the likeliest."""
    return min((reading for reading in tried if reading.fits), key=lambda r: abs(r.difference), default=tried[0])

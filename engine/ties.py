"""Comparisons that do not hang on a float's last bits, which differ between machines and between libraries."""

from collections.abc import Sequence

from engine.limits import SAME_RATE


def without_noise(value: float) -> float:
    """Round a rate, a price or a ratio for sorting or comparing, so that 0.0375 - 0.037 is exactly 5 bp."""
    return round(value, 10)


def first_least(values: Sequence[float], noise: float = SAME_RATE) -> int:
    """Return the place of the first value that is within `noise` of the least."""
    limit = min(values) + noise
    return next((place for place, value in enumerate(values) if value <= limit), 0)


def first_greatest(values: Sequence[float], noise: float = SAME_RATE) -> int:
    """Return the place of the first value that is within `noise` of the greatest."""
    return first_least([-value for value in values], noise)

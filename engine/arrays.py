"""Array types and helpers."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Days = NDArray[np.datetime64]


def floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=np.float64)


def least(values: Floats) -> float:
    """As `min`, NaN included, but several times as fast on a short array."""
    return float(values.item(values.argmin()))


def greatest(values: NDArray[np.floating | np.integer]) -> float:
    return float(values.item(values.argmax()))


def with_origin(values: Floats) -> Floats:
    """The values with a zero in front."""
    padded = np.zeros(len(values) + 1)
    padded[1:] = values
    return padded


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    return floats(np.bincount(group, values, groups))


def last_of_each(group: Ints, groups: int) -> Ints:
    """Where each group ends, in a list of rising group numbers."""
    return np.searchsorted(group, np.arange(groups), side="right") - 1


def count_down(counts: Ints) -> tuple[Ints, Ints]:
    """For counts [2, 3]: the group of each item, [0, 0, 1, 1, 1], and how many follow it, [1, 0, 2, 1, 0]."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.cumsum(counts)[group] - 1 - np.arange(len(group))

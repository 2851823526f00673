"""Array types and helpers."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Days = NDArray[np.datetime64]


def floats(values: ArrayLike) -> Floats:
    """Return the values as an array of doubles, without a copy if they are one already."""
    return np.asarray(values, dtype=np.float64)


def least(values: Floats) -> float:
    """Return the minimum, or NaN if there is one. On a short array this is several times as fast as `min`."""
    return float(values.item(values.argmin()))


def greatest(values: NDArray[np.floating | np.integer]) -> float:
    """Return the maximum, as quickly as `least` does the minimum."""
    return float(values.item(values.argmax()))


def with_origin(values: Floats) -> Floats:
    """Return the values with a zero in front."""
    padded = np.zeros(len(values) + 1)
    padded[1:] = values
    return padded


def sum_by(group: Ints, values: Floats, groups: int) -> Floats:
    """Return the total of the values in each group. The groups are numbered from 0 to `groups - 1`."""
    return floats(np.bincount(group, values, groups))


def last_of_each(group: Ints, groups: int) -> Ints:
    """Return the place of each group's last item, in a list of rising group numbers."""
    return np.searchsorted(group, np.arange(groups), side="right") - 1


def count_down(counts: Ints) -> tuple[Ints, Ints]:
    """Return the group of each item, and how many items of that group follow it.

    The counts [2, 3] give the groups [0, 0, 1, 1, 1], and [1, 0, 2, 1, 0].
    """
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.cumsum(counts)[group] - 1 - np.arange(len(group))

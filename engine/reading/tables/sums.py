"""Tells from their figures alone whether a column of amounts is a total of others, or a running balance."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy as np

from engine.arrays import Floats, floats

# Past these counts of columns, there are too many sets of signs, or of columns, to try them all.
_MOST_SIGNED, _MOST_COMBINED = 6, 12
_HALF_A_CENT = 0.0051


def are_equal(first: Floats, second: Floats, parts: int) -> bool:
    """Return whether two columns agree, to the rounding of so many parts where that is small beside the figures."""
    if (first.round(9) % 1).any():
        rounding = _HALF_A_CENT
    elif np.abs(first).max() > 200 * parts:
        rounding = 0.5
    else:
        rounding = 1e-9
    return bool(first.any() and np.abs(first - second).max() <= parts * rounding)


def is_balance(column: Floats, others: Sequence[Floats]) -> bool:
    """Return whether a column falls or rises by another, before or after that row's payment."""
    steps = np.abs(np.diff(column))
    # Even steps beside a level payment are as likely to be a payment that grows. A cent's rounding leaves them even.
    if len(column) <= 3 or np.ptp(steps) <= 2 * _HALF_A_CENT:
        return False
    return any(are_equal(steps, np.abs(payments), 2) for other in others for payments in (other[1:], other[:-1]))


def _possible_parts(total: int, count: int) -> Iterator[Sequence[int]]:
    """Yield the sets of columns that one could be the total of. In a wide table, those are the runs next to it."""
    others = [other for other in range(count) if other != total]
    if count <= _MOST_COMBINED:
        for size in range(2, count):
            yield from combinations(others, size)
        return
    for first in range(count):
        for stop in range(first + 2, count):
            if total in (first, stop):
                yield others[first:stop]


def are_in_proportion(columns: Sequence[Floats]) -> bool:
    """Return whether the columns are all nearly multiples of one."""
    singular_values = np.linalg.svd(floats(columns), compute_uv=False)
    return bool(singular_values[1:].sum() < 1e-3 * singular_values[0])


def is_total(index: int, columns: Sequence[Floats], is_headed_as_total: bool) -> bool:
    """Return whether one of the columns is the sum of some others, and not by chance."""
    total = columns[index]
    for indexes in _possible_parts(index, len(columns)):
        parts = [columns[part] for part in indexes]
        if not are_equal(total, np.sum(parts, axis=0), len(parts)):
            continue
        if is_headed_as_total:
            return True
        # Of products that all run off alike, one may be the sum of a few others by chance.
        may_be_chance = len(parts) < len(columns) - 1 and are_in_proportion([total, *parts])
        if len(total) > 1 and sum(part.any() for part in parts) > 1 and not may_be_chance:
            return True
    return False


def signs_that_make(total: Floats, parts: Sequence[Floats]) -> Sequence[int]:
    """Return the signs with which the parts add up to the total, or none if no signs do."""
    if 1 < len(parts) <= _MOST_SIGNED:
        for signs in product((1, -1), repeat=len(parts)):
            if are_equal(total, floats(signs) @ floats(parts), len(parts)):
                return signs
    return ()

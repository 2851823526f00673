"""Where the strokes are inside a box, whatever its colours. Ruled lines run right across, and so are not strokes."""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags

Grey = NDArray[np.uint8]
_FAINTEST = 0.35  # of the box's contrast


def _has_strokes(grey: Grey, axis: int) -> Flags:
    """Flag each column (axis 0) or row (axis 1) that has enough contrast to hold a stroke."""
    contrast = np.ptp(grey, axis=axis)
    return np.asarray(contrast > _FAINTEST * contrast.max(initial=0))


def _runs(flags: Flags) -> NDArray[np.intp]:
    """Return a row for each run of true flags: its first index, and the index after its last."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def inked_columns(grey: Grey) -> Flags:
    """Flag the columns that have strokes, leaving out the box's top and bottom margins."""
    margin = len(grey) // 5
    return _has_strokes(grey[margin : len(grey) - margin], 0)


def inked_rows(grey: Grey) -> tuple[int, int]:
    """Return the first row of the longest stretch with strokes, and the row after it."""
    edges = _runs(_has_strokes(grey, 1))
    first, stop = edges[np.diff(edges).argmax()] if edges.size else (0, len(grey))
    return int(first), int(stop)


def widest_blank(inked: Flags, first: int, last: int) -> int:
    """Return the middle of the longest stretch with no strokes between two places."""
    edges = _runs(~inked[first:last])
    return first + int(edges[np.diff(edges).argmax()].mean()) if edges.size else (first + last) // 2

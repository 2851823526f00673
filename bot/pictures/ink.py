"""Where the strokes are inside a box, whatever its colours. Ruled lines run right across, and so are none."""

import numpy as np
from numpy.typing import NDArray

from engine.arrays import Flags

Grey = NDArray[np.uint8]
_FAINTEST = 0.35  # of the box's contrast


def _has_strokes(grey: Grey, axis: int) -> Flags:
    contrast = np.ptp(grey, axis=axis)
    return np.asarray(contrast > _FAINTEST * contrast.max(initial=0))


def inked_columns(grey: Grey) -> Flags:
    margin = len(grey) // 5
    return _has_strokes(grey[margin : len(grey) - margin], 0)


def inked_rows(grey: Grey) -> tuple[int, int]:
    """The first row of the longest stretch with strokes, and the row after it."""
    edges = np.flatnonzero(np.diff(_has_strokes(grey, 1), prepend=False, append=False)).reshape(-1, 2)
    first, stop = edges[np.diff(edges).argmax()] if edges.size else (0, len(grey))
    return int(first), int(stop)


def widest_blank(inked: Flags, first: int, last: int) -> int:
    """The middle of the longest stretch with no strokes between two places."""
    edges = np.flatnonzero(np.diff(~inked[first:last], prepend=False, append=False)).reshape(-1, 2)
    return first + int(edges[np.diff(edges).argmax()].mean()) if edges.size else (first + last) // 2

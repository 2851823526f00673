"""Cuts a long curve down to the rows that people look for."""

from collections.abc import Sequence

import numpy as np

from bot.replies.answer import Table
from engine.arrays import Floats, floats
from engine.notes import Note, NoteLevel

_MOST_ROWS = 20
_FEWEST_KEYS = 7
_SAMPLED_ROWS = 12
_KEY_YEARS = floats([1 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120])
# On a calendar, a tenor ends some days off its year fraction.
_KEY_REACH = (0.02 + _KEY_YEARS / 1e3).round(9)


def key_rows(years: Floats) -> list[int]:
    """Return the rows to show: all of a short curve, or else its ends and key tenors, or else an even sample."""
    if len(years) <= _MOST_ROWS:
        return list(range(len(years)))
    # Rounded, so that of two rows equally near a key tenor the earlier is always taken.
    distances = np.abs(years[:, None] - _KEY_YEARS).round(9)
    nearest = distances.argmin(axis=0)
    rows = {0, len(years) - 1, *nearest[distances.min(axis=0) < _KEY_REACH].tolist()}
    if len(rows) < _FEWEST_KEYS:
        rows = set(np.linspace(0, len(years) - 1, _SAMPLED_ROWS).round().astype(int).tolist())
    return sorted(rows)


def table_of(columns: dict[str, list[str]]) -> Table:
    """Return a table from its columns, by heading."""
    return Table(tuple(columns), tuple(zip(*columns.values(), strict=True)))


def cut_note(shown: Sequence[int], total: int, noun: str = "tenors") -> tuple[str, ...]:
    """Return the note that a table shows only some of its rows, or nothing if it shows them all."""
    if len(shown) >= total:
        return ()
    return (Note(f"Showing {len(shown)} key {noun} of {total:,}. The CSV has them all.", NoteLevel.LAYOUT),)

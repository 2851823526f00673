"""Cuts a long curve down to the rows that people look for."""

from collections.abc import Sequence

import numpy as np

from bot.replies.answer import Table
from engine.arrays import Floats, floats
from engine.notes import Note, NoteLevel

_MOST_ROWS, _FEWEST_KEYS, _SAMPLED_ROWS = 20, 7, 12
_KEY_YEARS = floats([1 / 12, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120])


def key_rows(years: Floats) -> list[int]:
    if len(years) <= _MOST_ROWS:
        return list(range(len(years)))
    nearest = np.abs(years[:, None] - _KEY_YEARS).argmin(axis=0)
    # On a calendar, a tenor ends some days off its year fraction.
    rows = {0, len(years) - 1, *nearest[np.abs(years[nearest] - _KEY_YEARS) < 0.02 + _KEY_YEARS / 1e3].tolist()}
    if len(rows) < _FEWEST_KEYS:
        rows = set(np.linspace(0, len(years) - 1, _SAMPLED_ROWS).round().astype(int).tolist())
    return sorted(rows)


def table_of(columns: dict[str, list[str]]) -> Table:
    return Table(tuple(columns), tuple(zip(*columns.values(), strict=True)))


def cut_note(shown: Sequence[int], total: int, noun: str = "tenors") -> tuple[str, ...]:
    return (
        (Note(f"Showing {len(shown)} key {noun} of {total:,}. The CSV has them all.", NoteLevel.LAYOUT),)
        if len(shown) < total
        else ()
    )

"""Finds the tenors on a screen: those that stand one above another, or side by side."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Literal

from engine.reading.lexicon.index import meanings_of
from engine.reading.sources.boxes import Word, joined
from engine.reading.values.cells import is_dated, is_figure, size_of, term_of

Kind = Literal["tenor", "date", "number"]
KINDS: tuple[Kind, ...] = ("tenor", "date", "number")
# In heights of the text.
_WIDEST_SPACE, _WIDEST_BEFORE_UNIT, _FURTHEST_UNIT, _FURTHEST_ROW = 0.45, 1.0, 7, 9
FEWEST_KEYS, WIDEST_PITCH = 3, 1.6
_LONGEST_GAP = 4.5  # in rows


def is_value(text: str) -> bool:
    return is_figure(text) and not term_of(text)


def is_decimal(text: str) -> bool:
    return is_value(text) and any(mark in text for mark in ".,/%")


def is_level_with(first: Word, second: Word) -> bool:
    return abs(first.middle - second.middle) < 0.4 * max(first.height, second.height)


def _goes_on(cell: Word, word: Word) -> bool:
    gap, last = (word.left - cell.right) / word.height, cell.text.split()[-1]
    if cell.text.isdigit() and term_of(f"{cell.text} {word.text}") and "unit" in meanings_of(word.text):
        return gap < _FURTHEST_UNIT  # it may have a column of its own
    if "unit" in meanings_of(word.text) or word.text in ("%", "/") or last in ("-", "/"):
        return gap < _WIDEST_BEFORE_UNIT
    is_apart = is_decimal(word.text) or is_decimal(last) or is_dated(last) or is_dated(word.text)
    return gap < _WIDEST_SPACE and not is_apart


def cells_of(words: Sequence[Word]) -> list[Word]:
    """Words that belong together, such as `1 MO`, as one. A figure with decimals is always a cell of its own."""
    cells: list[Word] = []
    for word in sorted(words, key=lambda word: word.left):
        before = (at for at, cell in enumerate(cells) if is_level_with(cell, word))
        at = max(before, key=lambda at: cells[at].right, default=None)
        if at is not None and _goes_on(cells[at], word):
            cells[at] = joined([cells[at], word])
        else:
            cells.append(word)
    return cells


def kind_of(text: str) -> Kind | None:
    if is_dated(text):
        return "date"
    return "tenor" if term_of(text) else "number" if 0 <= (size_of(text) or -(text != "0")) <= 20_000 else None


def years_in(text: str) -> float | None:
    """For putting keys in order. Dates have none, since their day order is not known yet."""
    return term.tenor.years if (term := term_of(text)) else None if is_dated(text) else size_of(text)


def rises(texts: Sequence[str]) -> bool:
    """Mostly, since one of them may be misread."""
    steps = [later > earlier for earlier, later in pairwise(filter(None, map(years_in, texts)))]
    return sum(steps) >= 0.7 * len(steps)


def _chains(keys: list[Word]) -> Iterator[list[Word]]:
    left = sorted(keys, key=lambda key: key.middle)
    while left:
        chain, rest = left[:1], list[Word]()
        for key in left[1:]:
            last = chain[-1]
            is_below = 0.5 * key.height < key.middle - last.middle < _FURTHEST_ROW * key.height
            (chain if is_below and key.overlap(last.left, last.right) > -0.2 * key.height else rest).append(key)
        left = rest
        yield chain


def _tables_in(chain: list[Word]) -> Iterator[list[Word]]:
    """After a wide gap, keys that start again are another table's."""
    pitch, start = median([b.middle - a.middle for a, b in pairwise(chain)] or [0]), 0
    for at, (earlier, later) in enumerate(pairwise(chain), 1):
        gap, first, second = (later.middle - earlier.middle) / pitch, years_in(earlier.text), years_in(later.text)
        goes_on = first < second if first is not None and second is not None else at - start >= FEWEST_KEYS
        if gap > _LONGEST_GAP or (gap > WIDEST_PITCH and not goes_on):
            yield chain[start:at]
            start = at
    yield chain[start:]


def stacks_of(cells: Sequence[Word], kind: Kind) -> list[list[Word]]:
    """From the left."""
    found = (own for chain in _chains([c for c in cells if kind_of(c.text) == kind]) for own in _tables_in(chain))
    stacks = [own for own in found if len(own) >= FEWEST_KEYS and rises([key.text for key in own])]
    return sorted(stacks, key=lambda stack: min(key.left for key in stack))

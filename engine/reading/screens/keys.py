"""Finds a screen's keys: the tenors, dates or numbers that stand one above another, and could start a table's rows."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Literal

from engine.reading.lexicon.index import meanings_of
from engine.reading.sources.boxes import Word, joined
from engine.reading.values.cells import is_dated, is_figure, number_in, term_of

Kind = Literal["tenor", "date", "number"]
KINDS: tuple[Kind, ...] = ("tenor", "date", "number")
FEWEST_KEYS = 3
# In heights of the text.
_WIDEST_SPACE, _WIDEST_BEFORE_UNIT = 0.45, 1.0
_FURTHEST_UNIT, _FURTHEST_ROW = 7, 9
# In rows. Past the first, a row may be missing. Past the second, another table starts.
WIDEST_PITCH, _LONGEST_GAP = 1.6, 4.5
_LARGEST_KEY = 20_000


def is_value(text: str) -> bool:
    """Return whether a cell is a figure that cannot be a tenor."""
    return is_figure(text) and not term_of(text)


def is_decimal(text: str) -> bool:
    """Return whether a cell is a value with decimals, two sides or a percent sign."""
    return is_value(text) and any(mark in text for mark in ".,/%")


def is_level_with(first: Word, second: Word) -> bool:
    """Return whether two words stand on one line."""
    return abs(first.middle - second.middle) < 0.4 * max(first.height, second.height)


def _continues_cell(cell: Word, word: Word) -> bool:
    """Return whether a word belongs to the cell on its left."""
    gap = (word.left - cell.right) / word.height
    last_word = cell.text.split()[-1]
    is_unit = "unit" in meanings_of(word.text)
    if is_unit and cell.text.isdigit() and term_of(f"{cell.text} {word.text}"):
        return gap < _FURTHEST_UNIT  # it may have a column of its own
    if is_unit or word.text in ("%", "/") or last_word in ("-", "/"):
        return gap < _WIDEST_BEFORE_UNIT
    stands_alone = is_decimal(word.text) or is_decimal(last_word) or is_dated(last_word) or is_dated(word.text)
    return gap < _WIDEST_SPACE and not stands_alone


def cells_of(words: Sequence[Word]) -> list[Word]:
    """Join the words that belong together, such as `1 MO`. A figure with decimals is always a cell of its own."""
    cells: list[Word] = []
    for word in sorted(words, key=lambda word: word.left):
        on_same_line = (at for at, cell in enumerate(cells) if is_level_with(cell, word))
        nearest = max(on_same_line, key=lambda at: cells[at].right, default=None)
        if nearest is not None and _continues_cell(cells[nearest], word):
            cells[nearest] = joined([cells[nearest], word])
        else:
            cells.append(word)
    return cells


def kind_of(text: str) -> Kind | None:
    """Return which kind of key a cell could be, if any."""
    if is_dated(text):
        return "date"
    if term_of(text):
        return "tenor"
    is_number = text == "0" or 0 < (number_in(text) or 0) <= _LARGEST_KEY
    return "number" if is_number else None


def years_in(text: str) -> float | None:
    """Return a key's years, for putting keys in order. A date has none, since its day order is not known yet."""
    if term := term_of(text):
        return term.tenor.years
    return None if is_dated(text) else number_in(text)


def mostly_rise(texts: Sequence[str]) -> bool:
    """Return whether most keys are later than the one before. Not all need be, since one may be misread."""
    steps = [later > earlier for earlier, later in pairwise(filter(None, map(years_in, texts)))]
    return sum(steps) >= 0.7 * len(steps)


def _is_under(key: Word, above: Word) -> bool:
    is_lower = 0.5 * key.height < key.middle - above.middle < _FURTHEST_ROW * key.height
    return is_lower and key.overlap(above.left, above.right) > -0.2 * key.height


def _chains(keys: list[Word]) -> Iterator[list[Word]]:
    """Yield each run of keys in which every one stands under the one before."""
    remaining = sorted(keys, key=lambda key: key.middle)
    while remaining:
        chain = remaining[:1]
        others = []
        for key in remaining[1:]:
            if _is_under(key, chain[-1]):
                chain.append(key)
            else:
                others.append(key)
        remaining = others
        yield chain


def _split_at_gaps(chain: list[Word]) -> Iterator[list[Word]]:
    """Yield each table's keys. After a wide gap, keys that start again are another table's."""
    pitch = median([lower.middle - upper.middle for upper, lower in pairwise(chain)] or [0])
    start = 0
    for at, (upper, lower) in enumerate(pairwise(chain), 1):
        gap = (lower.middle - upper.middle) / pitch
        earlier, later = years_in(upper.text), years_in(lower.text)
        # Dates cannot be compared yet. A few above a gap are titles, and more are the table's start.
        goes_on = at - start >= FEWEST_KEYS if earlier is None or later is None else earlier < later
        if gap > _LONGEST_GAP or (gap > WIDEST_PITCH and not goes_on):
            yield chain[start:at]
            start = at
    yield chain[start:]


def stacks_of(cells: Sequence[Word], kind: Kind) -> list[list[Word]]:
    """Return each column of rising keys of one kind, from the left."""
    keys = [cell for cell in cells if kind_of(cell.text) == kind]
    stacks = [
        stack
        for chain in _chains(keys)
        for stack in _split_at_gaps(chain)
        if len(stack) >= FEWEST_KEYS and mostly_rise([key.text for key in stack])
    ]
    return sorted(stacks, key=lambda stack: min(key.left for key in stack))

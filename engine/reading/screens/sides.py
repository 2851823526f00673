"""Pairs a picture's bids with their asks, even where a heading is shortened, misread or shared by the two."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from engine.reading.lexicon.worded import wording
from engine.reading.screens.recognised import RecognisedTable
from engine.reading.values.cells import number_in

_SIDES = frozenset({"bid", "ask"})
_INITIALS = {"b": "bid", "a": "ask", "o": "ask"}
_WIDEST_MARKET, _HIGHEST_RATE = 0.25, 60  # in percent


def _sides_named(heading: str) -> frozenset[str]:
    """Return the sides that a heading names, in full or as the `B` of `B Yld`."""
    initials = {_INITIALS[word] for word in heading.lower().split() if word in _INITIALS}
    return _SIDES & wording(heading).roles or frozenset(initials)


def _other_words(heading: str) -> list[str]:
    """Return a heading's words without those for a side, and without `price`, which terminals put over any quote."""
    phrases = wording(heading).phrases
    kept = (phrase.text for phrase in phrases if not phrase.means("role", "price", *_SIDES))
    return [text for text in kept if text.lower() not in _INITIALS]


def _lie_close(table: RecognisedTable, first: int, second: int) -> bool:
    """Return whether two columns hold rates that are close in most rows, with the same one on top."""
    pairs = ((number_in(row[first]), number_in(row[second])) for row in table.rows)
    rates = [(left, right) for left, right in pairs if left is not None and right is not None and left < _HIGHEST_RATE]
    gaps = [round(right - left, 9) for left, right in rates]
    above = sum(0 < gap <= _WIDEST_MARKET for gap in gaps)
    below = sum(0 < -gap <= _WIDEST_MARKET for gap in gaps)
    return max(above, below) > 0.7 * len(table.rows)


def _are_two_sides(table: RecognisedTable, first: int, second: int) -> bool:
    """Return whether two columns are a bid and its ask: both sides are named, or one is beside an unknown word."""
    headings = table.headings[first], table.headings[second]
    first_sides, second_sides = map(_sides_named, headings)
    if first_sides and second_sides:
        is_named = first_sides != second_sides
    else:
        # The bid comes first, and the other heading means nothing else.
        unnamed = wording(headings[1] if first_sides else headings[0])
        is_named = ("bid" in first_sides or "ask" in second_sides) and not unnamed.roles
    return is_named and _lie_close(table, first, second)


def two_sided_tables(table: RecognisedTable) -> Iterator[RecognisedTable]:
    """Yield the keys with each bid and its ask alone, under plain headings. A table that shows its mid has none."""
    if any("mid" in wording(heading).roles for heading in table.headings):
        return
    taken = 0
    for first, second in pairwise(range(1, len(table.headings))):
        if first == taken or not _are_two_sides(table, first, second):
            continue
        taken = second
        named = [table.headings[at] for at in (first, second) if _sides_named(table.headings[at])]
        stem = " ".join(dict.fromkeys(word for heading in named for word in _other_words(heading)))
        headings = [table.headings[0], f"{stem} Bid".strip(), f"{stem} Ask".strip()]
        yield replace(table, headings=headings, rows=[[row[0], row[first], row[second]] for row in table.rows])

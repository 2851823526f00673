"""Tells a page's running text from its tables."""

from collections.abc import Sequence
from itertools import pairwise
from textwrap import wrap

from engine.reading.sources.boxes import PrintedLine, gap_between
from engine.reading.values.cells import is_dated, is_figure

_FEWEST_RUNNING_WORDS = 8
_MOST_WORDS_IN_ENTRY = 6
# In heights of the text.
_WIDEST_JUSTIFIED_SPACE, _WIDEST_LEADING, _FURTHEST_ROW = 1.2, 0.8, 5
_LONGEST_PASSAGE = 380  # in characters, since a grid cuts a longer cell short


def _share_with_digits(line: PrintedLine) -> float:
    return sum(any(map(str.isdigit, word.text)) for word in line.words) / len(line.words)


def is_running_text(line: PrintedLine) -> bool:
    """Return whether a line is part of a sentence: many words, mostly in lower case, and no gap wider than a space.

    A justified line and a typewriter's have spaces as wide as the gaps between a tight table's cells.
    """
    words = line.words
    if len(words) < _FEWEST_RUNNING_WORDS or 2 * sum(word.text[0].islower() for word in words) < len(words):
        return False
    widest_space = max(after.left - before.right for before, after in pairwise(words))
    return widest_space < _WIDEST_JUSTIFIED_SPACE * line.box.height and _share_with_digits(line) < 0.3


def carries_on_sentence(upper: PrintedLine, lower: PrintedLine) -> bool:
    """Return whether a line goes on with the sentence that the line above it leaves unfinished."""
    if len(upper.cells) > 1 or len(lower.cells) > 1 or upper.box.text.endswith((".", ":")):
        return False
    is_next_line = gap_between(upper, lower) < _WIDEST_LEADING and abs(upper.box.left - lower.box.left) < 1
    reads_on = lower.box.text[0].islower() or lower.box.text.endswith(".") or is_running_text(lower)
    return is_next_line and reads_on and is_running_text(upper)


def passages(lines: Sequence[PrintedLine]) -> list[str]:
    """Return a paragraph's text in pieces that fit a cell, cut between sentences where it can be."""
    text = " ".join(line.box.text for line in lines)
    if len(text) <= _LONGEST_PASSAGE:
        return [text]
    sentences = text.replace(". ", ".\n").splitlines()
    return [piece for sentence in sentences for piece in wrap(sentence, _LONGEST_PASSAGE)]


def _count_values(line: PrintedLine) -> int:
    """Count the dates, rates and amounts after a line's first word. A whole number may only be part of an address."""
    texts = (word.text.rstrip(".,;") for word in line.words[1:])
    return sum(not text.isdigit() and (is_figure(text) or is_dated(text)) for text in texts)


def _is_entry(line: PrintedLine) -> bool:
    """Return whether a line could be a table's row, even with only spaces between its cells."""
    if line.has_data:
        return True
    is_terse = len(line.words) <= _MOST_WORDS_IN_ENTRY or _share_with_digits(line) >= 0.3
    return is_terse and _count_values(line) > 0


def _are_rows(upper: PrintedLine, lower: PrintedLine) -> bool:
    """Return whether two neighbouring lines are a table's: an entry under another, or under headings."""
    if gap_between(upper, lower) > _FURTHEST_ROW or not _is_entry(lower):
        return False
    return _is_entry(upper) or (len(upper.cells) > 1 and len(lower.cells) > 1)


def holds_table(lines: Sequence[PrintedLine]) -> bool:
    """Return whether any of a page's lines are a table, or a list of figures."""
    return any(_are_rows(upper, lower) for upper, lower in pairwise(lines))


def holds_figures(lines: Sequence[PrintedLine]) -> bool:
    """Return whether some line is mostly figures, as a run on one line is, or a last row alone on its page."""
    return any(_share_with_digits(line) >= 0.5 and _count_values(line) > 1 for line in lines)

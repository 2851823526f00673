"""Tells sentences from a table, so that a refusal does not blame one of their words or figures."""

from engine.reading.doubt import NoTableError
from engine.reading.sources.grid import Grid
from engine.reading.values.cells import is_figure

_FEWEST_WORDS = 8
_WORDS_PER_FIGURE = 4
_LONGEST_SAMPLE = 20_000  # in characters
_SENTENCE = 5  # the fewest words in a cell that is no heading or label


def no_table() -> NoTableError:
    """Return the refusal of a file of prose."""
    return NoTableError("No table was found: the file holds text in sentences, and no rows of figures.")


def is_prose(text: str) -> bool:
    """Return whether a text has lines as long as sentences, and few figures among its words."""
    sample = text[:_LONGEST_SAMPLE]
    words = sample.split()
    figures = sum(any(map(str.isdigit, word)) for word in words)
    has_sentence = any(len(line.split()) >= _SENTENCE for line in sample.splitlines())
    return has_sentence and len(words) - figures >= max(_FEWEST_WORDS, _WORDS_PER_FIGURE * figures)


def holds_prose(grid: Grid) -> bool:
    """Return whether a grid is only sentences, which their commas or their lines cut into cells."""
    rows = [list(filter(None, grid.row(index))) for index in grid.head]
    rows_with_figures = sum(len(row) > 1 and any(map(is_figure, row)) for row in rows)
    return rows_with_figures < 2 and is_prose("\n".join(cell for row in rows for cell in row))

"""A table that has one row a thing, such as a swap, a bond or a lease, and what each column says of it."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from engine.reading.lexicon.index import text_phrases
from engine.reading.sources.grid import Grid
from engine.reading.values.cells import is_dated, is_figure, is_missing

_FEWEST_COLUMNS, _MOST_COLUMNS, _DEEPEST_HEADER = 4, 80, 40


@lru_cache(maxsize=1024)
def said_by(text: str) -> frozenset[str]:
    """All that the phrases of a heading or a cell could mean."""
    return frozenset(name for phrase in text_phrases(text) for name in phrase.meanings)


@dataclass(frozen=True)
class Records:
    grid: Grid
    header: int

    @cached_property
    def headings(self) -> list[str]:
        return self.grid.row(self.header)

    @cached_property
    def sample(self) -> list[list[str]]:
        rows = (self.grid.row(index) for index in self.grid.sample if index > self.header)
        return [row + [""] * (len(self.headings) - len(row)) for row in rows if any(map(is_dated, row))]

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if not is_missing(row[column])]

    def headed(self, *meanings: str) -> list[int]:
        return [at for at, heading in enumerate(self.headings) if not said_by(heading).isdisjoint(meanings)]

    def holding(self, *meanings: str) -> list[int]:
        """The columns in which most cells are a word with one of the meanings."""
        cells = map(self.cells, range(len(self.headings)))
        return [
            at
            for at, own in enumerate(cells)
            if 2 * sum(len(cell) < 25 and not said_by(cell).isdisjoint(meanings) for cell in own) > len(self.sample)
        ]

    def dates(self, *meanings: str) -> int | None:
        return next((at for at in self.headed(*meanings) if any(map(is_dated, self.cells(at)))), None)


def find_records(grid: Grid) -> Records | None:
    """Under the first row of words that has rows with dates below it."""
    if not _FEWEST_COLUMNS <= grid.width <= _MOST_COLUMNS:
        return None
    for index in grid.head[:_DEEPEST_HEADER]:
        cells = [cell for cell in grid.row(index) if cell]
        if len(cells) >= max(_FEWEST_COLUMNS, grid.width / 2) and not any(is_figure(c) or is_dated(c) for c in cells):
            return records if (records := Records(grid, index)).sample else None
    return None

"""A statement's table after it was rearranged to have one trade a row."""

from collections.abc import Sequence

from engine.reading.sources.grid import Grid, Rows


class RowFault(str):
    """A cell past the last heading, with the reason why its row cannot be valued."""


class SectionTitle(str):
    """A cell past the last heading, with the subtitle under which its row stood."""


class Reshaped(Rows):
    """Rows of clean cells that were made from another grid, whose remarks and notes they keep."""

    def __init__(self, rows: Sequence[Sequence[str]], source: Grid, notes: Sequence[str] = ()) -> None:
        super().__init__(rows)
        self.remarks = source.remarks
        self.notes = [*source.notes, *notes]
        self.is_pasted = source.is_pasted
        self.hides_percents = source.hides_percents

    def _cut(self, index: int) -> list[str]:
        return list(self.raw_rows[index])

"""A grid turned so that its tenors run down, which lets one set of rules read both ways round."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.reading.sources.grid import Grid, clean, column_letter
from engine.reading.values.cells import is_figure

_MANY_PLACES = 3_000


@dataclass(frozen=True)
class View:
    """A line runs along the tenors: a column, or a row if `across`. A place is where one tenor crosses the lines."""

    grid: Grid
    across: bool

    @property
    def lines(self) -> Sequence[int]:
        """In a long table, a sample."""
        return self.grid.sample if self.across else range(self.grid.width)

    @property
    def places(self) -> Sequence[int]:
        """In a long table, a sample."""
        return range(self.grid.width) if self.across else self.grid.sample

    def cell(self, place: int, line: int) -> str:
        return self.grid.cell(line, place) if self.across else self.grid.cell(place, line)

    def cells(self, places: Sequence[int], line: int) -> list[str]:
        if self.across or len(places) < _MANY_PLACES:
            return [self.cell(place, line) for place in places]
        if line not in self._whole_lines:
            self._whole_lines[line] = list(map(clean, self.along(line)))
        return list(map(self._whole_lines[line].__getitem__, places))

    @cached_property
    def _whole_lines(self) -> dict[int, list[str]]:
        return {}

    def along(self, line: int) -> list[str]:
        """The line's cell at every place, perhaps not yet cleaned."""
        return self.grid.row(line) if self.across else self.grid.column(line)

    def at(self, place: int) -> list[str]:
        """The place's cell in every line, perhaps not yet cleaned."""
        return self.grid.column(place) if self.across else self.grid.row(place)

    @cached_property
    def figures(self) -> dict[int, set[int]]:
        """By place, the lines that have a figure there."""
        rows = {
            index: [at for at, cell in enumerate(self.grid.row(index)[: self.grid.width]) if is_figure(cell)]
            for index in self.grid.sample
        }
        if not self.across:
            return {index: set(columns) for index, columns in rows.items()}
        found: dict[int, set[int]] = {place: set() for place in self.places}
        for index, columns in rows.items():
            for column in columns:
                found[column].add(index)
        return found

    def line_name(self, line: int) -> str:
        return f"row {line + 1}" if self.across else column_letter(line)

    def where(self, place: int, line: int) -> str:
        """How a refusal starts that is about one cell."""
        return "" if self.grid.is_pasted else f"Row {(line if self.across else place) + 1}: "

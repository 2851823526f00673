"""The stages in order, from a grid to one series."""

import re
from functools import cached_property
from itertools import pairwise

from engine.reading.doubt import NoTableError, Wishes
from engine.reading.lexicon.publishers import LAYOUTS, Publisher
from engine.reading.sources.grid import Grid
from engine.reading.tables.axis import find_axes
from engine.reading.tables.roles import choose
from engine.reading.tables.series import Series, find_series
from engine.reading.tables.table import Table


class Selector:
    """Keeps what was found of a grid's shape, since each choice that is offered reads it again."""

    def __init__(self, grid: Grid, amounts: bool) -> None:
        if not grid.head:
            raise NoTableError("The file is empty.")
        self.grid, self._amounts = grid, amounts

    @cached_property
    def layout(self) -> Publisher | None:
        rows = (self.grid.row(index)[:200] for index in self.grid.head[:30])
        text = "\n".join(f"|{'|'.join(filter(None, row))}|" for row in rows)
        return next(
            (row for row in LAYOUTS if re.search(row.signature or "", text, re.IGNORECASE | re.MULTILINE)), None
        )

    @cached_property
    def _tables(self) -> list[Table]:
        axes = find_axes(self.grid, self._amounts)
        starts = [0, *(axis.line for axis in axes[1:]), None]
        return [Table(axis, start or 0, stop) for axis, (start, stop) in zip(axes, pairwise(starts), strict=True)]

    def series(self, wishes: Wishes) -> Series:
        order = (self.layout.date_order if self.layout else None) or wishes.usual_order
        tables = [table for table in self._tables if table.value_lines] or self._tables
        chosen = choose([series for table in tables for series in find_series(table, wishes, order)], wishes)
        if not (chosen.publisher and not chosen.table.view.across and chosen.date):
            chosen.passed_over += chosen.table.left_over([chosen.line])
        return chosen

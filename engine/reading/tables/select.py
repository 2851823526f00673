"""The stages in order, from a grid to one series."""

import re
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from engine.errors import quoted
from engine.notes import warning
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.publishers import LAYOUTS, Publisher
from engine.reading.sources.grid import Grid
from engine.reading.tables.axis import find_axes
from engine.reading.tables.choice import Menu
from engine.reading.tables.kinds import kind_of, require_own_kind
from engine.reading.tables.left_out import account_for_the_rest
from engine.reading.tables.records import Records, find_records
from engine.reading.tables.series import Series, find_series
from engine.reading.tables.table import DataTable


class Selector:
    """Keeps what was found of a grid's shape, since each choice that is offered reads it again."""

    def __init__(self, grid: Grid, amounts: bool) -> None:
        if not grid.head:
            raise NoTableError("The file is empty.")
        self.grid, self._amounts = grid, amounts
        self._menus: dict[ReadOptions, Menu] = {}

    @cached_property
    def _kind(self) -> tuple[str, Records] | None:
        records = find_records(self.grid)
        return (kind, records) if records and (kind := kind_of(records)) else None

    @cached_property
    def layout(self) -> Publisher | None:
        rows = (self.grid.row(index)[:200] for index in self.grid.head[:30])
        text = "\n".join(f"|{'|'.join(filter(None, row))}|" for row in rows)
        return next(
            (row for row in LAYOUTS if re.search(row.signature or "", text, re.IGNORECASE | re.MULTILINE)), None
        )

    @cached_property
    def _tables(self) -> list[DataTable]:
        axes = find_axes(self.grid, self._amounts)
        starts = [0, *(axis.line for axis in axes[1:]), None]
        return [DataTable(axis, start or 0, stop) for axis, (start, stop) in zip(axes, pairwise(starts), strict=True)]

    def _menu(self, read_options: ReadOptions) -> Menu:
        order = (self.layout.date_order if self.layout else None) or read_options.usual_order
        tables = [table for table in self._tables if table.value_lines] or self._tables
        is_history = not read_options.amounts and any(table.dates(read_options.today) for table in tables)
        key = replace(
            read_options, column=read_options.column if is_history else None, unit=None, comp=None, tenors=None
        )
        if key not in self._menus:
            self._menus = {
                key: Menu([s for table in tables for s in find_series(table, read_options, order)], read_options)
            }
        return self._menus[key]

    def series(self, read_options: ReadOptions) -> Series:
        kind = None if self.layout else require_own_kind(self._kind, read_options)
        chosen = self._menu(read_options).choose(read_options)
        if not (chosen.publisher and not chosen.table.view.across and chosen.date):
            account_for_the_rest(chosen, bool(self.layout or chosen.publisher))
        if kind:
            chosen.warnings.append(
                warning(f"this is a list of {kind}. Only {quoted(chosen.name)} is valued, once each.")
            )
        return chosen

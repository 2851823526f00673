"""Runs the stages in order, from a grid to one series."""

import re
from dataclasses import replace
from functools import cached_property

from engine.errors import quoted
from engine.notes import warning
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.publishers import LAYOUTS, Publisher
from engine.reading.sources.grid import Grid
from engine.reading.tables.choice import Menu
from engine.reading.tables.contest import find_axes
from engine.reading.tables.kinds import kind_of, require_readable_kind
from engine.reading.tables.left_out import account_for_the_rest
from engine.reading.tables.records import Records, find_records
from engine.reading.tables.series import Series, find_series
from engine.reading.tables.table import DataTable


class Selector:
    """Picks a series from a grid. It keeps the grid's shape, since each choice that is offered reads it again."""

    def __init__(self, grid: Grid, amounts: bool) -> None:
        if not grid.head:
            raise NoTableError("The file is empty.")
        self.grid = grid
        self._amounts = amounts
        self._last_menu: dict[ReadOptions, Menu] = {}

    @cached_property
    def _instruments(self) -> tuple[str, Records] | None:
        """Return the kind of instrument and the records, if the grid is a list of swaps, bonds or leases."""
        records = find_records(self.grid)
        kind = kind_of(records) if records else None
        return (kind, records) if kind and records else None

    @cached_property
    def layout(self) -> Publisher | None:
        """Return the publisher whose signature is in the first rows, if any."""
        rows = (self.grid.row(index)[:200] for index in self.grid.head[:30])
        text = "\n".join(f"|{'|'.join(filter(None, row))}|" for row in rows)
        for publisher in LAYOUTS:
            if re.search(publisher.signature or "", text, re.IGNORECASE | re.MULTILINE):
                return publisher
        return None

    @cached_property
    def _tables(self) -> list[DataTable]:
        """Return the tables from left to right. Each but the first starts at its own tenors."""
        axes = find_axes(self.grid, self._amounts)
        boundaries = [axis.line for axis in axes[1:]]
        return list(map(DataTable, axes, [0, *boundaries], [*boundaries, None]))

    def _menu(self, read_options: ReadOptions) -> Menu:
        """Return the menu of series, which is built again only if an option that affects it has changed."""
        order = (self.layout.date_order if self.layout else None) or read_options.usual_order
        tables = [table for table in self._tables if table.value_lines] or self._tables
        # Only in a history does the column matter: it decides which day is the latest with data.
        is_history = not read_options.amounts and any(table.dates(read_options.today) for table in tables)
        column = read_options.column if is_history else None
        key = replace(read_options, column=column, unit=None, comp=None, tenors=None)
        if key not in self._last_menu:
            all_series = [series for table in tables for series in find_series(table, read_options, order)]
            self._last_menu = {key: Menu(all_series, read_options)}
        return self._last_menu[key]

    def series(self, read_options: ReadOptions) -> Series:
        """Return the series that is meant, with warnings about what it leaves out. Raise `Ambiguity` if several are."""
        kind = None
        if not self.layout and self._instruments:
            kind = require_readable_kind(*self._instruments, read_options)
        chosen = self._menu(read_options).choose(read_options)
        is_published_by_row = chosen.publisher and chosen.date and not chosen.table.view.across
        if not is_published_by_row:
            account_for_the_rest(chosen, has_publisher=bool(self.layout or chosen.publisher))
        if kind:
            chosen.warnings.append(
                warning(f"this is a list of {kind}. Only {quoted(chosen.name)} is valued, once each.")
            )
        return chosen

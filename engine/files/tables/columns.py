"""The columns of a table whose tenors run down: their headings, and which one holds the rates."""

import re
from collections.abc import Callable
from datetime import date

from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.files.grid import Grid, cell_at, column_letter, is_missing
from engine.files.layouts import Layout
from engine.files.selection import Choices, NoCurveError, matching, pick
from engine.files.tables.history import History, is_serial, names_dates
from engine.files.tables.tenor_column import MATURITY
from engine.files.tables.tenors import cell_tenor
from engine.notation import headings
from engine.notation.dates import is_date
from engine.notation.numbers import is_number

_NOT_RATES = re.compile(r"#|no\.?|nr\.?|id|index|row|count|volume|notional|size|weight|(?:1d |daily )?(?:chg|change).*")
_HEADER_ROWS = 2


def _is_unit(cell: str) -> bool:
    is_short = headings.value_unit(cell) and len(headings.words(cell)) < 3 and not headings.names_values(cell)
    return bool(is_short or re.fullmatch(r"[(\[].*[)\]]", cell))


class DownColumns:
    def __init__(self, grid: Grid, tenor_column: int, read_tenor: Callable[[str], Tenor | None]) -> None:
        self._tenor_column = tenor_column
        rows = {index: row for index, row in grid.head.items() if read_tenor(cell_at(row, tenor_column))}
        # A year in a title has the shape of a tenor, but has no rate beside it and no tenor right under it.
        with_rates = (i for i, row in rows.items() if any(map(is_number, row[:tenor_column] + row[tenor_column + 1 :])))
        self.first_row = next(with_rates, min(rows, default=0))
        while self.first_row - 1 in rows and not re.fullmatch("[0-9]{4}", rows[self.first_row - 1][tenor_column]):
            self.first_row -= 1
        self._body = [row for index, row in rows.items() if index >= self.first_row]
        if not self._body:
            # A long download may open with hundreds of rows of other series.
            cells = grid.column(tenor_column)
            self._body = [grid.row(i) for i in [i for i, cell in enumerate(cells) if read_tenor(cell.strip())][:50]]
            self.first_row = min(grid.head) + 1
        if not self._body:
            raise NoCurveError("The file holds no spot rates.")
        self._width = max(map(len, self._body))
        self._numeric = [c for c in range(self._width) if c != tenor_column and any(map(is_number, self._cells(c)))]
        self.header_rows = self._find_header(grid)

    def _cells(self, column: int) -> list[str]:
        return [cell for row in self._body if not is_missing(cell := cell_at(row, column))]

    def _find_header(self, grid: Grid) -> dict[int, list[str]]:
        """The nearest row above that names the rates, and the one above that if the first holds only units."""
        header: dict[int, list[str]] = {}
        for index in [index for index in grid.head if index < self.first_row][::-1]:
            cells = [cell_at(grid.head[index], column) for column in self._numeric]
            is_rates = all(is_number(cell) and not re.fullmatch("(?:19|20)[0-9]{2,6}", cell) for cell in cells if cell)
            if any(cells) and not is_rates:
                header = {index: grid.head[index], **header}
                is_units = all(is_missing(cell) or _is_unit(cell) for cell in cells)
                if not is_units or len(header) == _HEADER_ROWS:
                    break
        return header

    def heading(self, column: int) -> str:
        return " ".join(filter(None, (cell_at(row, column) for row in self.header_rows.values())))

    def name(self, column: int) -> str:
        return self.heading(column) or column_letter(column)

    def _holds_dates(self, column: int) -> bool:
        cells, serials = self._cells(column), names_dates(self.heading(column))
        return 2 * sum(is_date(cell) or (serials and is_serial(cell)) for cell in cells) > len(cells)

    def date_column(self) -> int | None:
        """The curve's date. A column with another date for each tenor holds maturities instead."""
        tenors = self._cells(self._tenor_column)
        for column in filter(self._holds_dates, range(self._width)):
            cells = self._cells(column)
            repeats = len(set(cells)) < len(cells) or len(set(tenors)) < len(tenors)
            if repeats and len(cells) > 1 and not MATURITY.search(self.heading(column)):
                return column
        return None

    def name_columns(self) -> list[int]:
        def holds_names(column: int) -> bool:
            return column not in self._numeric and bool(self._cells(column)) and not self._holds_dates(column)

        return [column for column in range(self._width) if column != self._tenor_column and holds_names(column)]

    def tenor_column_of(self, column: int) -> int:
        """Where tables stand side by side, each column of rates goes with the nearest tenors to its left."""

        def holds_tenors(at: int) -> bool:
            is_headed = headings.names_tenors(self.heading(at)) and at in self._numeric and not self._holds_rates(at)
            return at == self._tenor_column or is_headed or any(map(cell_tenor, self._cells(at)))

        nearest = next(filter(holds_tenors, range(column - 1, -1, -1)), self._tenor_column)
        between = range(min(nearest, self._tenor_column) + 1, max(nearest, self._tenor_column))
        return nearest if any(at in self._numeric and self._holds_rates(at) for at in between) else self._tenor_column

    def _holds_rates(self, column: int) -> bool:
        heading, cells = self.heading(column), self._cells(column)
        counts = cells in ([str(n + start) for n in range(len(cells))] for start in (0, 1))
        names_tenors = all(map(headings.names_tenors, re.findall(r"[^\W_]+", heading) or [""]))
        is_index = counts and not heading and column < self._tenor_column
        return not (is_index or names_tenors or self._holds_dates(column) or _NOT_RATES.fullmatch(heading.lower()))

    def _rate_columns(self) -> dict[int, str]:
        columns = [column for column in self._numeric if self._holds_rates(column)]
        if not columns:
            raise NoCurveError("The file has tenors, but no rates beside them.")
        unnamed = [column for column in columns[1:] if not self.heading(column) and self.heading(columns[0])]
        if unnamed and all(cell.isdigit() for cell in self._cells(unnamed[0])):
            raise InputError(
                f"The rows have more cells than the header, as if {quoted(self.heading(columns[0]))} had decimal "
                "commas that were taken for separators. Save the file with semicolons or decimal points."
            )
        names = {column: self.name(column) for column in columns}
        repeated = len(set(names.values())) < len(names)
        return {c: f"{name} ({column_letter(c)})" for c, name in names.items()} if repeated else names

    def choose(self, choices: Choices, layout: Layout | None) -> tuple[int, date | None, str | None]:
        """The column of rates, its date if it is headed by one, and the `column` choice if that is still unused."""
        if layout and layout.value_heading:
            named = {column: self.heading(column) for column in range(self._width)}
            return pick(named, layout.value_heading, "columns"), None, choices.column
        names, wanted = self._rate_columns(), choices.column
        if all(map(is_date, names.values())) and not wanted:
            day, found = History(names, choices, layout, "Column").choose(lambda column: True)
            return found[0], day, None
        numbered = [column for column in names if (wanted or "").upper() in (column_letter(column), str(column + 1))]
        if numbered and wanted not in names.values():
            return numbered[0], None, None
        if wanted and len(names) == 1 and not matching(names, wanted):
            return next(iter(names)), None, wanted
        typed = [column for column, name in names.items() if choices.type and headings.quote_type(name) is choices.type]
        return typed[0] if len(typed) == 1 and not wanted else pick(names, wanted, "columns of rates"), None, None

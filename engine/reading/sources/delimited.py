"""CSV and its kin: finds the separator, and cuts rows at it."""

import csv
import re
from itertools import pairwise

from engine.errors import InputError
from engine.limits import MAX_COLUMNS, MAX_ROWS
from engine.reading.lexicon.units import ENGLISH_UNITS
from engine.reading.sources.grid import Grid, clean
from engine.reading.values.cells import is_dated, is_figure, term_of

# In order of preference, where two fit equally well.
_SEPARATORS = "\t;|, "
_FOLLOWS_A_NUMBER = frozenset({*ENGLISH_UNITS, "%", "bp", "bps"})
_LONGEST_QUOTED_CELL_LINES, _LONGEST_LINE = 30, 100_000


def _split_at_spaces(line: str) -> list[str]:
    """Split a line into words, but keep a unit with its number, as in `3 months` or `4.5 %`."""
    cells: list[str] = []
    for word in line.split():
        if cells and cells[-1][-1:].isdigit() and word.lower() in _FOLLOWS_A_NUMBER:
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return cells


def _split(line: str, separator: str) -> list[str]:
    """Split a line into cells. Only a line with quotes needs the slower CSV reader."""
    if separator == " ":
        return _split_at_spaces(line)
    if '"' not in line:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _is_datum(cell: str) -> bool:
    """Return whether a cell is one figure, one date or one tenor."""
    if is_figure(cell) or is_dated(cell):
        return True
    term = term_of(cell)
    return term is not None and not re.search("[0-9]", term.rest)


def _score(separator: str, lines: list[str]) -> float:
    """Score a separator by the number of figures, dates and tenors that it cuts out of the lines."""
    rows = [[_is_datum(clean(cell)) for cell in _split(line, separator)] for line in lines if separator in line]
    # Any sentence has spaces, so they separate only in rows that hold nothing but data.
    count = sum(sum(row) for row in rows if len(row) > 1 and (separator != " " or all(row)))
    # Cut at its decimal commas, a row of `1;2,5;2,7` still gives some numbers.
    return count / 2 if separator in ", " else count


def _find_separator(lines: list[str]) -> str:
    """Return the separator that a first line such as `sep=;` declares, or else the one that fits best."""
    if lines and (declared := re.fullmatch(r'"?sep=([\t;|,])"?[\t;|,]*', lines[0], re.IGNORECASE)):
        return declared[1]
    sample = [line[:300] for line in (*lines[:40], *lines[40:][-40:])]
    scores = {separator: _score(separator, sample) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else " "


def _join_quoted_breaks(lines: list[str]) -> list[str]:
    """Join the lines that one quoted cell spans. A lone inch mark in a note must not swallow the table."""
    unbalanced = [index for index, line in enumerate(lines) if '"' in line and line.count('"') % 2]
    joined: list[str] = []
    done = 0
    for opening, closing in pairwise(unbalanced):
        opens_cell = re.search(r'(?:^|[\t;|,])"(?:[^"]|"")*$', lines[opening][-1_000:])
        if opening >= done and opens_cell and closing - opening < _LONGEST_QUOTED_CELL_LINES:
            joined += [*lines[done:opening], " ".join(lines[opening : closing + 1])]
            done = closing + 1
    return joined + lines[done:] if done else lines


class Delimited(Grid):
    """A table with one row in each line of text."""

    def __init__(self, text: str) -> None:
        super().__init__()
        lines = text.split("\n", MAX_ROWS + 1)
        if len(lines) > MAX_ROWS + 1:
            raise InputError(f"The file has more than the limit of {MAX_ROWS:,} rows.")
        self._lines = _join_quoted_breaks(lines) if '"' in text else lines
        if max(map(len, self._lines)) > _LONGEST_LINE:
            raise InputError(f"The file has a row past the limit of {_LONGEST_LINE:,} characters.")
        self.separator = _find_separator(self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    def _cut(self, index: int) -> list[str]:
        cells = _split(self._lines[index], self.separator)
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"Row {index + 1} has more than the limit of {MAX_COLUMNS:,} columns.")
        return [clean(cell) if cell else "" for cell in cells]

    def column(self, column: int) -> list[str]:
        """Return one cell of every row, not yet cleaned. For speed, each line is split only as far as that cell."""
        separator = self.separator
        cells = []
        for line in self._lines:
            parts = line.split(separator, column + 1)
            unsplit = len(parts[-1]) if len(parts) > column + 1 else 0
            if separator == " " or line.find('"', 0, len(line) - unsplit) >= 0:  # a quote may hide a separator
                parts = _split(line, separator)
            cells.append(parts[column] if column < len(parts) else "")
        return cells

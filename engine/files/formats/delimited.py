"""CSV and its kin: finds the encoding and the separator."""

import codecs
import csv
import re
from itertools import pairwise

from engine.errors import InputError
from engine.files.grid import Grid, clean, is_datum
from engine.limits import MAX_COLUMNS, MAX_ROWS
from engine.notation.tenors import TENOR_UNIT

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# In order of preference, where two fit equally well.
_SEPARATORS = "\t;|, "
_SPACES = re.compile(rf"\s+(?!(?:{TENOR_UNIT}|bps?)\b|%|\s)|(?<![0-9\s])\s+", re.IGNORECASE)
_LONGEST_QUOTED_CELL_LINES, _LONGEST_LINE = 30, 100_000


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), None)
    sample = data[:2_000]
    if not encoding and sample.count(0) > len(sample) // 4:
        encoding = "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        if encoding:
            raise InputError("The file is corrupt or cut short: it is not valid UTF-16.") from None
        # Digits and separators are the same in every legacy code page, so only a heading can come out wrong.
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text[:4_000]) or re.match(r"\s*(?:%PDF|<[!?a-zA-Z])", text[:200]):
        raise InputError("The file is not CSV, TSV or xlsx. Save it as one of those.")
    return text


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in _SPACES.split(line.strip())]
    if '"' not in line:
        return line.split(separator)
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])


def _find_separator(lines: list[str]) -> str:
    if lines and (declared := re.fullmatch(r'"?sep=([\t;|,])"?[\t;|,]*', lines[0], re.IGNORECASE)):
        return declared[1]
    sample = [line[:300] for line in (*lines[:40], *lines[40:][-40:])]

    def data_cells(separator: str) -> int:
        rows = ([is_datum(clean(cell)) for cell in _split(line, separator)] for line in sample)
        # Any sentence has spaces, so they separate only in rows that hold nothing but data.
        return sum(sum(row) for row in rows if len(row) > 1 and (separator != " " or all(row)))

    return max(_SEPARATORS, key=data_cells)


def _join_quoted_breaks(lines: list[str]) -> list[str]:
    """A quoted cell may hold line breaks; a lone inch mark in a note must not swallow the table."""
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
    def __init__(self, data: bytes) -> None:
        text = _decode(data)
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        lines = text.split("\n", MAX_ROWS + 1)
        if len(lines) > MAX_ROWS + 1:
            raise InputError(f"The file has more than the limit of {MAX_ROWS:,} rows.")
        self._lines = _join_quoted_breaks(lines) if '"' in text else lines
        if max(map(len, self._lines)) > _LONGEST_LINE:
            raise InputError(f"The file has a row past the limit of {_LONGEST_LINE:,} characters.")
        self._separator = _find_separator(self._lines)

    def __len__(self) -> int:
        return len(self._lines)

    def row(self, index: int) -> list[str]:
        cells = _split(self._lines[index], self._separator)
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"Row {index + 1} has more than the limit of {MAX_COLUMNS:,} columns.")
        return [clean(cell) if cell else "" for cell in cells]

    def column(self, column: int) -> list[str]:
        separator, cells = self._separator, []
        for line in self._lines:
            parts = line.split(separator, column + 1)
            rest = len(parts[-1]) if len(parts) > column + 1 else 0
            if separator == " " or line.find('"', 0, len(line) - rest) >= 0:
                parts = _split(line, separator)
            cells.append(parts[column] if column < len(parts) else "")
        return cells

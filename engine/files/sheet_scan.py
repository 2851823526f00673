"""What calamine does not tell about a sheet: its size before it is loaded, its percent formats and its errors."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from engine.errors import InputError
from engine.limits import MAX_CELLS

_BUILT_IN_PERCENT = {"9", "10"}
_NOT_PLAINLY_SMALL = re.compile(
    rb'<(?:(?:c|row)\b(?! r="[A-Z]{0,2}[0-9]{1,3}"(?: (?!r=)[\w:]+="[^"<>]*")*/?>)|[^/\s<>:]{1,99}:(?:c|row)\b|!)'
)
_CHUNK = 1 << 16
Attributes = dict[str, str]


def elements(xml: bytes) -> list[tuple[str, Attributes]]:
    """The opening tags of a small part, in order and without their prefixes."""
    found: list[tuple[str, Attributes]] = []
    parser = _parser()
    parser.StartElementHandler = lambda name, attributes: found.append((name.rpartition(":")[2], attributes))
    parser.Parse(xml, True)
    return found


def _parser() -> "expat.XMLParserType":
    def refuse(*_: object) -> None:
        raise expat.ExpatError("a workbook has no document type")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    return parser


def percent_styles(styles: bytes) -> set[str]:
    """The cell styles that show a number multiplied by 100. A quoted or escaped % is mere decoration."""
    formats, indexes, count, in_cell_styles = set(_BUILT_IN_PERCENT), set(), 0, False
    for name, attributes in elements(styles) if styles else ():
        if name == "numFmt" and not count and "%" in re.sub(r'"[^"]*"|[\\_*].', "", attributes.get("formatCode", "")):
            formats.add(attributes["numFmtId"])
        elif name in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = name == "cellXfs"
        elif name == "xf" and in_cell_styles:
            indexes |= {str(count)} if attributes.get("numFmtId") in formats else set()
            count += 1
    return indexes


def _position(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters.replace("$", "").upper():
        column = column * 26 + ord(letter) - ord("@")
    return int(reference[len(letters) :] or 1), column


def _require_small(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet claims {rows:,} rows by {columns:,} columns, past the limit of {MAX_CELLS:,} cells. "
            "Copy the curve to a new sheet, or save it as CSV."
        )


@dataclass
class Marked:
    """Cells by row and column, counted from zero."""

    percent: set[tuple[int, int]] = field(default_factory=set)
    errors: set[tuple[int, int]] = field(default_factory=set)


def is_plainly_small(xml: bytes) -> bool:
    """A quick proof for a sheet as Excel writes it: every row and cell opens with a short reference."""
    return not _NOT_PLAINLY_SMALL.search(xml) and bool(
        re.search(rb'<dimension ref="[A-Z0-9:]*?\b[A-Z]{1,2}[0-9]{1,3}"', xml)
    )


def scan_sheet(xml: bytes, percent: set[str]) -> Marked:
    """Refuses a huge range, for which calamine would reserve every cell."""
    marked = Marked()
    row = column = rows = columns = 0

    def opening(name: str, attributes: Attributes) -> None:
        nonlocal row, column, rows, columns
        name = name.rpartition(":")[2]
        if name == "c":
            row, column = _position(attributes["r"]) if "r" in attributes else (row, column + 1)
            if row > rows or column > columns:
                rows, columns = max(rows, row), max(columns, column)
                _require_small(rows, columns)
            if attributes.get("t") == "e":
                marked.errors.add((row - 1, column - 1))
            elif attributes.get("s", "0") in percent:
                marked.percent.add((row - 1, column - 1))
        elif name == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif name == "dimension":
            _require_small(*_position(attributes.get("ref", "A1").rpartition(":")[2]))

    parser = _parser()
    parser.StartElementHandler = opening
    for start in range(0, len(xml), _CHUNK):
        parser.Parse(xml[start : start + _CHUNK], start + _CHUNK >= len(xml))
    return marked

"""What calamine does not tell about a sheet: its size before it is loaded, its number formats and its errors."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from engine.errors import InputError
from engine.limits import MAX_CELLS
from engine.reading.sources.grid import column_letter
from engine.reading.values.tenors import TENOR_UNIT

_BUILT_IN_PERCENT = {"9", "10"}
_ODD_ROW_OR_CELL = re.compile(rb'<(?:c|row)\b(?! r="[A-Z]{0,2}+[0-9]{1,3}+"[^>r]*+(?:(?<=\w)r[^>r]*+)*+>)')
_SMALL_DIMENSION = re.compile(rb'<dimension ref="(?:\w+:)?[A-Z]{1,2}[0-9]{1,3}"')
_REFERENCE = re.compile(rb"""(<(?:\w{1,9}:)?(?:c|row)\b[^<>]{0,300}?\sr=["'])([A-Za-z]{0,3}[0-9]{1,8})""")
_CHUNK = 1 << 16  # in bytes
_SMALL_AREA = 100_000  # in cells
_LONGEST_GAP = 60  # in rows or columns
Attributes = dict[str, str]


def elements(xml: bytes) -> list[tuple[str, Attributes]]:
    """Return the opening tags of a small part, in order and without their prefixes."""
    tags: list[tuple[str, Attributes]] = []
    parser = xml_parser()
    parser.StartElementHandler = lambda name, attributes: tags.append((name.rpartition(":")[2], attributes))
    parser.Parse(xml, True)
    return tags


def xml_parser() -> "expat.XMLParserType":
    """Return a parser that refuses any document with a document type."""

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a table has no document type, and one could define entities without end")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    return parser


def _shown_unit(format_code: str) -> str | None:
    """Return the unit that a number format shows, if any.

    A bare % multiplies by 100, and a quoted one is decoration. A quoted M or bp is what the user sees.
    """
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", format_code):
        return "%"
    literal = re.fullmatch(rf"[0#.,]+ ?({TENOR_UNIT}|bps?)", re.sub(r'["\\]', "", format_code), re.IGNORECASE)
    return literal[1] if literal else None


def style_units(styles: bytes) -> dict[str, str]:
    """Return the unit that each cell style shows after a number, by the style's index, for those that show one."""
    if not styles:
        return {}
    unit_of_format = dict.fromkeys(_BUILT_IN_PERCENT, "%")
    unit_of_style = {}
    style = 0
    in_cell_styles = False
    for name, attributes in elements(styles):
        if name == "numFmt" and not style:  # those after the cell styles are for conditional formatting
            if unit := _shown_unit(attributes.get("formatCode", "")):
                unit_of_format[attributes["numFmtId"]] = unit
        elif name in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = name == "cellXfs"
        elif name == "xf" and in_cell_styles:
            if unit := unit_of_format.get(attributes.get("numFmtId", "")):
                unit_of_style[str(style)] = unit
            style += 1
    return unit_of_style


def _position(reference: str) -> tuple[int, int]:
    """Return the row and column of a reference such as `B7`, counted from one. A row's own has column 0."""
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters.replace("$", "").upper():
        column = column * 26 + ord(letter) - ord("@")
    return int(reference[len(letters) :] or 1), column


def _require_small(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet has {rows:,} rows by {columns:,} columns, past the limit of {MAX_CELLS:,} cells. "
            "Copy the curve to a new sheet, or save it as CSV."
        )


@dataclass
class Marked:
    """What a scan finds in a sheet. `units` and `errors` have cells by row and column, counted from zero."""

    units: dict[tuple[int, int], str] = field(default_factory=dict)
    errors: set[tuple[int, int]] = field(default_factory=set)
    rows: set[int] = field(default_factory=set)  # those that hold a value, counted from one
    columns: set[int] = field(default_factory=set)


def is_plainly_small(xml: bytes) -> bool:
    """Return whether a sheet is surely small with no scan: each row and cell has a short reference, as from Excel."""
    has_prefixes = re.search(rb":(?:c|row)[\s/>]", xml)
    return bool(_SMALL_DIMENSION.search(xml, 0, 2_000)) and not (has_prefixes or _ODD_ROW_OR_CELL.search(xml))


def _scan(xml: bytes, units: dict[str, str]) -> Marked:
    """Find the cells with units or errors, and refuse a sheet as soon as its values span too many cells."""
    marked = Marked()
    row = column = 0

    def opening(name: str, attributes: Attributes) -> None:
        nonlocal row, column
        name = name.rpartition(":")[2]
        if name == "c":
            row, column = _position(attributes["r"]) if "r" in attributes else (row, column + 1)
            if attributes.get("t") == "e":
                marked.errors.add((row - 1, column - 1))
            elif unit := units.get(attributes.get("s", "0")):
                marked.units[row - 1, column - 1] = unit
        elif name == "row":
            row, column = int(attributes.get("r", row + 1)), 0
        elif name in ("v", "is"):
            marked.rows.add(row)
            marked.columns.add(column)
            _require_small(len(marked.rows), len(marked.columns))

    parser = xml_parser()
    parser.StartElementHandler = opening
    for start in range(0, len(xml), _CHUNK):
        parser.Parse(xml[start : start + _CHUNK], start + _CHUNK >= len(xml))
    return marked


def _closed_up(used: set[int]) -> dict[int, int]:
    """Return new numbers for the rows or columns in use, with every long gap between them cut short."""
    renumbered = {0: 0}
    previous = 0
    for number in sorted(used):
        renumbered[number] = renumbered[previous] + min(number - previous, _LONGEST_GAP)
        previous = number
    return renumbered


def _without_gaps(xml: bytes, marked: Marked) -> bytes:
    """Return the sheet with its far rows and columns moved nearer."""
    rows = _closed_up(marked.rows)
    columns = _closed_up(marked.columns)

    def moved(match: re.Match[bytes]) -> bytes:
        row, column = _position(match[2].decode())
        letters = column_letter(columns.get(column, column) - 1) if column else ""
        return match[1] + f"{letters}{rows.get(row, row)}".encode()

    return _REFERENCE.sub(moved, xml)


def scan_sheet(xml: bytes, units: dict[str, str]) -> tuple[bytes, Marked]:
    """Return a sheet that is safe for calamine to load, and what the scan found in it.

    Calamine reserves every cell up to the last value, so a stray one far away is moved nearer.
    """
    marked = _scan(xml, units)
    if max(marked.rows, default=0) * max(marked.columns, default=0) > _SMALL_AREA:
        xml = _without_gaps(xml, marked)
        marked = _scan(xml, units)
    _require_small(max(marked.rows, default=0), max(marked.columns, default=0))
    return re.sub(rb"<(?:\w+:)?dimension\b[^<>]{0,200}/>", b"", xml, count=1), marked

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
_CHUNK, _SMALL_AREA, _LONGEST_GAP = 1 << 16, 100_000, 60
Attributes = dict[str, str]


def elements(xml: bytes) -> list[tuple[str, Attributes]]:
    """The opening tags of a small part, in order and without their prefixes."""
    found: list[tuple[str, Attributes]] = []
    parser = xml_parser()
    parser.StartElementHandler = lambda name, attributes: found.append((name.rpartition(":")[2], attributes))
    parser.Parse(xml, True)
    return found


def xml_parser() -> "expat.XMLParserType":
    def refuse(*_: object) -> None:
        raise expat.ExpatError("a table has no document type, and one could define entities without end")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = refuse
    return parser


def _shown_unit(format_code: str) -> str | None:
    """A bare % multiplies by 100, and a quoted one is decoration. A quoted M or bp is what the reader sees."""
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", format_code):
        return "%"
    literal = re.fullmatch(rf"[0#.,]+ ?({TENOR_UNIT}|bps?)", re.sub(r'["\\]', "", format_code), re.IGNORECASE)
    return literal[1] if literal else None


def style_units(styles: bytes) -> dict[str, str]:
    """The unit that each cell style shows after a number, for those that show one."""
    formats, units, count, in_cell_styles = dict.fromkeys(_BUILT_IN_PERCENT, "%"), {}, 0, False
    for name, attributes in elements(styles) if styles else ():
        if name == "numFmt" and not count and (unit := _shown_unit(attributes.get("formatCode", ""))):
            formats[attributes["numFmtId"]] = unit
        elif name in ("cellXfs", "cellStyleXfs"):
            in_cell_styles = name == "cellXfs"
        elif name == "xf" and in_cell_styles:
            if unit := formats.get(attributes.get("numFmtId", "")):
                units[str(count)] = unit
            count += 1
    return units


def _position(reference: str) -> tuple[int, int]:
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
    """Cells by row and column, counted from zero."""

    units: dict[tuple[int, int], str] = field(default_factory=dict)
    errors: set[tuple[int, int]] = field(default_factory=set)
    rows: set[int] = field(default_factory=set)  # those that hold a value, counted from one
    columns: set[int] = field(default_factory=set)


def is_plainly_small(xml: bytes) -> bool:
    """A quick proof for a sheet as Excel writes it: every row and cell opens with a short reference."""
    has_prefixes = re.search(rb":(?:c|row)[\s/>]", xml)
    return bool(_SMALL_DIMENSION.search(xml, 0, 2_000)) and not (has_prefixes or _ODD_ROW_OR_CELL.search(xml))


def _scan(xml: bytes, units: dict[str, str]) -> Marked:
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
    """New numbers for rows or columns, with every long gap between them cut short."""
    places, before = {0: 0}, 0
    for number in sorted(used):
        places[number], before = places[before] + min(number - before, _LONGEST_GAP), number
    return places


def _without_gaps(xml: bytes, marked: Marked) -> bytes:
    rows, columns = _closed_up(marked.rows), _closed_up(marked.columns)

    def moved(match: re.Match[bytes]) -> bytes:
        row, column = _position(match[2].decode())
        letters = column_letter(columns.get(column, column) - 1) if column else ""
        return match[1] + f"{letters}{rows.get(row, row)}".encode()

    return _REFERENCE.sub(moved, xml)


def scan_sheet(xml: bytes, units: dict[str, str]) -> tuple[bytes, Marked]:
    """Calamine reserves every cell up to the last value, so a stray one far away is moved nearer."""
    marked = _scan(xml, units)
    if max(marked.rows, default=0) * max(marked.columns, default=0) > _SMALL_AREA:
        xml = _without_gaps(xml, marked)
        marked = _scan(xml, units)
    _require_small(max(marked.rows, default=0), max(marked.columns, default=0))
    return re.sub(rb"<(?:\w+:)?dimension\b[^<>]{0,200}/>", b"", xml, count=1), marked

"""Workbooks, read by calamine one sheet at a time."""

import io
import posixpath
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import Protocol

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from engine.errors import InputError
from engine.reading.sources.archive import ENCRYPTED, Archive, refusing_damage
from engine.reading.sources.grid import Grid, clean
from engine.reading.sources.sheet_scan import Marked, elements, is_plainly_small, scan_sheet, style_units

BOOK = "xl/workbook.xml"
_LINKS, _STYLES, _STRINGS = "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedstrings.xml"
SHARED_PARTS = ("_rels/.rels", BOOK, _LINKS, _STYLES, _STRINGS)
# Excel allows 65,490 cell styles, which take less than this.
_LARGEST_STYLES = 16 << 20
_LONGEST_STRING = 1_500
_WEIGHT_OF_OPENING = 10_000
_DURATION_FORMAT = re.compile(rb'formatCode="[^"]{0,60}\[(?:h+|m+|s+)\][^"]{0,60}"', re.IGNORECASE)


def _shortened(entry: bytes) -> bytes:
    """Cut a long shared string short, since calamine copies it into every cell that uses it."""
    if len(entry) <= _LONGEST_STRING or b"<si>" not in entry:
        return entry
    before, _, inside = entry.rpartition(b"<si>")
    text = re.sub(r"<[^<>]*>", "", inside.decode(errors="replace"))[: _LONGEST_STRING // 4]
    return before + f"<si><t>{re.sub(r'&[^;]*$', '', text)}</t>".encode()


def _safe_strings(strings: bytes) -> bytes:
    """Return the shared strings cut short, and without the count for which calamine would reserve memory."""
    strings = re.sub(rb"""\suniqueCount\s*=\s*["'][^"']*["']""", b"", strings)
    return b"</si>".join(map(_shortened, strings.split(b"</si>")))


def _without_durations(styles: bytes) -> bytes:
    """Replace the formats of durations, which no curve uses and a large number overflows. The built-in one is 46."""
    return _DURATION_FORMAT.sub(b'formatCode="0"', styles).replace(b'numFmtId="46"', b'numFmtId="0"')


class WorkbookSheet(Grid):
    """A sheet's values as text. `marked` is None if its number formats are not known."""

    def __init__(self, rows: Sequence[Sequence[object]], marked: Marked | None) -> None:
        super().__init__()
        self.raw_rows = rows
        self.marked = marked or Marked()
        self.hides_percents = marked is None

    def __len__(self) -> int:
        return len(self.raw_rows)

    def _text(self, row: int, column: int) -> str:
        """Return a cell as text, with the unit that its format shows."""
        value = self.raw_rows[row][column]
        if isinstance(value, str):
            if (row, column) in self.marked.errors:
                return "#ERROR"
            return clean(value) if value else ""
        if isinstance(value, float) or type(value) is int:
            unit = self.marked.units.get((row, column), "")
            if unit == "%":
                return f"{Decimal(repr(value)).scaleb(2):f}%"
            return repr(value).removesuffix(".0") + unit
        return str(value.date() if isinstance(value, datetime) else value)

    def _cut(self, index: int) -> list[str]:
        return [self._text(index, column) for column in range(len(self.raw_rows[index]))]

    def column(self, column: int) -> list[str]:
        """Return one cell of every row."""
        return [self._text(index, column) if column < len(row) else "" for index, row in enumerate(self.raw_rows)]


class Workbook(Protocol):
    """A workbook in any format, with the names of all its sheets and of those that are not hidden."""

    names: list[str]
    visible: list[str]

    def weight(self, name: str) -> int:
        """Return the work of loading a sheet, in bytes of XML."""

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        """Load the sheets. It is quicker without `as_shown`, but values may then come as stored, and errors blank."""


class Xlsx:
    """An .xlsx file. Calamine gets only the parts that were checked, and what it leaves out is read here."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._has_styles = _STYLES not in archive.parts or archive.parts[_STYLES].file_size <= _LARGEST_STYLES
        self._paths: dict[str, str] = {}
        self.visible: list[str] = []
        with refusing_damage():
            self._shared = self._read_shared_parts()
            self._list_sheets()
        self.names = list(self._paths)

    def _read_shared_parts(self) -> dict[str, bytes]:
        """Return the parts that every sheet needs, by their paths."""
        paths = [path for path in SHARED_PARTS if path in self._archive.parts]
        shared = {path: self._archive.read(path) for path in paths if self._has_styles or path != _STYLES}
        if shared.get(_STRINGS):
            shared[_STRINGS] = _safe_strings(shared.pop(_STRINGS))
        return shared

    def _list_sheets(self) -> None:
        """Find each worksheet's path, and whether it is visible."""
        links = {link["Id"]: link["Target"] for tag, link in elements(self._shared[_LINKS]) if tag == "Relationship"}
        for tag, sheet in elements(self._shared[BOOK]):
            link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
            if tag == "sheet" and "chartsheet" not in links[link]:
                self._paths[sheet["name"]] = posixpath.join("/xl", links[link]).lstrip("/").lower()
                if sheet.get("state", "visible") == "visible":
                    self.visible.append(sheet["name"])

    def weight(self, name: str) -> int:
        """Return the work of loading a sheet, in bytes of XML. Calamine goes through the shared parts each time."""
        part = self._archive.parts.get(self._paths[name])
        return (part.file_size if part else 0) + sum(map(len, self._shared.values())) // 8 + _WEIGHT_OF_OPENING

    @cached_property
    def _units(self) -> dict[str, str]:
        return style_units(self._shared.get(_STYLES, b""))

    def _checked_sheet(self, path: str, as_shown: bool) -> tuple[bytes, Marked]:
        """Return a sheet's XML in a form that is safe to load, and its units and errors if it had to be scanned."""
        xml = self._archive.read(path)
        if not as_shown and is_plainly_small(xml):
            return xml, Marked()
        return scan_sheet(xml, self._units)

    def _repacked(self, parts: dict[str, bytes]) -> CalamineWorkbook:
        """Open a workbook that has only these parts."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for path, content in parts.items():
                archive.writestr(self._archive.parts[path].filename, content)
        packed.seek(0)
        return CalamineWorkbook.from_filelike(packed)

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        """Load the sheets. It is quicker without `as_shown`, but values may then come as stored, and errors blank."""
        parts = dict(self._shared)
        marks: list[Marked | None] = []
        with refusing_damage():
            for name in names:
                path = self._paths[name]
                parts[path], marked = self._checked_sheet(path, as_shown)
                marks.append(marked if self._has_styles else None)
            styles = parts.pop(_STYLES, None)
            if styles and as_shown:
                parts[_STYLES] = _without_durations(styles)
            book = self._repacked(parts)
            tables = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names]
        return list(map(WorkbookSheet, tables, marks))


class OtherWorkbook:
    """An .xls, .xlsb or .ods file. Calamine gives their values, but not their number formats."""

    def __init__(self, data: bytes) -> None:
        # An encrypted xlsx comes in the same container as an .xls.
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(ENCRYPTED)
        with refusing_damage():
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def weight(self, name: str) -> int:
        """Return the least work of loading a sheet. These formats are weighed whole, before they are opened."""
        return _WEIGHT_OF_OPENING

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        """Load the sheets. These formats have no quicker reading, so `as_shown` changes nothing."""
        with refusing_damage():
            return [
                WorkbookSheet(self._book.get_sheet_by_name(name).to_python(skip_empty_area=False), None)
                for name in names
            ]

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
_SHARED_PARTS = ("_rels/.rels", BOOK, _LINKS, _STYLES, _STRINGS)
# Excel allows 65,490 cell styles, which take less than this.
_LARGEST_STYLES = 16 << 20
_LONGEST_STRING = 1_500
_DURATION_FORMAT = re.compile(rb'formatCode="[^"]{0,60}\[(?:h+|m+|s+)\][^"]{0,60}"', re.IGNORECASE)


def _shortened(entry: bytes) -> bytes:
    """A shared string, which calamine copies into every cell that uses it."""
    if len(entry) <= _LONGEST_STRING or b"<si>" not in entry:
        return entry
    before, _, inside = entry.rpartition(b"<si>")
    text = re.sub(r"<[^<>]*>", "", inside.decode(errors="replace"))[: _LONGEST_STRING // 4]
    return before + f"<si><t>{re.sub(r'&[^;]*$', '', text)}</t>".encode()


def _without_durations(styles: bytes) -> bytes:
    """No curve has a use for hours, and a large number of them overflows. Format 46 is the built-in one."""
    return _DURATION_FORMAT.sub(b'formatCode="0"', styles).replace(b'numFmtId="46"', b'numFmtId="0"')


class WorkbookSheet(Grid):
    def __init__(self, rows: Sequence[Sequence[object]], marked: Marked | None) -> None:
        super().__init__()
        self._rows, self._marked, self.hides_percents = rows, marked or Marked(), marked is None

    def __len__(self) -> int:
        return len(self._rows)

    def _text(self, row: int, column: int) -> str:
        value = self._rows[row][column]
        if isinstance(value, str):
            return "#ERROR" if (row, column) in self._marked.errors else clean(value) if value else ""
        if isinstance(value, float) or type(value) is int:
            if (unit := self._marked.units.get((row, column), "")) == "%":
                return f"{Decimal(repr(value)).scaleb(2):f}%"
            return repr(value).removesuffix(".0") + unit
        return str(value.date() if isinstance(value, datetime) else value)

    def _cut(self, index: int) -> list[str]:
        return [self._text(index, column) for column in range(len(self._rows[index]))]

    def column(self, column: int) -> list[str]:
        return [self._text(index, column) if column < len(row) else "" for index, row in enumerate(self._rows)]


class Workbook(Protocol):
    names: list[str]
    visible: list[str]

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        """Without `as_shown`, which is quicker, numbers and dates may come as stored, and errors blank."""


class Xlsx:
    """Calamine gets only the parts that were checked, and what it leaves out is read here."""

    def __init__(self, archive: Archive) -> None:
        self._archive, self._paths, self.visible = archive, dict[str, str](), list[str]()
        with refusing_damage():
            wanted = [name for name in _SHARED_PARTS if name in archive.parts]
            self._has_styles = _STYLES not in wanted or archive.parts[_STYLES].file_size <= _LARGEST_STYLES
            self._shared = {name: archive.read(name) for name in wanted if self._has_styles or name != _STYLES}
            if strings := self._shared.get(_STRINGS):
                # Calamine would reserve memory for whatever count is claimed.
                strings = re.sub(rb"""\suniqueCount\s*=\s*["'][^"']*["']""", b"", strings)
                self._shared[_STRINGS] = b"</si>".join(map(_shortened, strings.split(b"</si>")))
            links = {
                link["Id"]: link["Target"] for tag, link in elements(self._shared[_LINKS]) if tag == "Relationship"
            }
            for tag, sheet in elements(self._shared[BOOK]):
                link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
                if tag == "sheet" and "chartsheet" not in links[link]:
                    self._paths[sheet["name"]] = posixpath.join("/xl", links[link]).lstrip("/").lower()
                    if sheet.get("state", "visible") == "visible":
                        self.visible.append(sheet["name"])
        self.names = list(self._paths)

    @cached_property
    def _units(self) -> dict[str, str]:
        return style_units(self._shared.get(_STYLES, b""))

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        with refusing_damage():
            parts, checked, marks = dict(self._shared), io.BytesIO(), list[Marked | None]()
            for path in (self._paths[name] for name in names):
                xml = self._archive.read(path)
                is_quick = not as_shown and is_plainly_small(xml)
                parts[path], marked = (xml, Marked()) if is_quick else scan_sheet(xml, self._units)
                marks.append(marked if self._has_styles else None)
            if (styles := parts.pop(_STYLES, None)) and as_shown:
                parts[_STYLES] = _without_durations(styles)
            with zipfile.ZipFile(checked, "w") as archive:
                for part, content in parts.items():
                    archive.writestr(self._archive.parts[part].filename, content)
            checked.seek(0)
            book = CalamineWorkbook.from_filelike(checked)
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

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        with refusing_damage():
            return [
                WorkbookSheet(self._book.get_sheet_by_name(name).to_python(skip_empty_area=False), None)
                for name in names
            ]

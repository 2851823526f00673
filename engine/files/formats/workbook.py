"""Excel workbooks, read by calamine one checked sheet at a time."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook

from engine.errors import InputError
from engine.files.formats.sheet_scan import Marked, elements, is_plainly_small, scan_sheet, style_units
from engine.files.grid import Grid, clean
from engine.limits import MAX_UNPACKED_BYTES

ZIP_MARK, OLE_MARK = b"PK", b"\xd0\xcf\x11\xe0"
_BOOK, _LINKS, _STYLES = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"
_STRINGS = "xl/sharedstrings.xml"
_SHARED_PARTS = ("_rels/.rels", _BOOK, _LINKS, _STYLES, _STRINGS)
_DAMAGE = (zipfile.BadZipFile, zlib.error, CalamineError, ExpatError, LookupError, ValueError, EOFError, OSError)
_ENCRYPTED = "The file is encrypted. Save a copy without a password."


def refuse_legacy(data: bytes) -> InputError:
    """Old .xls files and encrypted workbooks share one container."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        return InputError(_ENCRYPTED)
    return InputError("The file is an old .xls workbook, or is encrypted. Save it as xlsx or CSV, without a password.")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine's Rust arrives as a class that cannot be imported.
        if isinstance(error, (*_DAMAGE, NotImplementedError)) or type(error).__name__ == "PanicException":
            raise InputError("The workbook is corrupt or cut short. Save or download it again.") from None
        raise


class Sheet(Grid):
    def __init__(self, rows: Sequence[Sequence[object]], marked: Marked) -> None:
        self._rows, self._marked = rows, marked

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

    def row(self, index: int) -> list[str]:
        return [self._text(index, column) for column in range(len(self._rows[index]))]

    def column(self, column: int) -> list[str]:
        return [self._text(index, column) if column < len(row) else "" for index, row in enumerate(self._rows)]


class Workbook:
    def __init__(self, data: bytes) -> None:
        with _refusing_damage():
            self._zip = zipfile.ZipFile(io.BytesIO(data))
            self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
            if (size := sum(part.file_size for part in self._zip.infolist())) > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"The file unpacks to {size >> 20:,} MiB, past the limit of {MAX_UNPACKED_BYTES >> 20} MiB."
                )
            if any(part.flag_bits & 1 for part in self._parts.values()):
                raise InputError(_ENCRYPTED)
            if _BOOK not in self._parts:
                raise InputError("The file is a zip archive, but not an xlsx workbook. Send the CSV or xlsx itself.")
            self._shared = {name: self._read(name) for name in _SHARED_PARTS if name in self._parts}
            if strings := self._shared.get(_STRINGS):
                # Calamine would reserve memory for whatever count is claimed.
                self._shared[_STRINGS] = re.sub(rb"""\suniqueCount\s*=\s*["'][^"']*["']""", b"", strings)
            links = {
                link["Id"]: link["Target"] for tag, link in elements(self._shared[_LINKS]) if tag == "Relationship"
            }
            self._paths, self.visible = dict[str, str](), list[str]()
            for tag, sheet in elements(self._shared[_BOOK]):
                link = next((value for key, value in sheet.items() if key.endswith(":id")), "")
                if tag == "sheet" and "chartsheet" not in links[link]:
                    self._paths[sheet["name"]] = posixpath.join("/xl", links[link]).lstrip("/").lower()
                    self.visible += [sheet["name"]] * (sheet.get("state", "visible") == "visible")

    @cached_property
    def _units(self) -> dict[str, str]:
        return style_units(self._shared.get(_STYLES, b""))

    @property
    def names(self) -> list[str]:
        return list(self._paths)

    def _read(self, name: str) -> bytes:
        """No more than the size that the archive declares, whatever it really holds."""
        with self._zip.open(self._parts[name]) as part:
            return part.read(self._parts[name].file_size + 1)

    def sheets(self, *names: str, as_shown: bool = True) -> list[Sheet]:
        """Without `as_shown`, which is quicker, numbers and dates come as stored, and errors may be blank."""
        with _refusing_damage():
            xmls = {self._paths[name]: self._read(self._paths[name]) for name in names}
            marks = [
                scan_sheet(x, self._units) if as_shown or not is_plainly_small(x) else Marked() for x in xmls.values()
            ]
            # Calamine gets only the parts that were checked.
            parts, checked = self._shared | xmls, io.BytesIO()
            if not as_shown:
                parts.pop(_STYLES, None)
            with zipfile.ZipFile(checked, "w") as archive:
                for part, content in parts.items():
                    archive.writestr(self._parts[part].filename, content)
            checked.seek(0)
            book = CalamineWorkbook.from_filelike(checked)
            tables = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names]
        return list(map(Sheet, tables, marks))

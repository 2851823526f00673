"""A file's cells without the file: how they are packed, and how they are read back.

What is packed is JSON with one of these shapes. A sheet or a member that could not be read has a `refusal` instead.

    text file   {"text": ...}
    PDF or XML  {"rows": ..., "notes": ...}
    workbook    {"sheets": {name: ...}, "visible": ...}
    archive     {"members": {name: one of the above}}
"""

import json
import zlib
from datetime import datetime
from typing import Any

from engine.errors import InputError, Remedy
from engine.notes import Note
from engine.reading.doubt import NoTableError
from engine.reading.sources.grid import Rows
from engine.reading.sources.images import PictureError
from engine.reading.sources.sheet_scan import Marked
from engine.reading.sources.workbook import WorkbookSheet

Contents = dict[str, Any]
NOT_KEPT = "That part of the file was not kept. Attach the file again."
_MARK = b"\x00cells 1\n"
_FASTEST = 1
_REFUSALS: dict[str, type[InputError]] = {"no table": NoTableError, "picture": PictureError}


class Cells(bytes):
    """Packed cells, which every reader takes in place of a file.

    They are told by this class and not by their first bytes, so that no upload can pass for them.
    """

    @property
    def is_readable(self) -> bool:
        """Return whether they are in the format that this release reads."""
        return self.startswith(_MARK)


def _as_text(value: object) -> str:
    """Return a date or a time as a sheet spells it."""
    return str(value.date() if isinstance(value, datetime) else value)


def pack(contents: Contents) -> Cells:
    """Return a file's contents as compressed JSON."""
    return Cells(
        _MARK + zlib.compress(json.dumps(contents, separators=(",", ":"), default=_as_text).encode(), _FASTEST)
    )


def unpack(cells: Cells) -> Contents:
    """Return the contents that were packed."""
    try:
        contents: Contents = json.loads(zlib.decompress(cells.removeprefix(_MARK)))
    except (zlib.error, ValueError):
        raise InputError("The file's cells were damaged in the store. Attach the file again.") from None
    return contents


def refusal_contents(error: InputError) -> Contents:
    """Return what stands for a sheet or a member that could not be read."""
    kind = next((name for name, refusal in _REFUSALS.items() if isinstance(error, refusal)), "")
    return {"refusal": str(error), "kind": kind, "remedy": error.remedy and error.remedy.name}


def require_contents(contents: Contents) -> Contents:
    """Return the contents, or raise the refusal that they stand for."""
    if "refusal" not in contents:
        return contents
    remedy = Remedy[contents["remedy"]] if contents["remedy"] else None
    raise _REFUSALS.get(contents["kind"], InputError)(contents["refusal"], remedy=remedy)


def rows_contents(grid: Rows) -> Contents:
    """Return the contents of a table that was found in a PDF or in XML."""
    return {"rows": grid.raw_rows, "notes": list(grid.notes)}


def kept_rows(contents: Contents) -> Rows:
    """Return the table that `rows_contents` was given."""
    grid = Rows(contents["rows"])
    grid.notes = [Note.decoded(note) for note in contents["notes"]]
    return grid


def sheet_contents(sheet: WorkbookSheet, *, as_shown: bool) -> Contents:
    """Return a sheet's values, with the units that their formats show and the places of its errors."""
    return {
        "rows": sheet.raw_rows,
        "units": [[*place, unit] for place, unit in sheet.marked.units.items()],
        "errors": sorted(sheet.marked.errors),
        "hides_percents": sheet.hides_percents,
        "as_shown": as_shown,
    }


class KeptWorkbook:
    """A workbook of which only the cells were kept."""

    def __init__(self, contents: Contents) -> None:
        self._sheets: dict[str, Contents] = contents["sheets"]
        self.names = list(self._sheets)
        self.visible: list[str] = contents["visible"]

    def weight(self, name: str) -> int:
        """Return nothing, since the sheets are already loaded."""
        return 0

    def _sheet(self, name: str, as_shown: bool) -> WorkbookSheet:
        """Return one sheet. One that was kept without its formats cannot be given as it was shown."""
        sheet = require_contents(self._sheets[name])
        if as_shown and not sheet["as_shown"]:
            raise InputError(NOT_KEPT)
        units = {(row, column): unit for row, column, unit in sheet["units"]}
        marked = Marked(units, {(row, column) for row, column in sheet["errors"]})
        return WorkbookSheet(sheet["rows"], None if sheet["hides_percents"] else marked)

    def sheets(self, *names: str, as_shown: bool = True) -> list[WorkbookSheet]:
        """Return the sheets as they were loaded from the file."""
        return [self._sheet(name, as_shown) for name in names]

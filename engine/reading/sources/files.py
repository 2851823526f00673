"""Tells a file's format by its contents, and hands over the one table in it that is wished for."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property
from typing import NamedTuple, Protocol

from engine.errors import InputError, Remedy, quoted, quoted_list
from engine.limits import MAX_FILE_BYTES, MAX_TEXT
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.lexicon.publishers import MAIN_PARTS
from engine.reading.sources.archive import Archive
from engine.reading.sources.delimited import Delimited
from engine.reading.sources.encoding import decode
from engine.reading.sources.grid import Grid
from engine.reading.sources.images import PictureError, is_picture
from engine.reading.sources.markup import feed_rows
from engine.reading.sources.pdf import is_pdf, pdf_grid
from engine.reading.sources.workbook import BOOK, OtherWorkbook, Workbook, Xlsx

TABLE_FILE = re.compile(r"\.(?:csv|tsv|xls[xmb]?|ods|xml|zip|pdf)$", re.IGNORECASE)
_ZIP_MARK, _OLE_MARK = b"PK", b"\xd0\xcf\x11\xe0"
_INSIDE = " > "  # between an archive's member and a sheet of it
_LONGEST_PROSE = 10 * MAX_TEXT


class Part(NamedTuple):
    """A table, and the names of the file and the sheet that it was picked from."""

    grid: Grid
    names: tuple[str, ...] = ()


def require_small(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file has {size / 2**20:,.1f} MiB, past the limit of {MAX_FILE_BYTES >> 20} MiB.")


def _fold(name: str) -> str:
    return " ".join(name.casefold().replace("_", " ").split())


def matching(names: Iterable[str], wanted: str) -> list[str]:
    """Those with that very name, or else with it as whole words, or else with it anywhere."""
    folded, sought = {name: _fold(name) for name in names}, _fold(wanted)
    for pattern in ("^{}$", r"(?<!\w){}(?!\w)", "{}"):
        if found := [name for name, text in folded.items() if re.search(pattern.format(re.escape(sought)), text)]:
            return found
    return []


def pick(names: Iterable[str], wanted: str | None, plural: str, option: str, prefix: str = "") -> str:
    """The one that is wanted, or the only one."""
    names = list(names)
    found = names if wanted is None else matching(names, wanted)
    if len(found) == 1:
        return found[0]
    if found:
        question = f"Which of the {plural} is meant?"
    else:
        found = get_close_matches(wanted or "", names, 3) or names
        question = f"None of the {plural} is called {quoted(wanted or '')}. There are {quoted_list(names, 12)}."
    ways = [Alternative(name, {option: prefix + name}) for name in found]
    raise Ambiguity(question, ways, insists=wanted is not None and not matching(names, wanted))


def _main_parts(names: list[str]) -> list[str]:
    return [name for name in names if re.match(MAIN_PARTS, name)] or names


class Prose(Protocol):
    """Text with no cells, which is read like a paste."""

    def grid(self, read_options: ReadOptions, prefix: str = "") -> Grid: ...


class File:
    def __init__(self, data: bytes, prose: Callable[[str], Prose] | None = None, name: str = "") -> None:
        require_small(len(data))
        self._data, self._prose, self._name = data, prose, name
        self._archive = Archive(data) if data.startswith(_ZIP_MARK) and not data[2:3].isalnum() else None
        self._last_member: File | None = None
        self._last_sheet: Part | None = None

    @cached_property
    def workbook(self) -> Workbook | None:
        parts = self._archive.parts if self._archive else {}
        if self._archive and BOOK in parts:
            return Xlsx(self._archive)
        if self._data.startswith(_OLE_MARK) or "xl/workbook.bin" in parts or {"mimetype", "content.xml"} <= set(parts):
            return OtherWorkbook(self._data)
        return None

    def member(self, read_options: ReadOptions) -> tuple["File", ReadOptions]:
        """The file that is wished for in an archive, and the wishes that are left for it. Any other is its own."""
        if not self._archive or self.workbook:
            return self, read_options
        paths = {
            part.filename: path
            for path, part in self._archive.parts.items()
            if (TABLE_FILE.search(path) or path.endswith(".txt")) and not re.search(r"\.zip$|(?:^|/)[._]", path)
        }
        # A PDF beside other tables is their notes.
        paths = {name: path for name, path in paths.items() if not path.endswith(".pdf")} or paths
        if not paths:
            raise NoTableError("The zip archive holds no CSV or workbook.")
        wanted, _, sheet = (read_options.sheet or "").partition(_INSIDE)
        if wanted and not matching(paths, wanted) and len(_main_parts(list(paths))) == 1:
            wanted, sheet = "", wanted
        name = pick(paths if wanted else _main_parts(list(paths)), wanted or None, "files in the archive", "sheet")
        if not self._last_member or self._last_member._name != name:
            self._last_member = File(self._archive.read(paths[name]), self._prose, name)
        return self._last_member, replace(read_options, sheet=sheet or None)

    @cached_property
    def _text(self) -> Grid | Prose:
        if is_picture(self._data):
            raise PictureError("That is a picture.", remedy=Remedy.SEND_A_TABLE)
        if is_pdf(self._data):
            return pdf_grid(self._data)
        text = decode(self._data)
        if re.match(r"\s*<[!?a-zA-Z]", text[:200]):
            return feed_rows(text)
        grid = Delimited(text)
        # One column of decimal commas has the look of two, whose first repeats itself.
        fronts = [line.partition(",")[0] for line in text[:500].split() if re.fullmatch(r"-?[0-9]+,[0-9]+%?", line)]
        is_one_line = "\n" not in text.strip()
        has_no_cells = (
            is_one_line or grid.separator == " " or (grid.separator == "," and len(set(fronts)) < len(fronts))
        )
        return (
            self._prose(text) if self._prose and has_no_cells and text.strip() and len(text) <= _LONGEST_PROSE else grid
        )

    def part(self, read_options: ReadOptions) -> Part:
        names: tuple[str, ...] = (self._name,) if self._name else ()
        prefix = f"{self._name}{_INSIDE}" if self._name else ""
        if not (book := self.workbook):
            if not isinstance(self._text, Grid):
                return Part(self._text.grid(read_options, prefix), names)
            if read_options.sheet:
                raise InputError("Only workbooks have sheets, and this file is none.", remedy=Remedy.DROP_SHEET)
            return Part(self._text, names)
        if not book.names:
            raise NoTableError("The workbook has no sheets.")
        sheets = book.names if read_options.sheet else _main_parts(book.visible or book.names)
        name = pick(sheets, read_options.sheet, "sheets", "sheet", prefix)
        names += (name,) if len(book.names) > 1 else ()
        if not self._last_sheet or self._last_sheet.names != names:
            self._last_sheet = None
            self._last_sheet = Part(book.sheets(name)[0], names)
        return self._last_sheet

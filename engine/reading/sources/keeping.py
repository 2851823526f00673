"""Takes the cells out of a file, within an allowance of work that is checked before each part is loaded."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from engine.errors import InputError
from engine.reading.sources.cells import (
    NOT_KEPT,
    Cells,
    Contents,
    pack,
    refusal_contents,
    rows_contents,
    sheet_contents,
)
from engine.reading.sources.files import MOST_WEIGHT, File, main_parts
from engine.reading.sources.grid import Rows
from engine.reading.sources.workbook import Workbook

MAX_KEPT_BYTES = 2 << 20  # once packed
_MOST_CELLS = 400_000  # empty ones too
_QUICKER_AS_STORED = 3

# Gives the sheets that a publisher's workbook is read from, without their formats. Any other workbook has none.
PublishedSheets = Callable[[Workbook], Collection[str]]


class TooLargeToKeepError(InputError):
    """The file's cells would take too long to take out, or too much room."""

    def __init__(self) -> None:
        super().__init__("The table is too large to keep.")


class _Keeper:
    """Takes the cells out of one upload, and counts the work."""

    def __init__(self, published_sheets: PublishedSheets) -> None:
        self._published_sheets = published_sheets
        self._weight = 0
        self._cell_count = 0

    def _spend(self, weight: int) -> None:
        """Count work that is about to be done, or refuse it."""
        if self._weight + weight > MOST_WEIGHT or self._cell_count > _MOST_CELLS:
            raise TooLargeToKeepError
        self._weight += weight

    def _parts(self, names: Sequence[str], needed: Sequence[str], take: Callable[[str], Contents]) -> Contents:
        """Return each sheet's or member's contents. Those that are read only by name are kept while there is room."""
        parts: Contents = dict.fromkeys(names, refusal_contents(InputError(NOT_KEPT)))
        for name in dict.fromkeys([*needed, *names]):
            try:
                parts[name] = take(name)
            except TooLargeToKeepError:
                if name in needed:
                    raise
            except InputError as error:
                parts[name] = refusal_contents(error)
        return parts

    def _sheet(self, book: Workbook, name: str, *, as_shown: bool = True) -> Contents:
        """Return one sheet's contents."""
        self._spend(book.weight(name) // (1 if as_shown else _QUICKER_AS_STORED))
        (sheet,) = book.sheets(name, as_shown=as_shown)
        self._cell_count += sum(map(len, sheet.raw_rows))
        self._spend(0)
        return sheet_contents(sheet, as_shown=as_shown)

    def _workbook(self, book: Workbook) -> Contents:
        """Return a workbook's contents. Of a publisher's, only the sheets that hold its curves are kept."""
        if published := self._published_sheets(book):
            sheets = dict.fromkeys(book.names, refusal_contents(InputError(NOT_KEPT)))
            sheets |= {name: self._sheet(book, name, as_shown=False) for name in published}
        else:
            needed = main_parts(book.visible or book.names)
            if self._weight + sum(map(book.weight, needed)) > MOST_WEIGHT:
                raise TooLargeToKeepError
            sheets = self._parts(book.names, needed, partial(self._sheet, book))
        return {"sheets": sheets, "visible": book.visible}

    def _member(self, archive: File, name: str) -> Contents:
        """Return the contents of one file in an archive."""
        self._spend(archive.member_sizes[name] // 8)
        return self.contents(archive.member_named(name))

    def contents(self, file: File, *, is_outermost: bool = False) -> Contents:
        """Return all that the readers can use of a file."""
        self._spend(file.weight)
        if file.workbook:
            return self._workbook(file.workbook)
        if is_outermost and file.is_archive:
            names = list(file.member_sizes)
            return {"members": self._parts(names, main_parts(names), partial(self._member, file))}
        source = file.rows_or_text()
        return rows_contents(source) if isinstance(source, Rows) else {"text": source}


def take_cells(data: bytes, published_sheets: PublishedSheets) -> Cells:
    """Return a file's cells. Raise `TooLargeToKeepError`, or the refusal of a file that cannot be read."""
    if isinstance(data, Cells):
        return data
    cells = pack(_Keeper(published_sheets).contents(File(data), is_outermost=True))
    if len(cells) > MAX_KEPT_BYTES:
        raise TooLargeToKeepError
    return cells

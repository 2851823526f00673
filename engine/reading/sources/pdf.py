"""The tables of a PDF, from the boxes of its characters."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from engine.errors import InputError
from engine.limits import MAX_PAGES
from engine.notes import warning
from engine.reading.doubt import NoTableError
from engine.reading.sources.boxes import PrintedLine
from engine.reading.sources.characters import upright_words
from engine.reading.sources.grid import Rows
from engine.reading.sources.images import PictureError
from engine.reading.sources.pages import page_lines, rows_of
from engine.reading.sources.prose import holds_figures, holds_table

_MOST_CHARACTERS = 600_000
_FEWEST_WORDS = 4
_MOST_STAMPED_WORDS = 60
_LEAST_PICTURED = 0.05  # the share of a page that its pictures cover, if they are more than a logo
_FEWEST_OUTLINES = 200  # on a page whose letters are drawn as shapes


class _Page(NamedTuple):
    """A page's lines in each direction of its text, and what they hold."""

    directions: list[list[PrintedLine]]
    has_table: bool
    is_scan: bool


def is_pdf(data: bytes) -> bool:
    """Return whether the file has a PDF's mark near its start."""
    return b"%PDF-" in data[:1024]


@contextmanager
def open_pdf(data: bytes) -> Iterator[Any]:
    """Open a PDF, and refuse one that is too long, encrypted or damaged."""
    import pypdfium2  # few commands need it

    try:
        with closing(pypdfium2.PdfDocument(data)) as document:
            if len(document) > MAX_PAGES:
                raise InputError(f"The PDF has {len(document):,} pages, past the limit of {MAX_PAGES}.")
            yield document
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise InputError("This PDF is encrypted. Save a copy without its password, and send that.") from None
        raise InputError("This PDF is damaged, and cannot be opened. Download it again.") from None


def count_characters(data: bytes, enough: int) -> int:
    """Count a PDF's characters, as far as the page on which there are enough. It is far quicker than reading them."""
    count = 0
    with open_pdf(data) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                count += text.count_chars()
            if count >= enough:
                break
    return count


def _is_pictured(page: Any) -> bool:
    """Return whether a page shows more than its text: pictures of some size, or letters that are drawn as shapes."""
    import pypdfium2.raw as pdfium

    area = 0.0
    outlines = 0
    for drawn in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE, pdfium.FPDF_PAGEOBJ_PATH]):
        if drawn.type == pdfium.FPDF_PAGEOBJ_PATH:
            outlines += 1
            continue
        while drawn.container:  # bounds inside a form are not in the page's units
            drawn = drawn.container
        left, bottom, right, top = drawn.get_bounds()
        area += (right - left) * (top - bottom)
    return bool(area >= _LEAST_PICTURED * page.get_width() * page.get_height() or outlines >= _FEWEST_OUTLINES)


def _read_page(page: Any, text: Any) -> _Page:
    """Return a page's lines. It is a scan if it has no text, or a picture with only a stamp or a caption."""
    words = upright_words(text)
    directions = list(map(page_lines, words))
    has_table = any(map(holds_table, directions))
    is_only_stamped = not has_table and sum(map(len, words)) <= _MOST_STAMPED_WORDS
    return _Page(directions, has_table, is_scan=not words or (is_only_stamped and _is_pictured(page)))


def _read_pages(data: bytes) -> list[_Page]:
    """Return every page, or refuse a PDF that has too many characters."""
    pages = []
    characters = 0
    with open_pdf(data) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                characters += text.count_chars()
                if characters > _MOST_CHARACTERS:
                    raise InputError(f"The PDF has more than the limit of {_MOST_CHARACTERS:,} characters.")
                pages.append(_read_page(page, text))
    return pages


def _require_table(pages: list[_Page]) -> None:
    """Refuse a PDF whose text holds no table, as a scan or as prose."""
    if any(page.has_table for page in pages):
        return
    lines = [line for page in pages for direction in page.directions for line in direction]
    if any(page.is_scan for page in pages) or sum(len(line.words) for line in lines) < _FEWEST_WORDS:
        raise PictureError("This PDF is a scan, with no table in its text. Ask for the original, or for a workbook.")
    if not holds_figures(lines):
        raise NoTableError("This PDF holds no table, only text. Send the page with the figures, or paste them.")


def pdf_contents(data: bytes) -> Rows | str:
    """Return the tables and text of all a PDF's pages as one grid. Raise `PictureError` if it is a scan.

    A list that has only spaces between its figures has no columns, and is returned as text.
    """
    pages = _read_pages(data)
    _require_table(pages)
    readable = [lines for page in pages if not page.is_scan for lines in page.directions]
    scans = [str(number) for number, page in enumerate(pages, 1) if page.is_scan]
    if not scans and not any(line.has_data for lines in readable for line in lines):
        return "\n".join(line.box.text for lines in readable for line in lines)
    grid = Rows(rows_of(readable))
    if scans:
        grid.notes = [warning(f"page {', '.join(scans[:8])} of the PDF is blank or a picture, and was not read.")]
    return grid

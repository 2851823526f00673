"""The tables of a PDF, from the boxes of its characters."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from engine.errors import InputError
from engine.limits import MAX_PAGES
from engine.notes import warning
from engine.reading.sources.boxes import Word
from engine.reading.sources.grid import Rows
from engine.reading.sources.images import PictureError
from engine.reading.sources.pages import rows_of

_MOST_CHARACTERS = 600_000
_FEWEST_WORDS = 4
_WIDEST_KERNING = 0.15  # in heights of the text


def is_pdf(data: bytes) -> bool:
    """Return whether the file has a PDF's mark near its start."""
    return b"%PDF-" in data[:1024]


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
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


def _upright(box: tuple[float, float, float, float], rotation: int) -> tuple[float, float, float, float]:
    """Return a box's left, right, top and bottom, as the page is shown."""
    x0, y0, x1, y1 = box
    return {0: (x0, x1, -y1, -y0), 90: (y0, y1, x0, x1), 180: (-x1, -x0, y0, y1), 270: (-y1, -y0, -x1, -x0)}[rotation]


def _words(page: Any, text: Any) -> list[Word]:
    """Join a page's characters into words. A space ends a word, and so does a gap or a change of line."""
    import pypdfium2.raw

    rotation = page.get_rotation()
    words: list[Word] = []
    is_in_word = False
    for at in range(text.count_chars()):
        # Pdfium has two marks of its own for a hyphen at the end of a line.
        char = chr(pypdfium2.raw.FPDFText_GetUnicode(text, at) or 32).replace("\ufffe", "-").replace("\x02", "-")
        if char.isspace():
            is_in_word = False
            continue
        box = Word(char, *_upright(text.get_charbox(at, loose=True), rotation))
        if box.height <= 0:
            continue
        if is_in_word:
            word = words[-1]
            height = word.height
            is_level = abs(box.middle - word.middle) < height / 2
            if is_level and -height < box.left - word.right < _WIDEST_KERNING * height:
                words[-1] = word._replace(text=word.text + char, right=max(word.right, box.right))
                continue
        words.append(box)
        is_in_word = True
    return words


def count_characters(data: bytes, enough: int) -> int:
    """Count a PDF's characters, as far as the page on which there are enough. It is far quicker than reading them."""
    count = 0
    with opened(data) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                count += text.count_chars()
            if count >= enough:
                break
    return count


def pdf_grid(data: bytes) -> Rows:
    """Return the tables and text of all a PDF's pages as one grid. Raise `PictureError` if it is a scan."""
    pages = []
    characters = 0
    with opened(data) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                characters += text.count_chars()
                if characters > _MOST_CHARACTERS:
                    raise InputError(f"The PDF has more than the limit of {_MOST_CHARACTERS:,} characters.")
                pages.append(_words(page, text))
    if sum(map(len, pages)) < _FEWEST_WORDS:
        raise PictureError("This PDF has no text: it is a scan. Ask for the original, or for a workbook.")
    grid = Rows(rows_of(pages))
    if blank := [str(number) for number, words in enumerate(pages, 1) if not words]:
        grid.notes = [warning(f"page {', '.join(blank[:8])} of the PDF has no text, and was not read.")]
    return grid

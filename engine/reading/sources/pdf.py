"""The tables of a PDF, from the boxes of its characters."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from engine.errors import InputError
from engine.limits import MAX_PAGES
from engine.notes import warning
from engine.reading.sources.boxes import Word, rows_of
from engine.reading.sources.grid import Grid, Rows
from engine.reading.sources.images import PictureError

_MOST_CHARACTERS, _FEWEST_WORDS, _WIDEST_KERNING = 600_000, 4, 0.15


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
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
    """Left, right, top and bottom, as the page is shown."""
    x0, y0, x1, y1 = box
    return {0: (x0, x1, -y1, -y0), 90: (y0, y1, x0, x1), 180: (-x1, -x0, y0, y1), 270: (-y1, -y0, -x1, -x0)}[rotation]


def _words(page: Any, text: Any) -> list[Word]:
    import pypdfium2.raw

    words, is_open, rotation = list[Word](), False, page.get_rotation()
    for at in range(text.count_chars()):
        char = chr(pypdfium2.raw.FPDFText_GetUnicode(text, at) or 32).replace("\ufffe", "-").replace("\x02", "-")
        box = None if char.isspace() else Word(char, *_upright(text.get_charbox(at, loose=True), rotation))
        last = words[-1] if is_open else None
        if box and box.height <= 0:
            continue
        if (
            box
            and last
            and abs(box.middle - last.middle) < last.height / 2
            and -last.height < box.left - last.right < _WIDEST_KERNING * last.height
        ):
            words[-1] = last._replace(text=last.text + char, right=max(last.right, box.right))
        elif box:
            words.append(box)
        is_open = bool(box)
    return words


def pdf_grid(data: bytes) -> Grid:
    pages, characters = [], 0
    with opened(data) as document:
        for page in document:
            with closing(page), closing(page.get_textpage()) as text:
                if (characters := characters + text.count_chars()) > _MOST_CHARACTERS:
                    raise InputError(f"The PDF has more than the limit of {_MOST_CHARACTERS:,} characters.")
                pages.append(_words(page, text))
    if sum(map(len, pages)) < _FEWEST_WORDS:
        raise PictureError("This PDF has no text: it is a scan. Ask for the original, or for a workbook.")
    grid = Rows(rows_of(pages))
    if blank := [str(number) for number, words in enumerate(pages, 1) if not words]:
        grid.notes = [warning(f"page {', '.join(blank[:8])} of the PDF has no text, and was not read.")]
    return grid

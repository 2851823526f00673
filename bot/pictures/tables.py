"""Recognises the tables in a picture or a scan."""

from functools import cache, partial
from statistics import median

from PIL import Image

from bot.pictures import MISSING, is_installed
from bot.pictures.decoding import pages_of
from bot.pictures.recogniser import LINE_HEIGHT, find_boxes, read_again, words_in
from engine.errors import InputError
from engine.reading.screens import RecognisedTable, recognised_tables

# The height of a digit itself. Its line is about twice that. Smaller text is read wrongly, and with confidence.
LEAST_DIGIT_PIXELS = 7
_TOO_SMALL = "The figures are too small to read safely. Zoom in, and send a larger picture."


def _tables_on_page(image: Image.Image) -> list[RecognisedTable]:
    """Return the tables on one page, or refuse if its figures are too small to read safely."""
    image, boxes = find_boxes(image)
    if boxes and median(bottom - top for _, top, _, bottom in boxes) < 1.3 * LEAST_DIGIT_PIXELS:
        raise InputError(_TOO_SMALL)
    words = [word for box in boxes for word in words_in(image, box)]
    heights = [word.height for word in words if any(map(str.isdigit, word.text))]
    if not heights:
        return []
    if median(heights) / LINE_HEIGHT < LEAST_DIGIT_PIXELS - 0.01:
        raise InputError(_TOO_SMALL)
    return recognised_tables(words, cache(partial(read_again, image, words)))


def recognise_tables(data: bytes) -> list[RecognisedTable]:
    """Return the tables in a picture or a scan, or refuse if it has no figures."""
    if not is_installed():
        raise InputError(MISSING)
    tables = [table for page in pages_of(data) for table in _tables_on_page(page)]
    if not tables:
        raise InputError("No figures were found in the picture. Send a screenshot of a table, or of a run.")
    return tables

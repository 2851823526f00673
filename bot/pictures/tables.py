"""From a picture or a scan to what can be read in it."""

from functools import cache, partial
from statistics import median

from PIL import Image

from bot.pictures import MISSING, is_installed
from bot.pictures.decoding import pages_of
from bot.pictures.recogniser import LINE_HEIGHT, find_boxes, read_again, words_in
from engine.errors import InputError
from engine.reading.screens import RecognisedTable, recognised_tables

# Of a digit itself. Its line is about twice that. Smaller text is read wrongly, and with confidence.
LEAST_DIGIT_PIXELS = 7
_TOO_SMALL = "The figures are too small to read safely. Zoom in, and send a larger picture."


def _tables_on_page(image: Image.Image) -> list[RecognisedTable]:
    image, boxes = find_boxes(image)
    if boxes and median(bottom - top for _, top, _, bottom in boxes) < 1.3 * LEAST_DIGIT_PIXELS:
        raise InputError(_TOO_SMALL)
    words = [word for box in boxes for word in words_in(image, box)]
    if not (heights := [word.height for word in words if any(map(str.isdigit, word.text))]):
        return []
    if median(heights) / LINE_HEIGHT < LEAST_DIGIT_PIXELS - 0.01:
        raise InputError(_TOO_SMALL)
    return recognised_tables(words, cache(partial(read_again, image, words)))


def recognise_tables(data: bytes) -> list[RecognisedTable]:
    if not is_installed():
        raise InputError(MISSING)
    if not (found := [seen for page in pages_of(data) for seen in _tables_on_page(page)]):
        raise InputError("No figures were found in the picture. Send a screenshot of a table, or of a run.")
    return found

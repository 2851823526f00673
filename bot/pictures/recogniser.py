"""RapidOCR's two models: one finds boxes of text, and one reads a box."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from PIL import Image, ImageOps

from bot.pictures.ink import inked_columns, inked_rows, widest_blank
from engine.arrays import Floats, floats
from engine.errors import InputError
from engine.reading.sources import Word

MAX_BOXES = 700
_DETECTED_SIDE = 1_600
_MOST_ENLARGED = 2.0
_FEWEST_FOR_TILT = 8
_SURE_LETTER = 0.4
LINE_HEIGHT = 1.6  # in heights of a digit
# Two signed figures may touch. Otherwise words are parted by spaces.
_WORD = re.compile(r"\S+?\.[0-9]{2,}(?=\+[0-9]\.)|\S+")
_RULED_LINE = re.compile(r"[|\[\]]")
_DASHES = str.maketrans(dict.fromkeys("−–—‐‑一", "-"))
SETTINGS: dict[str, object] = {
    "Global.use_cls": False,  # turning boxes loses minus signs
    "Global.log_level": "critical",
    "EngineConfig.onnxruntime.intra_op_num_threads": 1,
    "EngineConfig.onnxruntime.inter_op_num_threads": 1,
    "Det.limit_type": "max",
    "Det.limit_side_len": _DETECTED_SIDE,
    "Rec.rec_batch_num": 1,
    "Rec.rec_img_shape": [3, 48, 96],  # a short cell is not padded to a line's length
}
Box = tuple[int, int, int, int]


class RecognisedText(NamedTuple):
    """The text in a box. `places` has each character's share of the way across, and `confidences` how sure it is."""

    text: str
    places: list[float]
    confidences: list[float]


def model_paths() -> dict[str, str]:
    """Return the paths of the models in RapidOCR's wheel. Given those, it never downloads any."""
    import rapidocr

    folder = Path(rapidocr.__file__).parent / "models"
    return {f"{job}.model_path": str(next(folder.glob(f"*_{job.lower()}_*.onnx"))) for job in ("Det", "Rec")}


@cache
def models() -> Any:
    """Load the models, once."""
    import rapidocr

    return rapidocr.RapidOCR(params=SETTINGS | model_paths())


def _pixels(image: Image.Image) -> Any:
    """Return a picture as the models take it, in blue, green and red."""
    return np.ascontiguousarray(np.asarray(image.convert("RGB"))[:, :, ::-1])


def _detected(image: Image.Image) -> Floats:
    """Return the four corners of each box of text."""
    scale = min(_DETECTED_SIDE / max(image.size), 1 if max(image.size) > 700 else _MOST_ENLARGED)
    size = (max(round(image.width * scale), 32), max(round(image.height * scale), 32))
    boxes = models()._load_det_model()(_pixels(image.resize(size, Image.Resampling.BICUBIC))).boxes
    return np.zeros((0, 4, 2)) if boxes is None else floats(boxes) * np.divide(image.size, size)


def _tilt(corners: Floats) -> float:
    """Return the turn in degrees that best puts the boxes in rows, if that is clearly better than none."""
    if len(corners) < _FEWEST_FOR_TILT:
        return 0.0
    x, y = corners.mean(axis=1).T
    tolerance = 0.2 * np.median(np.ptp(corners[:, :, 1], axis=1))
    across = x - x[:, None]
    down = y - y[:, None]
    angles = np.linspace(-3, 3, 61)
    # For each angle, how many pairs of boxes it puts level with each other.
    level_pairs = [(np.abs(down - across * np.tan(np.radians(angle))) < tolerance).sum() - len(x) for angle in angles]
    most_pairs = max(level_pairs)
    pairs_if_unturned = level_pairs[len(angles) // 2]
    if most_pairs <= 1.25 * pairs_if_unturned + 4:
        return 0.0
    return float(angles[np.equal(level_pairs, most_pairs)].mean())


def _overlapped_in_line(boxes: list[Box], box: Box) -> int | None:
    """Return the index of the first of the boxes that is in this box's line and reaches past its left edge."""
    left, top, _, bottom = box
    tolerance = (bottom - top) / 3
    for index, (_, other_top, other_right, other_bottom) in enumerate(boxes):
        if other_right > left and abs(other_top + other_bottom - top - bottom) < 2 * tolerance:
            return index
    return None


def _without_overlaps(boxes: list[Box]) -> list[Box]:
    """Join or part the boxes of one line that overlap, since each would read the same characters."""
    separate: list[Box] = []
    for box in sorted(boxes):
        index = _overlapped_in_line(separate, box)
        if index is None:
            separate.append(box)
            continue
        left, top, right, bottom = box
        other_left, other_top, other_right, other_bottom = separate[index]
        overlaps_much = other_right - left > (bottom - top) / 3 or right <= other_right
        if overlaps_much:
            separate[index] = other_left, min(other_top, top), max(other_right, right), max(other_bottom, bottom)
        else:
            cut = (other_right + left + 1) // 2
            separate[index] = other_left, other_top, cut, other_bottom
            separate.append((cut, top, right, bottom))
    return separate


def find_boxes(image: Image.Image) -> tuple[Image.Image, list[Box]]:
    """Return the picture, straightened if it was scanned askew, and its boxes of text."""
    corners = _detected(image)
    tilt = _tilt(corners) if len(corners) <= MAX_BOXES else 0.0
    if tilt:
        image = image.rotate(tilt, Image.Resampling.BICUBIC, fillcolor=image.getpixel((0, 0)))
        corners = _detected(image)
    if len(corners) > MAX_BOXES:
        raise InputError(f"The picture has more than the limit of {MAX_BOXES} pieces of text. Crop it to the table.")
    boxes = np.hstack((corners.min(axis=1), corners.max(axis=1))).round().astype(int).tolist()
    readable = [(left, top, right, bottom) for left, top, right, bottom in boxes if right > left and bottom - top > 2]
    return image, _without_overlaps(readable)


def _read(image: Image.Image) -> RecognisedText:
    """Read one box of text, with plain dashes and without ruled lines."""
    from rapidocr.ch_ppocr_rec import TextRecInput

    output = models()._load_rec_model()(TextRecInput(_pixels(image), True))
    text = output.txts[0]
    info = output.word_results[0]
    columns = iter([column for word in info.word_cols for column in word])
    places = [0.0 if char.isspace() else (next(columns) + 0.5) / info.line_txt_len for char in text]
    plain = "".join(unicodedata.normalize("NFKC", char) if "\uff00" < char < "\uff5f" else char for char in text)
    # Doubt about a letter is mostly about its case.
    confidences = [
        1.0 if char.isalpha() and confidence > _SURE_LETTER else confidence
        for char, confidence in zip(text, info.confs, strict=False)
    ]
    return RecognisedText(_RULED_LINE.sub(" ", plain.translate(_DASHES)), places, confidences)


def words_in(image: Image.Image, box: Box) -> Iterator[Word]:
    """Yield the words in a box, each with a box that is tight around its strokes."""
    crop = image.crop(box)
    reading = _read(crop)
    grey = np.asarray(crop.convert("L"))
    spans = [match.span() for match in _WORD.finditer(reading.text)]
    inked = inked_columns(grey)
    places = [min(round(place * crop.width), crop.width - 1) for place in reading.places]
    cuts = [widest_blank(inked, places[stop - 1], places[next_first]) for (_, stop), (next_first, _) in pairwise(spans)]
    for (first, stop), (start, end) in zip(spans, pairwise([0, *cuts, crop.width]), strict=False):
        reach = crop.height // 2
        start, end = max(start, places[first] - reach), max(min(end, places[stop - 1] + reach), start + 1)
        strokes = np.flatnonzero(inked[start:end])
        if not strokes.size:
            continue
        left, right = start + int(strokes[0]), start + int(strokes[-1]) + 1
        top, bottom = inked_rows(grey[:, max(left - 1, 0) : right + 1])
        height = LINE_HEIGHT * (bottom - top) if any(map(str.isalnum, reading.text[first:stop])) else 0.8 * crop.height
        middle = box[1] + ((top + bottom) / 2 + crop.height / 2) / 2
        confidence = min(reading.confidences[first:stop])
        yield Word(
            reading.text[first:stop],
            box[0] + left,
            box[0] + right,
            middle - height / 2,
            middle + height / 2,
            confidence,
        )


def _wider_box(image: Image.Image, words: Sequence[Word], word: Word) -> tuple[float, float, float, float]:
    """Return a word's box with room for a sign before it, clear of its neighbours and inside the picture."""
    in_line = [other for other in words if abs(other.middle - word.middle) < word.height / 2]
    left = max([word.left - word.height * 0.55, *(other.right + 1 for other in in_line if other.right < word.left)])
    right = min([word.right + word.height * 0.25, *(other.left - 1 for other in in_line if other.left > word.right)])
    margin = word.height * 0.05
    return max(left, 0), max(word.top - margin, 0), min(right, image.width), min(word.bottom + margin, image.height)


def read_again(image: Image.Image, words: Sequence[Word], word: Word) -> Word:
    """Read a word a second time: cut out afresh, grey and stretched, with room for a sign that was perhaps lost."""
    left, top, right, bottom = box = _wider_box(image, words, word)
    if right - left < 2 or bottom - top < 2:
        return word._replace(text="", confidence=0.0)
    size = max(round(48 * 1.15 * (right - left) / (bottom - top)), 8), 48
    grey = image.resize(size, Image.Resampling.BICUBIC, box).convert("L")
    is_blank = np.ptp(np.asarray(grey)[12:36]) < 24
    if is_blank:
        return word._replace(text="", confidence=1.0)
    reading = _read(ImageOps.autocontrast(grey))
    by_character = zip(reading.text, reading.confidences, strict=False)
    confidence = min((confidence for char, confidence in by_character if not char.isspace()), default=0.0)
    return word._replace(text=reading.text.strip(), confidence=confidence)

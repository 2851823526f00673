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
_DETECTED_SIDE, _MOST_ENLARGED, _FEWEST_FOR_TILT, _SURE_LETTER = 1_600, 2.0, 8, 0.4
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
    """`places` has each character's share of the way across, and `confidences` how sure it is."""

    text: str
    places: list[float]
    confidences: list[float]


def model_paths() -> dict[str, str]:
    """Those in its wheel. With paths given, it never downloads any."""
    import rapidocr

    folder = Path(rapidocr.__file__).parent / "models"
    return {f"{job}.model_path": str(next(folder.glob(f"*_{job.lower()}_*.onnx"))) for job in ("Det", "Rec")}


@cache
def models() -> Any:
    import rapidocr

    return rapidocr.RapidOCR(params=SETTINGS | model_paths())


def _pixels(image: Image.Image) -> Any:
    return np.ascontiguousarray(np.asarray(image.convert("RGB"))[:, :, ::-1])


def _detected(image: Image.Image) -> Floats:
    """Four corners for each box."""
    scale = min(_DETECTED_SIDE / max(image.size), 1 if max(image.size) > 700 else _MOST_ENLARGED)
    size = (max(round(image.width * scale), 32), max(round(image.height * scale), 32))
    boxes = models()._load_det_model()(_pixels(image.resize(size, Image.Resampling.BICUBIC))).boxes
    return np.zeros((0, 4, 2)) if boxes is None else floats(boxes) * np.divide(image.size, size)


def _tilt(corners: Floats) -> float:
    """In degrees: the turn that best puts the boxes in rows, if that is clearly better than none."""
    if len(corners) < _FEWEST_FOR_TILT:
        return 0.0
    (x, y), reach = corners.mean(axis=1).T, 0.2 * np.median(np.ptp(corners[:, :, 1], axis=1))
    angles, across, down = np.linspace(-3, 3, 61), x - x[:, None], y - y[:, None]
    level = [(np.abs(down - across * np.tan(np.radians(angle))) < reach).sum() - len(x) for angle in angles]
    return float(angles[np.equal(level, max(level))].mean()) if max(level) > 1.25 * level[30] + 4 else 0.0


def _joined(boxes: list[Box]) -> list[Box]:
    """Boxes of one line that overlap would each read the same characters, so they are joined or parted."""
    kept: list[Box] = []
    for left, top, right, bottom in sorted(boxes):
        reach = (bottom - top) / 3
        level = (at for at, own in enumerate(kept) if abs(own[1] + own[3] - top - bottom) < 2 * reach)
        if (at := next((at for at in level if kept[at][2] > left), None)) is None:
            kept.append((left, top, right, bottom))
        elif (before := kept[at])[2] - left > reach or right <= before[2]:
            kept[at] = before[0], min(before[1], top), max(before[2], right), max(before[3], bottom)
        else:
            cut = (before[2] + left + 1) // 2
            kept[at] = before[0], before[1], cut, before[3]
            kept.append((cut, top, right, bottom))
    return kept


def find_boxes(image: Image.Image) -> tuple[Image.Image, list[Box]]:
    """The picture, straightened if it was scanned askew, and its boxes of text."""
    if len(corners := _detected(image)) <= MAX_BOXES and (tilt := _tilt(corners)):
        image = image.rotate(tilt, Image.Resampling.BICUBIC, fillcolor=image.getpixel((0, 0)))
        corners = _detected(image)
    if len(corners) > MAX_BOXES:
        raise InputError(f"The picture has more than the limit of {MAX_BOXES} pieces of text. Crop it to the table.")
    boxes = np.hstack((corners.min(axis=1), corners.max(axis=1))).round().astype(int).tolist()
    return image, _joined([(a, b, c, d) for a, b, c, d in boxes if c > a and d - b > 2])


def _read(image: Image.Image) -> RecognisedText:
    from rapidocr.ch_ppocr_rec import TextRecInput

    found = models()._load_rec_model()(TextRecInput(_pixels(image), True))
    text, info = found.txts[0], found.word_results[0]
    columns = iter([column for word in info.word_cols for column in word])
    places = [0.0 if char.isspace() else (next(columns) + 0.5) / info.line_txt_len for char in text]
    plain = "".join(unicodedata.normalize("NFKC", char) if "\uff00" < char < "\uff5f" else char for char in text)
    # Doubt about a letter is mostly about its case.
    sure = [1.0 if char.isalpha() and own > _SURE_LETTER else own for char, own in zip(text, info.confs, strict=False)]
    return RecognisedText(_RULED_LINE.sub(" ", plain.translate(_DASHES)), places, sure)


def words_in(image: Image.Image, box: Box) -> Iterator[Word]:
    """Each with a box that is tight around its strokes."""
    crop = image.crop(box)
    read, grey = _read(crop), np.asarray(crop.convert("L"))
    spans, inked = [found.span() for found in _WORD.finditer(read.text)], inked_columns(grey)
    places = [min(round(place * crop.width), crop.width - 1) for place in read.places]
    cuts = [widest_blank(inked, places[a[1] - 1], places[b[0]]) for a, b in pairwise(spans)]
    for (first, stop), (start, end) in zip(spans, pairwise([0, *cuts, crop.width]), strict=False):
        reach = crop.height // 2
        start, end = max(start, places[first] - reach), max(min(end, places[stop - 1] + reach), start + 1)
        if not (own := np.flatnonzero(inked[start:end])).size:
            continue
        left, right = start + int(own[0]), start + int(own[-1]) + 1
        top, bottom = inked_rows(grey[:, max(left - 1, 0) : right + 1])
        height = LINE_HEIGHT * (bottom - top) if any(map(str.isalnum, read.text[first:stop])) else 0.8 * crop.height
        middle = box[1] + ((top + bottom) / 2 + crop.height / 2) / 2
        sure = min(read.confidences[first:stop])
        yield Word(read.text[first:stop], box[0] + left, box[0] + right, middle - height / 2, middle + height / 2, sure)


def read_again(image: Image.Image, words: Sequence[Word], word: Word) -> Word:
    """Cut out afresh, grey and stretched, and with room for a sign that the first reading may have lost."""
    level, margin = [own for own in words if abs(own.middle - word.middle) < word.height / 2], word.height * 0.05
    left = max([word.left - word.height * 0.55, *(own.right + 1 for own in level if own.right < word.left)])
    right = min([word.right + word.height * 0.25, *(own.left - 1 for own in level if own.left > word.right)])
    box = left, word.top - margin, right, word.bottom + margin
    inside = max(box[0], 0), max(box[1], 0), min(box[2], image.width), min(box[3], image.height)
    if inside[2] - inside[0] < 2 or inside[3] - inside[1] < 2:
        return word._replace(text="", confidence=0.0)
    size = max(round(48 * 1.15 * (inside[2] - inside[0]) / (inside[3] - inside[1])), 8), 48
    grey = image.resize(size, Image.Resampling.BICUBIC, inside).convert("L")
    if np.ptp(np.asarray(grey)[12:36]) < 24:
        return word._replace(text="", confidence=1.0)
    read = _read(ImageOps.autocontrast(grey))
    sure = [own for char, own in zip(read.text, read.confidences, strict=False) if not char.isspace()]
    return word._replace(text=read.text.strip(), confidence=min(sure, default=0.0))

"""Text from glyphs that are each rasterised once. It is never markup: a dollar sign is a dollar sign."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font
from PIL import Image, ImageDraw, ImageFont

_FONTS = Path(get_data_path()) / "fonts/ttf"
_FACES = {False: _FONTS / "DejaVuSans.ttf", True: _FONTS / "DejaVuSans-Bold.ttf"}
_DRAWABLE = frozenset(FT2Font(str(_FACES[True])).get_charmap())
CAP_HEIGHT = 0.73


@dataclass(frozen=True)
class _Glyph:
    """The pixels of a character or a word, and how far it moves the pen."""

    mask: Image.Image
    left: int
    top: int  # from the baseline
    advance: float


@cache
def _font(size: int, bold: bool) -> ImageFont.FreeTypeFont:
    """Return the font at a size in pixels."""
    return ImageFont.truetype(_FACES[bold], size, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4_000)
def _glyph(char: str, size: int, bold: bool) -> _Glyph:
    """Rasterise a character.

    Scripts that the font lacks, or that run right to left, show as dots. The reply's text has them in full.
    """
    if ord(char) not in _DRAWABLE or unicodedata.bidirectional(char) in ("R", "AL"):
        char = "·"
    font = _font(size, bold)
    left, top, right, bottom = map(int, font.getbbox(char, anchor="ls"))
    mask = Image.new("L", (max(right - left, 1), max(bottom - top, 1)))
    ImageDraw.Draw(mask).text((-left, -top), char, 255, font, anchor="ls")
    return _Glyph(mask, left, top, font.getlength(char))


@lru_cache(maxsize=1_000)
def text_width(text: str, size: int, bold: bool = False) -> float:
    """Return a text's width in pixels."""
    return sum(_glyph(char, size, bold).advance for char in text)


def fitted(text: str, size: int, width: float, bold: bool = False) -> tuple[str, int]:
    """Return a text and a size that fit the width, by smaller type first and then by an ellipsis."""
    smallest = size * 3 // 4
    while size > smallest and text_width(text, size, bold) > width:
        size -= 1
    while len(text) > 2 and text_width(text, size, bold) > width:
        text = f"{text[:-2]}…"
    return text, size


@lru_cache(maxsize=200)
def _word(text: str, size: int, bold: bool) -> _Glyph:
    """Join a word's glyphs. Most of a chart's words, such as its ticks, come up again and again."""
    glyphs = [_glyph(char, size, bold) for char in text]
    mask = Image.new("L", (round(text_width(text, size, bold)) + 2 * size, 2 * size))
    left = float(size)
    for glyph in glyphs:
        mask.paste(255, (round(left) + glyph.left, size * 4 // 3 + glyph.top), glyph.mask)
        left += glyph.advance
    box = mask.getbbox() or (0, 0, 1, 1)
    return _Glyph(mask.crop(box), box[0] - size, box[1] - size * 4 // 3, left - size)


def write(image: Image.Image, left: float, baseline: int, text: str, size: int, bold: bool, colour: str) -> None:
    """Draw a text on an image."""
    for word in (_word(part, size, bold) for part in re.findall(r"\S+\s*|\s+", text)):
        image.paste(colour, (round(left) + word.left, baseline + word.top), word.mask)
        left += word.advance

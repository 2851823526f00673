"""Joins the characters of a PDF's page into words, whichever way the text is turned."""

import math
from collections import defaultdict
from statistics import median
from typing import Any

from engine.reading.sources.boxes import Word, lines_of

_WIDEST_KERNING, _WIDEST_SEAM = 0.15, 0.06  # in heights of the text
_MOST_TILT = 5  # in degrees. Text that leans further from both of the page's edges is a watermark or a stamp.
_WATERMARK_HEIGHT = 3  # in usual heights of the page's text
_MOST_WATERMARK_WORDS = 20
# Pdfium has two marks of its own for a hyphen at the end of a line.
_HYPHENS = {0xFFFE: "-", 0x02: "-"}


def _upright(box: Any, turns: int) -> tuple[float, float, float, float]:
    """Return a box's left, right, top and bottom, to a reader of text that is turned anticlockwise by quarters."""
    if turns == 0:
        return box.left, box.right, -box.top, -box.bottom
    if turns == 1:
        return box.bottom, box.top, box.left, box.right
    if turns == 2:
        return -box.right, -box.left, box.bottom, box.top
    return -box.top, -box.bottom, -box.right, -box.left


def _quarter_turns(pdfium: Any, text: Any, at: int) -> int | None:
    """Return how many quarter turns a character's baseline makes anticlockwise, or None if it is diagonal."""
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFText_GetMatrix(text, at, matrix)  # pdfium's own angle would take the slant of italics for a turn
    degrees = round(math.degrees(math.atan2(matrix.b, matrix.a)))
    if pdfium.FPDFText_GetFontSize(text, at) < 0:
        degrees += 180
    turns = round(degrees / 90)
    return turns % 4 if abs(degrees - 90 * turns) <= _MOST_TILT else None


def _touches(word: Word, following: Word, is_after_break: bool) -> bool:
    """Return whether a character or a piece carries on a word. After a break that pdfium guessed, they must abut."""
    height = word.height
    gap = (following.left - word.right) / height
    is_close = abs(gap) < _WIDEST_SEAM if is_after_break else -1 < gap < _WIDEST_KERNING
    return is_close and abs(following.middle - word.middle) < height / 2


def _extended(word: Word, following: Word) -> Word:
    return Word(word.text + following.text, word.left, max(word.right, following.right), word.top, word.bottom)


def _words_by_turn(text: Any) -> dict[int, list[Word]]:
    """Return the words that run in each direction. A space ends a word, and so does a gap or a change of line."""
    import pypdfium2.raw as pdfium  # few commands need it

    by_turn: dict[int, list[Word]] = defaultdict(list)
    box = pdfium.FS_RECTF()
    turns = None  # of the word that is being read
    last_break = -1
    for at in range(pdfium.FPDFText_CountChars(text)):
        code = pdfium.FPDFText_GetUnicode(text, at) or 32
        char = _HYPHENS.get(code) or chr(code)
        if char.isspace():
            last_break = at
            if not pdfium.FPDFText_IsGenerated(text, at):
                turns = None
            continue
        pdfium.FPDFText_GetLooseCharBox(text, at, box)
        if box.top <= box.bottom and box.right <= box.left:
            continue
        if turns is not None:
            words = by_turn[turns]
            following = Word(char, *_upright(box, turns))
            if _touches(words[-1], following, is_after_break=last_break == at - 1):
                words[-1] = _extended(words[-1], following)
                continue
        turns = _quarter_turns(pdfium, text, at)
        if turns is None:
            continue
        first = Word(char, *_upright(box, turns))
        if first.height > 0:
            by_turn[turns].append(first)
        else:
            turns = None
    return by_turn


def _rejoined(pieces: list[Word]) -> list[Word]:
    """Join the pieces of words that touch. Pdfium breaks and reorders turned text that is set letter by letter."""
    words: list[Word] = []
    for line in lines_of(pieces):
        words.append(line.words[0])
        for piece in line.words[1:]:
            if _touches(words[-1], piece, is_after_break=True):
                words[-1] = _extended(words[-1], piece)
            else:
                words.append(piece)
    return words


def _without_level_watermark(words: list[Word]) -> list[Word]:
    """Drop the very large words that are printed across ordinary ones."""
    tallest_ordinary = _WATERMARK_HEIGHT * median(word.height for word in words)
    large = [word for word in words if word.height > tallest_ordinary][:_MOST_WATERMARK_WORDS]
    if not large:
        return words
    ordinary = [word for word in words if word.height <= tallest_ordinary]
    crossed_levels = {
        mark.middle
        for mark in large
        if any(mark.top < word.middle < mark.bottom and word.overlap(mark.left, mark.right) > 0 for word in ordinary)
    }
    return [word for word in words if word.height <= tallest_ordinary or word.middle not in crossed_levels]


def _count_figures(words: list[Word]) -> int:
    return sum(any(map(str.isdigit, word.text)) for word in words)


def upright_words(text: Any) -> list[list[Word]]:
    """Return the words of a pdfium text page, in one list for each direction, and each list turned upright.

    The direction with the most figures comes last, so that a page's header leads up to a table printed sideways.
    The page's own rotation only says how to show it, and plays no part.
    """
    by_turn = _words_by_turn(text.raw)
    directions = [_rejoined(words) if turns else words for turns, words in sorted(by_turn.items())]
    directions = list(map(_without_level_watermark, directions))
    return sorted(directions, key=_count_figures) if len(directions) > 1 else directions

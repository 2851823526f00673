"""Undoes what keyboards, chat clients and spreadsheets do to text."""

import re
import unicodedata
from collections.abc import Iterable

from engine.errors import InputError
from engine.limits import MAX_TEXT

# NFKC would be shorter, but it turns 4½ into 41/2 and 10² into 102.
_PLAIN: dict[int, str] = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **{ord(char): " " + unicodedata.normalize("NFKC", char).replace("⁄", "/") for char in "¼½¾⅛⅜⅝⅞"},
    **dict.fromkeys(map(ord, "−‐‑‒–—﹣"), "-"),
    **dict.fromkeys(map(ord, "\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\xad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"), ""),
    **dict.fromkeys(map(ord, "\r\v\f\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "‘’′"), "'"),
    **dict.fromkeys(map(ord, "“”„"), '"'),
    ord("×"): "x",
    ord("、"): ",",
    ord("。"): " ",
    ord("│"): "|",
}
_GROUPING_SPACE = re.compile(r"(?<![0-9.])[0-9]{1,3}(?:[\xa0\u2009\u202f][0-9]{3})+(?![0-9])")


def plain(text: str) -> str:
    """Return the text with ASCII spaces, dashes, quotes and fractions."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return text.replace("\r\n", "\n").translate(_PLAIN).strip()


def folded(text: str) -> str:
    """Return the text as `plain` does, but keep a space that may group thousands as a non-breaking one."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return "".join(
        piece.translate(_PLAIN) if at % 2 == 0 else "\xa0".join(piece.split())
        for at, piece in enumerate(re.split(f"({_GROUPING_SPACE.pattern})", text.replace("\r\n", "\n")))
    ).strip()


def within_text_limit(text: str) -> str:
    """Return the text, or refuse it if it is too long."""
    if len(text) > MAX_TEXT:
        raise InputError(f"The text has {len(text):,} characters, past the limit of {MAX_TEXT:,}.")
    return text


def any_of(spellings: Iterable[str]) -> str:
    """Return a pattern for any one of the spellings, which tries the longest first."""
    return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))

"""Undoes what keyboards, chat clients and spreadsheets do to text."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import cache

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
    ord("│"): "|",
}
_GROUPING_SPACE = re.compile(r"(?<![0-9.])[0-9]{1,3}(?:[\xa0\u2009\u202f][0-9]{3})+(?![0-9])")
_MARKUP = re.compile(
    r"```(?:[a-z]{1,12}(?=\n))?|\*\*|__|`|(?<![0-9])\*|\*(?![0-9])|^(?:>+|-#|#{1,3}) (?=[^|\t])", re.MULTILINE
)


def plain(text: str) -> str:
    """ASCII forms of spaces, dashes, quotes and fractions."""
    if text.isascii() and text.isprintable():
        return text.strip()
    return text.replace("\r\n", "\n").translate(_PLAIN).strip()


def join_thousands(text: str) -> str:
    """Closes up the non-breaking spaces with which many locales group thousands."""
    return _GROUPING_SPACE.sub(lambda match: "".join(match[0].split()), text)


def within_text_limit(text: str) -> str:
    if len(text) > MAX_TEXT:
        raise InputError(f"The text has {len(text):,} characters, past the limit of {MAX_TEXT:,}.")
    return text


def pasted(text: str) -> str:
    return undecorated(within_text_limit(text))


def undecorated(text: str) -> str:
    """A block of pasted text without its Markdown."""
    lines = _MARKUP.sub("", plain(text)).splitlines(keepends=True)
    return "".join(line for line in lines if not _is_rule(line)).strip()


def _is_rule(line: str) -> bool:
    return not line.strip("-=+|: \t\n") and ("---" in line or "===" in line)


def scanner(patterns: Mapping[str, str], prefix: str = "") -> Callable[[], re.Pattern[str]]:
    """One pattern whose `lastgroup` names the kind. It is compiled on first use, which spares start-up a second."""
    kinds = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in patterns.items())
    return cache(lambda: re.compile(f"{prefix}(?:{kinds})", re.IGNORECASE))

"""Turns bytes into text, in whatever encoding a spreadsheet or a publisher saved them."""

import codecs
import re

from engine.errors import InputError
from engine.reading.doubt import NoTableError
from engine.reading.lexicon.worded import wording

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# Western, Japanese, Chinese, Korean, Cyrillic and the old Mac's, in order of preference.
_CODE_PAGES = ("cp1252", "cp932", "gb18030", "cp949", "cp1251", "mac_roman")
_SAMPLE = 4_000
NOT_A_TABLE = "The file is not CSV, TSV, XML, a PDF or a workbook. Save it as one of those."


def _is_telling(word: str) -> bool:
    """Return whether a known word speaks for its code page. Any bytes make some accented letters that are a word."""
    is_east_asian = word[0] >= "\u3040"
    return not word.isascii() and (len(word) > 2 or word in "€£" or is_east_asian)


def _known_letters(sample: bytes, code_page: str) -> int:
    """Count the letters of the known words that the sample has in a code page, or return -1 if it is invalid in it."""
    try:
        text = codecs.getincrementaldecoder(code_page)().decode(sample)
    except UnicodeDecodeError:
        return -1
    phrases = wording(" ".join(re.findall(r"[^\W\d]+|[^\x00-\x7f]", text))).phrases
    return sum(len(phrase.text) for phrase in phrases if phrase.meanings and _is_telling(phrase.text))


def _code_page(data: bytes) -> str:
    """Return the code page that makes the most known words. Digits and separators are the same in them all."""
    return max(_CODE_PAGES, key=lambda code_page: _known_letters(data[:_SAMPLE], code_page))


def _wide_encoding(data: bytes) -> str | None:
    """Return UTF-16 or UTF-32 if a byte order mark shows it, or UTF-16 if many bytes are zero."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    if sample.count(0) <= len(sample) // 4:
        return None
    return "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"


def decode(data: bytes) -> str:
    """Return a file's text, with plain line breaks. Refuse a file that is not text."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        if encoding:
            raise InputError("The file is corrupt or cut short: it is not valid UTF-16.") from None
        text = data.decode(_code_page(data), errors="replace")
    text = text.rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08\x0e-\x1a]", text[:_SAMPLE]) or text[:200].lstrip().startswith("%PDF"):
        raise NoTableError(NOT_A_TABLE)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

"""Bytes to text, in whatever encoding a spreadsheet or a publisher saved them."""

import codecs
import re
from contextlib import suppress

from engine.errors import InputError
from engine.reading.doubt import NoTableError
from engine.reading.lexicon.worded import wording

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
# Western, Japanese, Chinese, Korean, Cyrillic and the old Mac's, in order of preference.
_CODE_PAGES = ("cp1252", "cp932", "gb18030", "cp949", "cp1251", "mac_roman")
_SAMPLE = 4_000
NOT_A_TABLE = "The file is not CSV, TSV, XML, a PDF or a workbook. Save it as one of those."


def _code_page(data: bytes) -> str:
    """Digits and separators are the same in them all, so the one that makes most known words of the rest wins."""

    def known_words(name: str) -> int:
        with suppress(UnicodeDecodeError):
            text = codecs.getincrementaldecoder(name)().decode(data[:_SAMPLE])
            words = wording(" ".join(re.findall(r"[^\W\d]+|[^\x00-\x7f]", text))).phrases
            known = [word.text for word in words if word.meanings and not word.text.isascii()]
            # Any bytes make some accented letters that are a word alone.
            return sum(len(word) for word in known if len(word) > 2 or word in "€£" or word[0] >= "\u3040")
        return -1

    return max(_CODE_PAGES, key=known_words)


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), None)
    sample = data[:_SAMPLE]
    if not encoding and sample.count(0) > len(sample) // 4:
        encoding = "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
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

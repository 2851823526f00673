"""Looks the words of a heading, title or label up in the vocabulary."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from engine.reading.vocabulary.words import VOCABULARY

# Chinese and Japanese have no spaces, so each character counts as a word.
_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|[^\W\d_\u3040-\u30ff\u3400-\u9fff]+|[0-9]+|[%#&€$£¥]")
_LONGEST_PHRASE = 5
_VALUE_ROLES = frozenset({"rate", "amount", "mid", "bid", "ask", "price"})
Tags = frozenset[tuple[str, str]]


def _fold(word: str) -> str:
    if word.isascii():
        return word.lower()
    return "".join(char for char in unicodedata.normalize("NFKD", word.casefold()) if not unicodedata.combining(char))


def _index() -> dict[tuple[str, ...], Tags]:
    tags = defaultdict(set)
    for category, meanings in VOCABULARY.items():
        for meaning, phrases in meanings.items():
            for phrase in phrases.split(", "):
                tags[tuple(map(_fold, _WORD.findall(phrase)))].add((category, meaning))
    return {words: frozenset(found) for words, found in tags.items()}


_TAGS = _index()


class Phrase(NamedTuple):
    text: str
    start: int
    tags: Tags  # none for a word that the vocabulary lacks

    def means(self, category: str, *meanings: str) -> bool:
        return any(kind == category and (not meanings or meaning in meanings) for kind, meaning in self.tags)


def _words(text: str) -> Iterator[tuple[str, int, int]]:
    for match in _WORD.finditer(text):
        parts = [match[0]] if (_fold(match[0]),) in _TAGS else re.split("(?<=[a-z])(?=[A-Z])", match[0])
        start = match.start()
        for part in parts:
            yield _fold(part), start, start + len(part)
            start += len(part)


def _phrases(text: str) -> Iterator[Phrase]:
    """The longest known phrase at each word."""
    words, at = list(_words(text)), 0
    while at < len(words):
        ahead = tuple(word for word, _, _ in words[at : at + _LONGEST_PHRASE])
        length = next((n for n in range(len(ahead), 0, -1) if ahead[:n] in _TAGS), 1)
        tags, start = _TAGS.get(ahead[:length], frozenset()), words[at][1]
        if at and words[at - 1][0].isdigit() and start - words[at - 1][2] < 2 and ahead[0] != "%":
            # In `3M Euribor` and `Up 100bp`, the unit is that number's and not the column's.
            tags = frozenset(tag for tag in tags if tag[0] not in ("unit", "scale"))
        yield Phrase(text[start : words[at + length - 1][2]], start, tags)
        at += length


class Wording:
    def __init__(self, text: str) -> None:
        self.text, self.phrases = text, tuple(_phrases(text))
        self._meanings: dict[str, set[str]] = defaultdict(set)
        for category, meaning in (tag for phrase in self.phrases for tag in phrase.tags):
            self._meanings[category].add(meaning)
        self.roles = self.all("role")

    def all(self, category: str) -> frozenset[str]:
        return frozenset(self._meanings.get(category, ()))

    def one(self, category: str) -> str | None:
        """What the text says of the category, unless it says several things."""
        found = self.all(category)
        return next(iter(found)) if len(found) == 1 else None

    def word_for(self, category: str, *meanings: str) -> str:
        return next((phrase.text for phrase in self.phrases if phrase.means(category, *meanings)), "")

    @property
    def is_known(self) -> bool:
        return bool(self.phrases) and all(phrase.tags for phrase in self.phrases)

    @property
    def quote_type(self) -> str | None:
        """`Zero-coupon` also heads forwards and factors, and `swap` any rate that comes from swaps."""
        found = set(self.all("type"))
        if "zero" in found:
            found = found - {"zero"} if found & {"forward", "df"} else found - {"zero"} | {"spot"}
        if len(found) > 1:
            found.discard("swap")
        return found.pop() if len(found) == 1 else None

    @property
    def names_values(self) -> bool:
        return bool(self.roles & _VALUE_ROLES or self.all("type") or self.all("market") or self.all("index"))

    @property
    def names_times(self) -> bool:
        return bool(self.roles & {"tenor", "maturity"} or self.all("unit")) and not self.names_values

    @property
    def time_unit(self) -> str | None:
        """A letter alone may be anything, so it counts only as in `Term (M)`."""
        is_letter = len(self.word_for("unit")) == 1 and self.word_for("unit").isascii()
        if is_letter and len(self.phrases) > 1 and not self.roles & {"tenor", "maturity"}:
            return None
        return self.one("unit")


@lru_cache(maxsize=1024)
def wording(text: str) -> Wording:
    return Wording(text)

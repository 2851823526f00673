"""Puts the lexicon's tables together, and finds their phrases in a text."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from engine.reading.lexicon.bonds import BONDS
from engine.reading.lexicon.headings import HEADINGS, OPTION_WORDS
from engine.reading.lexicon.speech import SPEECH
from engine.reading.lexicon.terms import FIXED_LEGS, TERMS
from engine.reading.lexicon.trades import TRADES
from engine.reading.lexicon.units import UNITS

# What a phrase could mean. `pays` has `side` with the value `pay`, and so also `side:pay`.
Meanings = Mapping[str, Any]
Key = tuple[str, ...]
# Chinese and Japanese have no spaces, so each character counts as a word.
_CJK = r"\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_CJK}]|[^\W\d_{_CJK}]+(?:'[sS]\b)?|[0-9]+|[%#&€$£¥]")
_CAMEL_CASE = re.compile("(?<=[a-z])(?=[A-Z])")
_LONGEST_PHRASE = 5


class Phrase(NamedTuple):
    text: str
    start: int
    meanings: Meanings  # none for a word that the lexicon lacks

    def means(self, category: str, *values: str) -> bool:
        return any(f"{category}:{value}" in self.meanings for value in values) if values else category in self.meanings


def _fold(word: str) -> str:
    if word.isascii():
        return word.lower().removesuffix("'s")
    return "".join(char for char in unicodedata.normalize("NFKD", word.casefold()) if not unicodedata.combining(char))


def _joint(gap: str) -> str:
    """What a gap adds to the word after it: a slash or a plus is part of a phrase, and a pause is part of none."""
    return "" if not gap.strip(" -_.'(") and len(gap) < 3 else gap if gap in ("/", "+") else ","


def _joined(text: str, words: list[tuple[str, int, int]]) -> list[str]:
    """Each word but the first, with what the gap before it adds."""
    return [_joint(text[end:start]) + word for (_, _, end), (word, start, _) in pairwise(words)]


def _key(phrase: str) -> Key:
    if phrase.isascii() and phrase.replace(" ", "").isalpha() and "   " not in phrase:
        return tuple(phrase.lower().split())
    words = [(_fold(word[0]), *word.span()) for word in _WORD.finditer(phrase)]
    return (words[0][0], *_joined(phrase, words)) if words else ()


def _index(tables: Mapping[str, Mapping[str, str]]) -> dict[Key, dict[str, Any]]:
    index: dict[Key, dict[str, Any]] = defaultdict(dict)
    for category, rows in tables.items():
        for value, phrases in rows.items():
            for key in map(_key, phrases.split(", ")):
                index[key].setdefault(category, value)
                index[key][f"{category}:{value}"] = value
    return dict(index)


def _words(text: str, index: Mapping[Key, Meanings]) -> Iterator[tuple[str, int, int]]:
    for match in _WORD.finditer(text):
        start = match.start()
        for part in [match[0]] if (_fold(match[0]),) in index else _CAMEL_CASE.split(match[0]):
            yield _fold(part), start, start + len(part)
            start += len(part)


def _phrases(text: str, index: Mapping[Key, Meanings]) -> Iterator[Phrase]:
    """The longest known phrase at each word."""
    words, at = list(_words(text, index)), 0
    later = _joined(text, words)
    while at < len(words):
        ahead, start = (words[at][0], *later[at : at + _LONGEST_PHRASE - 1]), words[at][1]
        length = next((n for n in range(len(ahead), 0, -1) if ahead[:n] in index), 1)
        yield Phrase(text[start : words[at + length - 1][2]], start, index.get(ahead[:length], {}))
        at += length


def _in_running_text() -> dict[Key, dict[str, Any]]:
    """A phrase with no meaning of its own in a heading has those of its words: `swap rate` is a swap's."""
    index = _index({**SPEECH, **TERMS, **TRADES, **BONDS, **UNITS})
    for terms, phrases in FIXED_LEGS.items():
        for key in map(_key, phrases.split(", ")):
            index[key] = {name: term for name, term in zip(("frequency", "daycount"), terms, strict=True) if term}
    for key, meanings in index.items():
        is_named_by_its_words = key not in _IN_HEADINGS and {"label", "ticker", "country", "level_unit"} & {*meanings}
        for phrase in _phrases(" ".join(key), _IN_HEADINGS) if is_named_by_its_words else ():
            meanings.update({name: value for name, value in phrase.meanings.items() if not name.startswith("unit")})
    return index | {key: meanings | index.get(key, {}) for key, meanings in _IN_HEADINGS.items()}


_IN_HEADINGS = _index(HEADINGS)
_IN_TEXT = _in_running_text()


def heading_phrases(text: str) -> Iterator[Phrase]:
    return _phrases(text, _IN_HEADINGS)


@lru_cache(maxsize=2048)
def text_phrases(text: str) -> tuple[Phrase, ...]:
    return tuple(_phrases(text, _IN_TEXT))


def meanings_of(text: str) -> Meanings:
    """Of a text that is one phrase, whole."""
    return _IN_TEXT.get(_key(text), {})


def option_spellings(choice: str) -> list[str]:
    """The other names of an option's choice."""
    tables = (OPTION_WORDS, TERMS["frequency"], TERMS["daycount"], TERMS["timing"], HEADINGS["market"])
    return [phrase for table in tables if choice in table for phrase in table[choice].split(", ")]


def known_phrases() -> list[str]:
    return sorted(" ".join(key).replace(" /", "/").replace(" +", "+") for key in _IN_TEXT if key)

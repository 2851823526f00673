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
Key = tuple[str, ...]  # a phrase's folded words
PhraseIndex = dict[Key, dict[str, Any]]
_Word = tuple[str, int, int]  # folded, with its start and its end
# Chinese and Japanese have no spaces, so each character counts as a word.
_CJK = r"\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_CJK}]|[^\W\d_{_CJK}]+(?:'[sS]\b)?|[0-9]+|[%#&€$£¥]")
_CAMEL_CASE = re.compile("(?<=[a-z])(?=[A-Z])")
_LONGEST_PHRASE = 5
_TEXT_TABLES = {**SPEECH, **TERMS, **TRADES, **BONDS, **UNITS}
# A phrase of one of these categories also means whatever its words mean in a heading.
_INHERITING = frozenset({"label", "ticker", "country", "level_unit"})


class Phrase(NamedTuple):
    """One or more words of a text, with all that the lexicon says they could mean."""

    text: str
    start: int
    meanings: Meanings  # none for a word that the lexicon lacks

    def means(self, category: str, *values: str) -> bool:
        """Tell whether the phrase has one of these values of the category, or any value if none is given."""
        return any(f"{category}:{value}" in self.meanings for value in values) if values else category in self.meanings


def _fold(word: str) -> str:
    """Return a word in lower case, without accents or a possessive `s`."""
    if word.isascii():
        return word.lower().removesuffix("'s")
    return "".join(char for char in unicodedata.normalize("NFKD", word.casefold()) if not unicodedata.combining(char))


def _joint(gap: str) -> str:
    """Return what a gap adds to the next word: a slash or a plus is part of a phrase, and a pause is part of none."""
    if not gap.strip(" -_.'(") and len(gap) < 3:
        return ""
    return gap if gap in ("/", "+") else ","


def _later_words(text: str, words: list[_Word]) -> list[str]:
    """Return each word but the first, with what the gap before it adds."""
    return [_joint(text[end:start]) + word for (_, _, end), (word, start, _) in pairwise(words)]


def _key(phrase: str) -> Key:
    """Return the key under which an index holds a phrase."""
    if phrase.isascii() and phrase.replace(" ", "").isalpha() and "   " not in phrase:
        return tuple(phrase.lower().split())
    words = [(_fold(word[0]), *word.span()) for word in _WORD.finditer(phrase)]
    return (words[0][0], *_later_words(phrase, words)) if words else ()


def build_index(tables: Mapping[str, Mapping[str, str]]) -> PhraseIndex:
    """Return the meanings of every phrase, from tables of phrases by category and value."""
    index: PhraseIndex = defaultdict(dict)
    for category, rows in tables.items():
        for value, phrases in rows.items():
            for key in map(_key, phrases.split(", ")):
                index[key].setdefault(category, value)
                index[key][f"{category}:{value}"] = value
    return dict(index)


def _words(text: str, index: PhraseIndex) -> Iterator[_Word]:
    """Yield a text's words. One in camel case is split, unless the index knows it whole."""
    for match in _WORD.finditer(text):
        start = match.start()
        for part in [match[0]] if (_fold(match[0]),) in index else _CAMEL_CASE.split(match[0]):
            yield _fold(part), start, start + len(part)
            start += len(part)


def find_phrases(text: str, index: PhraseIndex) -> Iterator[Phrase]:
    """Yield the longest known phrase at each word, or else the word alone with no meanings."""
    words = list(_words(text, index))
    later_words = _later_words(text, words)
    at = 0
    while at < len(words):
        first_word, start, _ = words[at]
        ahead = (first_word, *later_words[at : at + _LONGEST_PHRASE - 1])
        length = next((count for count in range(len(ahead), 0, -1) if ahead[:count] in index), 1)
        end = words[at + length - 1][2]
        yield Phrase(text[start:end], start, index.get(ahead[:length], {}))
        at += length


def _running_text_index() -> PhraseIndex:
    """Return the index for running text, which holds the headings' phrases too.

    A label with no meaning of its own in a heading has those of its words: `swap rate` is a swap's.
    """
    index = build_index(_TEXT_TABLES)
    for terms, phrases in FIXED_LEGS.items():
        for key in map(_key, phrases.split(", ")):
            index[key] = {name: term for name, term in zip(("frequency", "daycount"), terms, strict=True) if term}
    for key, meanings in index.items():
        if key in _IN_HEADINGS or _INHERITING.isdisjoint(meanings):
            continue
        for phrase in find_phrases(" ".join(key), _IN_HEADINGS):
            meanings.update({name: value for name, value in phrase.meanings.items() if not name.startswith("unit")})
    return index | {key: meanings | index.get(key, {}) for key, meanings in _IN_HEADINGS.items()}


_IN_HEADINGS = build_index(HEADINGS)
_IN_TEXT = _running_text_index()


def heading_phrases(text: str) -> Iterator[Phrase]:
    """Yield the phrases of a table's heading, title or label."""
    return find_phrases(text, _IN_HEADINGS)


@lru_cache(maxsize=2048)
def text_phrases(text: str) -> tuple[Phrase, ...]:
    """Return the phrases of a run of words in a message."""
    return tuple(find_phrases(text, _IN_TEXT))


def meanings_of(text: str) -> Meanings:
    """Return the meanings of a text that is one whole phrase, or else none."""
    return _IN_TEXT.get(_key(text), {})


def lexicon_meanings() -> frozenset[str]:
    """Return the name of every category, and of every `category:value`."""
    tables = [*_TEXT_TABLES.items(), *HEADINGS.items()]
    values = (f"{category}:{value}" for category, rows in tables for value in rows)
    return frozenset((*_TEXT_TABLES, *HEADINGS, *values))


def option_spellings(choice: str) -> list[str]:
    """Return the other names of an option's choice, such as `zero` for `spot`."""
    tables = (OPTION_WORDS, TERMS["frequency"], TERMS["daycount"], TERMS["timing"], HEADINGS["market"])
    return [phrase for table in tables if choice in table for phrase in table[choice].split(", ")]


def known_phrases() -> list[str]:
    """Return every phrase of the lexicon, in alphabetical order."""
    return sorted(" ".join(key).replace(" /", "/").replace(" +", "+") for key in _IN_TEXT if key)

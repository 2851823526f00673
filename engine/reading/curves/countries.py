"""Tells when `Treasury` is another country's, since only that of the United States has a market here."""

import re
import unicodedata
from functools import cache

from holidays.registry import COUNTRIES

from engine.reading.curves.stated import Words
from engine.reading.lexicon.headings import OTHER_CURRENCY_CODES, OTHER_ISSUERS

_LONGEST_NAME = 4  # in words
_CURRENCY_CODES = frozenset(OTHER_CURRENCY_CODES.split(", "))
_STEM = 4  # the letters that `Turkish` shares with Turkey
_ADJECTIVE_ENDINGS = ("an", "ese", "ish", "i", "ic", "ine")
_UNITED_STATES = re.compile(r"\b(?:US|USA|(?i:u\.s|usts?|united states|us treasur\w+))\b")


@cache
def _names() -> frozenset[str]:
    """Return the names of all countries but the United States, and the other words for their issuers."""
    names = (name.replace("_", " ") for name in COUNTRIES if not name.startswith("united_states"))
    return frozenset((*names, *OTHER_ISSUERS.split(", ")))


def _is_adjective(word: str) -> bool:
    """Tell whether a word is made from a country's name, as `Kenyan` and `Turkish` are."""
    stems = (word.removesuffix(ending) for ending in _ADJECTIVE_ENDINGS if word.endswith(ending))
    stems = (stem.removesuffix("i") if len(stem) > _STEM else stem for stem in stems)
    return any(
        name.startswith(stem) and len(name) - len(stem) < _STEM and " " not in name
        for stem in stems
        if len(stem) >= _STEM
        for name in _names()
    )


def country_in(text: str) -> str | None:
    """Return the words by which a text names a country other than the United States."""
    words: list[str] = re.findall(r"[^\W\d_]+", text)
    folded = [unicodedata.normalize("NFKD", word.lower()).encode("ascii", "ignore").decode() for word in words]
    for start, word in enumerate(words):
        for end in range(start + 1, start + _LONGEST_NAME + 1):
            if " ".join(folded[start:end]) in _names():
                return " ".join(words[start:end])
        if word in _CURRENCY_CODES or _is_adjective(folded[start]):
            return word
    return None


def other_treasury(words: Words, market_word: str) -> str | None:
    """Return the country whose Treasury is meant, unless it is the United States. The nearest words decide."""
    titles = sorted((title.text for title in words.titles), key=lambda title: market_word not in title)
    for text in (words.heading.text, words.labels.text, *titles):
        before, named, _ = text.partition(market_word)
        if named and _UNITED_STATES.search(" ".join([*before.split()[-2:], named])):
            return None
        if country := country_in(text):
            return country
        if _UNITED_STATES.search(text):
            return None
    return None

"""What a statement's heading means, even if its words are run together."""

import re
from functools import lru_cache

from engine.reading.lexicon.index import meanings_of, text_phrases
from engine.reading.tables.records import meanings_in

_LONG_WORD = re.compile(r"[^\W\d_]{5,32}")
_SHORT_WORDS = frozenset({"id", "no", "nr", "pv", "bp"})  # any other word has three letters or more
_OF_HEADINGS = frozenset(
    {"label", "role", "side", "floating", "accrued_in", "cue:original", "cue:frequency", "scale", "unit", "party:ours"}
)
_MOST_WORDS = 4
# A heading with one of these says what its column is, so the cells alone never give that column another role.
_SPECIFIC = frozenset(
    {
        "label:notional", "label:rate", "label:start", "label:maturity", "label:mark", "label:risk", "label:spread",
        "label:fixing", "label:lag", "label:as_of", "label:settle", "label:dated", "label:first_coupon", "label:call",
        "label:other", "label:other_amount", "role:other", "role:past", "role:change", "role:price", "role:start",
        "role:mid", "role:current", "type:par", "cue:accrued", "cue:frequency", "cue:original", "favour", "floating",
    }
)  # fmt: skip


def _is_heading_word(word: str) -> bool:
    return (len(word) > 2 or word.lower() in _SHORT_WORDS) and not _OF_HEADINGS.isdisjoint(meanings_of(word))


def _words_in(letters: str, most: int) -> list[str] | None:
    """Return the words of headings that the letters spell, longest first, or None if `most` words cannot spell them."""
    if _is_heading_word(letters):
        return [letters]
    if most > 1:
        for cut in range(len(letters) - 2, 1, -1):
            if _is_heading_word(letters[:cut]) and (rest := _words_in(letters[cut:], most - 1)):
                return [letters[:cut], *rest]
    return None


@lru_cache(maxsize=512)
def spaced(heading: str) -> str:
    """Return the heading with spaces between words that were run together: `effective date` for `effectivedate`."""

    def split(word: re.Match[str]) -> str:
        return word[0] if meanings_in(word[0]) else " ".join(_words_in(word[0], _MOST_WORDS) or [word[0]])

    return _LONG_WORD.sub(split, heading)


def heading_meanings(heading: str) -> frozenset[str]:
    """Return all that a heading could mean."""
    return meanings_in(spaced(heading))


def is_unknown(heading: str) -> bool:
    """Return whether a heading leaves open what its column is, as `Korko` and `Date 2` do."""
    return _SPECIFIC.isdisjoint(heading_meanings(heading))


@lru_cache(maxsize=512)
def scale_of(heading: str) -> float:
    """Return what a heading multiplies its amounts by: 1,000 for `Notional (000s)`.

    In a heading that is not understood, such as `K3`, a letter or two is a multiple only in brackets or by a currency.
    """
    is_understood = not is_unknown(heading) or "(" in heading or "currency" in meanings_in(heading)
    for phrase in text_phrases(heading):
        if "multiple" in phrase.meanings and (is_understood or len(phrase.text) > 2):
            return float(10 ** int(phrase.meanings["multiple"]))
    return 1_000.0 if "000" in heading else 1.0


def has_unknown_word(heading: str) -> bool:
    """Return whether the lexicon lacks a word of the heading, which may then say `floating` or `spread`."""
    return any(not phrase.meanings and phrase.text.isalpha() for phrase in text_phrases(spaced(heading)))

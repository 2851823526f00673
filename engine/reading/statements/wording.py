"""What a statement's cell says of a trade's product, legs, currencies and indices, apart from any name in it."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from engine.errors import InputError
from engine.reading.lexicon import products
from engine.reading.lexicon.headings import CURRENCIES
from engine.reading.lexicon.index import Phrase, PhraseIndex, build_index, find_phrases, text_phrases
from engine.reading.statements.headings import spaced
from engine.reading.tables.records import meanings_in

_CURRENCY_CODES = frozenset({*CURRENCIES, *products.OTHER_CURRENCIES.split()})
_PRODUCT_OF_LEGS = {"fixed": "a fixed-for-fixed swap", "floating": "a float-for-float swap"}
# The meanings that a word such as `Sterling` or `Holiday` loses inside a name.
_LOST_IN_NAMES = ("currency", "feature")


class Wording(NamedTuple):
    """What one cell says. Each product is described as a message would, as in `a swaption`."""

    sure_product: str | None
    likely_product: str | None
    product_in_name: str | None  # its word stands beside a name, as in `Blue Cap`
    headed_product: str | None
    paired_legs: str | None  # the product of two legs of one kind
    legs: tuple[str, ...]  # each is `fixed` or `floating`
    is_swap: bool
    without_names: str


@cache  # built on first use, which spares start-up
def _index() -> PhraseIndex:
    return build_index(
        {
            "sure": products.SURE_PRODUCTS,
            "likely": products.LIKELY_PRODUCTS,
            "headed": products.HEADED_PRODUCTS,
            "leg": products.LEG_KINDS,
            "pair": products.LEG_PAIRS,
            "word": products.WORDS,
        }
    )


@cache
def _index_of_headings() -> PhraseIndex:
    return build_index({"column": products.COLUMN_KINDS})


@lru_cache(maxsize=1024)
def kinds_of_column(heading: str) -> frozenset[str]:
    """Return the keys of `COLUMN_KINDS` that a heading has a word of."""
    phrases = find_phrases(spaced(heading), _index_of_headings())
    return frozenset(phrase.meanings["column"] for phrase in phrases if phrase.meanings)


def _is_word(phrase: Phrase, *kinds: str) -> bool:
    """Return whether the phrase is in one of these rows of `WORDS`."""
    return phrase.meanings.get("word") in kinds


def product_of_legs(kind: str) -> str:
    """Return what a swap is whose legs are both `fixed`, or both `floating`."""
    return _PRODUCT_OF_LEGS[kind]


def other_product(evidence: str, product: str) -> InputError:
    """Return the reason for skipping a row, such as "`XCCY` makes it a cross-currency swap, and only…"."""
    return InputError(f"{evidence} makes it {product}, and only a plain fixed-for-floating swap is valued.")


def has_letters(cell: str) -> bool:
    """Return whether any character of the cell is a letter."""
    return any(map(str.isalpha, cell))


@lru_cache(maxsize=1024)
def yes_or_no(cell: str) -> bool | None:
    """Return the answer in a cell such as `Y`, `No` or `false`, or None if it holds something else."""
    phrases = list(find_phrases(cell, _index()))
    if len(phrases) != 1 or not _is_word(phrases[0], "yes", "no", "denial"):
        return None
    return _is_word(phrases[0], "yes")


def _is_proper_noun(phrase: Phrase) -> bool:
    """Return whether a word has a capital, and is either unknown or usual in names."""
    if not phrase.text[0].isupper():
        return False
    if phrase.meanings:
        return _is_word(phrase, "name")
    return len(phrase.text) > 2 and phrase.text not in _CURRENCY_CODES and not meanings_in(phrase.text)


def _is_in_name(cell: str, phrases: Sequence[Phrase], at: int) -> bool:
    """Return whether the phrase at a place has a capital and adjoins a proper noun."""
    if not phrases[at].text[0].isupper():
        return False
    for step in (-1, 1):
        beside = at + step
        if 0 <= beside < len(phrases) and phrases[beside].text == "&":
            beside += step
        if 0 <= beside < len(phrases) and _is_proper_noun(phrases[beside]):
            first, second = phrases[min(at, beside)], phrases[max(at, beside)]
            if cell[first.start + len(first.text) : second.start].strip() in ("", "-", "&", "_"):
                return True
    return False


def _paired_legs(phrases: Sequence[Phrase]) -> str | None:
    """Return the product if the cell gives two legs of one kind, as `FIXED_FIXED` and `pay float, rec float` do."""
    last_kind = None
    for phrase in phrases:
        kind = phrase.meanings.get("leg")
        if pair := phrase.meanings.get("pair") or (kind if kind == last_kind else None):
            return product_of_legs(pair)
        is_link = _is_word(phrase, "link") or not has_letters(phrase.text) or phrase.text in _CURRENCY_CODES
        last_kind = kind or (last_kind if is_link else None)
    return None


def _may_be_in_name(phrase: Phrase) -> bool:
    """Return whether a word has a meaning for a trade that it would not have in a name."""
    if phrase.means("likely"):
        return True
    if phrase.text in _CURRENCY_CODES:
        return False
    meanings = meanings_in(phrase.text)
    return not meanings.isdisjoint(_LOST_IN_NAMES) and meanings.isdisjoint(("market", "index"))


@lru_cache(maxsize=4096)
def wording_of(cell: str) -> Wording:
    """Return what a cell's words say of its trade."""
    phrases = list(find_phrases(cell, _index()))
    named: dict[str, str] = {}
    without_names = cell
    for at, phrase in enumerate(phrases):
        is_denied = at > 0 and _is_word(phrases[at - 1], "denial")
        is_in_name = len(phrases) > 1 and _may_be_in_name(phrase) and _is_in_name(cell, phrases, at)
        if is_in_name:
            end = phrase.start + len(phrase.text)
            without_names = without_names[: phrase.start] + " " * len(phrase.text) + without_names[end:]
        is_of_day_count = phrase.text.lower() == "basis" and "daycount" in meanings_in(cell)
        for certainty in ("sure", "likely", "headed"):
            if phrase.means(certainty) and not is_denied and not is_of_day_count:
                named.setdefault("in name" if is_in_name else certainty, phrase.meanings[certainty])
    legs = tuple(phrase.meanings["leg"] for phrase in phrases if phrase.means("leg"))
    return Wording(
        sure_product=named.get("sure"),
        likely_product=named.get("likely"),
        product_in_name=named.get("in name"),
        headed_product=named.get("headed"),
        paired_legs=_paired_legs(phrases) if len(set(legs)) < 2 else None,
        legs=legs,
        is_swap=any(_is_word(phrase, "swap") for phrase in phrases) or len(set(legs)) == 2,
        without_names=without_names,
    )


@lru_cache(maxsize=1024)
def codes_in(cell: str) -> frozenset[str]:
    """Return the currency codes that a cell has in capitals, alone or as a pair such as `EURUSD`."""
    words = "".join(char if char.isalpha() else " " for char in cell).split()
    halves = ({word[:3], word[3:] or word} for word in words)
    return frozenset(code for codes in halves if codes <= _CURRENCY_CODES for code in codes)


@lru_cache(maxsize=1024)
def indices_in(cell: str) -> tuple[str, ...]:
    """Return the floating rates that a cell names, such as `sofr` and `euribor6m`."""
    phrases = text_phrases(cell)
    names = []
    for at, phrase in enumerate(phrases):
        name = phrase.meanings.get("market") or phrase.meanings.get("index")
        if name == "euribor":
            name += _months_beside(phrases[at + 1 : at + 3]) or _months_beside(phrases[max(at - 2, 0) : at])
        if name and name != "ust":
            names.append(name)
    return tuple(dict.fromkeys(names))


def _months_beside(phrases: Sequence[Phrase]) -> str:
    """Return `3m` if two phrases are a count and its months, and otherwise nothing."""
    is_tenor = len(phrases) == 2 and phrases[0].text.isdigit() and phrases[1].means("unit", "m")
    return f"{phrases[0].text}m" if is_tenor else ""


def distinct_indices(names: Sequence[str]) -> list[str]:
    """Return the indices without those that only name another less exactly, as `euribor` does `euribor6m`."""
    return [name for name in dict.fromkeys(names) if not any(name != other and name in other for other in names)]

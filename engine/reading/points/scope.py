"""What the words around a point say of its currency, index and product, and whether a curve can answer for that."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.errors import quoted
from engine.markets.bonds import Bond
from engine.quotes.queries import Query
from engine.quotes.quoted import QuotedCurve
from engine.reading.cells import term_of
from engine.reading.vocabulary.desk import PRODUCT_SIGNS
from engine.reading.wording import wording

# `vs 6s` or `v 3M`, which name Euribor by its tenor.
FLOATING_LEG = r"(?:vs?\.?|against) ?(?:[136]|12)[sm](?![^\W_])|[136]m (?=euribor)"
_SIGNS = {meaning: re.compile(rf"\b(?:{signs})\b", re.IGNORECASE) for meaning, signs in PRODUCT_SIGNS.items()}
_SPREADS, _LATER = "spreads", "rates that start later"
_GOVERNMENT, _SWAP = "government bonds", "swaps"


class Said(NamedTuple):
    meaning: str
    word: str


# By what is said: the `currency`, the `index`, the `kind` of instrument, or a `product` that is no plain rate.
Scope = dict[str, Said]


@lru_cache(maxsize=512)
def scope_of(text: str) -> Scope:
    """Of several words for one thing, the last counts."""
    scope: Scope = {}
    for phrase in wording(text).phrases:
        for category, meaning in sorted(phrase.tags):
            if category in ("currency", "product"):
                scope[category] = Said(meaning, phrase.text)
            elif category == "nature":
                scope["product"] = Said(f"{meaning} rates", phrase.text)
            elif (category, meaning) in (("market", "ust"), ("issuer", "government")):
                scope["kind"] = Said(_GOVERNMENT, phrase.text)
            elif category in ("market", "index"):
                scope |= {"index": Said(meaning, phrase.text), "kind": Said(_SWAP, phrase.text)}
            elif (category, meaning) == ("type", "swap"):
                scope["kind"] = Said(_SWAP, phrase.text)
    for meaning, signs in _SIGNS.items():
        if sign := signs.search(text):
            scope["product"] = Said(meaning, sign[0])
    is_other_index = "index" in scope and not scope["index"].meaning.startswith("euribor")
    if not is_other_index and (leg := re.search(rf"\b(?:{FLOATING_LEG})|\b[136]s\b", text, re.IGNORECASE)):
        scope["index"] = Said(f"euribor{re.sub('[^0-9]', '', leg[0])}m", leg[0])
    return scope


def scope_of_ticker(text: str) -> Scope:
    if not (term := term_of(text)):
        return {}
    if not (row := term.publisher):
        return scope_of(term.rest)
    words = f"{row.currency or ''} {row.title} {row.nature or ''}"
    return {key: Said(said.meaning, text) for key, said in scope_of(words).items()}


def is_shape_word(product: Said, subject: Query | Bond) -> bool:
    """Whether the word only names the point's own shape, as in `2s10s spread` or `3x6 FRA`."""
    if isinstance(subject, Bond):
        return False
    if product.meaning == _SPREADS:
        return len(subject.spans) > 1 and product.word.lower().startswith("spr")
    return product.meaning == _LATER and subject.is_forward


def _own_scope(curve: QuotedCurve) -> dict[str, str]:
    if not (curve.market and curve.spec.market):
        return {}
    if curve.spec.market == "ust":
        return {"currency": curve.market.currency, "kind": _GOVERNMENT}
    return {"currency": curve.market.currency, "index": curve.spec.market, "kind": _SWAP}


def _is_same(said: Said, own: str) -> bool:
    """`Euribor` alone may be either tenor's."""
    return said.meaning == own or (said.meaning == "euribor" and own.startswith("euribor"))


def mismatch(scope: Scope, subject: Query | Bond, curve: QuotedCurve | None) -> str | None:
    """Why the curve cannot speak for the subject, if it cannot."""
    product, nature = scope.get("product"), curve and curve.spec.nature
    if product and product.meaning != f"{nature} rates" and not is_shape_word(product, subject):
        if product.meaning == _LATER:
            return f"{quoted(product.word)} needs its start, as in `2y5y` or `H7 5y`."
        return f"{quoted(product.word)} makes it another product ({product.meaning}), which the curve does not give."
    if not (curve and curve.market):
        return None
    own, title = _own_scope(curve), curve.market.title
    if isinstance(subject, Bond):
        currency = subject.market.currency
        scope = {"currency": Said(currency, subject.ticker)} if currency else {}
    for key, noun in (("currency", "currency"), ("index", "index"), ("kind", "product")):
        if key in scope and key in own and not _is_same(scope[key], own[key]):
            return f"{quoted(scope[key].word)} is another {noun} than the curve's, which is {title}."
    return None


def unchecked_note(scopes: list[Scope], curve: QuotedCurve | None) -> tuple[str, ...]:
    words = dict.fromkeys(scope[key].word for scope in scopes for key in ("currency", "index") if key in scope)
    if not words or not curve or curve.market:
        return ()
    return (f"Warning: the curve names no market, so it was taken on trust to be {quoted(' '.join(words))}.",)

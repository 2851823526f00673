"""What a question says of its currency, index and product, and whether a curve can answer for that."""

from typing import NamedTuple

from engine.errors import quoted
from engine.markets.bonds import Bond
from engine.notes import warning
from engine.quotes.queries import Query
from engine.quotes.quoted import QuotedCurve

SPREADS, LATER = "spreads", "rates that start later"
GOVERNMENT, SWAPS = "government bonds", "swaps"
AMORTISING = "swaps with a changing notional"


class Qualifier(NamedTuple):
    meaning: str
    word: str


# By what is said: the `currency`, the `index`, the `kind` of instrument, or a `product` that is no plain rate.
Scope = dict[str, Qualifier]


def is_shape_word(product: Qualifier, subject: Query | Bond) -> bool:
    """Whether the word only names the point's own shape, as in `2s10s spread` or `3x6 FRA`."""
    if isinstance(subject, Bond):
        return False
    if product.meaning == SPREADS:
        return len(subject.spans) > 1 and product.word.lower().startswith("spr")
    if product.word.lower().startswith("future"):
        return subject.is_future
    return product.meaning == LATER and subject.is_forward


def _own_scope(curve: QuotedCurve) -> dict[str, str]:
    if not (curve.market and curve.spec.market):
        return {}
    if curve.spec.market == "ust":
        return {"currency": curve.market.currency, "kind": GOVERNMENT}
    return {"currency": curve.market.currency, "index": curve.spec.market, "kind": SWAPS}


def _is_same(said: Qualifier, own: str) -> bool:
    """`Euribor` alone may be either tenor's."""
    return said.meaning == own or (said.meaning == "euribor" and own.startswith("euribor"))


def mismatch(scope: Scope, subject: Query | Bond, curve: QuotedCurve | None) -> str | None:
    """Why the curve cannot speak for the subject, if it cannot."""
    product, nature = scope.get("product"), curve and curve.spec.nature
    if product and product.meaning != f"{nature} rates" and not is_shape_word(product, subject):
        if product.meaning == LATER:
            return f"{quoted(product.word)} needs its start, as in `2y5y` or `H7 5y`."
        return f"{quoted(product.word)} makes it another product ({product.meaning}), which the curve does not give."
    if not (curve and curve.market):
        return None
    own, title = _own_scope(curve), curve.market.title
    if isinstance(subject, Bond):
        currency = subject.market.currency
        scope = {"currency": Qualifier(currency, subject.ticker)} if currency else {}
    for key, noun in (("currency", "currency"), ("index", "index"), ("kind", "product")):
        if key in scope and key in own and not _is_same(scope[key], own[key]):
            return f"{quoted(scope[key].word)} is another {noun} than the curve's, which is {title}."
    return None


def unchecked_note(scopes: list[Scope], curve: QuotedCurve | None) -> tuple[str, ...]:
    words = dict.fromkeys(scope[key].word for scope in scopes for key in ("currency", "index") if key in scope)
    if not words or not curve or curve.market:
        return ()
    return (warning(f"the curve names no market, so it was taken on trust to be {quoted(' '.join(words))}."),)

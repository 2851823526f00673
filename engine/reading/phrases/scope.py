"""What the words around a point say of its currency, index and product."""

from collections.abc import Iterable

from engine.questions.scope import GOVERNMENT, SPREADS, SWAPS, Qualifier, Scope
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

SCOPING = (
    "currency", "product", "nature", "market", "index", "issuer", "type:swap", "floating_leg", "basis_swap", "premium",
    "feature:market",
)  # fmt: skip
_PRODUCT_SIGNS = {"basis_swap": SPREADS, "premium": "volatilities", "feature:market": "another market's rates"}


def _said_by(token: Token) -> dict[str, str]:
    said = token.meanings
    found = {key: said[key] for key in ("currency", "product") if key in said}
    found.update(("product", product) for sign, product in _PRODUCT_SIGNS.items() if sign in said)
    if "nature" in said:
        found["product"] = f"{said['nature']} rates"
    if token.has("market:ust", "issuer"):
        return found | {"kind": GOVERNMENT}
    if index := said.get("market") or said.get("index"):
        return found | {"index": index, "kind": SWAPS}
    return found | ({"kind": SWAPS} if "type:swap" in said else {})


def scope_of(tokens: Iterable[Token]) -> Scope:
    """Of several words for one thing, the last counts. A floating leg's tenor alone is Euribor's."""
    scope, leg = Scope(), None
    for token in tokens:
        if token.has(*SCOPING):
            scope |= {key: Qualifier(meaning, token.text) for key, meaning in _said_by(token).items()}
            leg = token if token.has("floating_leg") else leg
    if leg and scope.get("index", Qualifier("euribor", "")).meaning.startswith("euribor"):
        scope["index"] = Qualifier(leg.meanings["floating_leg"], leg.text)
    return scope


def scope_of_ticker(token: Token) -> Scope:
    if not (term := token.meanings.get("term")) or not (term.publisher or term.rest):
        return {}
    if not (row := term.publisher):
        return scope_of(Ledger(term.rest).tokens)
    words = Ledger(f"{row.currency or ''} {row.title} {row.nature or ''}").tokens
    return {key: Qualifier(said.meaning, token.text) for key, said in scope_of(words).items()}

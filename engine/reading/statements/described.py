"""What the words in a statement's cell say of a trade, as in `EUR 6M Euribor + 25bp`."""

from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from engine.errors import InputError, quoted
from engine.questions.scope import AMORTISING
from engine.reading.phrases.schedule_terms import SCHEDULE_FIELDS, take_schedule_terms
from engine.reading.phrases.scope import scope_of
from engine.reading.statements.wording import indices_in
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.reading.values.numbers import read_margin, read_rate


class Description(NamedTuple):
    """What the words of one cell say of a trade."""

    scope: dict[str, tuple[str, str]]
    schedule: dict[str, Any]
    rate: float | None
    spread: float | None


def _require_payments_in_row(tokens: list[Token]) -> None:
    """Refuse a trade whose payments need more than a row can give, such as one that amortises."""
    for token in tokens:
        if token.has("feature:schedule", f"product:{AMORTISING}", "basis_swap"):
            raise InputError(
                f"With {quoted(token.text)}, its payments are not given by this row. Value it alone, with its terms."
            )


def _scope(tokens: list[Token]) -> dict[str, tuple[str, str]]:
    """Return the currency, market and index that the cell names. A leg such as `3M` says which Euribor is meant."""
    scope = scope_of(
        token for token in tokens if token.has("currency", "market", "index") and not token.has("country", "harmless")
    )
    leg = next((token for token in tokens if token.has("leg")), None)
    if leg and "index" in scope and scope["index"].meaning.startswith("euribor"):
        scope["index"] = scope["index"]._replace(meaning=f"euribor{leg.text.strip('mMsS')}m")
    return {key: tuple(qualifier) for key, qualifier in scope.items() if key != "kind"}  # type: ignore[misc]


def _spread(tokens: list[Token]) -> float | None:
    """Return the last signed figure, as the margin over an index."""
    spread = None
    for before, token in pairwise([*tokens[:1], *tokens]):
        if token.kind == "figure" and (token.has("signed") or before.has("sign", "dash")):
            margin = read_margin(token.text)
            spread = -margin if before.has("dash", "sign:minus") else margin
    return spread


def _fixed_rate(tokens: list[Token]) -> float | None:
    """Return the last figure that has decimals or a rate's unit, and is no size."""
    rate = None
    for token in tokens:
        if token.kind == "figure" and token.has("decimal", "rate_unit") and not token.has("size"):
            rate = read_rate(token.text)
    return rate


@lru_cache(maxsize=2048)
def read_description(cell: str) -> Description:
    """Read a cell of words. Its figure is a spread if it names an index, and otherwise the fixed rate."""
    ledger = Ledger(cell)
    tokens = take_schedule_terms(ledger, ledger.tokens)
    _require_payments_in_row(tokens)
    scope = _scope(tokens)
    if "index" not in scope and (indices := indices_in(cell)):
        scope["index"] = (indices[0], cell)  # `EUR-EURIBOR-3M` is scanned as a code
    schedule = {name: ledger.fields[name] for name in SCHEDULE_FIELDS if name in ledger.fields}
    if "index" in scope:
        return Description(scope, schedule, rate=None, spread=_spread(tokens))
    return Description(scope, schedule, rate=_fixed_rate(tokens), spread=None)

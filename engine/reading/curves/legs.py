"""A floating leg that is named by its tenor over swap quotes: `vs 6m`, `v 3s`, `eur 6s` or `6m euribor`."""

from functools import lru_cache
from typing import NamedTuple

from engine.reading.text.scanned import ScannedText
from engine.reading.text.tokens import Token

_LEG_MONTHS = (1, 3, 6, 12)
_COMPARING = ("role:past", "role:change")


class FloatingLeg(NamedTuple):
    """The tenor of a floating leg, and the words that name it."""

    months: int
    text: str


def _is_in_desk_notation(token: Token) -> bool:
    """Tell whether the token is written like `6s`."""
    return token.has("leg") and token.text[:-1].isdigit() and token.text[-1] in "sS"


def _months_of(token: Token) -> int | None:
    """Return the months of a tenor that a floating leg could have."""
    if _is_in_desk_notation(token):
        return int(token.text[:-1])
    if token.kind != "tenor" or not token.has("term"):
        return None
    tenor = token.meanings["term"].tenor
    is_year = tenor.months == 12 and not token.has("leg")  # nobody calls a leg `1y`
    return int(tenor.months) if tenor.months in _LEG_MONTHS and not (tenor.days or is_year) else None


def _is_comparison(tokens: list[Token], at: int) -> bool:
    """Tell whether the tenor is how far back a comparison looks, as in `vs 6m ago` or `change vs 3m`."""
    is_led = any(token.has(*_COMPARING) for token in tokens[max(at - 2, 0) : at])
    return is_led or any(token.has(*_COMPARING) and not token.follows_pause for token in tokens[at + 1 : at + 2])


def _naming_tokens(tokens: list[Token], at: int) -> list[Token]:
    """Return the tenor with the neighbour that makes it a floating leg, or nothing if no neighbour does."""
    tenor = tokens[at]
    leads = ["joint:vs", "index"]
    if _is_in_desk_notation(tenor):
        leads += ["currency", "type:swap"]
    if at and tokens[at - 1].has(*leads):
        return [tokens[at - 1], tenor]
    if at + 1 < len(tokens) and tokens[at + 1].has("index") and not tokens[at + 1].follows_pause:
        return [tenor, tokens[at + 1]]
    return []


@lru_cache(maxsize=256)
def floating_legs(title: str) -> tuple[FloatingLeg, ...]:
    """Return the floating legs that a title or a heading names."""
    if not (any(map(str.isdigit, title)) or "month" in title.lower()):  # this only saves time
        return ()
    scanned = ScannedText(title)
    tokens = [token for token in scanned.tokens if not token.has("dash")]
    legs = []
    for at, token in enumerate(tokens):
        months = _months_of(token)
        if months and not _is_comparison(tokens, at) and (naming := _naming_tokens(tokens, at)):
            legs.append(FloatingLeg(months, scanned.folded[naming[0].start : naming[-1].end]))
    return tuple(legs)

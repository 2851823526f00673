"""Who pays the fixed rate of a swap."""

from collections.abc import Sequence

from engine.errors import Choice
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.swaps.swap import Side

FLOATING = ("floating", "market", "index", "floating_leg", "label:fixing")
_OTHER: dict[Side, Side] = {"pay": "receive", "receive": "pay"}
_BEFORE_AN_INDEX = ("harmless:link", "harmless:desk", "currency", "period:d", "role:rate")
_SETTLED = "We {} fixed"  # a line that opens with this sentence has that side, whatever else it says


def side_choices(text: str) -> list[Choice]:
    """Return a choice for each side, which puts that side at the head of the line."""
    return [Choice(_SETTLED.format(side), f"{_SETTLED.format(side)}. {text}") for side in _OTHER]


def _may_precede_index(token: Token) -> bool:
    return token.kind == "word" and token.has(*_BEFORE_AN_INDEX) and not token.has("joint")


def _is_of_floating(before: Sequence[Token], after: Sequence[Token]) -> bool:
    """Tell whether a verb is about the floating leg: `pay SOFR`, `floating rate payer`. `before` runs backwards."""
    is_before_rate = bool(after) and after[0].has("figure", "label:rate")
    if before and before[0].has("floating", "label:fixing") and not is_before_rate:
        return True
    at = next((place for place, token in enumerate(after) if token.has(*FLOATING)), None)
    if at is None or any(token.follows_pause for token in after[: at + 1]):
        return False
    # In `pay SOFR 5y` the index only names the market.
    names_market = any(token.has("tenor", "point") and not token.follows_pause for token in after[at + 1 : at + 2])
    return all(map(_may_precede_index, after[:at])) and not names_market


def _party(verb: Token, before: Sequence[Token], after: Sequence[Token]) -> Token | None:
    """Return whoever is said to pay or receive: `the bank pays`, `Fixed payer: Acme`. `before` runs backwards."""
    if after and ":" in after[0].gap and (after[0].has("party") or after[0].is_unknown):
        return after[0]
    if verb.follows_pause:
        return None
    for word in before:
        if word.has("party"):
            return word
        if not word.has("harmless:talk", "harmless:link"):
            is_name = verb.text.lower().endswith("s") and word.is_unknown and word.text[0].isupper()
            return word if is_name else None
        if word.follows_pause:
            break
    return None


def read_side(ledger: Ledger, tokens: Sequence[Token]) -> Side | None:
    """Return the asker's side of the fixed leg, or None if the line gives none or both.

    A side that is said to be ours or theirs comes first. One that a bank or another name takes could be either.
    """
    with_party: set[Side] = set()
    without_party: set[Side | None] = set()
    for at, verb in enumerate(tokens):
        if not verb.has("side"):
            continue
        before, after = tokens[max(at - 4, 0) : at][::-1], tokens[at + 1 : at + 6]
        side = _OTHER[verb.meanings["side"]] if _is_of_floating(before, after) else verb.meanings["side"]
        party = _party(verb, before, after)
        if party and party.has("party:ours", "party:theirs"):
            with_party.add(side if party.has("party:ours") else _OTHER[side])
        elif party and party.text.lower() != "our":
            without_party.add(None)
        else:
            without_party.add(side)
        ledger.take(verb, party if party and not party.is_unknown else None)
    for settled in _OTHER:
        if ledger.text.startswith(f"{_SETTLED.format(settled)}."):
            return settled
    sides = with_party or without_party
    return next(iter(sides)) if len(sides) == 1 else None

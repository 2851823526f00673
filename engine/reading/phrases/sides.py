"""Who pays the fixed rate of a swap."""

from collections.abc import Sequence

from engine.errors import Choice
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.swaps.swap import Side

FLOATING = ("floating", "market", "index", "floating_leg", "label:fixing")
_OTHER: dict[Side, Side] = {"pay": "receive", "receive": "pay"}
_BEFORE_AN_INDEX = ("harmless:link", "harmless:desk", "currency", "period:d", "role:rate")
_SETTLED = "We {} fixed."


def side_choices(text: str) -> list[Choice]:
    return [Choice(_SETTLED.format(side)[:-1], f"{_SETTLED.format(side)} {text}") for side in _OTHER]


def _nearest(tokens: Sequence[Token], *skipped: str) -> int | None:
    return next((at for at, token in enumerate(tokens[:4]) if token.has("party") or not token.has(*skipped)), None)


def _is_of_floating(before: Sequence[Token], after: Sequence[Token]) -> bool:
    """`pay SOFR` and `floating rate payer`, but not `pay SOFR 5y`, which names the market."""
    if before and before[0].has("floating", "label:fixing") and not (after and after[0].has("figure", "label:rate")):
        return True
    at = next((place for place, token in enumerate(after) if token.has(*FLOATING)), None)
    if at is None or any(token.follows_pause for token in after[: at + 1]):
        return False
    if not all(
        token.kind == "word" and token.has(*_BEFORE_AN_INDEX) and not token.has("joint") for token in after[:at]
    ):
        return False
    return not any(token.has("tenor", "point") and not token.follows_pause for token in after[at + 1 : at + 2])


def _party(verb: Token, before: Sequence[Token], after: Sequence[Token]) -> Token | None:
    """Whoever is said to do it: `the bank pays`, or `Fixed payer: Acme`."""
    if after and ":" in after[0].gap and (after[0].has("party") or after[0].is_unknown):
        return after[0]
    at = None if verb.follows_pause else _nearest(before, "harmless:talk", "harmless:link")
    if at is None or any(token.follows_pause for token in before[:at]):
        return None
    is_named = verb.text.lower().endswith("s") and before[at].is_unknown and before[at].text[0].isupper()
    return before[at] if before[at].has("party") or is_named else None


def read_side(ledger: Ledger, tokens: Sequence[Token]) -> Side | None:
    """Ours if it says so, or else the one that nobody else is said to take."""
    told, untold = set[Side](), set[Side | None]()
    for at, verb in enumerate(tokens):
        if not verb.has("side"):
            continue
        before, after = tokens[max(at - 4, 0) : at][::-1], tokens[at + 1 : at + 6]
        side = _OTHER[verb.meanings["side"]] if _is_of_floating(before, after) else verb.meanings["side"]
        party = _party(verb, before, after)
        if party and party.has("party:ours", "party:theirs"):
            told.add(side if party.has("party:ours") else _OTHER[side])
        else:
            untold.add(None if party and party.text.lower() != "our" else side)
        ledger.take(verb, None if party and party.is_unknown else party)
    settled = next((side for side in _OTHER if ledger.text.startswith(_SETTLED.format(side))), None)
    found = told or untold
    return settled or (next(iter(found)) if len(found) == 1 else None)

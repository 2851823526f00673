"""Takes the describing words that agree with what was read, and judges the others."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token


class Pairing(NamedTuple):
    """Words that describe a neighbour, as `notional` does in `25mm notional`. Each field lists meanings."""

    words: str
    before: str = ""  # they may stand before a token with one of these meanings
    beside: str = ""  # or on either side of one with these


def _meets(neighbours: Iterable[Token], meanings: str, free: set[int]) -> bool:
    """Tell whether the nearest neighbour that says anything has one of the meanings, and was read."""
    wanted = meanings.split()
    for token in neighbours:
        if token.has(*wanted) and (token.start not in free or token.has("harmless", "joint")):
            return True
        if token.kind != "mark" and not token.has("harmless"):
            return False
    return False


def take_paired(ledger: Ledger, tokens: Sequence[Token], pairings: Sequence[Pairing]) -> None:
    """Take each free word that stands by a token which it describes, and which was read."""
    free = {token.start for token in ledger.free(tokens)}
    places = [at for at, token in enumerate(tokens) if token.start in free and token.kind == "word"]
    # A word may describe another such word on either side, so there is a pass in each direction.
    for at in (*places, *reversed(places)):
        word = tokens[at]
        if word.start in free and any(
            _meets(tokens[at + 1 : at + 5], f"{pairing.before} {pairing.beside}", free)
            or _meets(reversed(tokens[max(at - 4, 0) : at]), pairing.beside, free)
            for pairing in pairings
            if word.has(*pairing.words.split())
        ):
            ledger.take(word)
            free.remove(word.start)


def judge_strictly(ledger: Ledger, refusal: str, only_shown: Sequence[str]) -> Leftovers:
    """Judge a line in which a stray word is refused, unless all such words have one of the meanings `only_shown`."""
    leftovers = judge(ledger, refusal)
    if leftovers.doubt and all(token.has(*only_shown) for token in ledger.tokens if token.text in leftovers.unread):
        return judge(ledger)
    return leftovers

"""What a writer takes back: the 3.65 of `3.65, sorry, 3.55`, and the `not spot` of `par, not spot`."""

from collections.abc import Iterator, Sequence

from engine.reading.lexicon.speech import CUES, NEGATIONS
from engine.reading.text.tokens import Token, with_phrases

_LONGEST_APOLOGY = 3
_OPENERS = frozenset(f"{CUES['correction']}, {NEGATIONS}".replace(",", "").split())


def _apology_length(following: Sequence[Token]) -> int:
    """Return how many of the tokens are words such as `sorry`, or 0 if nothing comes after those."""
    return next((count for count, token in enumerate(following) if not token.has("cue:correction")), 0)


def _can_replace(new: Token, old: Token) -> bool:
    """Tell whether both are figures of one kind."""
    return old.kind != "word" and new.kind == old.kind and new.has("size") == old.has("size")


def retractions(text: str, scanned: Sequence[Token]) -> Iterator[Token]:
    """Yield the tokens that the writer took back, with the words that take them back."""
    if not any(token.kind == "word" and token.text.lower() in _OPENERS for token in scanned):
        return
    tokens = with_phrases(text, scanned)
    quote_types = {token.meanings["type"] for token in tokens if token.has("type")}
    for at, token in enumerate(tokens[:-1]):
        following = tokens[at + 1 : at + 1 + _LONGEST_APOLOGY]
        if token.has("negation") and following[0].has("type") and len(quote_types) > 1:
            yield from (token, following[0])
        length = _apology_length(following)
        if length and _can_replace(following[length], token):
            yield from (token, *following[:length])

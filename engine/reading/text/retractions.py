"""What a writer takes back: the 3.65 of `3.65, sorry, 3.55`, and the `not spot` of `par, not spot`."""

from collections.abc import Iterator, Sequence

from engine.reading.lexicon.speech import CUES, NEGATIONS
from engine.reading.text.tokens import Token, with_phrases

_LONGEST_APOLOGY = 3
_OPENERS = frozenset(f"{CUES['correction']}, {NEGATIONS}".replace(",", "").split())


def retractions(text: str, scanned: Sequence[Token]) -> Iterator[Token]:
    if not any(token.kind == "word" and token.text.lower() in _OPENERS for token in scanned):
        return
    tokens = with_phrases(text, scanned)
    kinds = {word.meanings["type"] for word in tokens if word.has("type")}
    for at, token in enumerate(tokens[:-1]):
        words = tokens[at + 1 : at + 1 + _LONGEST_APOLOGY]
        if token.has("negation") and words[0].has("type") and len(kinds) > 1:
            yield from (token, words[0])
        count = next((count for count, word in enumerate(words) if not word.has("cue:correction")), 0)
        if count and token.kind == words[count].kind != "word" and token.has("size") == words[count].has("size"):
            yield from (token, *words[:count])

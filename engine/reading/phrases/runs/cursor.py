"""A position among a run's tokens, with the means to look ahead and move on."""

from collections.abc import Collection

from engine.reading.phrases.runs.tokens import BREAKS
from engine.reading.text.tokens import Token

LONGEST_LINK = 6  # in tokens, between two parts of one mark


class Cursor:
    """Walks the `stream`, which is the run's `tokens` with its pauses among them."""

    def __init__(self, text: str, stream: list[Token]) -> None:
        self.text = text
        self.stream = stream
        self.tokens = [token for token in stream if token.kind not in BREAKS]
        # Both ends read as line breaks, so looking a little past either needs no check.
        self.kinds = [*(token.kind for token in stream), "line", "line", "end", "line"]
        self.at = 0

    def peek(self, offset: int = 0) -> Token | None:
        """Return the token that far from the current one, if there is one."""
        at = self.at + offset
        return self.stream[at] if 0 <= at < len(self.stream) else None

    def kind(self, offset: int = 0) -> str:
        """Return the kind of the token that far from the current one."""
        return self.kinds[self.at + offset]

    def take(self) -> Token:
        """Return the current token, and move past it."""
        self.at += 1
        return self.stream[self.at - 1]

    def text_since(self, first: Token) -> str:
        """Return the text from a token to the last one taken, on one line."""
        return " ".join(self.text[first.start : self.stream[self.at - 1].end].split()).rstrip(",;")

    def stretch(self, kinds: Collection[str], at: int, skipping: Collection[str] = ()) -> tuple[list[Token], int]:
        """Return the tokens of some kinds that follow each other from a position, and the position after them."""
        tokens = []
        while self.kinds[at] in kinds or self.kinds[at] in skipping:
            if self.kinds[at] in kinds:
                tokens.append(self.stream[at])
            at += 1
        return tokens, at

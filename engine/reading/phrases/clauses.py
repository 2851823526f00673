"""A clause is a few words that fill one field of a question, as `carry 3m` fills its horizon.

Each function named `..._clauses` finds one kind in a scanned text. None of them changes the text.
"""

from collections.abc import Sequence
from typing import NamedTuple

from engine.reading.lexicon.index import Meanings
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.scanned import ScannedText
from engine.reading.text.tokens import Token


class Clause(NamedTuple):
    """Words that fill a field. `value` is what the option of that name would hold, or empty if they only ask for it."""

    field: str
    value: str
    tokens: Sequence[Token]
    unread: tuple[str, ...] = ()  # words inside it that gave nothing


def fills(field: str, value: str) -> Meanings:
    """Return the meanings of a token that fills a field, for a rule to give."""
    return {"clause": (field, value)}


def _with_its_tokens(words: ScannedText, token: Token, value: str) -> str:
    """Return a value as a part of the scanned text where it is one, so that it is not scanned again."""
    start = words.folded.find(value, token.start, token.end) if value else -1
    return value if start < 0 else words.part(start, start + len(value))


def clauses_among(words: ScannedText, tokens: Sequence[Token]) -> list[Clause]:
    """Return the clauses that rules have made among the tokens. Two values for one field are asked about."""
    made = [token for token in tokens if token.kind == "clause"]
    if len(made) > 1:
        ledger = Ledger(words)
        for token in made:
            ledger.use(*token.meanings["clause"], token)
    fields = (token.meanings["clause"] for token in made)
    return [
        Clause(field, _with_its_tokens(words, token, value), [token])
        for token, (field, value) in zip(made, fields, strict=True)
    ]


def clauses_by(words: ScannedText, *passes: Sequence[Rule]) -> list[Clause]:
    """Return the clauses that the passes of rules find in the text."""
    return clauses_among(words, compose(words.folded, words.tokens, *passes))

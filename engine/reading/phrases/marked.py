"""What words say of a swap's mark: from whose side it is, and whether it holds accrued interest."""

from collections.abc import Iterable, Iterator, Sequence

from engine.questions.marks import MarkTerms
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

_NEAR = 4  # words bear on each other if they are fewer tokens apart


def _agreed(answers: Iterable[bool | None]) -> bool | None:
    """Return the one answer that was given, or None if there is none or they differ."""
    given = set(answers) - {None}
    return given.pop() if len(given) == 1 else None


def _includes_accrued(tokens: Sequence[Token]) -> Iterator[bool]:
    """Yield what each phrase such as `dirty` or `excluding accrued interest` says of the accrued interest."""
    for at, word in enumerate(tokens):
        if word.has("accrued_in"):
            yield word.has("accrued_in:dirty")
        elif word.has("cue:accrued"):
            near = [*tokens[max(at - _NEAR, 0) : at], *tokens[at + 1 : at + _NEAR]]
            if any(token.has("negation", "cue:excluding") for token in near):
                yield False
            elif any(token.has("cue:including") for token in near):
                yield True


def _is_ours(token: Token, by_the_bank: bool) -> bool | None:
    """Tell whether a word names the client or the bank. In a bank's own words, `our` and `us` could be either."""
    if by_the_bank and {"our", "us", "we"} & set(token.text.lower().split()):
        return None
    if token.has("favour"):
        return token.has("favour:ours")
    if token.has("party:ours"):
        return True
    return False if token.has("cue:bank") else None


def _is_from_our_side(tokens: Sequence[Token], by_the_bank: bool) -> Iterator[bool | None]:
    """Yield what `value to client`, `from the bank's perspective` or `a positive value is owed by you` each says."""
    is_of_negatives = False
    for at, word in enumerate(tokens):
        if word.has("cue:positive", "cue:negative"):
            is_of_negatives = not word.has("cue:positive")
        favours_us = _is_ours(word, by_the_bank) if word.has("favour") else None
        if favours_us is not None:
            yield favours_us != is_of_negatives
        elif word.has("cue:viewpoint"):
            near = tokens[max(at - _NEAR + 1, 0) : at + _NEAR]
            yield from (_is_ours(token, by_the_bank) for token in near if not token.has("favour"))
        elif at and tokens[at - 1].has("label:mark") and word.has("joint:to", "joint:for", "joint:of"):
            party = next((token for token in tokens[at + 1 :] if token.text.lower() != "the"), None)
            yield _is_ours(party, by_the_bank) if party else None


def mark_terms(text: str, *, by_the_bank: bool) -> MarkTerms:
    """Return whose side a text says that marks are from, and whether they hold accrued interest."""
    tokens = Ledger(text).tokens
    return MarkTerms(_agreed(_is_from_our_side(tokens, by_the_bank)), _agreed(_includes_accrued(tokens)))

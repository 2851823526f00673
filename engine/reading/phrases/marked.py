"""What words say of a swap's mark: from whose side it is, and whether it holds accrued interest."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from engine.questions.marks import MarkTerms
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

_NEAR = 4


def _only(found: Iterable[bool]) -> bool | None:
    said = set(found)
    return said.pop() if len(said) == 1 else None


def _accrued(tokens: Sequence[Token]) -> Iterable[bool]:
    for at, word in enumerate(tokens):
        if word.has("accrued_in"):
            yield word.has("accrued_in:dirty")
        elif word.has("cue:accrued"):
            near = [*tokens[max(at - _NEAR, 0) : at], *tokens[at + 1 : at + _NEAR]]
            if any(token.has("negation", "cue:including", "cue:excluding") for token in near):
                yield not any(token.has("negation", "cue:excluding") for token in near)


def _whose(token: Token, by_the_bank: bool) -> bool | None:
    """In a bank's own words, `our` and `us` could be either party."""
    if by_the_bank and {"our", "us", "we"} & {*token.text.lower().split()}:
        return None
    if token.has("favour"):
        return token.has("favour:ours")
    return True if token.has("party:ours") else False if token.has("cue:bank") else None


def _sides(tokens: Sequence[Token], by_the_bank: bool) -> Iterable[bool]:
    """`Value to client`, `from the bank's perspective`, or `a positive value is owed by you`."""
    sign = None
    for before, word in pairwise([tokens[0], *tokens]) if tokens else ():
        sign = word.has("cue:positive") if word.has("cue:positive", "cue:negative") else sign
        if word.has("favour") and (whose := _whose(word, by_the_bank)) is not None:
            yield whose if sign is None else whose == sign
        elif word.has("cue:viewpoint"):
            near = [token for token in tokens if abs(tokens.index(word) - tokens.index(token)) < _NEAR]
            yield from (
                whose for token in near if not token.has("favour") and (whose := _whose(token, by_the_bank)) is not None
            )
        elif before.has("label:mark") and word.has("joint:to", "joint:for", "joint:of"):
            party = next((token for token in tokens[tokens.index(word) + 1 :] if token.text.lower() != "the"), None)
            yield from [whose] if party and (whose := _whose(party, by_the_bank)) is not None else []


def mark_terms(text: str, *, by_the_bank: bool) -> MarkTerms:
    tokens = Ledger(text).tokens
    return MarkTerms(_only(_sides(tokens, by_the_bank)), _only(_accrued(tokens)))

"""Rules that join neighbouring tokens into one, as `2y fwd` becomes a start.

A pattern is a row of slots. A slot lists the meanings that fit it, as in `date|month`, and may carry a mark:

    x?  optional        <x  stands before, and stays    ,x  may follow a comma
    x*  any number      &x  follows, and stays          ~x  follows with no gap
                        !x  does not follow             >x  does not stand before

No match crosses a pause. A rule's function gets one argument for each slot that takes tokens, and gives the new
token's meanings, or None to leave the tokens as they are.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from engine.reading.lexicon.index import Meanings
from engine.reading.text.tokens import Token, joined

_MOST_REPEATS = 8


class _Slot(NamedTuple):
    mark: str
    names: frozenset[str]
    repeat: str

    def fits(self, token: Token, is_first: bool) -> bool:
        if self.names.isdisjoint(token.meanings):
            return False
        if "~" in self.mark:
            return not token.gap
        return is_first or not token.follows_pause or ("," in self.mark and not token.starts_sentence)


def _slot(text: str) -> _Slot:
    body = text.lstrip("<>&!,~")
    return _Slot(text[: -len(body)], frozenset(body.rstrip("?*").split("|")), body[-1] if body[-1] in "?*" else "")


class Rule:
    def __init__(self, pattern: str, build: Callable[..., Meanings | None] | Meanings) -> None:
        slots = list(map(_slot, pattern.split()))
        self._before = [slot for slot in slots if slot.mark in ("<", ">")]
        self._slots, self._build = slots[len(self._before) :], build
        self.needs = [slot.names for slot in slots if not slot.repeat and slot.mark not in ("!", ">")]
        required = next(at for at, slot in enumerate(self._slots) if not slot.repeat)
        self.opens_with = frozenset().union(*(slot.names for slot in self._slots[: required + 1]))

    def match(self, before: Token | None, tokens: Sequence[Token], start: int) -> tuple[Meanings, int] | None:
        """The new token's meanings, and where the match ends."""
        for slot in self._before:
            is_there = bool(before and slot.fits(before, True) and not tokens[start].follows_pause)
            if is_there != (slot.mark == "<"):
                return None
        at, taken = start, list[Any]()
        for slot in self._slots:
            end, most = at, min(len(tokens), at + (_MOST_REPEATS if slot.repeat == "*" else 1))
            while end < most and slot.fits(tokens[end], end == start):
                end += 1
            if (end > at) if slot.mark == "!" else (end == at and not slot.repeat):
                return None
            if not slot.mark.startswith(("!", "&")):
                taken.append(tokens[at:end] if slot.repeat == "*" else tokens[at] if end > at else None)
                at = end
        meanings = self._build(*taken) if callable(self._build) else self._build
        return (meanings, at) if meanings else None


def _applied(text: str, tokens: list[Token], rules: Sequence[Rule]) -> list[Token]:
    openings, found, at = frozenset().union(*(rule.opens_with for rule in rules)), list[Token](), 0
    while at < len(tokens):
        token, match = tokens[at], None
        for rule in rules if not openings.isdisjoint(token.meanings) else ():
            if match := rule.match(found[-1] if found else None, tokens, at):
                break
        found.append(joined(text, tokens[at : match[1]], match[0]) if match else token)
        at = match[1] if match else at + 1
    return found


def _present(tokens: Sequence[Token]) -> set[str]:
    return set().union(*{id(token.meanings): token.meanings for token in tokens}.values())


def compose(text: str, tokens: list[Token], *passes: Sequence[Rule]) -> list[Token]:
    """Each pass goes once from left to right, and at each token the first rule that matches wins."""
    present = _present(tokens)
    for rules in passes:
        if possible := [rule for rule in rules if not any(map(present.isdisjoint, rule.needs))]:
            tokens = _applied(text, tokens, possible)
            present = _present(tokens)
    return tokens

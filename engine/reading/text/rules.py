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
from engine.reading.text.meanings import require_known
from engine.reading.text.tokens import Token, joined

_MOST_REPEATS = 8


class _Slot(NamedTuple):
    """One place in a pattern: the marks before it, the meanings that fit it, and its `?` or `*`."""

    mark: str
    names: frozenset[str]
    repeat: str

    def fits(self, token: Token, is_first: bool) -> bool:
        """Tell whether the token may fill the slot. Only the first token of a match may follow any pause."""
        if self.names.isdisjoint(token.meanings):
            return False
        if "~" in self.mark:
            return not token.gap
        return is_first or not token.follows_pause or ("," in self.mark and not token.starts_sentence)


def _slot(text: str) -> _Slot:
    """Parse one slot of a pattern, such as `,date|month?`."""
    body = text.lstrip("<>&!,~")
    names = frozenset(body.rstrip("?*").split("|"))
    return _Slot(text.removesuffix(body), names, body[-1] if body[-1] in "?*" else "")


class Rule:
    """A pattern of tokens, with the meanings of the token that replaces them or a function that gives those."""

    def __init__(self, pattern: str, build: Callable[..., Meanings | None] | Meanings) -> None:
        slots = list(map(_slot, pattern.split()))
        self.names = frozenset().union(*(slot.names for slot in slots))  # every meaning in the pattern
        require_known(self.names)
        self._before = [slot for slot in slots if slot.mark in ("<", ">")]
        self._slots = slots[len(self._before) :]
        self._build = build
        # These two only save time, by ruling out most texts and most tokens at a glance.
        self.needs = [slot.names for slot in slots if not slot.repeat and slot.mark not in ("!", ">")]
        first_required = next(at for at, slot in enumerate(self._slots) if not slot.repeat)
        self.opens_with = frozenset().union(*(slot.names for slot in self._slots[: first_required + 1]))

    def _may_follow(self, before: Token | None, first: Token) -> bool:
        """Tell whether the token before a match is one that the `<` and `>` slots allow."""
        for slot in self._before:
            is_there = bool(before and slot.fits(before, True) and not first.follows_pause)
            if is_there != (slot.mark == "<"):
                return False
        return True

    def match(self, before: Token | None, tokens: Sequence[Token], start: int) -> tuple[Meanings, int] | None:
        """Return the new token's meanings and where the match ends, if the pattern matches at `start`."""
        if self._before and not self._may_follow(before, tokens[start]):
            return None
        at = start
        arguments: list[Any] = []
        for slot in self._slots:
            end = at
            limit = min(len(tokens), at + (_MOST_REPEATS if slot.repeat == "*" else 1))
            while end < limit and slot.fits(tokens[end], end == start):
                end += 1
            is_filled = end > at
            if slot.mark == "!":
                if is_filled:
                    return None
            elif not is_filled and not slot.repeat:
                return None
            if slot.mark.startswith(("!", "&")):
                continue
            if slot.repeat == "*":
                arguments.append(tokens[at:end])
            else:
                arguments.append(tokens[at] if is_filled else None)
            at = end
        meanings = self._build(*arguments) if callable(self._build) else self._build
        return (meanings, at) if meanings else None


def _apply(text: str, tokens: list[Token], rules: Sequence[Rule]) -> list[Token]:
    """Return the tokens after one pass of the rules."""
    openings = frozenset().union(*(rule.opens_with for rule in rules))
    composed: list[Token] = []
    at = 0
    while at < len(tokens):
        token, end = tokens[at], at + 1
        if not openings.isdisjoint(token.meanings):
            for rule in rules:
                if match := rule.match(composed[-1] if composed else None, tokens, at):
                    meanings, end = match
                    token = joined(text, tokens[at:end], meanings)
                    break
        composed.append(token)
        at = end
    return composed


def _meanings_present(tokens: Sequence[Token]) -> set[str]:
    """Return every meaning that any token has. Tokens share their meanings, so each mapping is read only once."""
    return set().union(*{id(token.meanings): token.meanings for token in tokens}.values())


def compose(text: str, tokens: list[Token], *passes: Sequence[Rule]) -> list[Token]:
    """Apply the rules. Each pass goes once from left to right, and at each token the first rule that matches wins."""
    present = _meanings_present(tokens)
    for rules in passes:
        if possible := [rule for rule in rules if not any(map(present.isdisjoint, rule.needs))]:
            tokens = _apply(text, tokens, possible)
            present = _meanings_present(tokens)
    return tokens

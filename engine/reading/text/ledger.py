"""What became of each token: it set a field, it was set aside for a reason, or it is left over."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import takewhile
from typing import Any

from engine.errors import Choice, InputError, quoted
from engine.reading.text.scanned import ScannedText, skipping
from engine.reading.text.tokens import Token

FREE, USED, ASIDE, SHOWN = range(4)


class Ledger:
    """One reading of a text. Several ledgers of one `ScannedText` share its tokens."""

    def __init__(self, text: str) -> None:
        self.scanned = ScannedText.of(text)
        self.text = self.scanned.folded
        self.fields: dict[str, Any] = {}
        self._states = bytearray(len(self.text) + 1)
        self._sources: dict[str, Sequence[Token]] = {}

    @cached_property
    def cells(self) -> list[Token]:
        """Return the values and whole words. What the writer took back is set aside."""
        self.set_aside(*self.scanned.retracted)
        return self.scanned.cells

    @cached_property
    def tokens(self) -> list[Token]:
        """Return the values and the lexicon's phrases. What the writer took back is set aside."""
        self.set_aside(*self.scanned.retracted)
        return self.scanned.tokens

    @property
    def retracted(self) -> tuple[str, ...]:
        """The words that the writer took back."""
        return tuple(token.text for token in self.scanned.retracted)

    def copy(self) -> "Ledger":
        """Return a ledger in the same state, to follow one of several readings."""
        other = copy(self)
        other._states = self._states.copy()
        return other

    def state(self, token: Token) -> int:
        """Return FREE, USED, ASIDE or SHOWN."""
        return self._states[token.start]

    @property
    def is_all_used(self) -> bool:
        """Whether every token set or confirmed a field."""
        states = self._states
        return all(states[token.start] == USED for token in self.tokens)

    def free(self, tokens: Iterable[Token] | None = None) -> list[Token]:
        """Return the tokens that nothing has taken. Each keeps the pauses of those that are gone."""
        return skipping(self.tokens if tokens is None else tokens, self._states)

    def _mark(self, state: int, tokens: Iterable[Token | None]) -> None:
        states, mark = self._states, bytes([state])
        for token in filter(None, tokens):
            states[token.start : token.end] = mark * (token.end - token.start)

    def take(self, *tokens: Token | None) -> None:
        """Mark tokens as used, because they went into a list such as a curve's rates or a question's points."""
        self._mark(USED, tokens)

    def set_aside(self, *tokens: Token | None) -> None:
        """Mark tokens as having a known job that changes no figure, such as a time of day or a change on the day."""
        self._mark(ASIDE, tokens)

    def show(self, *tokens: Token | None) -> None:
        """Mark tokens as not used. They seem to have no bearing here, so they are listed like unknown words."""
        self._mark(SHOWN, tokens)

    def use(self, field: str, value: object, *tokens: Token | None) -> None:
        """Set a field from tokens. A second value must be the same, or the user is asked which is meant."""
        own = [token for token in tokens if token]
        if field in self.fields and self.fields[field] != value:
            first, second = self.said(self._sources[field]), self.said(own)
            choices = [Choice(first, self.without(own)), Choice(second, self.without(self._sources[field]))]
            name = field.replace("_", " ")
            raise InputError(
                f"The line has more than one {name}: {quoted(first)} and {quoted(second)}.", choices=choices
            )
        self.fields[field], self._sources[field] = value, [*self._sources.get(field, ()), *own]
        self.take(*own)

    def confirm(self, *meanings: str) -> None:
        """Take the words that only repeat what was read, such as `spot` beside a curve of spot rates."""
        self.take(*(t for t in self.tokens if t.kind == "word" and not self._states[t.start] and t.has(*meanings)))

    def closing_words(self) -> list[Token]:
        """Return the free words after the last figure. They head nothing, so they are no labels."""
        closing = takewhile(lambda token: token.kind in ("word", "mark"), reversed(self.tokens))
        return [token for token in closing if token.kind == "word" and self.state(token) == FREE][::-1]

    def said(self, tokens: Sequence[Token]) -> str:
        """Return the tokens' words in their typed order."""
        return " ".join(" ".join(token.text for token in sorted(tokens, key=lambda token: token.start)).split())

    def rewritten(self, changes: Mapping[tuple[int, int], str]) -> str:
        """Return the text with other words at some places, for a choice."""
        pieces, at = [], 0
        for (start, end), new in sorted(changes.items()):
            pieces += [self.text[at:start], new]
            at = max(at, end + (not new and self.text[end : end + 1] == " " and self.text[start - 1 : start] in " "))
        return "".join([*pieces, self.text[at:]]).strip()

    def replacing(self, token: Token, new: str) -> str:
        """Return the text with other words in place of a token."""
        return self.rewritten({(token.start, token.end): new})

    def without(self, tokens: Iterable[Token]) -> str:
        """Return the text without some tokens."""
        return self.rewritten({(token.start, token.end): "" for token in tokens})

    def placed(self, error: InputError, token: Token) -> InputError:
        """Return a question about one token, with each of its choices written into the whole text."""
        whole = [Choice(c.label, self.replacing(token, c.text), c.options) if c.text else c for c in error.choices]
        return error.reworded(choices=whole)

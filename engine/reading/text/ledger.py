"""What became of each token: it set a field, it was set aside for a reason, or it is left over."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from typing import Any

from engine.errors import Choice, InputError, quoted
from engine.reading.text.retractions import retractions
from engine.reading.text.tokens import Token, scan, with_phrases
from engine.reading.values.text import folded

FREE, USED, ASIDE, SHOWN = range(4)


class Ledger:
    def __init__(self, text: str) -> None:
        self.text = folded(text)
        self.fields: dict[str, Any] = {}
        self.retracted: tuple[str, ...] = ()
        self._states = bytearray(len(self.text) + 1)
        self._sources: dict[str, Sequence[Token]] = {}

    @cached_property
    def cells(self) -> list[Token]:
        """Without what the writer took back, which is set aside."""
        scanned = scan(self.text)
        if taken_back := list(retractions(self.text, scanned)):
            self.set_aside(*taken_back)
            self.retracted = tuple(token.text for token in taken_back)
        return self.free(scanned) if taken_back else scanned

    @cached_property
    def tokens(self) -> list[Token]:
        return with_phrases(self.text, self.cells)

    def copy(self) -> "Ledger":
        """For one of several readings."""
        other = copy(self)
        other._states = self._states.copy()
        return other

    def state(self, token: Token) -> int:
        return self._states[token.start]

    @property
    def is_all_used(self) -> bool:
        states = self._states
        return all(states[token.start] == USED for token in self.tokens)

    def free(self, tokens: Iterable[Token] | None = None) -> list[Token]:
        """Those that nothing has taken. Each keeps the pauses of those that are gone."""
        kept, gap = list[Token](), ""
        for token in self.tokens if tokens is None else tokens:
            if self._states[token.start]:
                gap += token.gap
            else:
                kept.append(token._replace(gap=gap + token.gap) if gap.strip(" ") else token)
                gap = ""
        return kept

    def _mark(self, state: int, tokens: Iterable[Token | None]) -> None:
        states, mark = self._states, bytes([state])
        for token in filter(None, tokens):
            states[token.start : token.end] = mark * (token.end - token.start)

    def take(self, *tokens: Token | None) -> None:
        """They went into a list, such as a curve's rates or a question's points."""
        self._mark(USED, tokens)

    def set_aside(self, *tokens: Token | None) -> None:
        """They have a known job that changes no figure: a size, a time of day, a change on the day."""
        self._mark(ASIDE, tokens)

    def show(self, *tokens: Token | None) -> None:
        """They have no bearing here, as far as can be told, so they are shown like unknown words."""
        self._mark(SHOWN, tokens)

    def use(self, field: str, value: object, *tokens: Token | None) -> None:
        """A field is set once. A second value confirms it, or is a question."""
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
        """Takes the words that only repeat what is so: `spot`, of a curve of spot rates."""
        self.take(*(t for t in self.tokens if t.kind == "word" and not self._states[t.start] and t.has(*meanings)))

    def said(self, tokens: Sequence[Token]) -> str:
        return " ".join(" ".join(token.text for token in sorted(tokens, key=lambda token: token.start)).split())

    def rewritten(self, changes: Mapping[tuple[int, int], str]) -> str:
        """The text of a choice: other words at some places."""
        pieces, at = [], 0
        for (start, end), new in sorted(changes.items()):
            pieces += [self.text[at:start], new]
            at = max(at, end + (not new and self.text[end : end + 1] == " " and self.text[start - 1 : start] in " "))
        return "".join([*pieces, self.text[at:]]).strip()

    def replacing(self, token: Token, new: str) -> str:
        return self.rewritten({(token.start, token.end): new})

    def without(self, tokens: Iterable[Token]) -> str:
        return self.rewritten({(token.start, token.end): "" for token in tokens})

    def placed(self, error: InputError, token: Token) -> InputError:
        """A question about one token, with each choice as the whole text."""
        whole = [Choice(c.label, self.replacing(token, c.text), c.options) if c.text else c for c in error.choices]
        return error.reworded(choices=whole)

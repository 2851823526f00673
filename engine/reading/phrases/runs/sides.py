"""Sorts out the numbers after one subject: which is the mark, which its other side, and which is neither."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from engine.errors import InputError
from engine.questions.levels import Level, Unit
from engine.reading.phrases.point_levels import SIDE_NAMES, level_text
from engine.reading.phrases.runs.tokens import between
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, parted
from engine.reading.values.cells import as_cell
from engine.reading.values.levels import leading_number, read_level

_SIDE_WORDS = (*SIDE_NAMES, "joint:times")
_PAST_WORDS = ("role:past", "role:change", "joint:vs", "cue:cover")
_SMALLEST_BARE_SIZE = 25
_LOWEST_PRICE = 20
_FURTHEST_RIVALS = 8e-4


@dataclass
class SortedLevels:
    """A mark's level, and the numbers beside it that are no part of it."""

    level: Level
    last: Token  # the last one that is part of the level
    asides: list[Token] = field(default_factory=list)  # a change, a size, yesterday's level
    strays: list[Token] = field(default_factory=list)  # a level that may have lost its tenor


def level_of(token: Token, unit: Unit | None) -> Level:
    """Return the level that a token holds, without its brackets and with an arrow as its sign."""
    if not token.has("signed", "bracketed"):
        return read_level(level_text(token), unit)
    return read_level(as_cell(level_text(token).replace("+ ", "+").strip("()")), unit)


def _is_past(word: Token) -> bool:
    """Return whether a word makes the number after it an earlier level, a change or a cover bid."""
    return word.has(*_PAST_WORDS) and not word.has("label:rate", "harmless:greeting")


def _leads_in(first: Token, second: Token, unit: Unit | None) -> bool:
    """Return whether the first number is a change or a size: `2y +1.2 3.45`, `10y 100 @ 3.80`, `2,500 101-16`."""
    if unit in (None, "price"):
        if not first.has("whole", "size") or "." in first.text or not second.has("decimal", "ticks"):
            return False
        price = leading_number(second.text)
        return price >= _LOWEST_PRICE and abs(float(first.text.replace(",", "")) - price) > 10
    if unit != "pct" or second.has("signed", "whole", "rate_unit:bp"):
        return False
    if first.has("whole"):
        return int(first.text) >= _SMALLEST_BARE_SIZE
    is_change = first.has("signed:plus") or first.text[0] in "▼▽↓"
    return is_change and not level_of(first, unit).joined(level_of(second, unit))


def _are_rivals(mids: Sequence[float]) -> bool:
    """Return whether levels are close enough to be several dealers', and are not a bid, a mid and an offer."""
    has_mid = len(mids) == 3 and min(abs(3 * mid - sum(mids)) for mid in mids[1:]) < 1e-6
    return not has_mid and round(max(mids) - min(mids), 12) <= _FURTHEST_RIVALS


def as_several(text: str, levels: list[Token], unit: Unit | None) -> list[Token]:
    """Return three or more quotes on one point, if that is what the levels are: `3.872 / 3.868 / 3.895`."""
    parts = [part for token in levels for part in (parted(token, "/") if token.kind == "level" else [token])]
    if len(parts) < 3 or unit not in ("pct", "bp"):
        return []
    are_plain = all(part.has("decimal") and not part.has("signed:plus") for part in parts)
    has_words_between = any(text[before.end : after.start].strip(" /,") for before, after in pairwise(levels))
    if not are_plain or has_words_between or not _are_rivals([level_of(part, unit).mid for part in parts]):
        return []
    are_two_way = len(levels) > 1 and all("/" in token.text and " " not in token.text for token in levels)
    return levels if are_two_way else parts


def _widest(levels: list[Token], unit: Unit | None) -> Level:
    """Return one level from the lowest to the highest of those in the first one's unit."""
    first, *others = (level_of(token, unit) for token in levels)
    sides = [first, *(side for side in others if side.unit == first.unit)]
    return first._replace(low=min(side.low for side in sides), high=max(side.high for side in sides))


class SideSorter:
    """Sorts each subject's numbers, by the words between them and the headings anywhere in the run."""

    def __init__(self, ledger: Ledger, tokens: Sequence[Token]) -> None:
        self._ledger = ledger
        self._tokens = tokens

    @cached_property
    def _has_sides(self) -> bool:
        """Return whether the run names sides anywhere, since flattening may have moved its header."""
        return any(token.has(*_SIDE_WORDS) for token in self._tokens)

    @cached_property
    def _has_past(self) -> bool:
        return any(map(_is_past, self._tokens))

    def _is_aside(self, previous: Token, token: Token) -> bool:
        """Return whether brackets or the words before a later number make it a change or an earlier level."""
        link = between(self._ledger.tokens, previous.end, token.start)
        gap = self._ledger.text[previous.end : token.start]
        if gap in ("/", "-"):
            raise InputError("It has more than two sides.")
        if any(word.has("arrow", "cue:now") for word in link) or "→" in gap or "=>" in gap:
            raise InputError("It gives a move from one level to another. Give the mark alone.")
        return "(" in gap or token.has("bracketed") or any(_is_past(word) or word.has("move") for word in link)

    def sort(self, levels: list[Token], unit: Unit | None, *, is_placed: bool = False) -> SortedLevels:
        """Return the mark's level, with the numbers that are no part of it.

        Levels that a header has placed in one dealer's columns are that dealer's sides, however wide.
        """
        if len(levels) == 1:
            return SortedLevels(level_of(levels[0], unit), levels[0])
        if is_placed:
            return SortedLevels(_widest(levels, unit), levels[-1])
        lead = levels[:1] if _leads_in(levels[0], levels[1], unit) else []
        rest = levels[len(lead) :]
        result = SortedLevels(level_of(rest[0], unit), rest[0], lead)
        for previous, token in pairwise(rest):
            is_size = token.has("whole") and not rest[0].has("whole")
            self._place(token, unit, result, is_aside=self._is_aside(previous, token) or is_size)
        return result

    def _place(self, token: Token, unit: Unit | None, result: SortedLevels, *, is_aside: bool) -> None:
        """Join a later number to the level as its other side, or else file it as an aside or a stray."""
        level = result.level
        other = None
        with suppress(InputError):
            other = level_of(token, unit)
        in_other_unit = (other and other.unit != level.unit) or (token.has("rate_unit:bp") and level.unit != "bp")
        if is_aside or in_other_unit or token.has("signed:plus") or (token.has("signed") and level.low > 0):
            result.asides.append(token)
            return
        joined = level.joined(other, named=self._has_sides) if other else None
        if joined and (self._has_sides or not self._has_past):
            result.level, result.last = joined, token
        elif not self._has_past:
            result.strays.append(token)
        elif level.low == level.high:
            raise InputError("It has two levels, and one may be a change or a previous level. Give the mark alone.")
        else:
            result.asides.append(token)

"""Sorts out the numbers after one subject: which is the mark, which its other side, and which is neither."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from engine.errors import InputError
from engine.questions.levels import Level, Unit
from engine.reading.phrases.runs.tokens import between
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, parted
from engine.reading.values.cells import as_cell
from engine.reading.values.levels import leading_number, read_level

_SIDE_WORDS = ("role:bid", "role:ask", "role:mid", "joint:times")
_PAST_WORDS = ("role:past", "role:change", "joint:vs", "cue:cover")
_SMALLEST_BARE_SIZE, _LOWEST_PRICE = 25, 20
_FURTHEST_RIVALS = 8e-4


@dataclass
class Sorted:
    level: Level
    last: Token  # the last one that is part of the level
    asides: list[Token] = field(default_factory=list)  # a change, a size, yesterday's level
    strays: list[Token] = field(default_factory=list)  # a level that may have lost its tenor


def level_of(token: Token, unit: Unit | None) -> Level:
    return read_level(
        as_cell(token.text.replace("+ ", "+").strip("()")) if token.has("signed", "bracketed") else token.text, unit
    )


def _is_past(word: Token) -> bool:
    return word.has(*_PAST_WORDS) and not word.has("label:rate", "harmless:greeting")


def _leads_in(first: Token, second: Token, unit: Unit | None) -> bool:
    """A change or a size before the level, as in `2y +1.2 3.45`, `10y 100 @ 3.80` or `2,500 101-16`."""
    is_size = first.has("whole", "size") and "." not in first.text
    if unit in (None, "price"):
        price, size = leading_number(second.text), float(first.text.replace(",", "")) if is_size else 0
        return is_size and second.has("decimal", "ticks") and price >= _LOWEST_PRICE and abs(size - price) > 10
    if unit != "pct" or second.has("signed", "whole", "rate_unit:bp"):
        return False
    if first.has("whole"):
        return int(first.text) >= _SMALLEST_BARE_SIZE
    return (first.has("signed:plus") or first.text[0] in "▼▽↓") and not level_of(first, unit).joined(
        level_of(second, unit)
    )


def as_several(text: str, levels: list[Token], unit: Unit | None) -> list[Token]:
    """Three or more quotes on one point, if that is what the levels are: `3.872 / 3.868 / 3.895`."""
    parts = [part for token in levels for part in (parted(token, "/") if token.kind == "level" else [token])]
    if (
        len(parts) < 3
        or unit not in ("pct", "bp")
        or not all(p.has("decimal") and not p.has("signed:plus") for p in parts)
    ):
        return []
    if any(text[before.end : after.start].strip(" /,") for before, after in pairwise(levels)):
        return []
    mids = [level_of(part, unit).mid for part in parts]
    is_bid_mid_offer = len(parts) == 3 and min(abs(2 * mid - sum(mids) + mid) for mid in mids[1:]) < 1e-6
    if is_bid_mid_offer or max(mids) - min(mids) > _FURTHEST_RIVALS:
        return []
    return levels if all("/" in token.text and " " not in token.text for token in levels) and len(levels) > 1 else parts


class SideSorter:
    def __init__(self, ledger: Ledger, tokens: Sequence[Token]) -> None:
        self._ledger, self._tokens = ledger, tokens

    @cached_property
    def _has_sides(self) -> bool:
        """A header says what the columns are, wherever flattening has left it."""
        return any(token.has(*_SIDE_WORDS) for token in self._tokens)

    @cached_property
    def _has_past(self) -> bool:
        return any(map(_is_past, self._tokens))

    def _link(self, first: Token, second: Token) -> Sequence[Token]:
        return between(self._ledger.tokens, first.end, second.start)

    def sort(self, levels: list[Token], unit: Unit | None, *, is_placed: bool = False) -> Sorted:
        """Levels that a header has placed in one dealer's columns are that dealer's sides, however wide."""
        if len(levels) == 1:
            return Sorted(level_of(levels[0], unit), levels[0])
        if is_placed:
            sides = [level_of(token, unit) for token in levels]
            sides = [side for side in sides if side.unit == sides[0].unit]
            low, high = min(side.low for side in sides), max(side.high for side in sides)
            return Sorted(sides[0]._replace(low=low, high=high), levels[-1])
        is_moved = any(word.has("cue:now") for word in self._link(*levels[:2]))
        lead = levels[:1] if is_moved or _leads_in(levels[0], levels[1], unit) else []
        first, *rest = levels[len(lead) :]
        result, previous = Sorted(level_of(first, unit), first, lead), first
        for token in rest:
            link, gap, previous = self._link(previous, token), self._ledger.text[previous.end : token.start], token
            if gap in ("/", "-"):
                raise InputError("It has more than two sides.")
            if any(word.has("arrow", "cue:now") for word in link) or "→" in gap or "=>" in gap:
                raise InputError("It gives a move from one level to another. Give the mark alone.")
            is_aside = "(" in gap or token.has("bracketed") or any(_is_past(word) or word.has("move") for word in link)
            self._place(token, unit, result, is_aside=is_aside or (token.has("whole") and not first.has("whole")))
        return result

    def _place(self, token: Token, unit: Unit | None, result: Sorted, *, is_aside: bool) -> None:
        level, other = result.level, None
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

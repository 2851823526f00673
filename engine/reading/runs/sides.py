"""Sorts out the numbers after one subject: which is the mark, which its other side, and which is neither."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from engine.errors import InputError
from engine.reading.notation.levels import Level, Unit, read_level
from engine.reading.runs.tokens import Token

_SIDE_WORDS = re.compile(r"\b(?:bid|ask|offer|ofr|pay|rec|receive|mid|x)\b|[0-9][bao]\b", re.IGNORECASE)
_PAST_WORDS = re.compile(
    r"\b(?:from|was|prev|previous|prior|yday|yesterday|vs(?! ?[0-9]+[sm])|chg|change|open|cover"
    r"|last (?:week|month)|ago)\b",
    re.IGNORECASE,
)
_MOVE = re.compile(r"->|=>|→|\bnow\b", re.IGNORECASE)
_SMALLEST_BARE_SIZE, _LOWEST_PRICE = 25, 20


@dataclass
class Sorted:
    level: Level
    last: Token  # the last one that is part of the level
    asides: list[Token] = field(default_factory=list)  # a change, a size, yesterday's level
    strays: list[Token] = field(default_factory=list)  # a level that may have lost its tenor


class SideSorter:
    def __init__(self, text: str) -> None:
        self._text = text

    @cached_property
    def _has_sides(self) -> bool:
        """A header says what the columns are, wherever flattening has left it."""
        return bool(_SIDE_WORDS.search(self._text))

    @cached_property
    def _has_past(self) -> bool:
        return bool(_PAST_WORDS.search(self._text))

    def _leads_in(self, first: Token, second: Token, unit: Unit | None) -> bool:
        """A change or a size before the level, as in `2y +1.2 3.45` or `10y 100 @ 3.80`."""
        is_size = first.text.isdigit() and int(first.text) >= _SMALLEST_BARE_SIZE
        is_plain = second.text[0].isdigit() and not second.text.isdigit() and "b" not in second.text.lower()
        if not is_plain or is_size or not first.text.startswith("+"):
            return is_plain and is_size
        return not read_level(first.text, unit).joined(read_level(second.text, unit))

    def _is_bond_size(self, first: Token, second: Token) -> bool:
        """`2,500 101-16`: a whole number, far from the price that follows it."""
        price = re.match(r"([0-9]{2,3})[-'.][0-9]", second.text)
        if not price or not re.fullmatch(r"[0-9]+|[0-9]{1,3},[0-9]{3}", first.text):
            return False
        return int(price[1]) >= _LOWEST_PRICE and abs(int(first.text.replace(",", "")) - int(price[1])) > 10

    def sort(self, levels: list[Token], unit: Unit | None, *, is_placed: bool = False) -> Sorted:
        """Levels that a header has placed in one dealer's columns are that dealer's sides, however wide."""
        if len(levels) == 1:
            return Sorted(read_level(levels[0].text, unit), levels[0])
        if is_placed:
            sides = [read_level(token.text, unit) for token in levels]
            sides = [side for side in sides if side.unit == sides[0].unit]
            low, high = min(side.low for side in sides), max(side.high for side in sides)
            return Sorted(sides[0]._replace(low=low, high=high), levels[-1])
        if unit in (None, "price"):
            lead = levels[:1] if self._is_bond_size(*levels[:2]) else []
        else:
            lead = levels[:1] if unit == "pct" and self._leads_in(levels[0], levels[1], unit) else []
        first, *rest = levels[len(lead) :]
        result, previous = Sorted(read_level(first.text, unit), first, lead), first
        for token in rest:
            link, previous = self._text[previous.end : token.start][-40:], token
            if link == "/" or (not link and token.text[0] == "-"):
                raise InputError("It has more than two sides.")
            if _MOVE.search(link):
                raise InputError("It gives a move from one level to another. Give the mark alone.")
            self._place(token, link, unit, result, is_whole=first.text.isdigit())
        return result

    def _place(self, token: Token, link: str, unit: Unit | None, result: Sorted, *, is_whole: bool) -> None:
        level, other = result.level, None
        with suppress(InputError):
            other = read_level(token.text, unit)
        in_other_unit = (other and other.unit != level.unit) or ("bp" in token.text.lower() and level.unit != "bp")
        is_change = token.text[0] == "+" or (token.text[0] == "-" and level.low > 0)
        is_size = token.text.isdigit() and not is_whole
        if in_other_unit or is_change or is_size or "(" in link or _PAST_WORDS.search(link):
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

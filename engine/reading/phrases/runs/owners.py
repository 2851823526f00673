"""Shares the levels after one subject among those who quote them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from engine.reading.phrases.runs.grammar import MarkPhrase
from engine.reading.phrases.runs.names import RunColumn, cut, name_in
from engine.reading.phrases.runs.tokens import between
from engine.reading.text.tokens import Token, text_of


class Share(NamedTuple):
    levels: list[Token]
    label: str | None = None
    heading: Sequence[Token] = ()  # of its first column, where there are columns


def _by_column(levels: list[Token], columns: list[RunColumn]) -> tuple[list[Share], list[Token]]:
    found: dict[str | None, Share] = {}
    asides = []
    for level, column in zip(levels, columns, strict=True):
        if column.is_aside:
            asides.append(level)
            continue
        is_side = bool(column.roles & {"bid", "ask", "mid"})
        key = column.owner or (None if is_side else text_of(column.heading))
        found.setdefault(key, Share([], key, column.heading)).levels.append(level)
    # A last trade beside a bid and an offer is no mark of its own.
    if None in found and not any(column.owner for column in columns):
        return [found.pop(None)], asides + [level for share in found.values() for level in share.levels]
    return list(found.values()), asides


def _by_name(levels: list[Token], names: list[str | None]) -> list[Share]:
    """A level with no name of its own goes with the one before it."""
    found: list[Share] = []
    for level, name in zip(levels, names, strict=True):
        if not found or (name and name != found[-1].label):
            found.append(Share([], name))
        found[-1].levels.append(level)
    return found


def shares(
    tokens: Sequence[Token], phrase: MarkPhrase, header: Callable[[int], list[RunColumn] | None], trail: Sequence[Token]
) -> tuple[list[Share], list[Token]]:
    """Each one's levels, and those that the header says are no marks, such as last week's."""
    levels = phrase.levels
    if not phrase.in_one_piece:
        return [Share(levels, name_in(phrase.row_label))], []
    if not (levels and phrase.subject) or (len(levels) == 1 and not phrase.words):
        return [Share(levels)], []
    ends = [phrase.subject.end, *(level.end for level in levels)]
    links = [between(tokens, end, level.start) for end, level in zip(ends, levels, strict=False)]
    names = list(map(name_in, links))
    # In `3.68 vs Wells, cover 3.67`, the name goes with the level before it.
    is_parted = len(levels) > 1 and not name_in(list(cut([*links[1], levels[1]], lambda t: "," in t.gap))[-1])
    if not names[0] and any(names) and (is_parted or name_in(trail)):
        following = [*names[1:], name_in(trail)]
        if is_parted and not any(following[1:]):
            return [Share(levels, following[0])], []
        return [s._replace(levels=s.levels[::-1]) for s in _by_name(levels[::-1], following[::-1])[::-1]], []
    if any(names):
        return _by_name(levels, names), []
    if len(levels) > 1 and (columns := header(len(levels))) and not all(c.is_aside for c in columns):
        return _by_column(levels, columns)
    return [Share(levels)], []

"""Shares the levels after one subject among those who quote them."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.reading.phrases.runs.names import RunColumn, cut, name_in
from engine.reading.phrases.runs.phrase import MarkPhrase
from engine.reading.phrases.runs.tokens import between
from engine.reading.text.tokens import Token, text_of


class Share(NamedTuple):
    """The levels that one dealer, or one column, gives for a subject."""

    levels: list[Token]
    label: str | None = None
    heading: Sequence[Token] = ()  # of its first column, where there are columns


def _by_column(levels: list[Token], columns: list[RunColumn]) -> tuple[list[Share], list[Token]]:
    """Return the levels shared out by their columns' headings, and those in columns that hold no marks."""
    by_owner: dict[str | None, Share] = {}
    asides = []
    for level, column in zip(levels, columns, strict=True):
        if column.is_aside:
            asides.append(level)
            continue
        is_side = bool(column.roles & {"bid", "ask", "mid"})
        key = column.owner or (None if is_side else text_of(column.heading))
        by_owner.setdefault(key, Share([], key, column.heading)).levels.append(level)
    # A last trade beside a bid and an offer is no mark of its own.
    if None in by_owner and not any(column.owner for column in columns):
        return [by_owner.pop(None)], asides + [level for share in by_owner.values() for level in share.levels]
    return list(by_owner.values()), asides


def _by_name(levels: list[Token], names: list[str | None]) -> list[Share]:
    """Return the levels shared out by name. A level with no name of its own goes with the one before it."""
    parts: list[Share] = []
    for level, name in zip(levels, names, strict=True):
        if not parts or (name and name != parts[-1].label):
            parts.append(Share([], name))
        parts[-1].levels.append(level)
    return parts


def _by_trailing_names(
    levels: list[Token], links: list[Sequence[Token]], names: list[str | None], trail: Sequence[Token]
) -> list[Share] | None:
    """Return the levels shared out by the name after each, or None if the names stand before their levels."""
    is_name_before_comma = False  # as in `3.68 vs Wells, cover 3.67`
    if len(levels) > 1:
        *_, last_clause = cut([*links[1], levels[1]], lambda token: "," in token.gap)
        is_name_before_comma = not name_in(last_clause)
    if names[0] or not (is_name_before_comma or name_in(trail)):
        return None
    following = [*names[1:], name_in(trail)]
    if is_name_before_comma and not any(following[1:]):
        return [Share(levels, following[0])]
    backwards = _by_name(levels[::-1], following[::-1])
    return [share._replace(levels=share.levels[::-1]) for share in reversed(backwards)]


def shares(
    tokens: Sequence[Token], phrase: MarkPhrase, header: Callable[[int], list[RunColumn] | None], trail: Sequence[Token]
) -> tuple[list[Share], list[Token]]:
    """Return each dealer's or column's levels, and those that the header says are no marks, such as last week's."""
    levels = phrase.levels
    if not phrase.in_one_piece:
        return [Share(levels, name_in(phrase.row_label))], []
    if not (levels and phrase.subject) or (len(levels) == 1 and not phrase.words):
        return [Share(levels)], []
    links = [between(tokens, before.end, level.start) for before, level in pairwise([phrase.subject, *levels])]
    names = list(map(name_in, links))
    if any(names):
        return _by_trailing_names(levels, links, names, trail) or _by_name(levels, names), []
    columns = header(len(levels)) if len(levels) > 1 else None
    if columns and not all(column.is_aside for column in columns):
        return _by_column(levels, columns)
    return [Share(levels)], []

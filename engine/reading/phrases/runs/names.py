"""Finds whose marks they are: a dealer's name, or the headings over several columns."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from engine.reading.phrases.runs.tokens import roles_of
from engine.reading.phrases.scope import scope_of
from engine.reading.text.tokens import Token, text_of

_ASIDES, _SIDES = frozenset({"past", "change", "other"}), frozenset({"bid", "ask", "mid"})
_LONGEST_NAME, _LOOK_BACK = 24, 60
Words = Sequence[Token]


def _is_name(word: Token) -> bool:
    if word.has("party", "name:numbered"):
        return not word.has("name:pronoun")
    return word.is_unknown and word.text[0].isupper() and not any(map(str.isdigit, word.text))


def cut(tokens: Words, is_start: Callable[[Token], object]) -> Iterator[Words]:
    starts = [at for at, token in enumerate(tokens) if not at or is_start(token)]
    return (tokens[start:end] for start, end in zip(starts, [*starts[1:], len(tokens)], strict=False))


def name_in(tokens: Words) -> str | None:
    """The last name among them, unless it is greeted."""
    name: list[Token] = []
    before: Token | None = None
    for word in tokens[-_LOOK_BACK:]:
        follows = name and before is name[-1] and word.gap == " "
        is_greeted = before and before.has("harmless:greeting") and not word.follows_pause
        if follows and (_is_name(word) or word.has("name:company") or word.text in ("A", "B", "C", "&")):
            name.append(word)
        elif _is_name(word) and (not is_greeted or word.has("party")):
            name = [word]
        before = word
    return text_of([name[0]._replace(gap=""), *name[1:]]).rstrip(" &")[:_LONGEST_NAME] if name else None


class RunColumn(NamedTuple):
    heading: Words
    owner: str | None  # the name, currency, index or kind of rate that sets it apart

    @property
    def roles(self) -> set[str]:
        return roles_of(self.heading)

    @property
    def is_aside(self) -> bool:
        return bool(self.roles & _ASIDES)


def _owner(heading: Words) -> tuple[str, str] | None:
    """What sort of thing sets a column apart, and which."""
    if name := name_in(heading):
        return "name", name
    scope = scope_of(heading)
    if found := scope.get("index") or scope.get("currency") or scope.get("product") or scope.get("kind"):
        return "market", found.word
    return next((("type", word.text) for word in heading if word.has("type")), None)


def _joined(words: Words) -> list[Words]:
    """`JPM bid` and `Acme Capital` are one heading each."""
    headings: list[Words] = []
    for word in words:
        is_figure_word = roles_of([word]) & {*_SIDES, "rate"} or word.has("label:mark", "name:company")
        if is_figure_word and headings and _owner(headings[-1]) and not roles_of(headings[-1]) - {"link"}:
            headings[-1] = [*headings[-1], word]
        else:
            headings.append([word])
    return headings


def _as_columns(headings: Sequence[Words]) -> list[RunColumn] | None:
    owners, columns = list(map(_owner, headings)), list[RunColumn]()
    for heading, owner in zip(headings, owners, strict=True):
        roles = roles_of(heading)
        if not owner and not roles & {*_ASIDES, *_SIDES, "rate", "current", "price"}:
            return None
        # In `JPM Bid Ask`, the ask is JPM's too.
        shares_owner = not owner and roles & _SIDES and columns and columns[-1].roles & _SIDES
        columns.append(RunColumn(heading, columns[-1].owner if shares_owner else owner and owner[1]))
    found = {owner for owner in owners if owner}
    if len({sort for sort, _ in found}) > 1:
        return None
    has_several = len(found) > 1 or (len(found) == 1 and not all(column.owner for column in columns))
    if has_several and {sort for sort, _ in found} == {"market"}:
        # `USD SOFR` is one market, and `USD GBP` two.
        meanings = {(key, said.meaning) for heading in headings for key, said in scope_of(heading).items()}
        has_several = len(meanings) > len({key for key, _ in meanings})
    return columns if has_several or any(column.is_aside for column in columns) else None


def _over_sides(header: Words, count: int) -> list[RunColumn] | None:
    """A row of names over a row in which `Bid Ask` repeats."""
    words = [word for word in header if not word.has("role:tenor", "role:maturity")]
    sides = words[-count:]
    if len(sides) < count or not all(roles_of([side]) & _SIDES for side in sides):
        return None
    width = len({side.text.lower() for side in sides})
    if width == count or count % width:
        return None
    above = _joined(words[:-count])[-(count // width) :]
    if len(above) < count // width or not all(map(_owner, above)):
        return [RunColumn([side], f"Quote {at // width + 1}") for at, side in enumerate(sides)]
    return [RunColumn([*above[at // width], side], text_of(above[at // width])) for at, side in enumerate(sides)]


def columns_in(header: Words, count: int) -> list[RunColumn] | None:
    """The last headings of the words, if they are not just the sides of one quote."""
    header = [token for token in header[-_LOOK_BACK:] if token.kind in ("word", "term")]
    if not header or (columns := _over_sides(header, count)):
        return columns if header else None
    *_, line = cut(header, lambda word: "\n" in word.gap)
    cells = list(cut(line, lambda word: word.gap.strip(" :(") or "  " in word.gap))
    words = [word for word in line if not word.has("joint:vs", "joint:and", "scale")]
    first = max((at + 1 for at, word in enumerate(words) if word.has("role:tenor", "role:maturity")), default=0)
    has_cells = len(cells) > count or any("\t" in word.gap for word in line)
    for headings in (cells if has_cells else [], _joined(words[first:]), [[word] for word in words[first:]]):
        if len(headings) >= count:
            is_one_name = (
                headings is not cells and len(headings[-1]) == 1 < len(words) and words[-1].has("name:company")
            )
            return None if is_one_name else _as_columns(headings[-count:])
    return None

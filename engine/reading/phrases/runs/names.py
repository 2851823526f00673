"""Finds whose marks they are: a dealer's name, or the headings over several columns."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from engine.reading.phrases.runs.tokens import roles_of
from engine.reading.phrases.scope import scope_of
from engine.reading.text.tokens import Token, text_of

_ASIDES = frozenset({"past", "change", "other"})
_SIDES = frozenset({"bid", "ask", "mid"})
_OF_FIGURES = _ASIDES | _SIDES | {"rate", "current", "price"}
_LONGEST_NAME = 24
_LOOK_BACK = 60
Words = Sequence[Token]


def _is_name(word: Token) -> bool:
    """Return whether a word is a known dealer, or an unknown word with a capital."""
    if word.has("party", "name:numbered"):
        return not word.has("name:pronoun")
    return word.is_unknown and word.text[0].isupper() and not any(map(str.isdigit, word.text))


def cut(tokens: Words, is_start: Callable[[Token], object]) -> Iterator[Words]:
    """Yield the tokens in stretches, with a new one at each token that `is_start`."""
    starts = [at for at, token in enumerate(tokens) if not at or is_start(token)]
    return (tokens[start:end] for start, end in zip(starts, [*starts[1:], len(tokens)], strict=False))


def name_in(tokens: Words) -> str | None:
    """Return the last name among the tokens, unless it is that of someone who is greeted."""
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
    """A column of levels in a run, with its heading."""

    heading: Words
    owner: str | None  # the name, currency, index or kind of rate that sets it apart

    @property
    def roles(self) -> set[str]:
        return roles_of(self.heading)

    @property
    def is_aside(self) -> bool:
        return bool(self.roles & _ASIDES)


def _owner(heading: Words) -> tuple[str, str] | None:
    """Return what sets a column apart, as its sort and its word: `("name", "JPM")`."""
    if name := name_in(heading):
        return "name", name
    scope = scope_of(heading)
    if qualifier := scope.get("index") or scope.get("currency") or scope.get("product") or scope.get("kind"):
        return "market", qualifier.word
    return next((("type", word.text) for word in heading if word.has("type")), None)


def _joined(words: Words) -> list[Words]:
    """Return the words grouped into headings. `JPM bid` and `Acme Capital` are one each."""
    headings: list[Words] = []
    for word in words:
        is_figure_word = roles_of([word]) & {*_SIDES, "rate"} or word.has("label:mark", "name:company")
        if is_figure_word and headings and _owner(headings[-1]) and not roles_of(headings[-1]) - {"link"}:
            headings[-1] = [*headings[-1], word]
        else:
            headings.append([word])
    return headings


def _names_several_markets(headings: Sequence[Words]) -> bool:
    """Return whether the headings name more than one market. `USD SOFR` is one, and `USD GBP` two."""
    named = {(key, qualifier.meaning) for heading in headings for key, qualifier in scope_of(heading).items()}
    return len(named) > len({key for key, _ in named})


def _column(heading: Words, owner: tuple[str, str] | None, before: RunColumn | None) -> RunColumn:
    """Return a heading's column. In `JPM Bid Ask`, the ask is JPM's too."""
    if owner:
        return RunColumn(heading, owner[1])
    if before and before.roles & _SIDES and roles_of(heading) & _SIDES:
        return RunColumn(heading, before.owner)
    return RunColumn(heading, None)


def _as_columns(headings: Sequence[Words]) -> list[RunColumn] | None:
    """Return the headings as columns, or None if they do not tell several quotes, or a quote and an aside, apart."""
    columns: list[RunColumn] = []
    owners: set[tuple[str, str]] = set()
    for heading in headings:
        owner = _owner(heading)
        if owner:
            owners.add(owner)
        elif not roles_of(heading) & _OF_FIGURES:
            return None
        columns.append(_column(heading, owner, columns[-1] if columns else None))
    sorts = {sort for sort, _ in owners}
    if len(sorts) > 1:
        return None
    has_several = len(owners) > 1 or (len(owners) == 1 and not all(column.owner for column in columns))
    if has_several and sorts == {"market"}:
        has_several = _names_several_markets(headings)
    return columns if has_several or any(column.is_aside for column in columns) else None


def _over_sides(header: Words, count: int) -> list[RunColumn] | None:
    """Return the columns of a header with a row of names over a row in which `Bid Ask` repeats."""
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


def _columns_of_words(line: Words, count: int) -> list[RunColumn] | None:
    """Return the columns of a header whose headings only spaces part."""
    words = [word for word in line if not word.has("joint:vs", "joint:and", "scale")]
    first = max((at + 1 for at, word in enumerate(words) if word.has("role:tenor", "role:maturity")), default=0)
    headings = _joined(words[first:])
    if len(headings) < count:
        headings = [[word] for word in words[first:]]
    if len(headings) < count:
        return None
    is_one_name = len(headings[-1]) == 1 and len(words) > 1 and words[-1].has("name:company")
    return None if is_one_name else _as_columns(headings[-count:])


def columns_in(header: Words, count: int) -> list[RunColumn] | None:
    """Return that many columns from the last of the words, unless they only head the sides of one quote."""
    header = [token for token in header[-_LOOK_BACK:] if token.kind in ("word", "term")]
    if not header:
        return None
    if columns := _over_sides(header, count):
        return columns
    *_, line = cut(header, lambda word: "\n" in word.gap)
    cells = list(cut(line, lambda word: word.gap.strip(" :(") or "  " in word.gap))
    has_tabs = any("\t" in word.gap for word in line)
    if len(cells) > count or (has_tabs and len(cells) == count):
        return _as_columns(cells[-count:])
    return _columns_of_words(line, count)

"""Finds whose marks they are: a dealer's name, or the headings over several columns."""

import re
from functools import lru_cache
from typing import NamedTuple

from engine.reading.notation.dates import MONTH
from engine.reading.points.scope import scope_of
from engine.reading.vocabulary.desk import COMPANY_WORDS, GREETINGS, NUMBERED_PARTIES, PARTIES, PLAIN_WORDS
from engine.reading.wording import wording

_LONG_PARTIES = "|".join(re.escape(name) for name in sorted(PARTIES, key=len, reverse=True) if " " in name)
_WORD = re.compile(
    rf"(?<!\w)(?:(?:{_LONG_PARTIES}|(?:{'|'.join(sorted(NUMBERED_PARTIES))}) #?[0-9a-z]"
    r"|(?:last|prev|previous|prior) (?:week|wk|month|year|quarter|close|day|night)|t-1)(?![\w.]\w|\w)|[^\W\d_][\w&']*)",
    re.IGNORECASE,
)
_CLAUSE_END = re.compile(r"[\n,;!?]|\. ")
_MONTH = re.compile(MONTH, re.IGNORECASE)
_ASIDES, _SIDES = frozenset({"past", "change", "other"}), frozenset({"bid", "ask", "mid"})
_LONGEST_NAME, _LOOK_BACK = 24, 400


@lru_cache(maxsize=1024)
def _is_name(word: str) -> bool:
    lower = word.lower()
    if lower in PARTIES or lower.partition(" ")[0] in NUMBERED_PARTIES:
        return True
    if lower in PLAIN_WORDS or lower in GREETINGS or _MONTH.fullmatch(word):
        return False
    return word[0].isupper() and not any(map(str.isdigit, word)) and not wording(word).is_known


def name_in(text: str) -> str | None:
    """The last name in the text, unless it is greeted."""
    for clause in reversed(_CLAUSE_END.split(text[-_LOOK_BACK:])):
        name: list[re.Match[str]] = []
        is_greeted = False
        for word in _WORD.finditer(clause):
            follows = bool(name) and clause[name[-1].end() : word.start()] in (" ", " & ")
            if follows and (_is_name(word[0]) or word[0].lower() in COMPANY_WORDS or word[0] in "ABC"):
                name.append(word)
            elif _is_name(word[0]) and (not is_greeted or word[0].lower() in PARTIES):
                name = [word]
            is_greeted = word[0].lower() in GREETINGS
        if name and clause[name[0].start() : name[-1].end()].lower() not in ("we", "they", "them"):
            return clause[name[0].start() : name[-1].end()][:_LONGEST_NAME]
    return None


class Column(NamedTuple):
    heading: str
    owner: str | None  # the name, currency, index or kind of rate that sets it apart

    @property
    def roles(self) -> frozenset[str]:
        return wording(self.heading).roles

    @property
    def is_aside(self) -> bool:
        return bool(self.roles & _ASIDES)


def _owner(heading: str) -> tuple[str, str] | None:
    """What sort of thing sets a column apart, and which."""
    if name := name_in(heading):
        return "name", name
    scope, said = scope_of(heading), wording(heading)
    if found := scope.get("index") or scope.get("currency") or scope.get("product") or scope.get("kind"):
        return "market", found.word
    return ("type", said.word_for("type")) if said.all("type") else None


def _joined(words: list[str]) -> list[str]:
    """`JPM bid` and `Acme Capital` are one heading each."""
    headings: list[str] = []
    for word in words:
        is_figure_word = wording(word).roles & (_SIDES | {"rate"}) or word.lower() in ("mark", "marks")
        has_owner = headings and _owner(headings[-1]) and not wording(headings[-1]).roles - {"link"}
        if has_owner and (is_figure_word or word.lower() in COMPANY_WORDS):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    return headings


def _as_columns(headings: list[str]) -> list[Column] | None:
    owners = list(map(_owner, headings))
    columns: list[Column] = []
    for heading, owner in zip(headings, owners, strict=True):
        roles = wording(heading).roles
        if not owner and not roles & {*_ASIDES, *_SIDES, "rate", "current", "price"}:
            return None
        # In `JPM Bid Ask`, the ask is JPM's too.
        shares_owner = not owner and roles & _SIDES and columns and columns[-1].roles & _SIDES
        columns.append(Column(heading, columns[-1].owner if shares_owner else owner and owner[1]))
    found = {owner for owner in owners if owner}
    if len({sort for sort, _ in found}) > 1:
        return None
    has_several = len(found) > 1 or (len(found) == 1 and not all(column.owner for column in columns))
    if has_several and {sort for sort, _ in found} == {"market"}:
        # `USD SOFR` is one market, and `USD GBP` two.
        meanings = {(key, said.meaning) for heading in headings for key, said in scope_of(heading).items()}
        has_several = len(meanings) > len({key for key, _ in meanings})
    return columns if has_several or any(column.is_aside for column in columns) else None


def _over_sides(header: str, count: int) -> list[Column] | None:
    """A row of names over a row in which `Bid Ask` repeats."""
    words = [word for word in _WORD.findall(header) if not wording(word).roles & {"tenor", "maturity"}]
    sides = words[-count:]
    if len(sides) < count or not all(wording(side).roles & _SIDES for side in sides):
        return None
    width = len({side.lower() for side in sides})
    if width == count or count % width:
        return None
    names = _joined(words[:-count])[-(count // width) :]
    if len(names) < count // width or not all(map(_owner, names)):
        names = [f"Quote {number + 1}" for number in range(count // width)]
    return [Column(f"{names[at // width]} {side}", names[at // width]) for at, side in enumerate(sides)]


@lru_cache(maxsize=64)
def columns_in(header: str, count: int) -> list[Column] | None:
    """The last headings of the text, if they are not just the sides of one quote."""
    if columns := _over_sides(header[-_LOOK_BACK:], count):
        return columns
    line = next((line for line in reversed(header[-_LOOK_BACK:].splitlines()) if _WORD.search(line)), "")
    cells = [cell.strip(" :") for cell in re.split(r"[\t|,;]| {2,}", line) if _WORD.search(cell)]
    words = [word for word in _WORD.findall(line) if word.lower() not in ("v", "vs", "and")]
    first = max((at + 1 for at, word in enumerate(words) if wording(word).roles & {"tenor", "maturity"}), default=0)
    for headings in (cells if len(cells) > count or "\t" in line else [], _joined(words[first:]), words[first:]):
        if len(headings) >= count:
            is_one_name = headings is not cells and headings[-1].lower() in COMPANY_WORDS and _joined(words) != words
            return None if is_one_name else _as_columns(headings[-count:])
    return None

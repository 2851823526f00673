"""What the user chose, and the cells that a file's shape then yields."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal, TypeVar

from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted, quoted_list
from engine.files.layouts import Layout
from engine.markets.conventions import DateOrder

Key = TypeVar("Key")
RateUnit = Literal["percent", "decimal", "bp"]


class NoCurveError(InputError):
    """A table with nothing like a curve in it, as opposed to a curve with a fault."""


@dataclass(frozen=True)
class Choices:
    today: datetime.date
    date: datetime.date | None = None
    column: str | None = None
    sheet: str | None = None
    type: QuoteType | None = None
    comp: Compounding | None = None
    unit: RateUnit | None = None
    dates: DateOrder | None = None


@dataclass(frozen=True)
class Quote:
    tenor: Tenor
    text: str
    row: int  # counted from 1, as a spreadsheet shows it


@dataclass
class Selection:
    quotes: list[Quote]
    shape: str
    heading: str = ""  # the words above or beside the quotes
    date: datetime.date | None = None
    layout: Layout | None = None
    notes: list[str] = field(default_factory=list)
    context: list[str] = field(default_factory=list)  # titles and labels, which may say more
    fields: dict[str, object] = field(default_factory=dict)  # what the file itself says of the curve


def _fold(name: str) -> str:
    return " ".join(name.casefold().replace("_", " ").split())


def matching(names: Mapping[Key, str], wanted: str) -> list[Key]:
    """Those with that very name, or else those whose name holds it."""
    exact = [key for key, name in names.items() if _fold(name) == _fold(wanted)]
    return exact or [key for key, name in names.items() if _fold(wanted) in _fold(name)]


def pick(names: Mapping[Key, str], wanted: str | None, plural: str, option: str = "column") -> Key:
    """The one that is wanted, or the only one."""
    found = list(names) if wanted is None else matching(names, wanted)
    if len(found) == 1:
        return found[0]
    if found:
        shown = [names[key] for key in found]
        raise InputError(
            f"The file has {len(found)} {plural}: {quoted_list(shown, 12)}. "
            f"Choose one with `{option}`, as in {quoted(f'{option}:{shown[0]}')}."
        )
    near = get_close_matches(wanted or "", list(names.values()), 3)
    known = f"Did you mean {quoted_list(near)}?" if near else f"It has {quoted_list(names.values(), 12)}."
    raise InputError(f"None of the file's {plural} is called {quoted(wanted or '')}. {known}")


def pick_name(names: Iterable[str], wanted: str | None, plural: str, option: str = "column") -> str:
    return pick({name: name for name in names}, wanted, plural, option)


def refuse_column(choices: Choices) -> None:
    if choices.column:
        raise InputError(
            f"The file holds one series, so `column` {quoted(choices.column)} picks nothing. Leave it out."
        )

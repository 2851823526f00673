"""The roles that a user gave to a table's columns, in the option `columns` or for an earlier file like it."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from engine.errors import Choice, InputError, quoted, quoted_list
from engine.questions.layouts import NO_COLUMN, PAY_WORD, ROLES, Layout, TableKind, layout_key, spell_roles
from engine.reading.doubt import MOST_CHOICES, ReadOptions

_ROLE = re.compile(r"(?:^|[,;\s])\s*([A-Za-z_]+)\s*=")
_LETTERS = re.compile(r"[A-Za-z]{1,2}")
_LONGEST_SAMPLE = 24


class RoleQuestion(InputError):
    """A needed role was not found. Each choice sets the option `columns`, with all the roles that were given so far."""


def read_roles(text: str, kind: TableKind) -> dict[str, str]:
    """Return the heading of each role in a text such as `maturity=Fälligkeit, notional=C`."""
    before, *parts = _ROLE.split(text)
    if before.strip() or not parts:
        raise InputError(f"In `columns`, give each role its heading, as in `{ROLES[kind][0]}=A`.")
    roles: dict[str, str] = {}
    for role, heading in zip(map(str.lower, parts[::2]), parts[1::2], strict=True):
        if role not in ROLES[kind]:
            near = get_close_matches(role, ROLES[kind], 1)
            hint = f"Did you mean `{near[0]}`?" if near else f"Its roles are {quoted_list(ROLES[kind], 20)}."
            raise InputError(f"This table has no role {quoted(role)}. {hint}")
        if role in roles:
            raise InputError(f"In `columns`, `{role}` is given twice.")
        roles[role] = heading.strip(" ,;").strip("\"'“”")
    return roles


def letter_of(column: int) -> str:
    """Return a column's letters, as a spreadsheet has them: A for 0, and AA for 26."""
    return (letter_of(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _folded(heading: str) -> str:
    return " ".join(heading.casefold().split())


def column_named(name: str, headings: Sequence[str]) -> int | None:
    """Return the place of the column with that heading, or else with that letter."""
    places = [place for place, heading in enumerate(headings) if _folded(heading) == _folded(name)]
    if len(places) > 1:
        letters = quoted_list(map(letter_of, places))
        raise InputError(f"Several columns are headed {quoted(name)}. Give one by its letter: {letters}.")
    if not places and _LETTERS.fullmatch(name):
        places = [place for place in range(len(headings)) if letter_of(place) == name.upper()]
    return places[0] if places else None


def name_of_column(place: int, headings: Sequence[str]) -> str:
    """Return a column's heading, or its letter where the heading would not read back as that column."""
    heading = " ".join(headings[place].split())
    is_unique = sum(_folded(other) == _folded(heading) for other in headings) == 1
    is_plain = heading == heading.strip(" ,;\"'“”") and not re.search(r"[=:]", heading)
    return heading if heading and is_unique and is_plain and heading.lower() != NO_COLUMN else letter_of(place)


class Taught(NamedTuple):
    """The column of each role that a user gave, or None where the role is to have none."""

    kind: TableKind
    headings: tuple[str, ...]  # of all the columns, from A on
    columns: dict[str, int | None]
    pay_word: str | None = None
    is_remembered: bool = False

    @property
    def roles(self) -> dict[str, str]:
        """The roles, as `columns` would give them."""
        names = {
            role: NO_COLUMN if place is None else name_of_column(place, self.headings)
            for role, place in self.columns.items()
        }
        return names | ({PAY_WORD: self.pay_word} if self.pay_word else {})

    def layout(self, columns: Mapping[str, int]) -> Layout:
        """Return the layout of a table that was read with each role in these columns."""
        roles = {role: name_of_column(place, self.headings) for role, place in columns.items()} | self.roles
        in_order = {role: roles[role] for role in ROLES[self.kind] if role in roles}
        return Layout(
            kind=self.kind, headings=self.headings, roles=in_order, taught=self.roles, is_remembered=self.is_remembered
        )

    def choice(self, label: str, roles: Mapping[str, str]) -> Choice:
        """Return the choice that adds some roles to those that were given."""
        return Choice(label, None, {"columns": spell_roles({**self.roles, **roles})})

    def asking(self, question: str, role: str, samples: Mapping[int, str]) -> RoleQuestion:
        """Return the question of which column plays a role. `samples` has a cell of each column that could."""
        choices = [
            self.choice(
                f"{self.headings[place] or 'Column ' + letter_of(place)}: {cell[:_LONGEST_SAMPLE]}",
                {role: name_of_column(place, self.headings)},
            )
            for place, cell in samples.items()
        ]
        return RoleQuestion(question, choices=choices[:MOST_CHOICES])


def taught_for(kind: TableKind, headings: Sequence[str], read_options: ReadOptions) -> Taught:
    """Return the roles in the option `columns`, or else those that are remembered for these headings."""
    headings = tuple(headings)
    roles: Mapping[str, str] = read_roles(read_options.columns, kind) if read_options.columns else {}
    remembered = None if roles or not read_options.remembered else read_options.remembered(layout_key(kind, headings))
    roles = remembered or roles
    columns: dict[str, int | None] = {}
    for role, name in roles.items():
        if role == PAY_WORD:
            continue
        columns[role] = column_named(name, headings)
        if columns[role] is None and name.lower() != NO_COLUMN:
            known = quoted_list(filter(None, headings), 20)
            raise InputError(f"The table has no column {quoted(name)} for `{role}`. Its headings are {known}.")
    return Taught(kind, headings, columns, roles.get(PAY_WORD), bool(remembered))

"""The curves, or the run, that a picture may hold. Whoever sent it picks one."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.reading.curves.read import read_curve_grid, read_curve_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import NoTableError, Wishes
from engine.reading.lexicon.wording import wording
from engine.reading.screens.keys import FEWEST_KEYS, kind_of
from engine.reading.screens.sighting import Sighting
from engine.reading.sources.grid import Rows
from engine.reading.tables.records import said_by
from engine.reading.values.cells import term_of

_OF_A_SCHEDULE = {"label:notional", "cue:flow", "label:mark", "cue:accrued"}


class Candidate(NamedTuple):
    heading: str
    reading: Reading


def _require_curve(seen: Sighting) -> None:
    """Other tables have tenors or dates too."""
    words = [*seen.headings[:1], *(term.rest for row in seen.rows if (term := term_of(row[0])))]
    for said in (said for said in map(wording, words) if said.all("product") - {"rates that start later"}):
        raise NoTableError(f"{quoted(said.word_for('product'))} makes these {min(said.all('product'))}, and no curve.")
    if (
        sum(
            kind_of(heading) == "tenor" and not wording(heading).roles & {"past", "change"} for heading in seen.headings
        )
        > 2
    ):
        raise NoTableError("There are tenors both down and across, so this is a surface, and no curve.")
    if kind_of(seen.rows[0][0]) == "date" and (found := [h for h in seen.headings if said_by(h) & _OF_A_SCHEDULE]):
        raise NoTableError(f"With {quoted(found[0])}, this is a schedule of payments, and no curve.")


def _readings(seen: Sighting, wishes: Wishes) -> Iterator[Reading]:
    try:
        yield read_curve_grid(Rows(seen.lines), wishes) if seen.headings else read_curve_text(seen.text, wishes)
    except InputError as error:
        if not error.choices:
            raise
        for choice in error.choices:
            with suppress(InputError):
                found = read_curve_text(choice.text, wishes) if choice.text else choice.reading
                yield from [found] if isinstance(found, Reading) else ()


def _heading_of(reading: Reading, seen: Sighting) -> str:
    return next((name for name in seen.headings[1:] if name and quoted(name) in (reading.spec.source or "")), "")


def _may_hold_rates(heading: str) -> bool:
    return bool(heading) and not wording(heading).roles & {"price", "change"}


def curves_in(seen: Sighting, wishes: Wishes) -> list[Candidate]:
    """The likeliest first, then those of the other columns. Tenors are never assumed."""
    if seen.headings:
        _require_curve(seen)
    elif sum(bool(term_of(word)) for row in seen.rows for word in row) < FEWEST_KEYS:
        raise NoTableError("No table of tenors and rates was found in the picture.")
    found, faults = list[Reading](), list[InputError]()
    for column in [wishes.column] if wishes.column else [None, *filter(_may_hold_rates, seen.headings[1:])]:
        try:
            known = {own.spec.quotes for own in found}
            found += [own for own in _readings(seen, replace(wishes, column=column)) if own.spec.quotes not in known]
        except InputError as error:
            faults.append(error)
    keys = sum(bool(kind_of(row[0])) for row in seen.rows) if seen.headings else FEWEST_KEYS
    whole = [own for own in found if 2 * len(own.spec.quotes) > keys and any(own.spec.quotes)]
    if not whole:
        raise faults[0] if faults else NoTableError("The picture's table holds no rates.")
    return [Candidate(_heading_of(own, seen), own) for own in whole]


def best_run(found: Sequence[Sighting], count_marks: Callable[[str], int]) -> Sighting | None:
    """The one with the most marks, and of equals the table."""
    counts = [count_marks(seen.text) for seen in found]
    return found[counts.index(max(counts))] if any(counts) else None

"""The curves, or the run, that a picture may hold. Whoever sent it picks one."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from statistics import median
from typing import NamedTuple

from engine.curves.build import QuoteType
from engine.errors import InputError, quoted
from engine.limits import MAX_TEXT
from engine.notes import warning
from engine.reading.curves.read import read_curve_grid, read_curve_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.screens.keys import FEWEST_KEYS, kind_of
from engine.reading.screens.recognised import RecognisedTable
from engine.reading.sources.grid import Rows
from engine.reading.tables.records import said_by
from engine.reading.text.ledger import Ledger
from engine.reading.values.cells import term_of
from engine.reading.values.dates import order_shown, read_date

_OF_A_SCHEDULE = {"label:notional", "cue:flow", "label:mark", "cue:accrued"}
_HIGHEST_RATE, _MOST_DAYS = 0.6, 3


class Candidate(NamedTuple):
    heading: str
    reading: Reading


def _require_curve(seen: RecognisedTable) -> None:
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
    telling = _OF_A_SCHEDULE if kind_of(seen.rows[0][0]) == "date" else {"cue:flow"}
    if found := [heading for heading in seen.headings if said_by(heading) & telling]:
        raise NoTableError(f"With {quoted(found[0])}, this is a schedule of payments, and no curve.")


def _readings(seen: RecognisedTable, read_options: ReadOptions) -> Iterator[Reading]:
    try:
        yield (
            read_curve_grid(Rows(seen.lines), read_options)
            if seen.headings
            else read_curve_text(seen.text, read_options)
        )
    except InputError as error:
        if not error.choices:
            raise
        for choice in error.choices:
            with suppress(InputError):
                found = read_curve_text(choice.text, read_options) if choice.text else choice.reading
                yield from [found] if isinstance(found, Reading) else ()


def _heading_of(reading: Reading, seen: RecognisedTable) -> str:
    return next((name for name in seen.headings[1:] if name and quoted(name) in (reading.spec.source or "")), "")


def _may_hold_rates(heading: str) -> bool:
    said = wording(heading)
    return bool(heading) and not (said.roles & {"price", "change", "past"} or said.all("product"))


def _are_rates(reading: Reading) -> bool:
    sizes = list(map(abs, reading.spec.quotes))
    return any(sizes) and (median(sizes) < _HIGHEST_RATE or reading.spec.type is QuoteType.DF)


def _without_tickers(seen: RecognisedTable) -> RecognisedTable:
    """A misread ticker may name another tenor, and only the keys were read twice."""
    kept = [at for at in range(len(seen.headings)) if not (at and any(term_of(row[at]) for row in seen.rows))]
    return replace(
        seen, headings=[seen.headings[at] for at in kept], rows=[[row[at] for at in kept] for row in seen.rows]
    )


def _counted(reading: Reading, rows: int) -> Reading:
    lack = warning(f"the first choice has {len(reading.spec.quotes)} of the {rows} rows.")
    return replace(reading, notes=(lack, *reading.notes)) if len(reading.spec.quotes) < rows else reading


def _curves_on(seen: RecognisedTable, read_options: ReadOptions) -> list[Candidate]:
    """The likeliest first, then those of the other columns. Tenors are never assumed."""
    if seen.headings:
        _require_curve(seen := _without_tickers(seen))
    elif sum(token.has("tenor") for token in Ledger(seen.text[:MAX_TEXT]).tokens) < FEWEST_KEYS:
        raise NoTableError("No table of tenors and rates was found in the picture.")
    found, faults = list[Reading](), list[InputError]()
    for column in [read_options.column] if read_options.column else [None, *filter(_may_hold_rates, seen.headings[1:])]:
        try:
            known = {own.spec.quotes for own in found}
            found += [
                own for own in _readings(seen, replace(read_options, column=column)) if own.spec.quotes not in known
            ]
        except InputError as error:
            faults.append(error)
    keys = sum(bool(kind_of(row[0])) for row in seen.rows) if seen.headings else FEWEST_KEYS
    whole = [own for own in found if 2 * len(own.spec.quotes) > keys and _are_rates(own)]
    if not whole:
        raise faults[0] if faults else NoTableError("The picture's table holds no rates.")
    return [Candidate(_heading_of(own, seen), _counted(own, keys)) for own in whole]


def _days_beside(seen: RecognisedTable, today: date) -> list[date]:
    order, days = order_shown((row[0] for row in seen.rows), today), set[date]()
    for text in seen.days[:_MOST_DAYS]:
        with suppress(InputError):
            days.add(read_date(text, today, order))
    return sorted(day for day in days if day <= today)


def curves_in(seen: RecognisedTable, read_options: ReadOptions) -> list[Candidate]:
    """Maturity dates need the day that they count from, which the screen may show anywhere."""
    found = list[Candidate]()
    for day in (
        _days_beside(seen, read_options.today) if not read_options.date and kind_of(seen.rows[0][0]) == "date" else ()
    ):
        with suppress(InputError):
            own = _curves_on(seen, replace(read_options, date=day))
            found += [each._replace(heading=f"{each.heading} of {day}".strip()) for each in own]
    return found or _curves_on(seen, read_options)


def best_run(found: Sequence[RecognisedTable], count_marks: Callable[[str], int]) -> RecognisedTable | None:
    """The one with the most marks, and of equals the table."""
    counts = [count_marks(seen.text) for seen in found]
    return found[counts.index(max(counts))] if any(counts) else None

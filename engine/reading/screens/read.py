"""The curves, or the run, that a picture may hold. Whoever sent it picks one."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from statistics import median
from typing import NamedTuple

from engine.curves.build import QuoteType
from engine.errors import Choice, InputError, quoted
from engine.limits import MAX_TEXT
from engine.notes import warning
from engine.reading.curves.read import read_curve_grid, read_curve_text
from engine.reading.curves.reading import Reading
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.screens.keys import FEWEST_KEYS, kind_of
from engine.reading.screens.recognised import RecognisedTable
from engine.reading.screens.sides import two_sided_tables
from engine.reading.sources.grid import Rows
from engine.reading.tables.likely import MID
from engine.reading.tables.records import meanings_in
from engine.reading.text.ledger import Ledger
from engine.reading.values.cells import term_of
from engine.reading.values.dates import order_shown, read_date

_OF_A_SCHEDULE = {"label:notional", "cue:flow", "label:mark", "cue:accrued"}
_HIGHEST_RATE = 0.6
_MOST_DAYS = 3


class Candidate(NamedTuple):
    """A curve that a picture may hold, with the heading of the column that it was read from."""

    heading: str
    reading: Reading


def _has_dates_for_keys(table: RecognisedTable) -> bool:
    return kind_of(table.rows[0][0]) == "date"


def _require_no_other_product(table: RecognisedTable) -> None:
    """Refuse a table whose keys, or their heading, name a product that fixes no curve."""
    beside_tenors = [term.rest for row in table.rows if (term := term_of(row[0]))]
    for words in map(wording, [*table.headings[:1], *beside_tenors]):
        products = words.all("product")
        if products - {"rates that start later"}:
            raise NoTableError(f"{quoted(words.word_for('product'))} makes these {min(products)}, and no curve.")


def _require_curve(table: RecognisedTable) -> None:
    """Refuse the other tables that have tenors or dates: another product's, a surface, or a schedule of payments."""
    _require_no_other_product(table)
    tenors_across = sum(
        kind_of(heading) == "tenor" and not wording(heading).roles & {"past", "change"} for heading in table.headings
    )
    if tenors_across > 2:
        raise NoTableError("There are tenors both down and across, so this is a surface, and no curve.")
    of_a_schedule = _OF_A_SCHEDULE if _has_dates_for_keys(table) else {"cue:flow"}
    for heading in table.headings:
        if meanings_in(heading) & of_a_schedule:
            raise NoTableError(f"With {quoted(heading)}, this is a schedule of payments, and no curve.")


def _readings_of_choices(choices: Sequence[Choice], read_options: ReadOptions) -> list[Reading]:
    readings = []
    for choice in choices:
        with suppress(InputError):
            reading = read_curve_text(choice.text, read_options) if choice.text else choice.reading
            if isinstance(reading, Reading):
                readings.append(reading)
    return readings


def _readings(table: RecognisedTable, read_options: ReadOptions) -> list[Reading]:
    """Return the table's one reading, or every one that the reader would have asked about."""
    try:
        if table.headings:
            return [read_curve_grid(Rows(table.lines), read_options)]
        return [read_curve_text(table.text, read_options)]
    except InputError as error:
        if not error.choices:
            raise
        return _readings_of_choices(error.choices, read_options)


def _may_hold_rates(heading: str) -> bool:
    words = wording(heading)
    return bool(heading) and not (words.roles & {"price", "change", "past"} or words.all("product"))


def _mid_readings(table: RecognisedTable, read_options: ReadOptions) -> list[Reading]:
    """Return the mean of each bid and its ask, unless a column was asked for."""
    readings = []
    for sides in [] if read_options.column else two_sided_tables(table):
        with suppress(InputError):
            readings += _readings(sides, read_options)
    return readings


def _readings_of_columns(table: RecognisedTable, read_options: ReadOptions) -> tuple[list[Reading], list[InputError]]:
    """Return the distinct readings of any mids, the likeliest column and the others, and the faults that came up."""
    columns = [read_options.column] if read_options.column else [None, *filter(_may_hold_rates, table.headings[1:])]
    readings = _mid_readings(table, read_options)
    faults: list[InputError] = []
    for column in columns:
        known_quotes = {reading.spec.quotes for reading in readings}
        try:
            of_column = _readings(table, replace(read_options, column=column))
            readings += [reading for reading in of_column if reading.spec.quotes not in known_quotes]
        except InputError as error:
            faults.append(error)
    return readings, faults


def _has_size_of_rates(reading: Reading) -> bool:
    sizes = list(map(abs, reading.spec.quotes))
    return any(sizes) and (median(sizes) < _HIGHEST_RATE or reading.spec.type is QuoteType.DF)


def _without_tickers(table: RecognisedTable) -> RecognisedTable:
    """Drop further columns of tenors. A misread ticker may name another tenor, and only the keys were read twice."""
    others = range(1, len(table.headings))
    kept = [0, *(column for column in others if not any(term_of(row[column]) for row in table.rows))]
    headings = [table.headings[column] for column in kept]
    return replace(table, headings=headings, rows=[[row[column] for column in kept] for row in table.rows])


def _candidate(reading: Reading, table: RecognisedTable, key_count: int) -> Candidate:
    """Return a reading with its column's heading, and with a warning if it lacks some of the rows."""
    source = reading.spec.source or ""
    heading = next((heading for heading in table.headings[1:] if heading and quoted(heading) in source), "")
    if not heading and f"{MID}`" in source:
        heading = source.split("`")[-2]  # the reader's name for the mean of two sides
    if len(reading.spec.quotes) < key_count:
        note = warning(f"the first choice has {len(reading.spec.quotes)} of the {key_count} rows.")
        reading = replace(reading, notes=(note, *reading.notes))
    return Candidate(heading, reading)


def _candidates(table: RecognisedTable, read_options: ReadOptions) -> list[Candidate]:
    """Return the curves that use most of the rows, likeliest first. Tenors are never assumed."""
    key_count = FEWEST_KEYS
    if table.headings:
        table = _without_tickers(table)
        _require_curve(table)
        key_count = sum(bool(kind_of(row[0])) for row in table.rows)
    elif sum(token.has("tenor") for token in Ledger(table.text[:MAX_TEXT]).tokens) < FEWEST_KEYS:
        raise NoTableError("No table of tenors and rates was found in the picture.")
    readings, faults = _readings_of_columns(table, read_options)
    curves = [reading for reading in readings if 2 * len(reading.spec.quotes) > key_count]
    curves = list(filter(_has_size_of_rates, curves))
    if not curves:
        raise faults[0] if faults else NoTableError("The picture's table holds no rates.")
    return [_candidate(reading, table, key_count) for reading in curves]


def _days_on_screen(table: RecognisedTable, today: date) -> list[date]:
    """Return the first few dates outside the table, earliest first, without any in the future."""
    order = order_shown((row[0] for row in table.rows), today)
    days: set[date] = set()
    for text in table.days[:_MOST_DAYS]:
        with suppress(InputError):
            days.add(read_date(text, today, order))
    return sorted(day for day in days if day <= today)


def curves_in(table: RecognisedTable, read_options: ReadOptions) -> list[Candidate]:
    """Return the curves that a table may hold. Maturity dates count from a day that the screen may show anywhere."""
    dated: list[Candidate] = []
    if not read_options.date and _has_dates_for_keys(table):
        for day in _days_on_screen(table, read_options.today):
            with suppress(InputError):
                for heading, reading in _candidates(table, replace(read_options, date=day)):
                    dated.append(Candidate(f"{heading} of {day}".strip(), reading))
    return dated or _candidates(table, read_options)


def best_run(tables: Sequence[RecognisedTable], count_marks: Callable[[str], int]) -> RecognisedTable | None:
    """Return the reading with the most marks, or None if none has any. Among equals, a table beats plain lines."""
    counts = [count_marks(table.text) for table in tables]
    return tables[counts.index(max(counts))] if any(counts) else None

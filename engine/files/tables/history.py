"""The dates of a history: which way round they are written, and which one to take."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise

from engine.errors import InputError, quoted
from engine.files.grid import clean
from engine.files.layouts import Layout
from engine.files.selection import Choices
from engine.notation.dates import FIRST_YEAR, LAST_YEAR, RECORD_REACH, date_readings, is_date

_SERIAL_ORIGIN = date(1899, 12, 30)
_LONGEST_MARKET_CLOSURE = timedelta(6)
Readings = tuple[date | None, date | None]


def names_dates(heading: str) -> bool:
    return bool(re.search(r"date|datum|fecha|time.period|as.?of", heading, re.IGNORECASE))


def is_serial(cell: str) -> bool:
    """A spreadsheet's day number, from 1954 to 2119."""
    return bool(re.fullmatch(r"[2-7][0-9]{4}(?:\.0+)?", cell))


def _readings(raw: str, latest_year: int) -> Readings | None:
    if len(raw) == 10 and raw[4] == raw[7] == "-":
        try:
            return (day := date.fromisoformat(raw)), day
        except ValueError:
            pass
    if is_serial(cell := clean(raw)):
        return (day := _SERIAL_ORIGIN + timedelta(int(float(cell)))), day
    return date_readings(cell, latest_year) if is_date(cell) else None


def _is_daily(days: Sequence[date | None]) -> bool:
    ordered = sorted(day for day in days if day)
    return all(later - earlier <= _LONGEST_MARKET_CLOSURE for earlier, later in pairwise(ordered))


def _side(readings: Mapping[str, Readings], choices: Choices, layout: Layout | None) -> int:
    """0 for day first and 1 for month first. The whole column is the evidence."""
    if choices.dates:
        return int(choices.dates == "month-first")
    faults = [sum(pair[side] is None for pair in readings.values()) for side in (0, 1)]
    doubtful = next(((text, pair) for text, pair in readings.items() if pair[0] != pair[1]), None)
    if faults[0] != faults[1] or faults[0] or not doubtful:
        return int(faults[1] < faults[0])
    if layout and layout.date_order:
        side = int(layout.date_order == "month-first")
        # A file that was saved again abroad has its dates turned round, and then they no longer run day by day.
        if _is_daily([pair[side] for pair in readings.values()]):
            return side
    text, (day_first, month_first) = doubtful
    raise InputError(
        f"The file's dates read two ways: {quoted(text)} is {day_first} or {month_first}. "
        "Settle it with `dates:day-first` or `dates:month-first`."
    )


class History:
    """`cells` are dates by position. Those with no date's shape are kept in `undated`."""

    def __init__(self, cells: Mapping[int, str], choices: Choices, layout: Layout | None, place: str = "Row") -> None:
        latest_year, self._wanted = choices.today.year + RECORD_REACH, choices.date
        readings = {text: pair for text in set(cells.values()) if (pair := _readings(text, latest_year))}
        side = _side(dict(sorted(readings.items())) if len(readings) < 500 else readings, choices, layout)
        self.positions: dict[date, list[int]] = defaultdict(list)
        self.undated: list[int] = []
        for position, text in cells.items():
            if text not in readings:
                self.undated.append(position)
            elif (day := readings[text][side]) and FIRST_YEAR <= day.year <= LAST_YEAR:
                self.positions[day].append(position)
            else:
                order = f" when read {('day', 'month')[side]} first, like the others" if any(readings[text]) else ""
                raise InputError(f"{place} {position + 1}: the date {quoted(text)} does not exist{order}.")

    def choose(self, has_data: Callable[[int], bool]) -> tuple[date, list[int]]:
        """The date that was asked for, or else the latest with data, and the positions that hold it."""

        def first_with_data(days: list[date]) -> date | None:
            return next((day for day in days if any(map(has_data, self.positions[day]))), None)

        days, wanted = sorted(self.positions), self._wanted
        before = first_with_data([day for day in reversed(days) if not wanted or day <= wanted])
        if before and before == (wanted or before):
            return before, [position for position in self.positions[before] if has_data(position)]
        after = first_with_data([day for day in days if wanted and day > wanted])
        if not (before or after):
            raise InputError("The file has tenors and dates, but no rates under them.")
        sides = [f"{side} it is `{day}`" for side, day in (("before", before), ("after", after)) if day]
        raise InputError(f"The file has no rates for `{wanted}`. The nearest date {', and '.join(sides)}.")

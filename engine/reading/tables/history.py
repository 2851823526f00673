"""A list of dates: which way round they are written, and which one of a history to take."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from itertools import pairwise

from engine.errors import InputError, quoted
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.plausibility import is_schedule
from engine.reading.sources.grid import clean
from engine.reading.values.dates import FIRST_YEAR, LAST_YEAR, RECORD_REACH, cell_dates, is_date

_LONGEST_MARKET_CLOSURE = timedelta(6)
_ORDERS = ("day-first", "month-first")
Readings = tuple[date | None, date | None]


def _readings(raw: str, latest_year: int) -> Readings | None:
    if len(raw) == 10 and raw[4] == raw[7] == "-":
        try:
            return (day := date.fromisoformat(raw)), day
        except ValueError:
            pass
    cell = clean(raw)
    readings = cell_dates(cell, latest_year)
    return readings if any(readings) or is_date(cell) else None


def _is_daily(days: Sequence[date]) -> bool:
    return all(later - earlier <= _LONGEST_MARKET_CLOSURE for earlier, later in pairwise(days))


def _side(readings: Mapping[str, Readings], read_options: ReadOptions, usual: str | None, *, is_history: bool) -> int:
    """0 for day first and 1 for month first. One date that can only be read one way settles them all."""
    if read_options.dates:
        return _ORDERS.index(read_options.dates)
    faults = [sum(pair[side] is None for pair in readings.values()) for side in (0, 1)]
    doubtful = next(((text, pair) for text, pair in readings.items() if pair[0] != pair[1]), None)
    if faults[0] != faults[1] or faults[0] or not doubtful:
        return int(faults[1] < faults[0])
    if usual:
        side = _ORDERS.index(usual)
        own, other = (sorted({day for pair in readings.values() if (day := pair[s])}) for s in (side, 1 - side))
        # A table that was made abroad has its dates turned round. A history then jumps, and payments bunch up.
        is_turned = not is_schedule([d.toordinal() for d in own]) and is_schedule([d.toordinal() for d in other])
        if _is_daily(own) if is_history else not is_turned:
            return side
    text, (day_first, month_first) = doubtful
    raise Ambiguity(
        f"The dates read two ways: {quoted(text)} is {day_first} or {month_first}.",
        [Alternative(order.replace("-", " ").capitalize(), {"dates": order}) for order in _ORDERS],
        is_guess=True,
    )


class DateList:
    """`cells` are by position. Those with no date's shape are kept in `undated`."""

    def __init__(
        self, cells: Mapping[int, str], today: date, where: Callable[[int], str], reach: int = RECORD_REACH
    ) -> None:
        self._cells, self._where = cells, where
        self._readings = {
            text: pair for text in dict.fromkeys(cells.values()) if (pair := _readings(text, today.year + reach))
        }
        self.undated = [position for position, text in cells.items() if text not in self._readings]

    def read(self, read_options: ReadOptions, usual: str | None, *, is_history: bool) -> dict[int, date]:
        side, days = _side(self._readings, read_options, usual, is_history=is_history), {}
        for position, text in self._cells.items():
            if not (pair := self._readings.get(text)):
                continue
            if not (day := pair[side]) or not FIRST_YEAR <= day.year <= LAST_YEAR:
                order = f" when read {_ORDERS[side]}, like the others" if any(pair) else ""
                raise InputError(f"{self._where(position)}The date {quoted(text)} does not exist{order}.")
            days[position] = day
        return days


def one_date(days: Mapping[int, date], wanted: date | None, has_data: Callable[[int], bool]) -> tuple[date, list[int]]:
    """The date that is wanted, or else the latest with data, and the positions that have it."""
    positions: dict[date, list[int]] = defaultdict(list)
    for position, day in days.items():
        positions[day].append(position)

    def first_with_data(among: list[date]) -> date | None:
        return next((day for day in among if any(map(has_data, positions[day]))), None)

    ordered = sorted(positions)
    before = first_with_data([day for day in reversed(ordered) if not wanted or day <= wanted])
    if before and before == (wanted or before):
        return before, positions[before]
    after = first_with_data([day for day in ordered if wanted and day > wanted])
    if not (before or after):
        raise NoTableError("There are tenors and dates, but no rates under them.")
    nearest = {side: day for side, day in (("before", before), ("after", after)) if day}
    sides = ", and ".join(f"{side} it is `{day}`" for side, day in nearest.items())
    ways = [Alternative(str(day), {"date": day}) for day in nearest.values()]
    raise Ambiguity(f"There are no rates for `{wanted}`. The nearest date {sides}.", ways, insists=True)

"""A list of dates: whether they are day first or month first, and which one of a history to take."""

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
_DAY_FIRST, _MONTH_FIRST = 0, 1  # an order is a position in `_ORDERS`, and in `Readings`
Readings = tuple[date | None, date | None]


def _readings(raw: str, latest_year: int) -> Readings | None:
    """Return a cell's date in each order, or None if the cell has no date's shape."""
    if len(raw) == 10 and raw[4] == raw[7] == "-":  # a fast path for a long history of ISO dates
        try:
            day = date.fromisoformat(raw)
            return day, day
        except ValueError:
            pass
    cell = clean(raw)
    readings = cell_dates(cell, latest_year)
    return readings if any(readings) or is_date(cell) else None


def _is_daily(days: Sequence[date]) -> bool:
    return all(later - earlier <= _LONGEST_MARKET_CLOSURE for earlier, later in pairwise(days))


def _are_payment_dates(days: Sequence[date]) -> bool:
    return is_schedule([day.toordinal() for day in days])


def _order_fits(readings: Mapping[str, Readings], order: int, is_history: bool) -> bool:
    """Return whether the dates make sense in an order.

    A table that was made abroad has its dates turned round. A history then jumps, and payments bunch up.
    """

    def days_in(position: int) -> list[date]:
        return sorted({day for pair in readings.values() if (day := pair[position])})

    if is_history:
        return _is_daily(days_in(order))
    return _are_payment_dates(days_in(order)) or not _are_payment_dates(days_in(1 - order))


def _order_of(readings: Mapping[str, Readings], usual: str | None, is_history: bool) -> int:
    """Return the order of the dates, or ask. One date that has only one reading settles them all."""
    bad_day_first = sum(pair[_DAY_FIRST] is None for pair in readings.values())
    bad_month_first = sum(pair[_MONTH_FIRST] is None for pair in readings.values())
    if bad_day_first or bad_month_first:
        return _MONTH_FIRST if bad_month_first < bad_day_first else _DAY_FIRST
    ambiguous = next((text for text, pair in readings.items() if pair[_DAY_FIRST] != pair[_MONTH_FIRST]), None)
    if ambiguous is None:
        return _DAY_FIRST
    if usual and _order_fits(readings, _ORDERS.index(usual), is_history):
        return _ORDERS.index(usual)
    day_first, month_first = readings[ambiguous]
    raise Ambiguity(
        f"The dates read two ways: {quoted(ambiguous)} is {day_first} or {month_first}.",
        [Alternative(order.replace("-", " ").capitalize(), {"dates": order}) for order in _ORDERS],
        is_guess=True,
    )


class DateList:
    """Cells by position, which are all read in one order. `undated` has the positions with no date's shape."""

    def __init__(
        self, cells: Mapping[int, str], today: date, where: Callable[[int], str], reach: int = RECORD_REACH
    ) -> None:
        self._cells = cells
        self._where = where
        self._readings = {
            text: pair for text in dict.fromkeys(cells.values()) if (pair := _readings(text, today.year + reach))
        }
        self.undated = [position for position, text in cells.items() if text not in self._readings]

    def read(self, read_options: ReadOptions, usual: str | None, *, is_history: bool) -> dict[int, date]:
        """Return the date at each position that has one. `usual` is the order of the market at hand, if known."""
        if read_options.dates:
            order = _ORDERS.index(read_options.dates)
        else:
            order = _order_of(self._readings, usual, is_history)
        days = {}
        for position, text in self._cells.items():
            if not (pair := self._readings.get(text)):
                continue
            day = pair[order]
            if not day or not FIRST_YEAR <= day.year <= LAST_YEAR:
                how = f" when read {_ORDERS[order]}, like the others" if any(pair) else ""
                raise InputError(f"{self._where(position)}The date {quoted(text)} does not exist{how}.")
            days[position] = day
        return days


def _offer_nearest(wanted: date | None, before: date | None, after: date | None) -> Ambiguity:
    """Return the refusal of a date that has no rates, which offers its neighbours."""
    nearest = {side: day for side, day in (("before", before), ("after", after)) if day}
    sides = ", and ".join(f"{side} it is `{day}`" for side, day in nearest.items())
    alternatives = [Alternative(str(day), {"date": day}) for day in nearest.values()]
    return Ambiguity(f"There are no rates for `{wanted}`. The nearest date {sides}.", alternatives, insists=True)


def one_date(days: Mapping[int, date], wanted: date | None, has_data: Callable[[int], bool]) -> tuple[date, list[int]]:
    """Return the date that is wanted, or the latest with data if none is, and the positions that have that date."""
    positions: dict[date, list[int]] = defaultdict(list)
    for position, day in days.items():
        positions[day].append(position)

    def first_with_data(among: list[date]) -> date | None:
        return next((day for day in among if any(map(has_data, positions[day]))), None)

    ordered = sorted(positions)
    latest = first_with_data([day for day in reversed(ordered) if not wanted or day <= wanted])
    if latest and wanted in (None, latest):
        return latest, positions[latest]
    following = first_with_data([day for day in ordered if wanted and day > wanted])
    if not (latest or following):
        raise NoTableError("There are tenors and dates, but no rates under them.")
    raise _offer_nearest(wanted, latest, following)

"""Publishers' CSV files, cut into cells by the file reader."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from bot.feeds.source import Days, NonsenseError, percent, require
from engine import Compounding, QuoteType, read_tenor
from engine.quotes.spec import CurveSpec
from engine.reading.sources.delimited import Delimited
from engine.reading.sources.encoding import decode
from engine.reading.values.cells import is_missing, term_of
from engine.reading.values.dates import LAST_YEAR, date_readings

_HEAD_ROWS, _FEWEST_TENORS = 3, 3


def records(data: bytes, *columns: str) -> Iterator[dict[str, str]]:
    """Rows by their headings. An empty body means that there is no data."""
    if not data.strip():
        return
    grid = Delimited(decode(data))
    top = next((row for row in range(min(len(grid), _HEAD_ROWS)) if columns[0] in grid.row(row)), 0)
    require(headings := grid.row(top), *columns)
    for index in range(top + 1, len(grid)):
        if any(row := grid.row(index)):
            if len(row) < len(headings):
                raise NonsenseError  # cut short
            yield dict(zip(headings, row, strict=False))


def day_of(text: str) -> date | None:
    """Month first, where that matters: only the Treasury's dates are slashed."""
    return date_readings(text, LAST_YEAR)[1]


def yields_by_day(data: bytes) -> Days:
    """A row a day and a column a tenor. Rows without a date are notes."""
    days: Days = {}
    tenors: dict[str, str] = {}
    for row in records(data, "Date"):
        tenors = tenors or {name: term.tenor.spell() for name in row if (term := term_of(name))}
        if len(tenors) < _FEWEST_TENORS:
            raise NonsenseError
        if day := day_of(row["Date"]):
            quotes = {tenor: percent(row[name]) for name, tenor in tenors.items() if not is_missing(row[name])}
            if len(quotes) >= _FEWEST_TENORS:
                days[day] = quotes
    return days


def as_decimal(rate: float) -> float:
    return float(Decimal(repr(rate)).scaleb(-2))


def par_yields(quotes: Any, market: str | None = None) -> CurveSpec:
    points = sorted(((read_tenor(tenor), rate) for tenor, rate in quotes.items()), key=lambda point: point[0].years)
    tenors, rates = zip(*points, strict=True)
    decimals = tuple(map(as_decimal, rates))
    return CurveSpec(tenors=tenors, quotes=decimals, type=QuoteType.PAR, comp=Compounding.SEMIANNUAL, market=market)

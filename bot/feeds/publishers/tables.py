"""Publishers' CSV files."""

import csv
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from statistics import mode
from typing import Any

from bot.feeds.source import Days, NonsenseError, once_each, percent, require
from engine import Compounding, QuoteType, read_tenor
from engine.quotes import CurveSpec
from engine.reading.sources import decode
from engine.reading.values import LAST_YEAR, date_readings, is_missing, term_of

_HEAD_ROWS, _FEWEST_TENORS = 3, 3
_CUT = "sent a file that is cut short"


def _places(cell: str) -> int:
    return len(cell.partition(".")[2])


def _without_cut_row(rows: list[list[str]]) -> list[list[str]]:
    """A file with no final line end may be cut in its last cell, which is then shorter than those above it."""
    *above, last = rows
    others = [row[-1] for row in above] or last[1:-1]
    if not (places := [_places(cell) for cell in others if "." in cell]):
        return rows
    if not last[-1] and not others[-1]:
        return rows
    if _places(last[-1]) < min(places) and len(set(places)) == 1:
        raise NonsenseError(_CUT)
    return above if _places(last[-1]) < mode(places) else rows


def records(data: bytes, *columns: str) -> Iterator[dict[str, str]]:
    """Rows by their headings. An empty body, or headings alone, means that there is no data."""
    if not data.strip():
        return
    text = decode(data)
    lines = [[cell.strip() for cell in row] for row in csv.reader(text.splitlines())]
    top = next((at for at, row in enumerate(lines[:_HEAD_ROWS]) if columns[0] in row), 0)
    require(headings := lines[top], *columns)
    rows = [row for row in lines[top + 1 :] if any(row)]
    if any(len(row) < len(headings) for row in rows):
        raise NonsenseError(_CUT)
    for row in _without_cut_row(rows) if rows and not data.endswith(b"\n") else rows:
        yield dict(zip(headings, row, strict=False))


def day_of(text: str) -> date | None:
    """Month first, where that matters: only the Treasury's dates are slashed."""
    return date_readings(text, LAST_YEAR)[1]


def yields_by_day(data: bytes) -> Days:
    """A row a day and a column a tenor. Rows without a date are notes."""
    days = []
    tenors: dict[str, str] = {}
    for row in records(data, "Date"):
        tenors = tenors or {name: term.tenor.spell() for name in row if (term := term_of(name))}
        if len(tenors) < _FEWEST_TENORS:
            raise NonsenseError
        if day := day_of(row["Date"]):
            quotes = {tenor: percent(row[name]) for name, tenor in tenors.items() if not is_missing(row[name])}
            if len(quotes) >= _FEWEST_TENORS:
                days.append((day, quotes))
    return once_each(days)


def as_decimal(rate: float) -> float:
    return float(Decimal(repr(rate)).scaleb(-2))


def par_yields(quotes: Any, market: str | None = None) -> CurveSpec:
    points = sorted(((read_tenor(tenor), rate) for tenor, rate in quotes.items()), key=lambda point: point[0].years)
    tenors, rates = zip(*points, strict=True)
    decimals = tuple(map(as_decimal, rates))
    return CurveSpec(tenors=tenors, quotes=decimals, type=QuoteType.PAR, comp=Compounding.SEMIANNUAL, market=market)

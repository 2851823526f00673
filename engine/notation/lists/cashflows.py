"""Cash flows and other amounts by year."""

from dataclasses import dataclass
from datetime import date

from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.markets.conventions import DateOrder
from engine.notation import headings
from engine.notation.dates import MATURITY_REACH, is_date, read_date
from engine.notation.lists.quotes import yearly_tenors
from engine.notation.lists.series import read_series
from engine.notation.numbers import lone_point_note, read_amount
from engine.notation.tenors import read_tenor, within_limit


@dataclass(frozen=True)
class CashFlows:
    tenors: tuple[Tenor, ...]
    amounts: tuple[float, ...]
    is_bare_list: bool
    notes: tuple[str, ...]


def read_cashflows(text: str, origin: date, first_year: float = 1.0, order: DateOrder | None = None) -> CashFlows:
    """In time order. A bare list is yearly from `first_year`; dates count from `origin`."""
    series = read_series(text, amounts=True)
    if series.row_date:
        raise InputError(f"The date {quoted(series.row_date)} has no amount.")

    def read_time(key: str) -> Tenor:
        if not is_date(key):
            return read_tenor(key, headings.tenor_unit(series.header))
        if (day := read_date(key, origin, order, MATURITY_REACH)) < origin:
            raise InputError(f"The cash flow on {quoted(key)} is before the valuation date, {origin}.")
        return within_limit(Tenor(days=float((day - origin).days)), key)

    tenors = list(map(read_time, series.keys)) if series.keys else yearly_tenors(len(series.values), first_year)
    flows = sorted(zip(tenors, map(read_amount, series.values), strict=True), key=lambda flow: flow[0].years)
    notes = series.notes + lone_point_note(series.values)
    notes += (f"Dates count from {origin}, ACT/365F.",) if any(map(is_date, series.keys or ())) else ()
    return CashFlows(tuple(t for t, _ in flows), tuple(amount for _, amount in flows), series.keys is None, notes)

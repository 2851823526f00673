"""A swap's start or maturity, where a statement gives only the other."""

from datetime import date

from engine.curves.months import add_months
from engine.reading.values.tenors import match_tenor

_YEARS_RUNNING = 3  # far enough back that the curve's date and an earlier one to compare with fall in whole periods


def months_in(cell: str) -> int | None:
    """Return the months in a tenor such as `5Y`, unless it is none or has odd days."""
    tenor = match_tenor(cell)
    return round(tenor.months) if tenor and tenor.months and not tenor.days and not tenor.months % 1 else None


def running_start(maturity: date, today: date) -> date:
    """Return a start for a swap that is known only to be running. Its periods run back from its maturity."""
    return add_months(maturity, -12 * (max(maturity.year - today.year, 0) + _YEARS_RUNNING))

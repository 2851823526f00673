"""Reads how often a leg pays from a statement's cell: `Quarterly`, `3M`, `6` months, or `4` times a year."""

from collections.abc import Iterable
from functools import lru_cache

from engine.curves.compounding import Compounding
from engine.errors import InputError, quoted
from engine.reading.doubt import Alternative, Ambiguity
from engine.reading.lexicon.terms import PERIOD_LETTERS
from engine.reading.tables.records import meanings_in
from engine.reading.text.ledger import Ledger
from engine.reading.values.cells import is_figure, number_in, term_of

MONTHS, PER_YEAR = "months", "per-year"
_BY_MONTHS: dict[float, str] = {12: "annual", 6: "semiannual", 3: "quarterly", 1: "monthly"}
_PAYMENT_WORDS = ("coupons", "period", "interval", "zahlungen")
_TIMES_A_YEAR = ("period:y", "cue:yearly", "joint:times", "frequency:annual")


def _stated_unit(text: str) -> str | None:
    meanings = meanings_in(text)
    if not meanings.isdisjoint(_TIMES_A_YEAR) or "/y" in text.lower().replace(" ", ""):
        return PER_YEAR
    return MONTHS if "unit:m" in meanings else None


def heads_payment_counts(heading: str) -> bool:
    """Return whether a heading such as `Coupons p.a.` or `Payment period (months)` is one of frequencies."""
    words = heading.lower()
    is_of_payments = any(word in words for word in _PAYMENT_WORDS) and not meanings_in(heading) & {"scale", "label:lag"}
    return is_of_payments and _stated_unit(heading) is not None


def unit_of_counts(heading: str, cells: Iterable[str], settled: str | None) -> str | None:
    """Return whether a column's bare numbers are `MONTHS` or `PER_YEAR`, if it has any. Ask if nothing shows it."""
    counts = {number_in(cell) for cell in cells if is_figure(cell)} & {1, 2, 3, 4, 6, 12}
    if not counts:
        return None
    if unit := _stated_unit(heading) or settled:
        return unit
    shows_months, shows_times = bool(counts & {3, 6}), bool(counts & {2, 4})
    if shows_months != shows_times:
        return MONTHS if shows_months else PER_YEAR
    raise Ambiguity(
        f"Are the numbers under {quoted(heading)} the months between payments, or the payments in a year?",
        [Alternative("Months", {"tenors": MONTHS}), Alternative("Payments a year", {"tenors": PER_YEAR})],
    )


def _months_apart(cell: str, unit: str | None) -> float | None:
    """Return the months between payments, from a count or a tenor."""
    digits = cell[: len(cell) - len(cell.lstrip("0123456789."))]
    words = cell.removeprefix(digits)
    count = number_in(digits) if digits else None
    if count and words.strip():
        unit = PER_YEAR if _stated_unit(words) == PER_YEAR else None
    if count and unit:
        return count if unit == MONTHS else 12 / count
    term = term_of(cell)
    return round(term.tenor.years * 12, 6) if term else None


@lru_cache(maxsize=256)
def read_frequency(cell: str, unit: str | None = None) -> Compounding:
    """Return a cell's frequency. `unit` is that of a bare number. In `6M/3M`, the first is the fixed leg's."""
    frequency = _BY_MONTHS.get(_months_apart(cell, unit) or 0)
    if not frequency and (tokens := Ledger(cell).tokens):
        letters = tokens[0].text.upper().replace(" ", "")
        frequency = tokens[0].meanings.get("frequency") or PERIOD_LETTERS.get(letters)
    if not frequency or frequency not in _BY_MONTHS.values():
        raise InputError(f"{quoted(cell)} is not a frequency that is valued: annual, semiannual, quarterly or monthly.")
    return Compounding(frequency)

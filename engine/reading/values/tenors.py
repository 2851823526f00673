"""Tenors: 3, 3y, 10 Yr, 18m, 1.5 Mo, 2w, 90d, 1y6m."""

import re
from functools import lru_cache

from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS
from engine.reading.lexicon.units import ENGLISH_UNITS, NAMED_TENORS, TENOR_UNITS
from engine.reading.values.numbers import in_figures
from engine.reading.values.text import any_of, plain

# Running text is scanned for English units alone, since other languages' `a` and `an` are words in it.
TENOR_UNIT, _ANY_UNIT = any_of(ENGLISH_UNITS), any_of(TENOR_UNITS)
_COUNT = r"(?:[0-9]{1,20}(?:[.,][0-9]{1,20})?|\.[0-9]{1,20})"
_PART = re.compile(rf"({_COUNT})[ -]?({_ANY_UNIT})")
_TENOR = re.compile(rf"(?:{_COUNT}[ -]?(?:{_ANY_UNIT})(?: and (?=[0-9])| )?){{1,4}}")
_UNITLESS = re.compile(rf"\+?{_COUNT}(?:e[+-]?[0-9]{{1,2}})?", re.IGNORECASE)
_BUSINESS_DAYS_A_YEAR = 252
_MONTHS_IN = {"h": 6, "q": 3, "m": 1}
CALENDAR_YEARS = frozenset(range(1990, 2251))
_UNIT_ORDER = "ymwd"


def _in_unit(count: float, unit: str) -> Tenor:
    """Return the tenor of so many units, where the unit is a key of UNIT_NAMES."""
    if unit == "y":
        return Tenor.from_years(count)
    if unit == "b":
        return Tenor.from_years(count / _BUSINESS_DAYS_A_YEAR)
    if unit in _MONTHS_IN:
        return Tenor(months=count * _MONTHS_IN[unit])
    return Tenor(days=count * (7 if unit == "w" else 1))


@lru_cache(maxsize=512)  # the same few tenors come up again and again
def match_tenor(text: str, bare_unit: str | None = None) -> Tenor | None:
    """Return the tenor that clean text spells, if any. A bare number needs `bare_unit`, a key of UNIT_NAMES."""
    if bare_unit and _UNITLESS.fullmatch(text):
        return _in_unit(float(text.replace(",", ".")), bare_unit)
    text = NAMED_TENORS.get(text.lower()) or in_figures(text.lower())
    if not _TENOR.fullmatch(text):
        return None
    parts = [(float(count.replace(",", ".")), TENOR_UNITS[unit]) for count, unit in _PART.findall(text)]
    order = [_UNIT_ORDER.index(unit) for _, unit in parts]
    # 5y5y, 6m1y and 1y18m are forwards, not sums.
    if order != sorted(set(order)) or any(unit == "m" and count >= 12 for count, unit in parts[1:]):
        return None
    pieces = [_in_unit(count, unit) for count, unit in parts]
    return Tenor(float(sum(piece.months for piece in pieces)), float(sum(piece.days for piece in pieces)))


def within_limit(tenor: Tenor, text: str) -> Tenor:
    """Return the tenor, or refuse one that is too long or looks like a calendar year."""
    if tenor.years in CALENDAR_YEARS:
        raise InputError(f"{quoted(text)} looks like a calendar year. Count years from now instead: 1, 2, 3.")
    if tenor.years > MAX_YEARS:
        raise InputError(f"The tenor {quoted(text)} is past the limit of {MAX_YEARS} years.")
    return tenor


def read_tenor(text: str, bare_unit: str = "y") -> Tenor:
    """Read a tenor such as `3y`, `10 Yr`, `1y6m` or `5 ans`. A bare number counts `bare_unit`: y, m, w or d."""
    cleaned = in_figures(plain(text))
    if (tenor := match_tenor(cleaned, bare_unit)) is not None:
        return within_limit(tenor, text)
    if cleaned.startswith("-") and match_tenor(cleaned[1:], bare_unit):
        raise InputError(f"The tenor {quoted(text)} is negative. Time runs forward from zero.")
    raise InputError(f"{quoted(text)} is not a tenor (write 3, 3y, 18m, 2w, 90d or 1y6m).")

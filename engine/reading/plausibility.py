"""Rules about what figures look like, which hold in any layout."""

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.limits import MAX_YEARS
from engine.reading.values.cells import size_of
from engine.reading.values.dates import is_month_code, is_serial
from engine.reading.values.tenors import CALENDAR_YEARS

_UNSIGNED = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{0,20})?|\.[0-9]{1,20}").fullmatch
_USUAL_DAYS = frozenset({1, 2, 7, 14, 21, 28, 31, 35, 56, 61, 91, 92, 181, 182, 183, 273, 274, 364, 365, 366})
_PAYMENT_GAPS = ((27, 34), (86, 95), (178, 187), (362, 369))
# In percent. No market's curve turns by this much twice running.
_WHOLE_PERCENT = 1.0
_MARKS_OF_CHANGE = ("+", "bp", "(")
HIGHEST_LIKELY_RATE = 60.0


def sizes(texts: Sequence[str], amounts: bool = False) -> list[float]:
    return [size for text in texts if (size := size_of(text, amounts)) is not None]


def rises(numbers: Sequence[float]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))


def runs_one_way(numbers: Sequence[float]) -> bool:
    return list(numbers) in (sorted(numbers), sorted(numbers, reverse=True))


def is_counter(texts: Sequence[str]) -> bool:
    return any(list(texts) == [str(start + step) for step in range(len(texts))] for start in (0, 1))


def are_calendar_years(texts: Sequence[str]) -> bool:
    return all(text.isdecimal() and len(text) == 4 and int(text) in CALENDAR_YEARS for text in texts)


def is_schedule(days: Sequence[float]) -> bool:
    """Whether day numbers lie about a month, a quarter, a half-year or a year apart."""
    return len(days) > 1 and all(any(low <= b - a <= high for low, high in _PAYMENT_GAPS) for a, b in pairwise(days))


def are_coded_dates(texts: Sequence[str]) -> bool:
    """Whether whole numbers that nothing heads run like calendar years, months or a spreadsheet's days."""
    numbers = sizes(texts)
    if len(texts) < 2 or len(numbers) < len(texts) or not rises(numbers):
        return False
    if are_calendar_years(texts):
        return numbers[1] - numbers[0] == 1 and numbers[-1] - numbers[0] < 5 * len(numbers)
    return all(map(is_month_code, texts)) or (all(map(is_serial, texts)) and is_schedule(numbers))


def are_tenors(texts: Sequence[str]) -> bool:
    """Numbers that nothing heads are tenors if they run one way through whole numbers, or are all whole months."""
    if not texts or not all(map(_UNSIGNED, texts)):
        return False
    numbers = sizes(texts)
    if len(set(numbers)) < len(texts) or min(numbers) > MAX_YEARS:
        return False
    whole = sum(abs(number - round(number)) < 1e-6 for number in numbers)
    in_months = all(abs(number * 12 - round(number * 12)) < 0.05 for number in numbers)
    return in_months or (runs_one_way(numbers) and whole > max(1, len(numbers) // 15))


def likely_units(numbers: Sequence[float]) -> str:
    """The units that tenors without one could have: y, m or d."""
    longest, past_a_year = max(numbers), [number for number in numbers if number > 12]
    if any(number % 1 for number in numbers):
        return "y"
    like_months = 12 in numbers and {24, 36} & set(numbers) and all(number % 6 == 0 for number in past_a_year)
    like_days = longest >= 90 and all(n % 30 == 0 or n in _USUAL_DAYS or n > MAX_YEARS for n in numbers)
    if longest <= MAX_YEARS:
        return "my" if like_months else "dy" if like_days and len(numbers) > 2 else "y"
    if len(numbers) < 2 or not (like_months or like_days or len(numbers) > MAX_YEARS):
        return "y" if len(numbers) < 2 or sorted(numbers)[-2] <= MAX_YEARS else "md"
    return "m" if like_months else "d" if like_days else "md"


def zigzags(percents: Sequence[float]) -> bool:
    moves = [later - earlier for earlier, later in pairwise(percents)]
    return any(a * b < 0 and min(abs(a), abs(b)) > _WHOLE_PERCENT for a, b in pairwise(moves))


def are_factors(numbers: Sequence[float]) -> bool:
    """Whether figures in order of time fall from about 1."""
    falls = all(0 < later < earlier for earlier, later in pairwise(numbers))
    return len(numbers) > 1 and falls and 0.85 < numbers[0] <= 1


def has_marks_of_change(texts: Sequence[str]) -> bool:
    joined = "".join(texts).lower()
    return any(mark in joined for mark in _MARKS_OF_CHANGE)


def are_changes(texts: Sequence[str], levels: Sequence[str], *, by_size: bool = True) -> bool:
    """Whether figures that nothing heads are moves in the levels beside them: signed, in bp or far smaller."""

    def any_with(cells: Sequence[str], mark: str) -> bool:
        return any(mark in cell.lower() for cell in cells)

    if any(any_with(texts, mark) and not any_with(levels, mark) for mark in _MARKS_OF_CHANGE):
        return True
    own, theirs = sizes(texts), sizes(levels)
    if not (by_size and own and theirs) or min(theirs) < 0.5:
        return False
    return min(own) < 0 or max(own) < min(theirs) / 15

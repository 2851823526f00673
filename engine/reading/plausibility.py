"""Rules about what figures look like, which hold in any layout."""

import re
from collections.abc import Sequence
from itertools import pairwise

from engine.limits import MAX_YEARS
from engine.reading.values.cells import number_in
from engine.reading.values.dates import is_month_code, is_serial
from engine.reading.values.tenors import CALENDAR_YEARS

HIGHEST_LIKELY_RATE = 60.0  # in percent
_UNSIGNED = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{0,20})?|\.[0-9]{1,20}").fullmatch
_USUAL_DAYS = frozenset({1, 2, 7, 14, 21, 28, 31, 35, 56, 61, 91, 92, 181, 182, 183, 273, 274, 364, 365, 366})
_PAYMENT_GAPS = ((27, 34), (86, 95), (178, 187), (362, 369))  # in days
_SHARPEST_TURN = 1.0  # in percent: no market's curve turns by more than this twice running
_MARKS_OF_CHANGE = ("+", "bp", "(")


def sizes(texts: Sequence[str], amounts: bool = False) -> list[float]:
    """Return the numbers that the cells show, skipping cells that show none."""
    return [size for text in texts if (size := number_in(text, amounts)) is not None]


def rises(numbers: Sequence[float]) -> bool:
    """Return whether each number is greater than the one before."""
    return all(earlier < later for earlier, later in pairwise(numbers))


def runs_one_way(numbers: Sequence[float]) -> bool:
    """Return whether the numbers never fall, or never rise."""
    return list(numbers) in (sorted(numbers), sorted(numbers, reverse=True))


def is_counter(texts: Sequence[str]) -> bool:
    """Return whether the cells count up by one, from 0 or from 1."""
    return any(list(texts) == [str(start + step) for step in range(len(texts))] for start in (0, 1))


def are_calendar_years(texts: Sequence[str]) -> bool:
    """Return whether every cell is a year such as `2027`."""
    return all(text.isdecimal() and len(text) == 4 and int(text) in CALENDAR_YEARS for text in texts)


def is_schedule(days: Sequence[float]) -> bool:
    """Return whether day numbers lie about a month, a quarter, a half-year or a year apart."""
    gaps = (later - earlier for earlier, later in pairwise(days))
    return len(days) > 1 and all(any(low <= gap <= high for low, high in _PAYMENT_GAPS) for gap in gaps)


def are_coded_dates(texts: Sequence[str]) -> bool:
    """Return whether whole numbers with no heading run like calendar years, months or a spreadsheet's days."""
    numbers = sizes(texts)
    if len(texts) < 2 or len(numbers) < len(texts) or not rises(numbers):
        return False
    if are_calendar_years(texts):
        return numbers[1] - numbers[0] == 1 and numbers[-1] - numbers[0] < 5 * len(numbers)
    return all(map(is_month_code, texts)) or (all(map(is_serial, texts)) and is_schedule(numbers))


def are_tenors(texts: Sequence[str]) -> bool:
    """Return whether numbers with no heading are tenors: all whole months, or in order with several whole years."""
    if not texts or not all(map(_UNSIGNED, texts)):
        return False
    numbers = sizes(texts)
    if len(set(numbers)) < len(texts) or min(numbers) > MAX_YEARS:
        return False
    whole_years = sum(abs(number - round(number)) < 1e-6 for number in numbers)
    are_whole_months = all(abs(number * 12 - round(number * 12)) < 0.05 for number in numbers)
    return are_whole_months or (runs_one_way(numbers) and whole_years > max(1, len(numbers) // 15))


def _look_like_months(numbers: Sequence[float]) -> bool:
    """Return whether the numbers have 12, and 24 or 36, and go in half-years after the first year."""
    has_whole_years = 12 in numbers and (24 in numbers or 36 in numbers)
    return has_whole_years and all(number % 6 == 0 for number in numbers if number > 12)


def _look_like_days(numbers: Sequence[float]) -> bool:
    """Return whether the numbers reach a quarter, and each is a usual count of days or too large for years."""
    return max(numbers) >= 90 and all(
        number % 30 == 0 or number in _USUAL_DAYS or number > MAX_YEARS for number in numbers
    )


def likely_units(numbers: Sequence[float]) -> str:
    """Return the units that tenors without one could have, likeliest first: `my` is months, or else years."""
    if len(numbers) < 2 or any(number % 1 for number in numbers):
        return "y"
    may_be_years = max(numbers) <= MAX_YEARS
    if _look_like_months(numbers):
        return "my" if may_be_years else "m"
    if may_be_years:
        return "dy" if len(numbers) > 2 and _look_like_days(numbers) else "y"
    if _look_like_days(numbers):
        return "d"
    is_one_too_long = len(numbers) <= MAX_YEARS and sorted(numbers)[-2] <= MAX_YEARS
    return "y" if is_one_too_long else "md"


def zigzags(percents: Sequence[float]) -> bool:
    """Return whether rates swing up and straight down again, or the reverse, by more than any market's curve does."""
    moves = [round(later - earlier, 9) for earlier, later in pairwise(percents)]
    return any(
        first * second < 0 and min(abs(first), abs(second)) > _SHARPEST_TURN for first, second in pairwise(moves)
    )


def are_factors(numbers: Sequence[float]) -> bool:
    """Return whether figures in order of time fall from about 1, as discount factors do."""
    falls = all(0 < later < earlier for earlier, later in pairwise(numbers))
    return len(numbers) > 1 and falls and 0.85 < numbers[0] <= 1


def has_marks_of_change(texts: Sequence[str]) -> bool:
    """Return whether any cell has a plus, a bracket or `bp`."""
    joined = "".join(texts).lower()
    return any(mark in joined for mark in _MARKS_OF_CHANGE)


def are_changes(texts: Sequence[str], levels: Sequence[str], *, by_size: bool = True) -> bool:
    """Return whether figures are moves in the levels beside them: signed, in bp or, with `by_size`, far smaller."""

    def any_with(cells: Sequence[str], mark: str) -> bool:
        return any(mark in cell.lower() for cell in cells)

    if any(any_with(texts, mark) and not any_with(levels, mark) for mark in _MARKS_OF_CHANGE):
        return True
    figures = sizes(texts)
    level_figures = sizes(levels)
    if not (by_size and figures and level_figures) or min(level_figures) < 0.5:
        return False
    return min(figures) < 0 or max(figures) < min(level_figures) / 15

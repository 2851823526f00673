"""A series' values as quotes by tenor, and what their sizes suggest."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from engine.curves.build import QuoteType
from engine.curves.tenor import Tenor
from engine.errors import InputError, Remedy, quoted, quoted_list
from engine.limits import MAX_POINTS, SAME_TIME
from engine.notes import warning
from engine.reading import plausibility as looks
from engine.reading.curves.stated import Conventions
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.tables.series import Series
from engine.reading.values.cells import is_level, is_missing, is_two_way, unbracketed
from engine.reading.values.levels import read_level
from engine.reading.values.numbers import (
    is_plain_number,
    looks_like_decimals,
    read_basis_points,
    read_number,
    read_rate,
)

_AMOUNT_LIKE = 10_000
_LOWEST_DECIMAL, _HIGHEST_DECIMAL, _DECIMALS_RANGE, _DECIMALS_YEARS = -0.03, 0.2, 0.06, 5
_AS_PERCENT = Alternative("As percent", {"unit": "percent"})
_AS_DECIMALS, _AS_FACTORS = (
    Alternative("As decimals", {"unit": "decimal"}),
    Alternative("As discount factors", {"type": "df"}),
)


class _Point(NamedTuple):
    tenor: Tenor
    value: float
    at: int
    text: str


def _value(text: str, found: Conventions) -> float:
    text = unbracketed(text)
    if found.type is QuoteType.DF:
        return read_level(text, "df").mid if is_two_way(text) else read_number(text)
    if not is_plain_number(text) and is_level(text):
        level = read_level(text, "bp" if found.scale == "bp" else "pct")
        return _mean([level.low, level.high]) * (100 if found.scale == "decimal" else 1)
    if found.scale == "bp" and text[-1:].isdigit():
        return read_basis_points(text)
    return read_rate(text, decimal=found.scale == "decimal")


def _mean(values: Sequence[float]) -> float:
    """In decimal, so that the mid of 3.38 and 3.40 is the very 3.39 that someone would type."""
    return values[0] if len(values) == 1 else float(sum(Decimal(repr(value)) for value in values) / len(values))


def _points(series: Series, tenors: list[Tenor], found: Conventions) -> list[_Point]:
    points, gaps = [], []
    if series.heading and min(map(abs, looks.sizes(series.texts)), default=0) > _AMOUNT_LIKE:
        raise NoTableError(f"{quoted(series.name)} holds amounts, and no rates.")
    for index, (tenor, *texts) in enumerate(zip(tenors, *series.sides, strict=True)):
        if any(map(is_missing, texts)):
            if not series.keys[index]:
                cell = quoted(texts[0]) if texts[0] else "An empty cell"
                raise InputError(f"{series.where(index)}{cell} in a list would shift every later year. Give tenors.")
            gaps.append(str(tenor))
            continue
        try:
            value = _mean([_value(text, found) for text in texts])
        except InputError as error:
            raise InputError(f"{series.where(index)}At {tenor}, {error}") from None
        points.append(_Point(tenor, value, index, series.keys[index] or texts[0]))
    if not points:
        raise NoTableError("There are tenors, but no rates for them.")
    if gaps:
        found.notes.append(f"No rate is given for {quoted_list(gaps)}, so the curve is built on the rest.")
    return sorted(points, key=lambda point: point.tenor.years)


def _distinct(series: Series, points: list[_Point], found: Conventions, *, is_table: bool) -> list[_Point]:
    if points[0].tenor.years <= SAME_TIME:
        if found.type is QuoteType.FORWARD and is_table:
            raise NoTableError("Forward rates that start with one for time zero are instantaneous, and fix no curve.")
        if len(points) < 2 or not (is_table or (found.type is QuoteType.DF and points[0].value == 1)):
            raise InputError(f"{series.where(points[0].at)}The tenor {quoted(points[0].text)} must be above zero.")
        if found.type is not QuoteType.DF or points[0].value != 1:
            found.notes.append("The figure for time zero, where every factor is 1, was passed over.")
        points = points[1:]
    for earlier, later in pairwise(points):
        if later.tenor.years - earlier.tenor.years <= SAME_TIME:
            both = f"{quoted(earlier.text)} and {quoted(later.text)}"
            raise InputError(f"{series.where(later.at)}{both} are the same tenor. Give each tenor once.")
    if len(points) <= MAX_POINTS:
        return points
    step = len(points) // (MAX_POINTS - 1) + 1
    if points[-1].tenor.years / len(points) > 8 / 365:
        raise InputError(f"{len(points):,} points is past the limit of {MAX_POINTS:,} a curve.")
    found.notes.append(
        warning(f"of {len(points):,} points, one in {step} was kept, since {MAX_POINTS:,} is the limit.")
    )
    return [*points[:-1:step], points[-1]]


def _check_small(series: Series, values: list[float], found: Conventions) -> None:
    """Rates are never rescaled unasked. Where some have a % sign, or the file would hide one, that is asked."""
    grid, texts = series.table.view.grid, [text for text in series.texts if not is_missing(text)]
    bare = [text for text in texts if text[-1].isdigit()]
    if not bare or not looks_like_decimals(size / 100 for size in looks.sizes(bare)):
        return
    is_mixed = len(bare) < len(texts) and not looks_like_decimals(values) and not grid.is_pasted
    if is_mixed or (grid.hides_percents and not series.publisher):
        question = f"{quoted(bare[0])} has no % sign, and could be percent or a decimal."
        raise Ambiguity(question, [_AS_DECIMALS, _AS_PERCENT])
    if looks_like_decimals(values):
        read = f"rates are percent, so {quoted(bare[0])} was read as {bare[0]}%. For 4.5%, write `4.5`."
        found.notes.insert(0, warning(read, Remedy.READ_AS_DECIMALS))
        found.others.append(_AS_DECIMALS)


def _check_sizes(series: Series, values: list[float], found: Conventions, read_options: ReadOptions) -> None:
    """Warns of figures whose size suggests another unit or type, and offers that."""
    percents, doubt = [value * 100 for value in values], None
    if found.type is QuoteType.DF:
        if max(values) > 1.5:
            doubt = "factors are per 1, so these imply deeply negative rates. For 98%, write `0.98`."
    elif not found.is_stated and looks.are_factors(percents) and "%" not in series.texts[0]:
        if series.table.axis.kind == "dated":
            raise Ambiguity(
                "These could be discount factors or rates.", [_AS_FACTORS, Alternative("As rates", {"type": "spot"})]
            )
        doubt = "these were read as rates in percent. If they are discount factors, put `df` before them."
        found.others.append(_AS_FACTORS)
    elif max(percents) > looks.HIGHEST_LIKELY_RATE and not read_options.unit:
        doubt = f"a rate of {max(values):.0%} is very high. A number with no unit is percent."
        if min(map(abs, percents)) > 5:
            found.others.append(Alternative("As basis points", {"unit": "bp"}))
    elif looks.zigzags(percents):
        doubt = "the rates zigzag by whole percents. Check that each has its own tenor."
    if found.type is not QuoteType.DF and not read_options.unit and found.scale != "decimal":
        _check_small(series, values, found)
    if doubt:
        found.notes.insert(0, warning(doubt))


def _are_decimals(series: Series, tenors: list[Tenor]) -> bool:
    """As percent they would be a curve that stays within a few bp of zero for five years or more."""
    sizes, is_bare = looks.sizes(series.texts), all(is_missing(text) or text[-1].isdigit() for text in series.texts)
    if not is_bare or len(sizes) < 2 or max(tenor.years for tenor in tenors) < _DECIMALS_YEARS - 0.02:
        return False
    return (
        min(sizes) > _LOWEST_DECIMAL
        and 0 < max(sizes) < _HIGHEST_DECIMAL
        and max(sizes) - min(sizes) <= _DECIMALS_RANGE
    )


def read_points(
    series: Series, tenors: list[Tenor], found: Conventions, read_options: ReadOptions
) -> dict[Tenor, float]:
    """In order of time."""
    is_table = not series.table.view.grid.is_pasted or bool(series.heading)
    if is_table and not found.scale and found.type is not QuoteType.DF and _are_decimals(series, tenors):
        found.scale, first = "decimal", next(text for text in series.texts if not is_missing(text))
        found.notes.append(
            warning(f"the rates were read as decimals, so {quoted(first)} is {looks.sizes([first])[0] * 100:.6g}%.")
        )
        found.others.append(_AS_PERCENT)
    points = _distinct(series, _points(series, tenors, found), found, is_table=is_table)
    _check_sizes(series, [point.value for point in points], found, read_options)
    return {point.tenor: point.value for point in points}

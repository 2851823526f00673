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
# The range in which rates that are written as decimals lie, and how far apart those of one curve can be.
_LOWEST_DECIMAL, _HIGHEST_DECIMAL = -0.03, 0.2
_DECIMALS_RANGE = 0.06
_DECIMALS_YEARS = 5
_AS_PERCENT = Alternative("As percent", {"unit": "percent"})
_AS_DECIMALS = Alternative("As decimals", {"unit": "decimal"})
_AS_FACTORS = Alternative("As discount factors", {"type": "df"})


class _Point(NamedTuple):
    """One quote, with its place in the series and the text by which a refusal names it."""

    tenor: Tenor
    value: float
    at: int
    text: str


def _value(text: str, conventions: Conventions) -> float:
    """Return a cell's rate as a decimal, or its discount factor. Two sides give their mean."""
    text = unbracketed(text)
    if conventions.type is QuoteType.DF:
        return read_level(text, "df").mid if is_two_way(text) else read_number(text)
    if not is_plain_number(text) and is_level(text):
        level = read_level(text, "bp" if conventions.scale == "bp" else "pct")
        return _mean([level.low, level.high]) * (100 if conventions.scale == "decimal" else 1)
    if conventions.scale == "bp" and text[-1:].isdigit():
        return read_basis_points(text)
    return read_rate(text, decimal=conventions.scale == "decimal")


def _mean(values: Sequence[float]) -> float:
    """Return the mean in decimal, so that the mid of 3.38 and 3.40 is the very 3.39 that someone would type."""
    return values[0] if len(values) == 1 else float(sum(Decimal(repr(value)) for value in values) / len(values))


def _points(series: Series, tenors: list[Tenor], conventions: Conventions) -> list[_Point]:
    """Return the points that have a value in order of time, and note those that have none."""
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
            value = _mean([_value(text, conventions) for text in texts])
        except InputError as error:
            raise InputError(f"{series.where(index)}At {tenor}, {error}") from None
        points.append(_Point(tenor, value, index, series.keys[index] or texts[0]))
    if not points:
        raise NoTableError("There are tenors, but no rates for them.")
    if gaps:
        conventions.notes.append(f"No rate is given for {quoted_list(gaps)}, so the curve is built on the rest.")
    return sorted(points, key=lambda point: point.tenor.years)


def _without_time_zero(series: Series, points: list[_Point], conventions: Conventions, is_table: bool) -> list[_Point]:
    """Return the points without one at time zero, which only a table or a factor of 1 may have."""
    first = points[0]
    if first.tenor.years > SAME_TIME:
        return points
    if conventions.type is QuoteType.FORWARD and is_table:
        raise NoTableError("Forward rates that start with one for time zero are instantaneous, and fix no curve.")
    is_unit_factor = conventions.type is QuoteType.DF and first.value == 1
    if len(points) < 2 or not (is_table or is_unit_factor):
        raise InputError(f"{series.where(first.at)}The tenor {quoted(first.text)} must be above zero.")
    if not is_unit_factor:
        conventions.notes.append("The figure for time zero, where every factor is 1, was passed over.")
    return points[1:]


def _require_distinct(series: Series, points: list[_Point]) -> None:
    """Refuse two points at one time."""
    for earlier, later in pairwise(points):
        if later.tenor.years - earlier.tenor.years <= SAME_TIME:
            both = f"{quoted(earlier.text)} and {quoted(later.text)}"
            raise InputError(f"{series.where(later.at)}{both} are the same tenor. Give each tenor once.")


def _thinned(points: list[_Point], conventions: Conventions) -> list[_Point]:
    """Return no more points than the limit. Only a curve with a point every week or oftener may lose some."""
    if len(points) <= MAX_POINTS:
        return points
    if points[-1].tenor.years / len(points) > 8 / 365:
        raise InputError(f"{len(points):,} points is past the limit of {MAX_POINTS:,} a curve.")
    step = len(points) // (MAX_POINTS - 1) + 1
    conventions.notes.append(
        warning(f"of {len(points):,} points, one in {step} was kept, since {MAX_POINTS:,} is the limit.")
    )
    return [*points[:-1:step], points[-1]]


def _check_small(series: Series, values: list[float], conventions: Conventions) -> None:
    """Warn of rates so small that they may be decimals, since rates are never rescaled unasked.

    Where some have a % sign, or the file would hide one, ask instead.
    """
    grid = series.table.view.grid
    texts = [text for text in series.texts if not is_missing(text)]
    bare = [text for text in texts if text[-1].isdigit()]
    if not bare or not looks_like_decimals(size / 100 for size in looks.sizes(bare)):
        return
    is_mixed = len(bare) < len(texts) and not looks_like_decimals(values) and not grid.is_pasted
    if is_mixed or (grid.hides_percents and not series.publisher):
        question = f"{quoted(bare[0])} has no % sign, and could be percent or a decimal."
        raise Ambiguity(question, [_AS_DECIMALS, _AS_PERCENT])
    if looks_like_decimals(values):
        doubt = f"rates are percent, so {quoted(bare[0])} was read as {bare[0]}%. For 4.5%, write `4.5`."
        conventions.notes.insert(0, warning(doubt, Remedy.READ_AS_DECIMALS))
        conventions.others.append(_AS_DECIMALS)


def _doubt_about_rates(
    series: Series, values: list[float], conventions: Conventions, read_options: ReadOptions
) -> str | None:
    """Return a doubt about rates that look like factors, basis points or a muddle, and offer the other reading."""
    percents = [value * 100 for value in values]
    if not conventions.is_stated and looks.are_factors(percents) and "%" not in series.texts[0]:
        if series.table.axis.kind == "dated":
            as_rates = Alternative("As rates", {"type": "spot"})
            raise Ambiguity("These could be discount factors or rates.", [_AS_FACTORS, as_rates])
        conventions.others.append(_AS_FACTORS)
        return "these were read as rates in percent. If they are discount factors, put `df` before them."
    if max(percents) > looks.HIGHEST_LIKELY_RATE and not read_options.unit:
        if min(map(abs, percents)) > 5:
            conventions.others.append(Alternative("As basis points", {"unit": "bp"}))
        return f"a rate of {max(values):.0%} is very high. A number with no unit is percent."
    if looks.zigzags(percents):
        return "the rates zigzag by whole percents. Check that each has its own tenor."
    return None


def _check_sizes(series: Series, values: list[float], conventions: Conventions, read_options: ReadOptions) -> None:
    """Warn of figures whose size suggests another unit or type, and offer that."""
    doubt = None
    if conventions.type is not QuoteType.DF:
        doubt = _doubt_about_rates(series, values, conventions, read_options)
        if not read_options.unit and conventions.scale != "decimal":
            _check_small(series, values, conventions)
    elif max(values) > 1.5:
        doubt = "factors are per 1, so these imply deeply negative rates. For 98%, write `0.98`."
    if doubt:
        conventions.notes.insert(0, warning(doubt))


def _are_decimals(series: Series, tenors: list[Tenor]) -> bool:
    """Tell whether the rates are decimals: as percent they would stay within a few bp of zero for five years."""
    sizes = looks.sizes(series.texts)
    are_bare = all(is_missing(text) or text[-1].isdigit() for text in series.texts)
    if not are_bare or len(sizes) < 2 or max(tenor.years for tenor in tenors) < _DECIMALS_YEARS - 0.02:
        return False
    lowest, highest = min(sizes), max(sizes)
    return lowest > _LOWEST_DECIMAL and 0 < highest < _HIGHEST_DECIMAL and highest - lowest <= _DECIMALS_RANGE


def read_points(
    series: Series, tenors: list[Tenor], conventions: Conventions, read_options: ReadOptions
) -> dict[Tenor, float]:
    """Return the quotes by tenor, in order of time."""
    is_table = not series.table.view.grid.is_pasted or bool(series.heading)
    if is_table and not conventions.scale and conventions.type is not QuoteType.DF and _are_decimals(series, tenors):
        conventions.scale = "decimal"
        first = next(text for text in series.texts if not is_missing(text))
        percent = looks.sizes([first])[0] * 100
        conventions.notes.append(warning(f"the rates were read as decimals, so {quoted(first)} is {percent:.6g}%."))
        conventions.others.append(_AS_PERCENT)
    points = _without_time_zero(series, _points(series, tenors, conventions), conventions, is_table)
    _require_distinct(series, points)
    points = _thinned(points, conventions)
    _check_sizes(series, [point.value for point in points], conventions, read_options)
    return {point.tenor: point.value for point in points}

"""Typed or pasted quotes, as the description of a curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from engine.curves.build import QuoteType
from engine.curves.tenor import Tenor
from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS, SAME_TIME
from engine.markets.conventions import DateOrder
from engine.notation import headings
from engine.notation.dates import read_date
from engine.notation.lists.series import read_series
from engine.notation.numbers import read_number, read_rate, small_rates_note
from engine.notation.tenors import read_tenor
from engine.quotes.spec import CurveSpec

_LOOKS_LIKE_BASIS_POINTS = 0.6


@dataclass(frozen=True)
class Point:
    tenor: Tenor
    value: float
    where: str  # how a refusal names it


@dataclass(frozen=True)
class Reading:
    spec: CurveSpec
    notes: tuple[str, ...] = ()


def yearly_tenors(count: int, first: float = 1.0) -> list[Tenor]:
    if first + count - 1 > MAX_YEARS:
        raise InputError(f"A list of {count:,} yearly values runs past the limit of {MAX_YEARS} years.")
    return [Tenor.from_years(first + year) for year in range(count)]


def read_quote(text: str, kind: QuoteType, unit: str = "", *, decimal: bool = False) -> float:
    """`unit` is what a heading says of values that carry none."""
    if kind is QuoteType.DF:
        return read_number(text)
    return read_rate(text + unit if unit == "bp" and text[-1:].isdigit() else text, decimal=decimal)


def spec_from(points: Sequence[Point], kind: QuoteType) -> CurveSpec:
    ordered = sorted(points, key=lambda point: point.tenor.years)
    # Tables of factors often open with 1 at time zero, which every curve has anyway.
    if kind is QuoteType.DF and len(ordered) > 1 and (ordered[0].tenor.years, ordered[0].value) == (0, 1):
        ordered = ordered[1:]
    if ordered[0].tenor.years <= SAME_TIME:
        raise InputError(f"The tenor {ordered[0].where} must be above zero.")
    for earlier, later in pairwise(ordered):
        if later.tenor.years - earlier.tenor.years <= SAME_TIME:
            raise InputError(f"{earlier.where} and {later.where} are the same tenor. Give each tenor once.")
    return CurveSpec(
        tenors=tuple(point.tenor for point in ordered), quotes=tuple(point.value for point in ordered), type=kind
    )


def size_notes(spec: CurveSpec) -> tuple[str, ...]:
    """Warns of quotes whose size suggests another unit or type."""
    if spec.type is QuoteType.DF:
        large = max(spec.quotes) > 1.5
        return ("Factors are per 1, so these imply deeply negative rates. For 98%, write `0.98`.",) * large
    falling = len(spec.quotes) > 2 and all(later < earlier for earlier, later in pairwise(spec.quotes))
    if falling and 0.009 < spec.quotes[0] <= 0.01:
        return ("These were read as rates in percent. If they are discount factors, add `type:df`.",)
    if max(spec.quotes) > _LOOKS_LIKE_BASIS_POINTS:
        return (
            f"A rate of {max(spec.quotes):.0%} is very high. A number with no unit is percent, and not basis points.",
        )
    return small_rates_note(spec.quotes)


def read_quotes(text: str, today: date, kind: QuoteType | None = None, order: DateOrder | None = None) -> Reading:
    """Without `kind`, the quotes are what a header calls them, or else spot rates."""
    series = read_series(text)
    said, notes = headings.quote_type(series.header), series.notes
    if kind and said and said is not kind:
        notes += (f"The header says {said}, but the quotes were read as {kind}.",)
    if not (kind or said) and headings.likely_type(series.header):
        notes += ("The quotes were read as spot rates. Swap rates are usually par: if these are, add `type:par`.",)
    kind = kind or said or QuoteType.SPOT
    if series.keys is None:
        tenors = yearly_tenors(len(series.values))
    else:
        tenors = [read_tenor(key, headings.tenor_unit(series.header)) for key in series.keys]
    unit = headings.value_unit(series.header)
    points = [
        Point(tenor, read_quote(value, kind, unit), quoted(key))
        for tenor, key, value in zip(tenors, series.keys or series.values, series.values, strict=True)
    ]
    spec = spec_from(points, kind)
    if comp := headings.compounding(series.header):
        spec = spec.changed(comp=comp)
    if series.row_date:
        spec = spec.changed(date=read_date(series.row_date, today, order))
    return Reading(spec, notes + size_notes(spec))

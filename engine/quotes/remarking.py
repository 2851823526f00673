"""A curve with some of its quotes replaced, moved or added."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.curves.build import QuoteType
from engine.curves.compounding import discount_factor
from engine.curves.period import Period
from engine.curves.tenor import Tenor
from engine.errors import InputError
from engine.limits import SAME_TIME
from engine.quotes.queries import Query, QueryBatch
from engine.quotes.quoted import QuotedCurve


class Remark(NamedTuple):
    """A new level for one tenor, or a move of it.

    `figure` is a decimal rate or move, or a level's factor on a curve of factors.
    """

    tenor: Tenor
    figure: float
    is_move: bool = False


class Moved(NamedTuple):
    """What re-marking did to one quote."""

    tenor: Tenor
    before: float  # the curve's own value there, if it is added
    after: float
    is_added: bool


def _is_same(first: Tenor, second: Tenor) -> bool:
    """Say whether two tenors are one point. Periods go by their dates and not their names, and ON is 1D."""
    if isinstance(first, Period) and isinstance(second, Period):
        return (first.start, first.length) == (second.start, second.length)
    if isinstance(first, Period) or isinstance(second, Period):
        return "ON" in (str(first), str(second)) and Tenor(days=1.0) in (first, second)
    return abs(first.years - second.years) <= SAME_TIME


def quoted_at(curve: QuotedCurve, tenor: Tenor) -> Tenor | None:
    """Return the curve's own tenor for that point, or None if it has no quote there."""
    return next((existing for existing in curve.rows.tenors if _is_same(existing, tenor)), None)


def _value_at(curve: QuotedCurve, tenor: Tenor) -> float:
    """Return the quote that the curve implies at a tenor where it has none."""
    if curve.type is QuoteType.FORWARD:
        raise InputError(f"The curve has no {tenor} quote, and a new forward would change what the next one covers.")
    if curve.type is QuoteType.DF:
        return float(curve.curve.discount(tenor))
    batch = QueryBatch(curve, [Query.of(tenor)])
    batch.require_answerable()
    return float(batch.rates()[0])


def _moved_by(curve: QuotedCurve, tenor: Tenor, before: float, move: float) -> float:
    """Return a quote after a move. A factor moves by its spot rate."""
    if curve.type is not QuoteType.DF:
        return round(before + move, 14)
    return discount_factor(float(curve.curve.spot(tenor.years, curve.comp)) + move, tenor.years, curve.comp)


def remarked(curve: QuotedCurve, remarks: Sequence[Remark]) -> tuple[QuotedCurve, list[Moved]]:
    """Return the curve rebuilt with those quotes changed or added, and what became of each.

    A factor moves by its spot rate, and a Solvency II curve is re-marked as its spot rates.
    """
    if curve.is_flat:
        raise InputError("A flat curve has no points to re-mark. Shift it instead, as with `+2bp`.")
    spec = curve.as_spot_spec() if curve.solvency else curve.spec
    moved: list[Moved] = []
    quotes = dict(zip(spec.tenors, spec.quotes, strict=True))
    for tenor, figure, is_move in remarks:
        if any(_is_same(tenor, earlier.tenor) for earlier in moved):
            raise InputError(f"{tenor} is re-marked twice. Give it once.")
        existing = quoted_at(curve, tenor)
        before = quotes[existing] if existing else _value_at(curve, tenor)
        after = _moved_by(curve, tenor, before, figure) if is_move else figure
        quotes[existing or tenor] = after
        moved.append(Moved(existing or tenor, before, after, is_added=not existing))
    tenors = sorted(quotes, key=lambda tenor: tenor.years)
    return QuotedCurve(spec.changed(tenors=tenors, quotes=[quotes[tenor] for tenor in tenors]), curve.origin), moved

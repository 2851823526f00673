"""The figures that sum up a curve, and its quotes read again on other conventions."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.arrays import floats
from engine.curves.build import QuoteType
from engine.curves.tenor import Tenor
from engine.markets.conventions import CURVE_MARKETS
from engine.questions.curves import CurveQuestion
from engine.quotes.queries import Query, QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.quotes.typos import suspects

_ZERO_TYPES = (QuoteType.DF, QuoteType.SPOT)


@dataclass(frozen=True)
class CurveSummary:
    """A curve's average factor, its level at one or two tenors, and the quotes that look like typos."""

    average_factor: float
    levels: dict[Tenor, float]
    suspects: list[Tenor]


def _levels(curve: QuotedCurve) -> dict[Tenor, float]:
    """Return the rates at two and ten years, or else at the curve's ends."""
    first, last = curve.rows.tenors[0], curve.rows.tenors[-1]
    ends = (Tenor(24.0), Tenor(120.0)) if first.years <= 2 and last.years >= 10 else (first, last)
    tenors = list(dict.fromkeys(ends))
    rates = QueryBatch(curve, list(map(Query.of, tenors))).rates().tolist()
    # A repriced quote must round as the quote itself does.
    return {tenor: round(rate, 12) for tenor, rate in zip(tenors, rates, strict=True)}


def summarise_curve(curve: QuotedCurve, *, is_official: bool = False) -> CurveSummary:
    """Return the curve's summary. Only a dated or a par curve has levels, and an official one has no typos."""
    is_market_like = curve.type is QuoteType.PAR or curve.spec.date is not None
    levels = _levels(curve) if is_market_like else {}
    return CurveSummary(float(np.mean(curve.rows.factors)), levels, [] if is_official else suspects(curve))


def has_zero_rates(spec: CurveSpec) -> bool:
    """Return whether the quotes stay factors or spot rates on a market. Typed ones with no market become par rates."""
    return spec.type is QuoteType.DF or (spec.type is QuoteType.SPOT and bool(spec.market or spec.source))


def on_conventions(spec: CurveSpec, question: CurveQuestion, today: date) -> CurveSpec:
    """Return the same quotes, taken to be what the question says that they are."""
    stated = {"type": question.type, "comp": question.comp, "interp": question.interp, "market": question.market}
    conventions = {name: value for name, value in stated.items() if value}
    market = question.market or spec.market
    day = question.date or spec.date
    if not market:
        return spec.changed(**conventions, date=day)
    if question.type in _ZERO_TYPES or (has_zero_rates(spec) and not question.type):
        return spec.changed(**conventions, date=day or today)
    return spec.changed(**conventions).changed(
        type=QuoteType.PAR, comp=CURVE_MARKETS[market].coupons, date=day or today
    )


def distances_from(curve: QuotedCurve, points: Sequence[Query], levels: Sequence[float]) -> list[float]:
    """Return how far each decimal level lies from the curve's own at its point."""
    return list(map(float, np.abs(QueryBatch(curve, points).values() - floats(levels))))

"""The par yield that a bond's spread is quoted over."""

from datetime import date

from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.quotes.queries import Measure, Query, QueryBatch
from engine.quotes.quoted import QuotedCurve


def par_yield_at(curve: QuotedCurve, maturity: date | Tenor) -> float:
    """Return the par yield to a maturity on the curve's own basis, as `/rate` gives it."""
    batch = QueryBatch(curve, [Query(str(maturity), (Span(maturity),), Measure.PAR)])
    batch.require_answerable()
    return float(batch.values()[0])

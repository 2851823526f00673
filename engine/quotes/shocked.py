"""The standard formula's shocks on any curve, whether it was extrapolated here, published, or neither."""

from typing import NamedTuple

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.limits import SAME_TIME
from engine.quotes.quoted import QuotedCurve
from engine.valuation import shocks
from engine.valuation.solvency import build_solvency_curves
from engine.valuation.terms import Method, SolvencyTerms

REGIMES = ("eu", "eu-2027")


class Shocked(NamedTuple):
    regime: str
    basic: Curve
    up: Curve
    down: Curve
    is_own: bool  # by the curve's own method, as opposed to its rates as they stand


def own_regime(curve: QuotedCurve) -> str:
    return "eu-2027" if curve.terms and curve.terms.method is Method.FSP else "eu"


def _without_adjustment(quoted: QuotedCurve) -> Curve:
    """A published curve less its VA up to the LLP, and extrapolated again from there where its UFR is known."""
    published, va, rows = quoted.spec.published, quoted.spec.va, quoted.rows
    if published and published.llp and published.ufr is not None and rows.years[0] <= published.llp <= quoted.end:
        liquid = rows.years[rows.years <= published.llp + SAME_TIME]
        terms = SolvencyTerms(ufr=published.ufr, convergence=published.convergence)
        return build_solvency_curves(liquid, quoted.curve.spot(liquid) - va, terms).basic

    def less_va(rates: Floats, _: Floats) -> Floats:
        return floats(rates - va)

    return shocks.ShockedCurve(quoted.curve, less_va)


def shocked(quoted: QuotedCurve, regime: str | None = None) -> Shocked:
    regime, own = regime or own_regime(quoted), quoted.solvency
    if own and regime == own_regime(quoted):
        return Shocked(regime, own.basic if quoted.spec.va else own.curve, own.up, own.down, True)
    basic = quoted.curve
    if quoted.spec.va:
        basic = own.basic if own else _without_adjustment(quoted)
    return Shocked(regime, basic, *shocks.as_they_stand(basic, quoted.curve, regime), False)

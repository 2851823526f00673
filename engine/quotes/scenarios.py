"""The standard formula's shocks on any curve, whether it was extrapolated here, published, or neither."""

from typing import Literal, NamedTuple

from engine.arrays import Floats, floats
from engine.curves.curve import Curve
from engine.curves.tenor import Tenor
from engine.limits import SAME_TIME
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.valuation import shocks
from engine.valuation.parameters import SMITH_WILSON, SMOOTHING
from engine.valuation.terms import Method, SolvencyTerms

REGIMES = ("eu", "eu-2027")


class Shocked(NamedTuple):
    """They come from the curve's own method, from its liquid part extrapolated again, or from its rates alone."""

    regime: str
    basic: Curve
    up: Curve
    down: Curve
    way: Literal["own", "rebuilt", "as they stand"]


def own_regime(curve: QuotedCurve) -> str:
    return "eu-2027" if curve.spec.method is Method.FSP else "eu"


def _extrapolated_again(quoted: QuotedCurve, method: Method, va: float) -> QuotedCurve | None:
    """From its basic spot rates to the last liquid point, if that and its UFR are known."""
    known, years = quoted.parameters, quoted.rows.years
    if not (known and known.llp and known.ufr is not None and years[0] <= known.llp <= quoted.end):
        return None
    liquid = years[years <= known.llp + SAME_TIME]
    if method is Method.FSP:
        is_krona = (known.llp, known.convergence) == SMITH_WILSON.value.krona_points
        alpha = known.alpha if quoted.spec.method is method else None
        own = SolvencyTerms(ufr=known.ufr, method=method, alpha=alpha or SMOOTHING.value.krona_alpha * is_krona or None)
    else:
        own = SolvencyTerms(ufr=known.ufr, convergence=known.convergence)
    spec = CurveSpec(
        tenors=tuple(map(Tenor.from_years, liquid.tolist())),
        quotes=tuple((quoted.curve.spot(liquid) - quoted.spec.va).tolist()),
        date=quoted.spec.date,
        credit=quoted.spec.credit,
        solvency=own.model_copy(update={"va": va}),
    )
    return QuotedCurve(spec, quoted.origin)


def without_adjustment(quoted: QuotedCurve) -> QuotedCurve:
    """The basic curve. That of a published one is extrapolated again, and so is approximate past its LLP."""
    spec = quoted.spec
    if not spec.va:
        return quoted
    published = spec.published and spec.published.model_copy(update={"va": None})
    if spec.solvency:
        quotes = tuple(quote - (spec.va - spec.solvency.va) for quote in spec.quotes)
        terms = spec.solvency.model_copy(update={"va": 0.0})
        return QuotedCurve(spec.changed(quotes=quotes, solvency=terms, published=published), quoted.origin)
    if rebuilt := _extrapolated_again(quoted, spec.method, 0.0):
        return rebuilt
    spots = quoted.as_spot_spec()
    lowered = tuple(rate - spec.va for rate in spots.quotes)
    return QuotedCurve(spots.changed(quotes=lowered, published=published), quoted.origin)


def _moved_like(curve: Curve, base: Curve, moved: Curve) -> Curve:
    """By the shock alone, so that what extrapolating again gets wrong is no loss."""

    def shock(rates: Floats, years: Floats) -> Floats:
        return floats(rates + moved.spot(years) - base.spot(years))

    return shocks.ShockedCurve(curve, shock)


def shocked(quoted: QuotedCurve, regime: str | None = None) -> Shocked:
    regime, own = regime or own_regime(quoted), quoted.solvency
    if own and regime == own_regime(quoted):
        return Shocked(regime, own.basic if quoted.spec.va else own.curve, own.up, own.down, "own")
    basic = without_adjustment(quoted).curve
    rebuilt = _extrapolated_again(quoted, Method.FSP, quoted.spec.va) if regime == "eu-2027" else None
    if not (rebuilt and (again := rebuilt.solvency)):
        return Shocked(regime, basic, *shocks.as_they_stand(basic, quoted.curve, regime), "as they stand")
    up, down = (_moved_like(quoted.curve, again.curve, moved) for moved in (again.up, again.down))
    return Shocked(regime, basic, up, shocks.ShockedCurve(down, shocks.floor_2027), "rebuilt")

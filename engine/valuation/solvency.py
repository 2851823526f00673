"""The Solvency II risk-free curve, with its adjustments and shocks."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from engine.arrays import Floats, floats
from engine.curves.build import QuoteType, build_curve, check_quotes
from engine.curves.compounding import Compounding
from engine.curves.curve import Curve, coupons_per_year
from engine.curves.tenor import Times, years_of
from engine.errors import InputError, Remedy
from engine.limits import MAX_YEARS, SAME_TIME
from engine.ties import first_least
from engine.valuation import shocks
from engine.valuation.parameters import HORIZON_YEARS, SMITH_WILSON, SMOOTHING
from engine.valuation.shocks import ShockedCurve
from engine.valuation.smith_wilson import HIGHEST_ALPHA, Calibration, SmithWilsonCurve
from engine.valuation.smoothing import SmoothedCurve
from engine.valuation.terms import Method, SolvencyTerms

_MAX_UFR = 0.5
_MAX_ADJUSTMENT = 0.1
_LOWEST_GIVEN_ALPHA = 0.001


@dataclass(frozen=True)
class SolvencyCurves:
    """A risk-free curve, its shocks, and the parameters that applied.

    `curve` carries any volatility adjustment, and `basic` does not.
    """

    curve: Curve
    basic: Curve
    up: Curve
    down: Curve
    llp: float
    alpha: float
    convergence: float | None = None
    llfr: float | None = None
    weights: tuple[tuple[float, float], ...] = ()

    @property
    def years(self) -> Floats:
        """Return the whole years at which EIOPA publishes."""
        return np.arange(1.0, HORIZON_YEARS + 1)


def _whole_years_to(end: float) -> Floats:
    """Return the whole years before `end`, and then `end` itself."""
    return np.append(np.arange(1.0, math.ceil(end - SAME_TIME)), end)


def _check_terms(terms: SolvencyTerms, times: Floats, llp: float) -> None:
    """Refuse terms that are out of range, or a last liquid point that lies outside the data."""
    if not abs(terms.ufr) <= _MAX_UFR:
        raise InputError(f"The UFR `{terms.ufr * 100:g}%` is past the limit of {_MAX_UFR:.0%}.")
    largest = max(terms.cra, terms.va, key=abs)
    if abs(largest) > _MAX_ADJUSTMENT:
        raise InputError(f"The adjustment `{largest * 1e4:g}` is past the limit of {_MAX_ADJUSTMENT * 1e4:,.0f} bp.")
    if terms.alpha is not None and not _LOWEST_GIVEN_ALPHA <= terms.alpha <= HIGHEST_ALPHA:
        raise InputError(
            f"Alpha `{terms.alpha:g}` must be from {_LOWEST_GIVEN_ALPHA} to {HIGHEST_ALPHA:g}, such as 0.11."
        )
    if llp > times[-1] + SAME_TIME:
        raise InputError(f"The LLP `{llp:g}` is past the data: the last rate is at {times[-1]:g} years.")
    if llp < times[0] - SAME_TIME:
        raise InputError(f"The LLP `{llp:g}` is before the first rate, at {times[0]:g} years.")


def _smith_wilson(
    times: Floats, rates: Floats, kind: QuoteType, comp: Compounding, terms: SolvencyTerms, llp: float
) -> SolvencyCurves:
    """Extrapolate by Smith-Wilson. A volatility adjustment is added to the liquid rates, which are fitted again."""
    rules = SMITH_WILSON.value
    if terms.weights:
        raise InputError("Smith-Wilson has no use for weights.", remedy=Remedy.CHANGE_METHOD)
    convergence = terms.convergence
    if convergence is None:
        convergence = max(llp + rules.years_after_llp, rules.earliest_convergence)
    if not llp < convergence <= MAX_YEARS + rules.years_after_llp:
        raise InputError(
            f"The convergence point `{convergence:g}` must come after the LLP, {llp:g} years. "
            "Give the point itself, not the period after the LLP."
        )

    def fit(calibration: Calibration) -> SmithWilsonCurve:
        return calibration.fit(terms.alpha) if terms.alpha else calibration.fit_converging(convergence)

    def fit_spots(years: Floats, spots: Floats, spot_comp: Compounding) -> SmithWilsonCurve:
        factors = build_curve(years, spots, comp=spot_comp).discount(years)
        return fit(Calibration.from_factors(years, factors, terms.ufr))

    liquid = times <= llp + SAME_TIME
    if kind is QuoteType.PAR:
        basic = fit(Calibration.from_par(times[liquid], rates[liquid], coupons_per_year(comp), terms.ufr))
    else:
        basic = fit_spots(times[liquid], rates[liquid], comp)
    curve = basic
    if terms.va:
        years = _whole_years_to(llp)
        curve = fit_spots(years, basic.spot(years) + terms.va, Compounding.ANNUAL)
    up, down = shocks.as_they_stand(basic, curve, "eu")
    return SolvencyCurves(curve, basic, up, down, llp, curve.alpha, convergence)


def _quoted_tenor(times: Floats, years: float, what: str) -> float:
    """Return the quoted time that `years` stands for, or refuse it under the name `what`."""
    nearest = float(times[first_least(np.abs(times - years).tolist(), SAME_TIME)])
    if abs(nearest - years) > SAME_TIME:
        raise InputError(f"{what} `{years:g}y` is not one of the quoted tenors. The nearest is {nearest:g} years.")
    return nearest


def _smoothing(
    times: Floats, rates: Floats, kind: QuoteType, comp: Compounding, terms: SolvencyTerms, llp: float
) -> SolvencyCurves:
    """Extrapolate from the first smoothing point. A shock moves the liquid rates and the UFR, and then extends them."""
    rules = SMOOTHING.value
    if terms.convergence is not None:
        raise InputError(
            "A convergence point belongs to Smith-Wilson. With a first smoothing point, alpha sets the speed.",
            remedy=Remedy.CHANGE_METHOD,
        )
    point = _quoted_tenor(times, llp, "The first smoothing point")
    weights = tuple((_quoted_tenor(times, years, "The weight at"), share) for years, share in terms.weights)
    weights = weights or ((point, 1.0),)
    if min(years for years, _ in weights) < point:
        raise InputError(
            f"The weights must sit at or after the first smoothing point, {point:g} years.",
            remedy=Remedy.GIVE_SMOOTHING_POINT,
        )
    total = sum(share for _, share in weights)
    if abs(total - 1) > 1e-6 or min(share for _, share in weights) < 0:
        raise InputError(f"The weights add up to `{total * 100:g}`. They must add up to 100, with none negative.")
    alpha = terms.alpha or rules.alpha
    previous = float(times[times < point].max(initial=0.0))

    def extend(liquid: Curve, ufr: float, va: float) -> SmoothedCurve:
        return SmoothedCurve(liquid, previous_tenor=previous, point=point, weights=weights, ufr=ufr, alpha=alpha, va=va)

    market = build_curve(times, rates, type=kind, comp=comp)
    years = np.union1d(_whole_years_to(float(times[-1])).round(8), times.round(8))

    def shocked(shock: shocks.Shock, ufr_shock: float) -> SmoothedCurve:
        return extend(build_curve(years, shock(market.spot(years), years)), terms.ufr + ufr_shock, terms.va)

    curve = extend(market, terms.ufr, terms.va)
    up = shocked(shocks.up_2027, rules.ufr_shock)
    down = ShockedCurve(shocked(shocks.down_2027, -rules.ufr_shock), shocks.floor_2027)
    return SolvencyCurves(curve, extend(market, terms.ufr, 0.0), up, down, point, alpha, None, curve.llfr, weights)


def build_solvency_curves(
    years: Times,
    rates: ArrayLike,
    terms: SolvencyTerms,
    *,
    type: QuoteType | str = QuoteType.SPOT,
    comp: Compounding | str = Compounding.ANNUAL,
) -> SolvencyCurves:
    """Extrapolate spot or par `rates`, which are decimals before the credit risk adjustment, to 150 years.

    With no `llp` in the terms, it is the first weighted tenor, or else the last of `years`.
    """
    times, quotes = years_of(years), floats(rates)
    kind = QuoteType(type)
    if kind not in (QuoteType.SPOT, QuoteType.PAR):
        raise InputError(f"A Solvency II curve is built from spot or par rates, not `{kind}`.")
    check_quotes(times, quotes, kind)
    llp = terms.llp
    if llp is None:
        llp = min(years for years, _ in terms.weights) if terms.weights else float(times[-1])
    _check_terms(terms, times, llp)
    method = _smoothing if terms.method is Method.FSP else _smith_wilson
    curves = method(times, quotes - terms.cra, kind, Compounding(comp), terms, llp)
    for curve in (curves.basic, curves.curve):
        curve.log_discount(curves.years)  # refuses negative factors now rather than on first use
    return curves

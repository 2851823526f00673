"""A Solvency II curve, on the terms that the question gives and those that its rates bring with them."""

from datetime import date
from typing import NamedTuple

from engine.errors import Choice, InputError
from engine.notes import warning
from engine.questions.curves import SolvencyCurveQuestion
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec, Published
from engine.valuation.parameters import SMITH_WILSON, SMOOTHING
from engine.valuation.terms import Method, SolvencyTerms

Weights = tuple[tuple[float, float], ...]


def _remembered(spec: CurveSpec, today: date) -> Published:
    """Return what a curve that was extrapolated before remembers of that."""
    published = spec.published or Published()
    if not spec.solvency:
        return published
    built = QuotedCurve(spec, today).solvency
    assert built
    convergence = spec.solvency.convergence or (published.convergence if published.llp == built.llp else None)
    return published.model_copy(update={"llp": built.llp, "convergence": convergence, "ufr": spec.solvency.ufr})


def _smoothing_notes(spec: CurveSpec, weights: Weights) -> list[str]:
    """Return the cautions about smoothing a published curve, which lacks the swap rates past its last liquid point."""
    llp = spec.published and spec.published.llp
    if not llp:
        return []
    if spec.method is Method.FSP and not spec.solvency:
        return ["Past the smoothing point this is approximate, since a published curve lacks the swap rates there."]
    notes: list[str] = [
        warning(
            "a published curve cannot stand in for the swaps past its LLP. On EIOPA's example this misses by up to "
            "4.5 bp, and shows a fifth of the change of method. Give the swap rates and `weights` for the real figure."
        )
    ]
    if any(years > llp and share for years, share in weights):
        notes.append(warning(f"the years past {llp:g}Y are extrapolated, and should take no weight."))
    return notes


def _adjustment_notes(cra: float, va: float, remembered: Published) -> list[str]:
    if va and remembered.va:
        raise InputError(
            "These rates already carry a volatility adjustment. Use the curve without it, or leave out `va`."
        )
    notes: list[str] = []
    if cra and remembered.cra:
        notes.append(
            warning("the published rates are already net of a credit risk adjustment, and `cra` came off again.")
        )
    if cra < 0:
        notes.append("`cra` comes off the rates, so a negative one raised them.")
    if any(0 < abs(adjustment) < 1e-4 for adjustment in (va, cra)):
        notes.append("`cra` and `va` are in bp: write `10` for 0.10%.")
    if remembered.va:
        notes.append("The rates' volatility adjustment was taken out for the shocks, and added back after them.")
    return notes


def _method(question: SolvencyCurveQuestion, spec: CurveSpec) -> Method:
    is_built_anew = spec.solvency and question.ufr is not None
    return question.method or (Method.SMITH_WILSON if is_built_anew else spec.method)


def _ufr(question: SolvencyCurveQuestion, remembered: Published) -> float:
    ufr = remembered.ufr if question.ufr is None else question.ufr
    if ufr is None:
        choices = [Choice("3.3%, the euro's until 2026", None, {"ufr": "3.3"})]
        raise InputError("These rates need `ufr`, the ultimate forward rate in percent.", choices=choices)
    return ufr


def _is_krona(question: SolvencyCurveQuestion, remembered: Published) -> bool:
    return "SEK" in question.currencies or (remembered.llp, remembered.convergence) == SMITH_WILSON.value.krona_points


def _terms(question: SolvencyCurveQuestion, spec: CurveSpec, today: date) -> tuple[SolvencyTerms, list[str]]:
    """Return the terms to extrapolate the rates on, and notes on any that were not given.

    A curve that was extrapolated before lends its last liquid point, its convergence point and its UFR.
    """
    remembered, method = _remembered(spec, today), _method(question, spec)
    llp, convergence, alpha = question.llp, question.convergence, question.alpha
    weights = question.weights or ()
    notes = _smoothing_notes(spec, weights) if method is Method.FSP else []
    if llp is None and not weights and remembered.llp:
        llp = remembered.llp
        notes.append(f"That curve's own last liquid point, {llp:g}Y, was used.")
        if spec.solvency and spec.solvency.method is method:
            weights = spec.solvency.weights
    if convergence is None and llp == remembered.llp and method is Method.SMITH_WILSON:
        convergence = remembered.convergence
    if alpha is None and method is Method.FSP and _is_krona(question, remembered):
        alpha = SMOOTHING.value.krona_alpha
        notes.append(f"Alpha is the Swedish krona's, {alpha:g}.")
    cra, va = question.cra or 0.0, question.va or 0.0
    notes += _adjustment_notes(cra, va, remembered)
    terms = SolvencyTerms(
        ufr=_ufr(question, remembered),
        method=method,
        llp=llp,
        convergence=convergence,
        alpha=alpha,
        cra=cra,
        va=va,
        weights=weights,
    )
    return terms, notes


class SolvencyCurveResult(NamedTuple):
    """The extrapolated curve, and the notes on its terms."""

    curve: QuotedCurve
    notes: list[str]


def extrapolate(question: SolvencyCurveQuestion, rates: CurveSpec, today: date) -> SolvencyCurveResult:
    """Return the Solvency II curve on the rates, to 150 years."""
    terms, notes = _terms(question, rates, today)
    spec = rates.changed(comp=question.comp or rates.comp, solvency=terms, source=None)
    return SolvencyCurveResult(QuotedCurve(spec, today), notes)

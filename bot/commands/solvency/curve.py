"""/solvency curve: the risk-free curve to 150 years, with its shocks."""

from dataclasses import replace
from datetime import date

from bot.commands.solvency.curve_reply import solvency_reply
from bot.replies import words
from bot.replies.answer import Reply
from bot.requests.command import Command, Option, choice
from bot.requests.curves import curve_read_options, typed_curve
from bot.requests.look_up import new_curve, saved_curve
from bot.requests.options import CHART, COMP, NAME, PRIVATE, UNIT
from bot.requests.remarks import remarked_curve
from bot.requests.request import Request
from bot.requests.saving import saved_if_named
from engine import InputError, QuoteType, SolvencyTerms, read_tenor
from engine.errors import Choice
from engine.markets import has_periods
from engine.notes import warning
from engine.quotes import CurveSpec, Published, QuotedCurve
from engine.reading.curves import Reading
from engine.reading.flows import read_cashflows
from engine.reading.lexicon import wording
from engine.reading.phrases import match_reference
from engine.reading.values import looks_like_decimals, read_basis_points, read_number, read_rate, small_rates_note
from engine.valuation import SMITH_WILSON, SMOOTHING, Method

_NAME_REACH = 80
_RATES = "1y=2.6 2y=2.6 5y=2.7 10y=2.9 20y=3.1"


def _read_years(text: str) -> float:
    return read_tenor(text).years


def _read_weights(text: str, today: date) -> tuple[tuple[float, float], ...]:
    shares = read_cashflows(text.replace("%", ""), today)
    if shares.list_unit:
        raise InputError("Give each weight its tenor, as in `20y=33 30y=67`.")
    whole = 1 if abs(sum(shares.amounts) - 1) < 1e-9 and "%" not in text else 100
    return tuple((tenor.years, share / whole) for tenor, share in zip(shares.tenors, shares.amounts, strict=True))


def _dropped_note(request: Request, before: SolvencyTerms) -> str:
    """Offers the adjustments of a Solvency II curve that is built again without them."""
    note = "that curve's own input rates were used, without its adjustments."
    had = {"cra": before.cra, "va": before.va}
    if not (lost := {name: f"{bp * 1e4:.10g}" for name, bp in had.items() if bp and name not in request.options}):
        return words.sentence_case(note)
    request.offered.append(Choice(f"Keep its {' and '.join(map(str.upper, lost))}", None, lost))
    return warning(note)


def _inputs(request: Request) -> tuple[Reading, str]:
    """The rates to extrapolate, and where they came from."""
    text, kind = request.options["rates"], request.optional("type", QuoteType)
    reference = match_reference(text, request.today)
    if not (found := saved_curve(request, reference) if reference else remarked_curve(request, "rates")):
        reading = typed_curve(request, "rates", curve_read_options(request))
        if has_periods(reading.spec.tenors):
            return replace(reading, spec=new_curve(request, reading.spec).quoted.as_spot_spec()), ""
        # The regulation counts in whole years, and has no use for a market's calendar.
        return replace(reading, spec=reading.spec.changed(market=None)), ""
    spec, notes = found.quoted.spec, found.notes
    if spec.market or spec.type not in (QuoteType.SPOT, QuoteType.PAR):
        spec, notes = found.quoted.as_spot_spec(), ("The curve was first turned into annual spot rates.",)
    if spec.solvency:
        notes += (_dropped_note(request, spec.solvency),)
    if (kind or spec.type) is not spec.type or request.options.get("comp", spec.comp) != spec.comp:
        raise InputError(f"That curve gives {spec.comp} {spec.type} rates. Leave out `type` and `comp`.")
    return Reading(spec, notes), f" ({words.origin(found)})"


def _lent(spec: CurveSpec, today: date) -> Published:
    """What a curve that was extrapolated before remembers of that."""
    if not spec.solvency:
        return spec.published or Published()
    before, solvency = spec.published or Published(), QuotedCurve(spec, today).solvency
    assert solvency
    convergence = spec.solvency.convergence or (before.convergence if before.llp == solvency.llp else None)
    return before.model_copy(update={"llp": solvency.llp, "convergence": convergence, "ufr": spec.solvency.ufr})


def _smoothing_notes(spec: CurveSpec, weights: tuple[tuple[float, float], ...]) -> list[str]:
    if not (spec.published and spec.published.llp):
        return []
    if spec.method is Method.FSP and not spec.solvency:
        return ["Past the smoothing point this is approximate, since a published curve lacks the swap rates there."]
    note = warning(
        "a published curve cannot stand in for the swaps past its LLP. On EIOPA's example this misses by up "
        "to 4.5 bp, and shows a fifth of the change of method. Give the swap rates and `weights` for the real figure."
    )
    if any(years > spec.published.llp and share for years, share in weights):
        return [note, warning(f"the years past {spec.published.llp:g}Y are extrapolated, and should take no weight.")]
    return [note]


def _currencies(request: Request) -> set[str]:
    return set(wording(request.options["rates"][:_NAME_REACH]).all("currency"))


def _is_krona(request: Request, lent: Published) -> bool:
    return "SEK" in _currencies(request) or (lent.llp, lent.convergence) == SMITH_WILSON.value.krona_points


def _smoothing_point_notes(request: Request, spec: CurveSpec) -> list[str]:
    """Quotes go on past the smoothing point, so the last of them is seldom it."""
    point, years = SMOOTHING.value.euro_point, [tenor.years for tenor in spec.tenors]
    if years[-1] <= point or _currencies(request) - {"EUR"}:
        return []
    if point in years:
        request.offered.append(Choice(f"Smooth from {point:g}Y", None, {"llp": f"{point:g}"}))
    return [warning(f"smoothing starts at the last quote, {spec.tenors[-1]}. The euro's starts at {point:g}Y: `llp`.")]


def _ufr(request: Request, lent: Published) -> float:
    if "ufr" not in request.options:
        if lent.ufr is None:
            choices = [Choice("3.3%, the euro's until 2026", None, {"ufr": "3.3"})]
            raise InputError("These rates need `ufr`, the ultimate forward rate in percent.", choices=choices)
        return lent.ufr
    ufr = request.required("ufr", read_rate)
    if looks_like_decimals([ufr]) and request.options.get("unit") == "decimal":
        ufr = read_rate(request.options["ufr"], decimal=True)
    if looks_like_decimals([ufr]):
        request.offered.append(Choice(f"A UFR of {ufr * 1e4:.10g}%", None, {"ufr": f"{ufr * 1e4:.10g}"}))
    return ufr


def _terms(request: Request, spec: CurveSpec) -> tuple[SolvencyTerms, list[str]]:
    """A curve that was extrapolated before lends its last liquid point and convergence point, unless they are given."""
    published = _lent(spec, request.today)
    is_built_anew = spec.solvency and "ufr" in request.options
    method = Method(request.options.get("method", Method.SMITH_WILSON if is_built_anew else spec.method))
    llp, convergence = request.optional("llp", _read_years), request.optional("convergence", _read_years)
    va, cra = (request.optional(name, read_basis_points) or 0.0 for name in ("va", "cra"))
    alpha = request.optional("alpha", read_number)
    weights = request.optional("weights", lambda text: _read_weights(text, request.today)) or ()
    notes = _smoothing_notes(spec, weights) if method is Method.FSP else []
    if llp is None and not weights and published.llp:
        llp = published.llp
        notes.append(f"That curve's own last liquid point, {llp:g}Y, was used.")
        if spec.solvency and spec.solvency.method is method:
            weights = spec.solvency.weights
    if convergence is None and llp == published.llp and method is Method.SMITH_WILSON:
        convergence = published.convergence
    if llp is None and not weights and method is Method.FSP:
        notes += _smoothing_point_notes(request, spec)
    if alpha is None and method is Method.FSP and _is_krona(request, published):
        alpha = SMOOTHING.value.krona_alpha
        notes.append(f"Alpha is the Swedish krona's, {alpha:g}.")
    if va and published.va:
        raise InputError(
            "These rates already carry a volatility adjustment. Use the curve without it, or leave out `va`."
        )
    if cra and published.cra:
        notes.append(
            warning("the published rates are already net of a credit risk adjustment, and `cra` came off again.")
        )
    if cra < 0:
        notes.append("`cra` comes off the rates, so a negative one raised them.")
    if any(0 < abs(adjustment) < 1e-4 for adjustment in (va, cra)):
        notes.append("`cra` and `va` are in bp: write `10` for 0.10%.")
    ufr = _ufr(request, published)
    terms = SolvencyTerms(
        ufr=ufr, method=method, llp=llp, convergence=convergence, alpha=alpha, cra=cra, va=va, weights=weights
    )
    return terms, [*notes, *small_rates_note([terms.ufr])]


def run(request: Request) -> Reply:
    reading, source = _inputs(request)
    terms, notes = _terms(request, reading.spec)
    spec = reading.spec.changed(comp=request.options.get("comp", reading.spec.comp), solvency=terms, source=None)
    if spec.published and spec.published.va:
        notes.append("The rates' volatility adjustment was taken out for the shocks, and added back after them.")
    found = new_curve(request, spec, (*reading.notes, *notes))
    assert found.quoted.solvency and found.quoted.terms
    inputs = f"Read as {spec.comp} {spec.type} rates{source}, {spec.tenors[0]} to {spec.tenors[-1]}."
    if not terms.weights and spec.tenors[-1].years > found.quoted.solvency.llp:
        unless = " without `weights`" if terms.method is not Method.SMITH_WILSON else ""
        inputs += f" Those past the LLP are not used{unless}."
    return saved_if_named(
        request, solvency_reply(found, found.quoted.solvency, found.quoted.terms, inputs, request.today)
    )


COMMANDS = (
    Command(
        "solvency curve",
        "The Solvency II risk-free curve to 150 years, with its up and down shocks",
        (
            Option("rates", "Liquid spot or par rates, or a saved curve", required=True, suggests="names"),
            Option("ufr", "The ultimate forward rate in percent, 3.3, unless the curve has its own", is_spoken=True),
            choice("type", "What the rates are (default: spot)", (QuoteType.SPOT, QuoteType.PAR)),
            COMP,
            Option("llp", "The last liquid point, or first smoothing point (default: the last tenor)", is_spoken=True),
            Option(
                "convergence", "The convergence point in years (default: LLP + 40, and at least 60)", is_spoken=True
            ),
            Option(
                "alpha",
                "The speed of convergence (default: solved; under fsp 0.11, or 0.4 for the krona)",
                is_spoken=True,
            ),
            Option("cra", "The credit risk adjustment, in bp", is_spoken=True),
            Option("va", "The volatility adjustment, in bp", is_spoken=True),
            choice("method", "smith-wilson (default), or fsp, the method from 30 January 2027", Method),
            Option("weights", "Under fsp, the weights in the last liquid forward rate: 20y=33 30y=67"),
            UNIT,
            NAME,
            PRIVATE,
            CHART,
        ),
        (f"/solvency curve {_RATES} ufr:3.3", f"/solvency curve {_RATES} ufr:3.3 type:par cra:10 method:fsp"),
        run,
    ),
)

"""/curve: build a curve from quotes, or show a saved one."""

from contextlib import suppress
from dataclasses import replace

from bot.commands.curve.reply import curve_reply
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.replies.words import origin
from bot.requests.command import Command, Option
from bot.requests.curves import curve_read_options, find_curve, require_fit, typed_curve
from bot.requests.look_up import new_curve, saved_curve
from bot.requests.official import official_for
from bot.requests.options import CHART, COMP, INTERP, MARKET, NAME, PRIVATE, TYPE, UNIT
from bot.requests.remarks import ask_about_lone_levels, remarked_curve
from bot.requests.request import Request
from bot.requests.saving import saved_if_named
from engine import InputError, QuoteType
from engine.errors import Choice
from engine.markets import CURVE_MARKETS
from engine.notes import warning
from engine.questions import Reference
from engine.quotes import CurveSpec
from engine.reading.curves import Reading
from engine.reading.phrases import match_reference

_MARKET_EXAMPLE = "/curve 1m=4.32 6m=4.15 1y=3.95 2y=3.72 5y=3.66 10y=3.85 30y=3.98 market:sofr"


def _with_options(spec: CurveSpec, request: Request) -> CurveSpec:
    chosen = {name: request.options[name] for name in ("type", "comp", "interp", "market") if name in request.options}
    name = chosen.get("market", spec.market)
    market = CURVE_MARKETS[name] if name else None
    day = request.day("date", market.date_order if market else None) or spec.date
    if not market:
        return spec.changed(**chosen, date=day)
    has_zeros = spec.type is QuoteType.DF or (spec.type is QuoteType.SPOT and bool(spec.market or spec.source))
    if chosen.get("type", spec.type if has_zeros else None) in (QuoteType.DF, QuoteType.SPOT):
        return spec.changed(**chosen, date=day or request.today)
    require_fit(request, str(name))
    return spec.changed(**chosen).changed(type=QuoteType.PAR, comp=market.coupons, date=day or request.today)


def _reread(request: Request, found: FoundCurve) -> FoundCurve:
    """Options on a saved curve apply to its quotes, and make a new curve."""
    old = found.quoted.spec
    if (spec := _with_options(old, request)) == old:
        return found
    if old.solvency:
        spec = _with_options(found.quoted.as_spot_spec(), request)
    if (spec.type is QuoteType.DF) != (old.type is QuoteType.DF):
        raise InputError(
            "`type` says what the saved quotes are, and factors cannot be read as rates, or rates as factors."
        )
    return new_curve(request, spec, (*found.notes, f"The quotes ({origin(found)}) were read again with your options."))


def _named(request: Request, reference: Reference) -> FoundCurve:
    """On an official curve, `date` picks the day. On a saved one, it dates the same quotes anew."""
    if "date" in request.options and not reference.on:
        is_official = request.once("is official", bool, lambda: bool(official_for(request, reference.name)))
        if is_official:
            reference = replace(reference, on=request.day("date"))
            request = replace(request, options={name: text for name, text in request.options.items() if name != "date"})
    return _reread(request, saved_curve(request, reference))


def _discounted(request: Request, found: FoundCurve) -> FoundCurve:
    own, other = found.quoted, find_curve(request, "discount").quoted
    if not (own.market and own.market.discounted_on):
        raise InputError("`discount` is for a Euribor curve, with `market:euribor6m` or `market:euribor3m`.")
    if other.spec.market != own.market.discounted_on:
        raise InputError("`discount` must name an €STR curve: one that was made with `market:estr`.")
    notes = found.notes
    if other.origin != own.origin:
        notes += (warning(f"the €STR quotes are of {other.origin}, and were used as if of {own.origin}."),)
    if other.end < own.end - 0.1:
        notes += (warning(f"the €STR curve ends at {other.rows.tenors[-1]}, and is extrapolated past that."),)
    return new_curve(request, own.spec.changed(discount=other.spec), notes)


def _pin(request: Request, reference: Reference, found: FoundCurve) -> None:
    """The channel's curve is about to be this one, so it is written out."""
    spec = found.quoted.spec
    if reference.name and found.source != "inline":
        request.pinned.update(rates=found.reference, date=None)
    elif not (reference.name or spec.solvency or spec.svensson or spec.discount):
        request.pinned.update(Reading(spec).needed_options, rates=Reading(spec).spelt, interp=str(spec.interp))


def _offer_saving(request: Request, found: FoundCurve) -> None:
    """As the next version, if it was the latest that was re-marked."""
    if not request.database or "name" in request.options or not found.name or found.source == "official":
        return
    with suppress(InputError):
        latest = request.library.find(Reference(found.name))[0]
        if str(found.shared.label).split()[0] == latest.label:
            label = f"Save as {latest.name}@{latest.number + 1}"
            request.offered.append(Choice(label, None, {"rates": found.reference, "name": latest.name}))


def run(request: Request) -> Reply:
    if reference := request.required("rates", lambda text: match_reference(text, request.today)):
        if unused := next((name for name in ("column", "unit") if name in request.options), None):
            raise InputError(f"`{unused}` is for a pasted table, and this is a saved curve. Leave it out.")
        found = _named(request, reference)
        _pin(request, reference, found)
    elif not {"column", "unit"} & {*request.options} and (remarked := remarked_curve(request, "rates")):
        found = replace(_reread(request, remarked), moved=remarked.moved)
        _pin(request, Reference(remarked.name), found)
        _offer_saving(request, remarked)
    else:
        ask_about_lone_levels(request, "rates")
        reading = typed_curve(request, "rates", curve_read_options(request))
        request.pinned.update(dict.fromkeys(reading.spelling_replaces))
        spec = reading.spec.changed(interp=request.options.get("interp", reading.spec.interp))
        found = new_curve(request, spec, reading.notes)
    return saved_if_named(request, curve_reply(_discounted(request, found) if "discount" in request.options else found))


COMMANDS = (
    Command(
        "curve",
        "Discount factors, forwards and their average, from a list of rates",
        (
            Option(
                "rates",
                "2.0 2.2 2.4, or 1y=2.0 5y=2.8, or a pasted table, or a saved curve: usd, usd 10y +2bp",
                required=True,
            ),
            TYPE,
            COMP,
            INTERP,
            MARKET,
            Option("date", "The curve's date (default with a market: today)"),
            NAME,
            Option("column", "Which column of a pasted table, by its heading"),
            UNIT,
            Option("discount", "The saved €STR curve that discounts a Euribor one", suggests="saved"),
            PRIVATE,
            CHART,
        ),
        (
            "/curve 2.0 2.2 2.4 2.6 2.8",
            "/curve 1y=3.1 2y=3.3 5y=3.7 10y=4.05 type:par name:demo",
            "/curve demo +25bp",
            "/curve demo 10y +2bp",
            _MARKET_EXAMPLE,
        ),
        run,
        reads_back=True,
        shapes=(
            "/curve 1y=2.0 2y=2.2 5y=2.8",
            "/curve 1y 2.0, 2y 2.2, 5y 2.8",
            "/curve 1y 2y 5y 2.0 2.2 2.8",
            "/curve Tenor Bid Ask 2Y 3.38 3.40 5Y 3.54 3.56",
            "/curve 2027-12-31 0.965 2028-12-31 0.934 type:df date:2026-12-31",
        ),
    ),
)

"""/curve: build a curve from quotes, or show a saved one."""

from bot.core.command import Command, Option, choice
from bot.core.curves import FoundCurve, new_curve, saved_curve
from bot.core.options import CHART, COMP, INTERP, NAME, PRIVATE, TYPE
from bot.core.request import Request
from bot.present.curve import curve_reply, saved_if_named
from bot.present.parts.words import origin
from bot.reply.answer import Reply
from engine import InputError, QuoteType
from engine.markets.conventions import CURVE_MARKETS
from engine.notation.lists.quotes import read_quotes
from engine.notation.references import match_reference
from engine.quotes.spec import CurveSpec

_MARKET_EXAMPLE = "/curve 1m=4.32 6m=4.15 1y=3.95 2y=3.72 5y=3.66 10y=3.85 30y=3.98 market:sofr"


def _with_options(spec: CurveSpec, request: Request) -> CurveSpec:
    chosen = {name: request.options[name] for name in ("type", "comp", "interp", "market") if name in request.options}
    name = chosen.get("market", spec.market)
    market = CURVE_MARKETS[name] if name else None
    day = request.day("date", market.date_order if market else None) or spec.date
    if not market:
        return spec.changed(**chosen, date=day)
    for option, rule in (("type", QuoteType.PAR), ("comp", market.coupons)):
        if chosen.get(option, rule) != rule:
            raise InputError(
                f"The `{name}` market quotes {market.coupons} par rates, which `{option}:{chosen[option]}` "
                "contradicts. Leave one of them out.",
                _MARKET_EXAMPLE,
            )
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
    return new_curve(request, spec, (f"These are the quotes of {origin(found)}, read again with your options.",))


def run(request: Request) -> Reply:
    options = request.options
    if reference := match_reference(options["rates"], request.today):
        found = _reread(request, saved_curve(request, reference))
    else:
        market = CURVE_MARKETS.get(options.get("market", ""))
        kind = QuoteType.PAR if market else QuoteType(options["type"]) if "type" in options else None
        reading = read_quotes(options["rates"], request.today, kind, market.date_order if market else None)
        found = new_curve(request, _with_options(reading.spec, request), reading.notes)
    return saved_if_named(request, curve_reply(found))


COMMANDS = (
    Command(
        "curve",
        "Discount factors, forwards and their average, from a list of rates",
        (
            Option("rates", "2.0 2.2 2.4, or 1y=2.0 5y=2.8, or pasted cells, or a saved curve", required=True),
            TYPE,
            COMP,
            INTERP,
            choice("market", "Build a dated par curve on this market's conventions", CURVE_MARKETS),
            Option("date", "The curve's date (default with a market: today)"),
            NAME,
            PRIVATE,
            CHART,
        ),
        (
            "/curve 2.0 2.2 2.4 2.6 2.8",
            "/curve 1y=3.1 2y=3.3 5y=3.7 10y=4.05 type:par name:demo",
            "/curve demo +25bp",
            _MARKET_EXAMPLE,
        ),
        run,
    ),
)

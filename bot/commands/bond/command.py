"""/bond: price, yield and risk."""

from dataclasses import replace

from bot.commands.bond.reply import bond_reply, with_curve
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.requests.command import Command, Option, choice
from bot.requests.curves import channel_curve, find_curve
from bot.requests.options import CHART, CURVE, PRIVATE, SETTLE
from bot.requests.request import Request
from engine import Bond, BondPricer, Compounding, DayCount, InputError
from engine.markets.bond_pricing import YieldMethod
from engine.reading.notation.bonds import read_bond, read_price
from engine.reading.notation.dates import MATURITY_REACH, read_date
from engine.reading.notation.numbers import read_rate, small_rates_note

_EXAMPLE = "/bond T 4 1/4 11/15/54 price:99-16+"
_LOWEST_LIKELY_PRICE, _HIGHEST_LIKELY_YIELD = 15, 0.4


def _read_bond(request: Request) -> Bond:
    bond = read_bond(request.options["bond"], request.today)
    order = bond.market.date_order
    return replace(
        bond,
        frequency=request.optional("frequency", Compounding),
        daycount=request.optional("daycount", DayCount),
        dated=request.day("dated", order),
        first_coupon=request.optional("first_coupon", lambda t: read_date(t, request.today, order, MATURITY_REACH)),
    )


def _conventions(pricer: BondPricer, request: Request) -> str:
    bond, market = pricer.bond, pricer.bond.market
    rule = "as given" if "settle" in request.options else f"T+{market.settlement_lag}, {market.calendar.name} calendar"
    formula = "compounded in every period"
    if pricer.simple_periods:
        formula = "simple interest to the next coupon"
    first = f", accruing from {bond.dated}" if bond.dated else ""
    return (
        f"{market.title}, {bond.coupons} coupons, {bond.basis.full_name}{first}. Settles {pricer.settle} ({rule}). "
        f"{request.options.get('method', 'street').capitalize()} yield: {formula}."
    )


def _size_notes(bond: Bond, price: float | None, rate: float | None) -> tuple[str, ...]:
    if price is not None and price < _LOWEST_LIKELY_PRICE and bond.coupon:
        return ("Warning: prices are per 100. If that figure is a yield, give it as `yield`.",)
    if rate is not None and rate > _HIGHEST_LIKELY_YIELD:
        return ("Warning: that yield is very high. If the figure is a price, give it as `price`.",)
    return small_rates_note([rate or 0.0])


def _find_curve(request: Request, is_quoted: bool) -> FoundCurve | None:
    if "curve" in request.options:
        return find_curve(request)
    try:
        return None if is_quoted else channel_curve(request)
    except InputError as error:
        raise InputError(f"Give `price` or `yield`, or a curve to price the bond off. {error}", _EXAMPLE) from None


def run(request: Request) -> Reply:
    bond = _read_bond(request)
    price, rate = request.optional("price", read_price), request.optional("yield", read_rate)
    if price is not None and rate is not None:
        raise InputError("Give either `price` or `yield`, not both: each fixes the other.", _EXAMPLE)
    is_quoted, settle = price is not None or rate is not None, request.day("settle", bond.market.date_order)
    found = _find_curve(request, is_quoted)
    # A curve with no date of its own starts on the settlement date that was given, or else today.
    origin = (found.quoted.spec.date if found else None) or settle or request.today
    pricer = BondPricer(bond, settle or bond.settlement(origin), request.options.get("method", YieldMethod.STREET))
    if found and not is_quoted:
        price = pricer.price_on(found.quoted.curve, origin)
    value = pricer.at_yield(rate or 0.0) if price is None else pricer.at_price(price)
    reply = bond_reply(pricer, value, _conventions(pricer, request))
    if is_quoted:
        reply = reply.noting(*_size_notes(bond, price, rate))
    if found:
        reply = with_curve(reply, pricer, found, origin, value if is_quoted else None)
    return reply.changed(export=({"bond": str(bond), **reply.values},))


COMMANDS = (
    Command(
        "bond",
        "A bond's price, yield, duration and Z-spread",
        (
            Option("bond", "T 4 1/4 11/15/34, UKT 4.25% 07/12/2040, DBR 2.6 15/08/34, or 5 2035-06-15", required=True),
            Option("price", "Clean, as a decimal or in 32nds: 99.5, 99-16+"),
            Option("yield", "In percent"),
            SETTLE,
            choice("method", "The yield formula (default: street; treasury is the auction formula)", YieldMethod),
            choice("frequency", "Coupons (default: the market's)", ("annual", "semiannual", "quarterly")),
            choice("daycount", "Day count (default: the market's)", DayCount),
            Option("dated", "The day interest starts to accrue, for an odd first coupon"),
            Option("first_coupon", "The first coupon date, for a long first coupon"),
            CURVE,
            PRIVATE,
            CHART,
        ),
        (_EXAMPLE, "/bond UKT 4.25% 07/12/2055 yield:4.6", "/bond DBR 2.5 15/08/54 price:88 curve:1y=2 30y=3"),
        run,
    ),
)

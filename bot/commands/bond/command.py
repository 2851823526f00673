"""/bond: price, yield and risk."""

from contextlib import suppress
from datetime import date
from typing import cast

from bot.commands.bond import extras
from bot.commands.bond.asked import Asked, read_asked
from bot.commands.bond.carry import with_carry
from bot.commands.bond.reply import bond_reply, distressed_reply
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.replies.words import quote_basis
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve
from bot.requests.look_up import channel_curve, saved_curve
from bot.requests.options import CHART, CURVE, HORIZON, PRIVATE, SETTLE
from bot.requests.request import Request
from engine import BondPricer, BondValue, DayCount, InputError, QuoteType
from engine.errors import Choice, quoted
from engine.markets import Accrual, YieldMethod, YieldRule
from engine.notes import warning
from engine.questions import OFFICIAL, BondQuote, Reference, scaled_price_error
from engine.quotes import USUAL_HORIZON, par_yield_at
from engine.reading.phrases import benchmark_note, horizon_in
from engine.reading.values import read_rate, small_rates_note

_EXAMPLE = "/bond T 4 1/4 11/15/54 99-16+"
_LOWEST_LIKELY_PRICE, _HIGHEST_LIKELY_YIELD, _HIGHEST_PLAIN_YIELD = 15, 0.4, 0.1


def _formula(pricer: BondPricer, method: str) -> str:
    rule = pricer.bond.market.yield_rule
    if rule is not YieldRule.PER_COUPON:
        return f"Yield: {rule.value}"
    if method == YieldMethod.TREASURY:
        return "Treasury yield: simple interest to the next coupon"
    return f"Street yield: {pricer.last_period.value if pricer.last_period else rule.value}"


def _conventions(pricer: BondPricer, asked: Asked, method: str) -> str:
    bond, market = pricer.bond, pricer.bond.market
    rule = "as given" if asked.settle else f"T+{market.settlement_lag}, {market.calendar.name} calendar"
    accrual = "" if bond.accrual is Accrual.DAY_COUNT else f", accrued {bond.accrual.value}"
    first = f", accruing from {bond.dated}" if bond.dated else ""
    return (
        f"{market.title}, {bond.coupons} coupons, {bond.basis.full_name}{accrual}{first}. "
        f"Settles {pricer.settle} ({rule}). {_formula(pricer, method)}."
    )


def _term_notes(request: Request, pricer: BondPricer) -> list[str]:
    bond, notes = pricer.bond, list[str]()
    if bond.market.is_corporate and not (bond.frequency and bond.daycount):
        subject = quoted(bond.ticker) if bond.ticker else "it"
        notes.append(
            warning(
                f"{subject} was taken for a corporate: {bond.coupons}, {bond.basis.full_name}. "
                "If it is not, set `frequency` and `daycount`."
            )
        )
        if not (bond.frequency or bond.daycount or bond.market.currency):
            request.offered.append(Choice("Annual, ACT/ACT", None, {"frequency": "annual", "daycount": "act/act"}))
    if pricer.flows.has_short_last_coupon:
        notes.append(warning("`first_coupon` is off the maturity's cycle, so the last coupon is a short one."))
    return notes


def _size_notes(request: Request, asked: Asked, quote: BondQuote) -> tuple[str, ...]:
    level = quote.level
    if level.unit == "price" and level.mid < _LOWEST_LIKELY_PRICE and asked.bond.coupon:
        return (warning("prices are per 100. If that figure is a yield, give it as `yield`."),)
    if level.unit != "pct":
        return ()
    if level.mid > (_HIGHEST_PLAIN_YIELD if quote.is_guessed else _HIGHEST_LIKELY_YIELD):
        price = f"{level.mid * 100:.10g}"
        request.offered.append(Choice(f"A price of {price}", None, asked.unquoted | {"price": price}))
        return (warning("that yield is very high. If the figure is a price, give it as `price`."),)
    return small_rates_note([level.mid])


def _basis_notes(request: Request, asked: Asked, pricer: BondPricer, found: FoundCurve, rate: float) -> list[str]:
    """Sterling desks add the spread to a semiannual gilt yield, and then restate the sum as annual."""
    own, theirs = pricer.bond.coupons, found.quoted.comp
    if own is theirs or found.quoted.type is not QuoteType.PAR:
        return []
    restated = f"{float(own.from_continuous(theirs.to_continuous(rate, 1.0), 1.0)) * 100:.6f}"
    label = f"The spread is {theirs}: a yield of {restated}%"
    request.offered.append(Choice(label, None, asked.unquoted | {"yield": restated}))
    return [warning(f"the curve's yield is {theirs} and the bond's {own}. The spread was added with no restating.")]


def _treasury_curve(request: Request) -> FoundCurve:
    with suppress(InputError):
        if (found := find_curve(request)).quoted.spec.market == "ust" or "curve" in request.options:
            return found
    return find_curve(request) if "curve" in request.options else saved_curve(request, Reference(f"{OFFICIAL}ust"))


def _find_curve(request: Request, asked: Asked) -> FoundCurve | None:
    if (quote := asked.quote) and quote.over:
        return _treasury_curve(request)
    if "curve" in request.options:
        return find_curve(request)
    if asked.market:
        if (found := channel_curve(request)).quoted.spec.market != asked.market:
            raise InputError(
                f"No curve is saved as `{asked.market}`, and this channel's is {quote_basis(found.quoted)}."
            )
        return found
    try:
        return None if quote and quote.level.unit != "bp" else channel_curve(request)
    except InputError as error:
        if quote:
            raise InputError(f"A spread needs a curve. {error}", "/bond JPM 5.35 2034-06-01 T+85 curve:ust") from None
        raise InputError(f"Give `price` or `yield`, or a curve to price the bond off. {error}", _EXAMPLE) from None


def _sides(pricer: BondPricer, quote: BondQuote, found: FoundCurve | None, origin: date) -> list[BondValue]:
    """At the mid first, and then at each side of a two-way level."""
    level = quote.level
    figures = [level.mid] if level.low == level.high else [level.mid, level.low, level.high]
    if level.unit == "price":
        return [pricer.at_price(price - pricer.flows.accrued if quote.is_dirty else price) for price in figures]
    end = quote.over or pricer.bond.maturity
    base = par_yield_at(found.quoted.starting(origin), end) if found and level.unit == "bp" else 0.0
    return [pricer.at_yield(base + figure) for figure in figures]


def _priced(pricer: BondPricer, asked: Asked, found: FoundCurve | None, origin: date, method: str) -> Reply:
    quote = asked.quote
    if quote and quote.level.unit == "price" and pricer.is_distressed(quote.level.mid):
        return extras.with_face(distressed_reply(pricer, quote.level.mid), pricer, asked.face)
    if found and not quote:
        value, sides = pricer.at_price(pricer.price_on(found.quoted.curve, origin)), list[BondValue]()
    elif quote:
        value, *sides = _sides(pricer, quote, found, origin)
    reply = extras.with_sides(bond_reply(pricer, value), sides)
    reply = extras.with_calls(
        reply, [BondPricer(pricer.bond, pricer.settle, method, call=c) for c in asked.calls], value
    )
    if found:
        reply = extras.with_curve(reply, pricer, found, origin, value if quote else None)
    if found and quote and quote.level.unit == "bp":
        reply = reply.noting(*benchmark_note([quote.benchmark or ("T" if quote.over else "")], found.quoted))
        reply = reply.noting(*([f"The spread given is over the curve's {quote.over} yield."] if quote.over else []))
    return extras.with_face(reply, pricer, asked.face)


def run(request: Request) -> Reply:
    (request, asked), method = read_asked(request), request.options.get("method", YieldMethod.STREET)
    bond, quote = asked.bond, asked.quote
    found = _find_curve(request, asked)
    # A curve with no date of its own starts on the settlement date that was given, or else today.
    origin = (found.quoted.spec.date if found else None) or asked.settle or request.today
    pricer = BondPricer(bond, asked.settle or bond.settlement(origin), method)
    if quote and quote.level.unit == "price" and pricer.is_past_belief(quote.level.mid):
        raise scaled_price_error(quote.level.mid, asked.unquoted)
    reply = _priced(pricer, asked, found, origin, method)
    reply = reply.noting(
        *asked.notes, *_term_notes(request, pricer), *(_size_notes(request, asked, quote) if quote else ())
    )
    if found and quote and quote.level.unit == "bp":
        reply = reply.noting(*_basis_notes(request, asked, pricer, found, cast(float, reply.values["yield_pct"]) / 100))
    if not asked.settle and pricer.settle < bond.settlement(request.today):
        reply = reply.noting(warning(f"it settles on {pricer.settle}, from the curve's date. `settle` sets another."))
    if reply.values["yield_pct"] is not None and request.options.keys() & {"repo", "horizon"}:
        horizon, repo = request.optional("horizon", horizon_in) or USUAL_HORIZON, request.optional("repo", read_rate)
        reply = with_carry(reply, pricer, method, horizon, repo, found.quoted.starting(origin) if found else None)
    reply = reply.changed(values=reply.values | ({"cusip": asked.cusip} if asked.cusip else {}))
    reading = f"{_conventions(pricer, asked, method)} {reply.reading}".strip()
    return reply.changed(reading=reading, export=({"bond": str(bond), **reply.values},))


COMMANDS = (
    Command(
        "bond",
        "A bond's price, yield, duration and spread",
        (
            Option(
                "bond",
                "A name and a level: T 4 1/4 11/15/34 99-16+, UKT 4.25% 7 Dec 2040 @ 4.6%, CT10 4.2%, or a CUSIP",
                required=True,
            ),
            Option("price", "Clean, as a decimal or in 32nds: 99.5, 99-16+"),
            Option("yield", "In percent"),
            Option("spread", "In bp, over the curve's par yield at the bond's maturity"),
            SETTLE,
            Option("face", "The face amount, for the settlement cash: 10mm"),
            Option("call", "For the yield to worst: 2029-06-15, or 2029-06-15 at 102"),
            choice("method", "The yield formula (default: street; treasury is the auction formula)", YieldMethod),
            choice("frequency", "Coupons (default: the market's)", ("annual", "semiannual", "quarterly")),
            choice("daycount", "Day count (default: the market's)", DayCount),
            Option("dated", "The day interest starts to accrue, for an odd first coupon"),
            Option("first_coupon", "The first coupon date, for a long first coupon or a short last one"),
            CURVE,
            PRIVATE,
            CHART,
            Option("repo", "The financing rate in percent, ACT/360, for the forward yield and carry"),
            HORIZON,
        ),
        (
            _EXAMPLE,
            "/bond UKT 4.25% 07/12/2055 yield:4.6 face:5mm",
            "/bond JPM 5.35 2044-06-01 T+85 call:2043-06-01 curve:1y=4 30y=4.5",
        ),
        run,
        reads_back=True,
    ),
)

"""/bond: price, yield and risk."""

from dataclasses import replace
from datetime import date

from bot.core.command import Command, Option, choice
from bot.core.curves import FoundCurve, find_curve
from bot.core.options import CHART, CURVE, PRIVATE, SETTLE
from bot.core.request import Request
from bot.present import words
from bot.present.bond import bond_chart, bond_working
from bot.present.figures import bp, factor, fixed, in_bp, in_pct, pct
from bot.reply.answer import Record, Reply, Table
from engine import Bond, BondPricer, Compounding, DayCount, InputError
from engine.markets.bond_pricing import BondValue, YieldMethod
from engine.notation.bonds import in_thirty_seconds, read_bond, read_price
from engine.notation.dates import MATURITY_REACH, read_date
from engine.notation.numbers import read_rate, small_rates_note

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


def _curve_steps(pricer: BondPricer, found: FoundCurve, origin: date) -> list[str]:
    _, factors = pricer.curve_factors(found.quoted.curve, origin)
    flows = zip(pricer.flows.dates, pricer.flows.amounts, factors, strict=True)
    return [
        f"On the curve, {day}: {fixed(cash, 6)} × {factor(df, 9)} = {fixed(cash * df, 6)}"
        for day, cash, df in flows
        if cash
    ]


def _figures(value: BondValue, bond: Bond) -> list[tuple[str, str]]:
    return [
        ("Clean price", fixed(value.clean_price, 6)),
        *[("  in 32nds", in_thirty_seconds(value.clean_price))] * bond.market.thirty_seconds,
        ("Accrued", fixed(value.accrued, 6)),
        ("Dirty price", fixed(value.dirty_price, 6)),
        ("Yield", pct(value.yield_rate, 4)),
        ("Macaulay duration", fixed(value.macaulay_duration, 4)),
        ("Modified duration", fixed(value.modified_duration, 4)),
        ("Convexity", fixed(value.convexity, 4)),
        ("DV01 per 100", fixed(value.dv01, 6)),
    ]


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


def run(request: Request) -> Reply:
    options, bond = request.options, _read_bond(request)
    price, rate = request.optional("price", read_price), request.optional("yield", read_rate)
    if price is not None and rate is not None:
        raise InputError("Give either `price` or `yield`, not both: each fixes the other.", _EXAMPLE)
    off_curve, settle = price is None and rate is None, request.day("settle", bond.market.date_order)
    try:
        found = find_curve(request, options.get("curve")) if off_curve or "curve" in options else None
    except InputError as error:
        if "curve" in options:
            raise
        raise InputError(f"Give `price` or `yield`, or a curve to price the bond off. {error}", _EXAMPLE) from None
    curve_date = found.quoted.spec.date if found else None
    # A curve with no date of its own starts on the settlement date that was given, or else today.
    origin = curve_date or settle or request.today
    pricer = BondPricer(bond, settle or bond.settlement(origin), options.get("method", YieldMethod.STREET))
    fair = pricer.price_on(found.quoted.curve, origin) if found else 0.0
    value = pricer.at_price(fair if price is None else price) if rate is None else pricer.at_yield(rate)
    if price is not None:
        value = replace(value, clean_price=price, dirty_price=price + value.accrued)
    values: Record = {name: figure for name, figure in vars(value).items() if name != "yield_rate"}
    values |= {"yield_pct": in_pct(value.yield_rate), "settle": str(pricer.settle)}
    figures, working = _figures(value, bond), bond_working(pricer, value)
    reading, notes = _conventions(pricer, request), [*small_rates_note([rate or 0.0])]
    if price is not None and price < _LOWEST_LIKELY_PRICE and bond.coupon:
        notes.append("Prices are per 100. If that figure is a yield, give it as `yield`.")
    if rate is not None and rate > _HIGHEST_LIKELY_YIELD:
        notes.append("That yield is very high. If the figure is a price, give it as `price`.")
    if pricer.flows.ex_dividend:
        notes.append(f"Ex-dividend: the seller keeps the coupon of {pricer.flows.dates[0]}, so accrued is negative.")
    if (money_market := pricer.money_market_yield(value.dirty_price)) is not None:
        values["money_market_yield_pct"] = in_pct(money_market)
        figures.append(("Money-market yield", pct(money_market, 4)))
        notes.append("In a gilt's last year, price services quote the money-market yield: simple, ACT/365.")
    if found:
        reading += f"\n{words.curve_line(found, 'Priced off' if off_curve else 'Curve')}"
        notes += found.notes
        working += _curve_steps(pricer, found, origin)
        values["curve_price"] = fair
        if (bond.maturity - origin).days / 365.25 > found.quoted.extrapolated_after + 0.02:
            notes.append("Extrapolated: the bond outlasts the curve's last market quote.")
        if not off_curve:
            spread = pricer.z_spread(value.clean_price, found.quoted.curve, origin)
            values["z_spread_bp"] = in_bp(spread)
            figures += [("Price on the curve", fixed(fair, 6)), ("Z-spread, bp", bp(spread, 2))]
            notes.append("The Z-spread is over continuously compounded spot rates, ACT/365F.")
            working.append(
                f"Z-spread: Σ value on the curve × exp(−z × years) = "
                f"{fixed(value.dirty_price, 6)} at z = {bp(spread, 4)} bp"
            )
    ticks = f" ({in_thirty_seconds(value.clean_price)})" * bond.market.thirty_seconds
    return Reply(
        title=str(bond),
        headline=f"Yield {pct(value.yield_rate, 4)} at a price of {fixed(value.clean_price, 4)}{ticks}",
        reading=reading,
        tables=(Table((), tuple(figures)),),
        notes=tuple(notes),
        values=values,
        working=tuple(working),
        export=({"bond": str(bond), **values},),
        chart=bond_chart(pricer, value),
    )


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

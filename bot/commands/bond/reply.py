"""The reply that shows a bond, with its working and its price-yield chart."""

from dataclasses import replace
from datetime import date

import numpy as np

from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.chart import Axis, Chart, Panel
from bot.replies.figures import bp, factor, fixed, in_bp, in_pct, pct, years
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.series import series
from engine import BondPricer
from engine.arrays import floats
from engine.markets.bond_pricing import BondValue
from engine.markets.bonds import outlasts
from engine.reading.notation.bonds import in_thirty_seconds


def _working(pricer: BondPricer, value: BondValue) -> list[str]:
    flows, bond, simple = pricer.flows, pricer.bond, pricer.simple_periods
    periodic = f"{term(pct(value.yield_rate, 6))}/{bond.coupons.per_year}"
    if flows.ex_dividend:
        accrual = f"ex-dividend, so minus the interest from {pricer.settle} to {flows.dates[0]}"
    else:
        accrual = f"{bond.basis.days(flows.accrual_start, pricer.settle)} days from {flows.accrual_start}"
    steps = [
        f"Accrued on a coupon of {bond.coupon * 100:g} a year, {bond.basis.full_name}, "
        f"{accrual} = {fixed(flows.accrued, 6)}"
    ]
    factors = pricer.factors(value.yield_rate)
    for day, amount, periods, discount in zip(flows.dates, flows.amounts, flows.periods, factors, strict=True):
        divisors = [f"(1 + {periodic} × {years(simple)})"] * bool(simple)
        divisors += [f"(1 + {periodic})^{years(periods - simple)}"] * (periods > simple or not simple)
        if amount:
            steps.append(f"{day}: {fixed(amount, 6)} / {' / '.join(divisors)} = {factor(amount * discount)}")
    dirty, modified = fixed(value.dirty_price, 6), fixed(value.modified_duration, 6)
    weighted = fixed(value.macaulay_duration * value.dirty_price, 6)
    slope, bend = (fixed(x * value.dirty_price, 6) for x in (value.modified_duration, value.convexity))
    return [
        *steps,
        f"Dirty price = the sum of the payments' values = {dirty}",
        f"Clean price = {dirty} − {term(fixed(value.accrued, 6))} = {fixed(value.clean_price, 6)}",
        f"Macaulay duration = Σ years × value / dirty = {weighted} / {dirty} = {fixed(value.macaulay_duration, 6)}",
        f"Modified duration = −(dP/dy) / dirty = {slope} / {dirty} = {modified}",
        f"Convexity = (d²P/dy²) / dirty = {bend} / {dirty} = {fixed(value.convexity, 4)}",
        f"DV01 = {modified} × {dirty} × 0.0001 = {fixed(value.dv01, 6)}",
    ]


def _chart(pricer: BondPricer, value: BondValue) -> Chart:
    rate, price = value.yield_rate, value.clean_price
    yields = rate + np.linspace(-0.02, 0.02, 41)
    prices = floats([floats(pricer.flows.amounts) @ pricer.factors(y) for y in yields]) - value.accrued
    tangent = price - value.dv01 * 1e4 * (yields - rate)
    lines = (
        series("dashed", "grey", yields[[0, -1]] * 100, tangent[[0, -1]], "Duration"),
        series("line", "blue", yields * 100, prices, "Price"),
        replace(series("dots", "orange", [rate * 100], [price]), callout=f"{fixed(price, 3)} at {pct(rate)}"),
    )
    return Chart(
        str(pricer.bond),
        f"Clean price by yield · settles {pricer.settle} · DV01 {fixed(value.dv01, 4)}",
        f"Clean price against yield for {pricer.bond}: {fixed(price, 3)} at {pct(rate)}, falling as the yield rises.",
        (Panel(lines),),
        Axis("percent"),
        height=640,
    )


def bond_reply(pricer: BondPricer, value: BondValue, reading: str) -> Reply:
    ticks = [in_thirty_seconds(value.clean_price)] * pricer.bond.market.thirty_seconds
    values: Record = {name: figure for name, figure in vars(value).items() if name != "yield_rate"}
    values |= {"yield_pct": in_pct(value.yield_rate), "settle": str(pricer.settle)}
    figures = [
        ("Clean price", fixed(value.clean_price, 6)),
        *(("  in 32nds", price) for price in ticks),
        ("Accrued", fixed(value.accrued, 6)),
        ("Dirty price", fixed(value.dirty_price, 6)),
        ("Yield", pct(value.yield_rate, 4)),
        ("Macaulay duration", fixed(value.macaulay_duration, 4)),
        ("Modified duration", fixed(value.modified_duration, 4)),
        ("Convexity", fixed(value.convexity, 4)),
        ("DV01 per 100", fixed(value.dv01, 6)),
    ]
    notes = []
    if pricer.flows.ex_dividend:
        notes.append(f"Ex-dividend: the seller keeps the coupon of {pricer.flows.dates[0]}, so accrued is negative.")
    if (money_market := pricer.money_market_yield(value.dirty_price)) is not None:
        values["money_market_yield_pct"] = in_pct(money_market)
        figures.append(("Money-market yield", pct(money_market, 4)))
        notes.append("In a gilt's last year, price services quote the money-market yield: simple, ACT/365.")
    prices = fixed(value.clean_price, 4) + "".join(f" ({price})" for price in ticks)
    return Reply(
        title=str(pricer.bond),
        headline=f"Yield {pct(value.yield_rate, 4)} at a price of {prices}",
        reading=reading,
        tables=(Table((), tuple(figures)),),
        notes=tuple(notes),
        values=values,
        working=Later(lambda: _working(pricer, value)),
        chart=_chart(pricer, value),
    )


def with_curve(reply: Reply, pricer: BondPricer, found: FoundCurve, origin: date, quote: BondValue | None) -> Reply:
    """Adds the price that the curve gives and, against a `quote`, the Z-spread."""
    curve, notes, figures = found.quoted.curve, [*found.notes], reply.tables[0].rows
    fair = pricer.price_on(curve, origin)
    values = reply.values | {"curve_price": fair}
    flows = zip(pricer.flows.dates, pricer.flows.amounts, pricer.curve_factors(curve, origin)[1], strict=True)
    steps = [
        f"On the curve, {day}: {fixed(cash, 6)} × {factor(df, 9)} = {fixed(cash * df, 6)}"
        for day, cash, df in flows
        if cash
    ]
    if outlasts(pricer.bond, origin, found.quoted.extrapolated_after):
        notes.append("Extrapolated: the bond outlasts the curve's last market quote.")
    if quote:
        spread = pricer.z_spread(quote.clean_price, curve, origin)
        values["z_spread_bp"] = in_bp(spread)
        figures += (("Price on the curve", fixed(fair, 6)), ("Z-spread, bp", bp(spread, 2)))
        notes.append("The Z-spread is over continuously compounded spot rates, ACT/365F.")
        dirty = fixed(quote.dirty_price, 6)
        steps.append(f"Z-spread: Σ value on the curve × exp(−z × years) = {dirty} at z = {bp(spread, 4)} bp")
    return reply.noting(*notes).changed(
        reading=f"{reply.reading} {words.curve_line(found, 'Curve' if quote else 'Priced off')}",
        tables=(Table((), figures),),
        values=values,
        working=Later(lambda: (*reply.working, *steps)),
    )

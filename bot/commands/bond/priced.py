"""A bond's own figures, with their working and the chart of price against yield."""

import math
from dataclasses import replace

import numpy as np

from bot.replies.answer import Brief, Record, Reply, Table
from bot.replies.brief import Background
from bot.replies.chart import Axis, Chart, Panel
from bot.replies.figures import factor, fixed, in_pct, pct, years
from bot.replies.formulas import term
from bot.replies.later import Later
from bot.replies.series import series
from engine import BondPricer, BondValue
from engine.arrays import floats
from engine.limits import MAX_RATE
from engine.markets import Accrual, YieldRule
from engine.reading.values import in_thirty_seconds


def _is_simple(pricer: BondPricer) -> bool:
    return pricer.bond.market.yield_rule is YieldRule.SIMPLE


def _quoted_yield(pricer: BondPricer, value: BondValue) -> str:
    """Return the yield as its market shows it. Japan cuts a simple yield to three decimals, after rounding to six."""
    if _is_simple(pricer):
        return pct(math.trunc(round(value.yield_rate * 1e5, 3)) / 1e5)
    return pct(value.yield_rate, 4)


def _accrual_step(pricer: BondPricer) -> str:
    flows, bond = pricer.flows, pricer.bond
    basis = bond.basis.full_name if bond.accrual is Accrual.DAY_COUNT else bond.accrual.value
    if flows.ex_dividend:
        accrual = f"ex-dividend, so minus the interest from {pricer.settle} to {flows.dates[0]}"
    else:
        accrual = f"{bond.basis.days(flows.accrual_start, pricer.settle)} days from {flows.accrual_start}"
    return f"Accrued on a coupon of {bond.coupon * 100:g} a year, {basis}, {accrual} = {fixed(flows.accrued, 6)}"


def _working(pricer: BondPricer, value: BondValue) -> list[str]:
    flows, simple = pricer.flows, pricer.simple_periods
    steps = [_accrual_step(pricer)]
    if _is_simple(pricer):
        price = fixed(value.clean_price, 6)
        income = f"{pricer.bond.coupon * 100:g} + (100 − {price}) / {years(pricer.simple_years)}"
        steps.append(f"Simple yield = ({income}) / {price} = {pct(value.yield_rate, 6)}")
    periodic = f"{term(pct(value.compound_yield, 6))}/{pricer.per_year}"
    factors = pricer.factors(value.compound_yield)
    for day, amount, periods, discount in zip(flows.dates, flows.amounts, pricer.periods, factors, strict=True):
        divisors = [f"(1 + {periodic} × {years(simple)})"] if simple else []
        if periods > simple or not simple:
            divisors.append(f"(1 + {periodic})^{years(periods - simple)}")
        if amount:
            steps.append(f"{day}: {fixed(amount, 6)} / {' / '.join(divisors)} = {factor(amount * discount)}")
    total, clean = value.clean_price + pricer.accrued_in_yield, fixed(value.clean_price, 6)
    dirty, modified = fixed(total, 6), fixed(value.modified_duration, 6)
    weighted, slope, bend = (
        fixed(figure * total, 6) for figure in (value.macaulay_duration, value.modified_duration, value.convexity)
    )
    if pricer.accrued_in_yield == value.accrued:
        steps.append(f"Dirty price = the sum of the payments' values = {dirty}")
        steps.append(f"Clean price = {dirty} − {term(fixed(value.accrued, 6))} = {clean}")
    else:
        in_yield = f"{term(fixed(pricer.accrued_in_yield, 6))} accrued by {pricer.bond.basis.full_name}"
        steps.append(f"Clean price = the sum of the payments' values, {dirty}, less {in_yield} = {clean}")
        steps.append(f"Dirty price = {clean} + {term(fixed(value.accrued, 6))} = {fixed(value.dirty_price, 6)}")
    return [
        *steps,
        f"Macaulay duration = Σ years × value / dirty = {weighted} / {dirty} = {fixed(value.macaulay_duration, 6)}",
        f"Modified duration = −(dP/dy) / dirty = {slope} / {dirty} = {modified}",
        f"Convexity = (d²P/dy²) / dirty = {bend} / {dirty} = {fixed(value.convexity, 4)}",
        f"DV01 = {modified} × {dirty} × 0.0001 = {fixed(value.dv01, 6)}",
    ]


def _chart(pricer: BondPricer, value: BondValue) -> Chart:
    rate, price = value.compound_yield, value.clean_price
    yields = rate + np.linspace(-0.02, 0.02, 41)
    prices = floats([floats(pricer.flows.amounts) @ pricer.factors(y) for y in yields]) - pricer.accrued_in_yield
    tangent = price - value.dv01 * 1e4 * (yields - rate)
    lines = (
        series("dashed", "grey", yields[[0, -1]] * 100, tangent[[0, -1]], "Duration"),
        series("line", "blue", yields * 100, prices, "Price"),
        replace(series("dots", "orange", [rate * 100], [price]), callout=f"{fixed(price, 3)} at {pct(rate)}"),
    )
    kind = "compound yield" if _is_simple(pricer) else "yield"
    return Chart(
        str(pricer.bond),
        f"Clean price by {kind} · settles {pricer.settle} · DV01 {fixed(value.dv01, 4)}",
        f"Clean price against yield for {pricer.bond}: {fixed(price, 3)} at {pct(rate)}, falling as the yield rises.",
        (Panel(lines),),
        Axis("percent"),
        height=640,
    )


def priced_reply(pricer: BondPricer, value: BondValue) -> Reply:
    """Return a bond's price, yield and risk."""
    ticks = [in_thirty_seconds(value.clean_price)] if pricer.bond.market.thirty_seconds else []
    values: Record = {name: figure for name, figure in vars(value).items() if "yield" not in name}
    values |= {"yield_pct": in_pct(value.yield_rate), "settle": str(pricer.settle)}
    figures = [
        ("Clean price", fixed(value.clean_price, 6)),
        *(("  in 32nds", price) for price in ticks),
        ("Accrued", fixed(value.accrued, 6)),
        ("Dirty price", fixed(value.dirty_price, 6)),
        ("Yield", _quoted_yield(pricer, value)),
        ("Macaulay duration", fixed(value.macaulay_duration, 4)),
        ("Modified duration", fixed(value.modified_duration, 4)),
        ("Convexity", fixed(value.convexity, 4)),
        ("DV01 per 100", fixed(value.dv01, 6)),
    ]
    notes: list[str] = []
    duration, dv01 = f"Modified duration {fixed(value.modified_duration, 2)}", f"DV01 {fixed(value.dv01, 4)} per 100"
    key_figures = [f"Accrued {fixed(value.accrued, 4)}", duration, dv01]
    if _is_simple(pricer):
        values["compound_yield_pct"] = in_pct(value.compound_yield)
        figures.append(("Compound yield", pct(value.compound_yield, 4)))
        notes.append(Background("The risk figures are on the compound yield."))
    if pricer.flows.ex_dividend:
        notes.append(f"Ex-dividend: the seller keeps the coupon of {pricer.flows.dates[0]}, so accrued is negative.")
    if (money_market := pricer.money_market_yield(value.dirty_price)) is not None:
        values["money_market_yield_pct"] = in_pct(money_market)
        figures.append(("Money-market yield", pct(money_market, 4)))
        notes.append("In a gilt's last year, price services quote the money-market yield: simple, ACT/365.")
        key_figures.append(f"Money-market yield {pct(money_market, 4)}")
    prices = fixed(value.clean_price, 4) + "".join(f" ({price})" for price in ticks)
    headline = f"Yield {_quoted_yield(pricer, value)} at a price of {prices}"
    leads = {
        "duration": f"{duration}, Macaulay {fixed(value.macaulay_duration, 2)}",
        "convexity": f"Convexity {fixed(value.convexity, 2)}",
        "dv01": dv01,
        "accrued": f"Accrued {fixed(value.accrued, 6)}",
    }
    leads = {measure: f"{lead}, at a price of {prices}" for measure, lead in leads.items()}
    return Reply(
        title=str(pricer.bond),
        headline=headline,
        brief=Brief("", (" · ".join(key_figures),)),
        leads=leads | {"yield": headline, "price": f"Price {prices} at a yield of {_quoted_yield(pricer, value)}"},
        tables=(Table((), tuple(figures)),),
        notes=tuple(notes),
        values=values,
        working=Later(lambda: _working(pricer, value)),
        chart=_chart(pricer, value),
    )


def distressed_reply(pricer: BondPricer, price: float) -> Reply:
    """Return the price and the accrued interest of a bond whose yield would mean little."""
    accrued = pricer.flows.accrued
    values: Record = dict.fromkeys(("yield_pct", "macaulay_duration", "modified_duration", "convexity", "dv01"))
    values |= {"clean_price": price, "accrued": accrued, "dirty_price": price + accrued, "settle": str(pricer.settle)}
    figures = (("Clean price", price), ("Accrued", accrued), ("Dirty price", price + accrued))
    return Reply(
        title=str(pricer.bond),
        headline=f"Accrued {fixed(accrued, 6)} at a price of {fixed(price, 4)}",
        tables=(Table((), tuple((label, fixed(figure, 6)) for label, figure in figures)),),
        details=(
            f"At that price the yield is past {MAX_RATE:,.0%} and means little, so no yield or risk is given. "
            "A bond in default usually trades without its accrued interest.",
        ),
        values=values,
        working=(_accrual_step(pricer),),
    )

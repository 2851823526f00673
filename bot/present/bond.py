"""A bond's working and its price-yield chart."""

from dataclasses import replace

import numpy as np

from bot.present.figures import factor, fixed, pct, years
from bot.present.formulas import term
from bot.present.series import series
from bot.reply.chart import Axis, Chart, Panel
from engine import BondPricer
from engine.arrays import floats
from engine.markets.bond_pricing import BondValue


def bond_working(pricer: BondPricer, value: BondValue) -> list[str]:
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


def bond_chart(pricer: BondPricer, value: BondValue) -> Chart:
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

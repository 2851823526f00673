"""A bond's forward yield, carry and roll."""

import math
from typing import cast

from bot.commands.bond.extras import adding
from bot.replies.answer import Record, Reply
from bot.replies.figures import bp, exact_pct, fixed, in_bp, in_pct, pct
from engine import BondPricer, InputError, Tenor
from engine.curves import Span, add_tenor, years_between
from engine.markets import forward_price
from engine.quotes import Measure, Query, QuotedCurve, carry_of


def _implied_repo(curve: QuotedCurve | None, pricer: BondPricer, later: BondPricer) -> float:
    if not curve:
        raise InputError(
            "Carry needs `repo`, the financing rate, or a `curve` to take that from.",
            "/bond T 4 1/31/39 99-16 repo:3.9",
        )
    times = [years_between(curve.origin, each.settle) for each in (pricer, later)]
    return float(curve.discounting.curve.forward(times[0], times[1], "simple")) * 360 / 365


def with_carry(
    reply: Reply, pricer: BondPricer, method: str, horizon: Tenor, given: float | None, curve: QuotedCurve | None
) -> Reply:
    bond, until = pricer.bond, add_tenor(pricer.settle, horizon)
    if not pricer.settle < until < bond.maturity:
        raise InputError(f"The horizon must end after settlement, and before the bond does on {bond.maturity}.")
    later, today = BondPricer(bond, until, method), cast(float, reply.values["yield_pct"]) / 100
    repo = _implied_repo(curve, pricer, later) if given is None else given
    dirty = cast(float, reply.values["dirty_price"])
    forward = later.yield_at(price := forward_price(pricer, later, dirty, repo))
    carry, roll = forward - today, None
    if curve:
        roll = float(carry_of(curve, [Query("", (Span(bond.maturity),), Measure.PAR)], horizon).roll[0])
    values: Record = {"forward_yield_pct": in_pct(forward), "forward_price": price, "carry_bp": in_bp(carry)}
    figures = [
        (f"Price in {horizon}", fixed(price, 6)),
        (f"Yield in {horizon}", pct(forward, 4)),
        ("Carry, bp", bp(carry, 2)),
    ]
    steps = [
        f"Forward price on {until} = {fixed(dirty, 6)} grown at repo, less its coupons grown at repo, less accrued = "
        f"{fixed(price, 6)}",
        f"Carry = {pct(forward, 6)} − {pct(today, 6)} = {bp(carry, 4)} bp",
    ]
    told = f"carry {bp(carry)}"
    if roll is not None and math.isfinite(roll):
        values["roll_bp"], told = in_bp(roll), f"{told}, roll {bp(roll)}"
        figures.append(("Roll, bp", bp(roll, 2)))
        steps.append(f"Roll = the curve's par yield at maturity, less that {horizon} sooner = {bp(roll, 4)} bp")
    rate = f"{pct(repo)}, from the curve" if given is None else exact_pct(repo)
    reply = adding(reply, figures, values, steps).noting(f"Financed to {until} at a repo rate of {rate}, ACT/360.")
    return reply.changed(headline=f"{reply.headline}; {told} bp over {horizon}, for the holder")

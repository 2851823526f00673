"""What a bond's reply gains from a second side, a call, a curve or a face amount."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import cast

from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.figures import bp, factor, fixed, in_bp, in_pct, money, pct, short_money, whole_money
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from engine import BondPricer, BondValue
from engine.markets import outlasts
from engine.questions import Face
from engine.quotes import par_yield_at


def adding(reply: Reply, figures: Iterable[tuple[str, str]], values: Record, steps: Sequence[str]) -> Reply:
    return reply.changed(
        tables=(Table((), (*reply.tables[0].rows, *figures)), *reply.tables[1:]),
        values=reply.values | values,
        working=Later(lambda: (*reply.working, *steps)),
    )


def with_sides(reply: Reply, sides: Sequence[BondValue]) -> Reply:
    if not sides:
        return reply
    bid, offer = sorted(sides, key=lambda side: side.clean_price)
    spelt = [f"{fixed(side.clean_price, 4)} yields {pct(side.yield_rate, 4)}" for side in (bid, offer)]
    values: Record = {"bid_yield_pct": in_pct(bid.yield_rate), "offer_yield_pct": in_pct(offer.yield_rate)}
    details = (*reply.details, f"The figures are at the mid. The bid {spelt[0]}, and the offer {spelt[1]}.")
    return reply.changed(details=details, values=reply.values | values)


def with_calls(reply: Reply, called: Sequence[BondPricer], value: BondValue) -> Reply:
    if not called:
        return reply
    to_calls = [(pricer.yield_at(value.clean_price), pricer.redemption) for pricer in called]
    lowest, call = min(to_calls)
    worst, when = (lowest, f"the call of {call.day}") if lowest < value.yield_rate else (value.yield_rate, "maturity")
    first = to_calls[0][0]
    reply = adding(
        reply,
        [("Yield to call", pct(first, 4)), ("Yield to worst", pct(worst, 4))],
        {"yield_to_call_pct": in_pct(first), "yield_to_worst_pct": in_pct(worst)},
        [f"Redeemed on {day} at {price:g}, the same price yields {pct(rate, 6)}" for rate, (day, price) in to_calls],
    )
    headline = f"{reply.headline}; to worst {pct(worst, 4)}, at {when}"
    return reply.changed(headline=headline).noting("The yield, the spreads and the risk figures are to maturity.")


def with_curve(reply: Reply, pricer: BondPricer, found: FoundCurve, origin: date, quote: BondValue | None) -> Reply:
    """Adds the price that the curve gives and, against a `quote`, the spreads."""
    curve, notes, figures = found.quoted.curve, [*found.notes], []
    fair = pricer.price_on(curve, origin)
    values: Record = {"curve_price": fair}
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
        par = par_yield_at(found.quoted.starting(origin), pricer.bond.maturity)
        over_par, dirty = quote.yield_rate - par, fixed(quote.dirty_price, 6)
        values |= {"z_spread_bp": in_bp(spread), "g_spread_bp": in_bp(over_par)}
        figures = [
            ("Price on the curve", fixed(fair, 6)),
            ("G-spread, bp", bp(over_par, 2)),
            ("Z-spread, bp", bp(spread, 2)),
        ]
        notes.append(
            f"The G-spread is over the par yield of {pct(par, 4)}, and the Z-spread over continuous spot rates."
        )
        steps += [
            f"G-spread = {pct(quote.yield_rate, 6)} − {pct(par, 6)} = {bp(over_par, 4)} bp",
            f"Z-spread: Σ value on the curve × exp(−z × years) = {dirty} at z = {bp(spread, 4)} bp",
        ]
        reply = reply.changed(headline=f"{reply.headline}; G-spread {bp(over_par)} bp")
    reading = words.curve_line(found, "Curve" if quote else "Priced off")
    return adding(reply, figures, values, steps).noting(*notes).changed(reading=reading)


def with_face(reply: Reply, pricer: BondPricer, size: Face | None) -> Reply:
    if size is None:
        return reply
    face = size.amount(cast(float | None, reply.values["dv01"]))
    per_hundred = {"Principal": "clean_price", "Accrued": "accrued", "To settle": "dirty_price", "DV01": "dv01"}
    cash = {
        label: cast(float, reply.values[key]) * face / 100
        for label, key in per_hundred.items()
        if reply.values[key] is not None
    }
    heading = f"On {pricer.bond.market.currency or ''} {short_money(face)}".replace("  ", " ")
    table = Table((heading, ""), tuple((label, money(amount)) for label, amount in cash.items()))
    step = f"To settle = {money(face)} × {fixed(cash['To settle'] / face * 100, 8)} / 100 = {money(cash['To settle'])}"
    reply = adding(reply, (), {"face": face, "settlement_amount": cash["To settle"]}, [step])
    sized = f"face {whole_money(face)}, " if size.is_risk else ""
    headline = f"{reply.headline}; {sized}{money(cash['To settle'])} to settle"
    return reply.changed(tables=(*reply.tables, table), headline=headline)

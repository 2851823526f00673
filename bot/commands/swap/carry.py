"""A swap's carry and roll, in bp and in money."""

import math
from collections.abc import Sequence
from typing import NamedTuple, cast

from bot.replies.answer import Record, Reply, Table
from bot.replies.figures import bp, in_bp, money, whole_money
from bot.replies.formulas import term
from bot.replies.later import Later
from engine import InputError, MarketCurve, Tenor
from engine.curves import Span
from engine.quotes import Measure, Query, QuotedCurve, carry_of
from engine.swaps import TradeLeg, pv01_after


class _Earned(NamedTuple):
    """To the leg's own side."""

    carry: float
    roll: float
    pv01: float  # of what is left after the horizon


def _earned(leg: TradeLeg, quoted: QuotedCurve, horizon: Tenor) -> _Earned:
    curve, schedule = cast(MarketCurve, quoted.curve), leg.value.schedule
    is_running = schedule.start < curve.timeline.spot_date
    span = Span(schedule.maturity) if is_running else Span.of(leg.swap.maturity, leg.swap.start)
    query = Query("", (span,), Measure.PAR, schedule.frequency, schedule.daycount if leg.swap.daycount else None)
    (carry,), (roll,) = (figures.tolist() for figures in carry_of(quoted, [query], horizon))
    if math.isnan(carry):
        raise InputError(f"The swap ends within the horizon of {horizon}, so nothing is left to carry or roll.")
    sign = 1 if leg.swap.side == "receive" else -1
    return _Earned(sign * carry, sign * roll, pv01_after(leg.value, curve, float(curve.years(horizon))))


def with_carry(reply: Reply, legs: Sequence[TradeLeg], quoted: QuotedCurve, horizon: Tenor) -> Reply:
    earned = [_earned(leg, quoted, horizon) for leg in legs]
    carry, roll = (sum(getattr(each, name) * each.pv01 for each in earned) * 1e4 + 0.0 for name in ("carry", "roll"))
    values: Record = {"carry": carry, "roll": roll, "horizon": horizon.spell()}
    rows = [("Carry", whole_money(carry), ""), ("Roll", whole_money(roll), ""), ("Both", whole_money(carry + roll), "")]
    if len(earned) == 1:
        rates = earned[0].carry, earned[0].roll, earned[0].carry + earned[0].roll
        rows = [(name, amount, bp(rate)) for (name, amount, _), rate in zip(rows, rates, strict=True)]
        values |= {"carry_bp": in_bp(rates[0]), "roll_bp": in_bp(rates[1])}
    steps = [
        f"{name.capitalize()} over {horizon} = bp × the PV01 that is left = "
        + " + ".join(f"{term(bp(getattr(each, name), 3))} × {money(each.pv01)}" for each in earned)
        + f" = {money(amount)}"
        for name, amount in (("carry", carry), ("roll", roll))
    ]
    return reply.changed(
        headline=f"{reply.headline}; carry {carry:+z,.0f} and roll {roll:+z,.0f} to you over {horizon}",
        tables=(
            reply.tables[0],
            Table((f"Over {horizon}", "", "bp" * (len(earned) == 1)), tuple(rows)),
            *reply.tables[1:],
        ),
        values=reply.values | values,
        working=Later(lambda: (*reply.working, *steps)),
    ).noting("Carry and roll are those of a swap at today's par rate.")

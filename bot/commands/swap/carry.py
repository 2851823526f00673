"""What a swap's reply gains from a horizon: its carry and roll, in bp and in money."""

from bot.replies.answer import Record, Reply, Table
from bot.replies.brief import Background
from bot.replies.figures import bp, in_bp, money, signed_money, whole_money
from bot.replies.formulas import term
from bot.replies.later import Later
from engine.answers import Carry


def _steps(carry: Carry) -> list[str]:
    steps = []
    for name, amount in (("carry", carry.carry), ("roll", carry.roll)):
        legs = " + ".join(f"{term(bp(getattr(leg, name), 3))} × {money(leg.pv01)}" for leg in carry.legs)
        steps.append(
            f"{name.capitalize()} over {carry.horizon} = bp × the PV01 that is left = {legs} = {money(amount)}"
        )
    return steps


def with_carry(reply: Reply, carry: Carry | None) -> Reply:
    """Return the reply with the carry and roll. Only a single swap has them in bp too."""
    if not carry:
        return reply
    values = Record(carry=carry.carry, roll=carry.roll, horizon=carry.horizon.spell())
    amounts = {"Carry": carry.carry, "Roll": carry.roll, "Both": carry.carry + carry.roll}
    rates = ["", "", ""]
    if len(carry.legs) == 1:
        leg = carry.legs[0]
        rates = [bp(leg.carry), bp(leg.roll), bp(leg.carry + leg.roll)]
        values |= {"carry_bp": in_bp(leg.carry), "roll_bp": in_bp(leg.roll)}
    rows = tuple((name, whole_money(amount), rate) for (name, amount), rate in zip(amounts.items(), rates, strict=True))
    table = Table((f"Over {carry.horizon}", "", "bp" if rates[0] else ""), rows)
    earned = f"carry {signed_money(carry.carry)} and roll {signed_money(carry.roll)}"
    lead = f"Carry {signed_money(carry.carry)} and roll {signed_money(carry.roll)} to you over {carry.horizon}"
    if rates[0]:
        reply = reply.briefing(lines=[f"Carry {rates[0]} · Roll {rates[1]} · Both {rates[2]} bp"])
    return (
        reply.leading(carry=f"{lead}. {reply.headline}")
        .changed(
            headline=f"{reply.headline}; {earned} to you over {carry.horizon}",
            tables=(reply.tables[0], table, *reply.tables[1:]),
            values=reply.values | values,
            working=Later(lambda: (*reply.working, *_steps(carry))),
        )
        .noting(Background("Carry and roll are those of a swap at today's par rate."))
    )

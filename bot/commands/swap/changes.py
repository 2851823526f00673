"""What a swap's or a statement's reply gains from `against`: a movement since a date, or its value under shocks."""

from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.brief import Background, curve_in_brief
from bot.replies.figures import money, signed_money, whole_money
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.shocks import with_shocks
from engine.answers import SwapChanges, ValueMovement


def _with_movement(reply: Reply, movement: ValueMovement, earlier: FoundCurve) -> Reply:
    before, cash, rates, time = movement
    change, since = movement.change, f"{earlier.day.day} {earlier.day:%b}"
    values = Record(npv_against=before, change=change, change_cash=cash, change_rates=rates, change_time=time)
    amounts = {f"Value on {since}": before, "Cash": cash, "Time": time, "Rates": rates, "Value now": before + change}
    steps = [
        f"Cash = the payments received since {earlier.day}, negated = {money(cash)}",
        f"Rates = the value now, less that on the earlier quotes dated today = {money(rates)}",
        f"Time = the change, {money(change)}, less {term(money(cash))} less {term(money(rates))} = {money(time)}",
    ]
    causes = f"Rates {signed_money(rates)} · Time {signed_money(time)} · Cash {signed_money(cash)}"
    reply = reply.briefing(lines=[causes], small_print=f"Against {curve_in_brief(earlier)}.")
    return (
        reply.leading(change=f"{signed_money(change)} since {since}. {reply.headline}")
        .changed(
            headline=f"{reply.headline}; {signed_money(change)} since {since}",
            tables=(Table((), tuple((label, whole_money(amount)) for label, amount in amounts.items())), *reply.tables),
            values=reply.values | values,
            working=Later(lambda: (*reply.working, *steps)),
            reading=f"{reply.reading} {words.curve_line(earlier, 'Against')}",
        )
        .noting(Background("Cash: coupons settled. Rates: the move in the quotes. Time: the rest of the change."))
    )


def with_changes(reply: Reply, changes: SwapChanges, earlier: FoundCurve | None, *, is_ladder: bool) -> Reply:
    """Return the reply with the movement and the shocks. One shock alone also has its figures atop `values`."""
    if changes.movement and earlier:
        reply = _with_movement(reply, changes.movement, earlier)
    if len(changes.shocks) == 1 and not earlier:
        (shock,) = changes.shocks
        values = Record(npv_against=shock.value, change=shock.change)
        values |= {"change_cash": 0.0, "change_rates": shock.change, "change_time": 0.0}
        reply = reply.changed(values=reply.values | values)
    return with_shocks(reply, changes.shocks, is_ladder=is_ladder or len(changes.shocks) > 1)

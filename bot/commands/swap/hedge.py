"""What the reply to a trade gains from `hedge`."""

from bot.replies.answer import Reply
from bot.replies.figures import in_pct, money, pct, short_money, whole_money
from bot.replies.later import Later
from engine.answers import BookHedge


def with_hedge(reply: Reply, hedge: BookHedge, dv01: float) -> Reply:
    """Return the reply, led by the par swap that takes the trade's DV01 to zero."""
    swap = f"{hedge.side} {short_money(hedge.notional)} {hedge.tenor} at {pct(hedge.par_rate)}"
    is_flat = not round(dv01)
    answer = "The DV01 is already zero, so no hedge is needed" if is_flat else f"To hedge, {swap}"
    figures = {"side": hedge.side, "notional": hedge.notional, "tenor": str(hedge.tenor)}
    a_million = abs(dv01) / hedge.notional * 1e6 if hedge.notional else 0.0
    step = f"Hedge = DV01 {money(abs(dv01))} / {money(a_million)} a million = {money(hedge.notional)}"
    note = f"The hedge is {whole_money(hedge.notional)}. It offsets a parallel move, and not a change in the slope."
    return reply.changed(
        headline=f"{answer}. {reply.headline}",
        values=reply.values | {"hedge": figures | {"par_pct": in_pct(hedge.par_rate)}},
        working=Later(lambda: (*reply.working, step)),
    ).noting(*(() if is_flat else (note,)))

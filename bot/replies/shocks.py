"""A value under several shocks, as replies show it."""

from collections.abc import Iterator, Sequence

from bot.replies.answer import Reply, Table
from bot.replies.figures import money, signed_money, whole_money
from bot.replies.formulas import term
from bot.replies.later import Later
from engine.portfolio import ShockedValue

_MOST_HEADLINED = 2
_SMALLEST_WHOLE_AMOUNT = 1e4


def _steps(shocks: Sequence[ShockedValue]) -> Iterator[str]:
    for shock in shocks:
        today = term(money(shock.value - shock.change))
        yield f"With {shock.label}, on the curve built again: {money(shock.value)} − {today} = {money(shock.change)}"


def with_shocks(reply: Reply, shocks: Sequence[ShockedValue]) -> Reply:
    """Return the reply with the value under each shock, and its change from today's."""
    is_small = all(max(abs(shock.value), abs(shock.change)) < _SMALLEST_WHOLE_AMOUNT for shock in shocks)
    rows = tuple(
        (shock.label, money(shock.value), ("+" if shock.change > 0 else "") + money(shock.change))
        if is_small
        else (shock.label, whole_money(shock.value), signed_money(shock.change))
        for shock in shocks
    )
    changes = "".join(f"; {change} with {label}" for label, _, change in rows if len(rows) <= _MOST_HEADLINED)
    table = Table(("Shock", "Value", "Change"), rows)
    return reply.briefing(tables=() if changes else (table,)).changed(
        headline=reply.headline + changes,
        tables=(table, *reply.tables),
        values=reply.values | {"shocks": [shock._asdict() for shock in shocks]},
        working=Later(lambda: (*reply.working, *_steps(shocks))),
    )

"""What one swap and a whole statement both need: a swap curve, fixings, and the movement since an earlier curve."""

from collections.abc import Sequence
from datetime import date

import numpy as np

from bot.feeds.publishers import FIXINGS
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.figures import money, whole_money
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.requests.against import find_against
from bot.requests.curves import find_curve
from bot.requests.fixings import Fixings, published_fixings
from bot.requests.look_up import SWAP_CURVE_SOURCES
from bot.requests.options import read_tolerance
from bot.requests.request import Request
from engine import InputError, MarketCurve, Swap
from engine.arrays import Floats
from engine.curves import Span, years_between
from engine.errors import quoted
from engine.notes import warning
from engine.questions import Scope, mismatch
from engine.quotes import Query, QuotedCurve
from engine.swaps import Movement, first_fixing_needed, movement, schedules_of

CURVE_EXAMPLE = "/curve 1m=3.71 1y=3.47 2y=3.39 5y=3.55 10y=3.87 30y=4.12 market:sofr"
TERM_SOFR = warning("Term SOFR was valued as compounded SOFR, from which it differs a little.")


def swap_curve(quoted_curve: QuotedCurve) -> MarketCurve:
    curve = quoted_curve.curve
    if not (isinstance(curve, MarketCurve) and curve.timeline.market.calendar):
        raise InputError(
            f"A swap needs a curve with a swap `market`, such as sofr, and this one has none. {SWAP_CURVE_SOURCES}",
            CURVE_EXAMPLE,
        )
    return curve


def find_swap_curve(request: Request) -> FoundCurve:
    try:
        found = find_curve(request)
    except InputError as error:
        if "curve" in request.options:
            raise
        raise InputError(
            f"This channel has no swap curve. {SWAP_CURVE_SOURCES}", CURVE_EXAMPLE, choices=error.choices
        ) from None
    swap_curve(found.quoted)
    return found


def tolerance_of(request: Request) -> float:
    given = request.optional("tolerance", read_tolerance)
    return 1e-4 if given is None else given


def is_term_sofr(scope: Scope, found: FoundCurve) -> bool:
    return "index" in scope and scope["index"].meaning == "term sofr" and found.quoted.spec.market == "sofr"


def other_market(scope: Scope, swap_start: object, found: FoundCurve) -> str | None:
    own = {key: said for key, said in scope.items() if not (key == "index" and is_term_sofr(scope, found))}
    return mismatch(own, Query("", (Span.of("1y", "1y" if swap_start else None),)), found.quoted)


def fixings_for(
    request: Request, swaps: Sequence[Swap], curve: MarketCurve, since: date | None = None
) -> Fixings | None:
    """Those that the swaps need, if any, for their payments after `since`."""
    if not swaps or curve.market not in FIXINGS:
        return None
    leg = schedules_of(swaps, curve, years_between(curve.date, since or curve.date)).floating
    first = first_fixing_needed(swaps, leg, curve)
    return (
        published_fixings(request, curve.market, first, curve.date, "earlier fixings" if since else "fixings")
        if first
        else None
    )


def moved_since(
    request: Request, found: FoundCurve, swaps: Sequence[Swap], given: Floats
) -> tuple[Movement, FoundCurve]:
    earlier, today = find_against(request, found), swap_curve(found.quoted)
    before = swap_curve(earlier.quoted)
    if before.market != today.market or before.date > today.date:
        raise InputError(
            f"`against` must be an earlier curve of the same market, and is {words.conventions(earlier.quoted)}."
        )
    fixings = fixings_for(
        request, [swap for swap, rate in zip(swaps, given, strict=True) if np.isnan(rate)], today, before.date
    )
    curves = today, before, swap_curve(earlier.quoted.redated(today.date))
    return movement(swaps, curves, fixings.rates if fixings else {}, given), earlier


def with_movement(reply: Reply, moved: Movement, earlier: FoundCurve, names: Sequence[str]) -> Reply:
    for at, fault in moved.faults.items():
        raise InputError(f"The change of {quoted(names[at])} since {earlier.day} cannot be worked out. {fault}")
    before, cash, rates, time = (float(figures.sum()) for figures in moved[:4])
    change, since = cash + rates + time, f"{earlier.day.day} {earlier.day:%b}"
    values = Record(npv_against=before, change=change, change_cash=cash, change_rates=rates, change_time=time)
    rows = (
        (f"Value on {since}", before),
        ("Cash", cash),
        ("Time", time),
        ("Rates", rates),
        ("Value now", before + change),
    )
    steps = [
        f"Cash = the payments received since {earlier.day}, negated = {money(cash)}",
        f"Rates = the value now, less that on the earlier quotes dated today = {money(rates)}",
        f"Time = the change, {money(change)}, less {term(money(cash))} less {term(money(rates))} = {money(time)}",
    ]
    return reply.changed(
        headline=f"{reply.headline}; {change:+z,.0f} since {since}",
        tables=(Table((), tuple((label, whole_money(amount)) for label, amount in rows)), *reply.tables),
        values=reply.values | values,
        working=Later(lambda: (*reply.working, *steps)),
        reading=f"{reply.reading} {words.curve_line(earlier, 'Against')}",
    ).noting("Cash is what was received, which has left the value. Time is what is left after cash and rates.")

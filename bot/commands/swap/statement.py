"""A whole statement: each trade's value, one reading for all its marks, and the verdicts."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

import numpy as np

from bot.commands.swap.statement_reply import Judged, statement_reply
from bot.commands.swap.valuing import (
    TERM_SOFR,
    fixings_for,
    is_term_sofr,
    moved_since,
    other_market,
    swap_curve,
    tolerance_of,
    with_movement,
)
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.requests.request import Request
from engine import Compounding, DayCount, InputError, Swap
from engine.arrays import floats
from engine.errors import Choice, quoted, quoted_list
from engine.notes import warning
from engine.questions import Qualifier, Statement, StatementRow
from engine.reading import ReadOptions
from engine.reading.statements import StatementReading, read_statement_file, read_statement_text
from engine.reading.values import read_lag
from engine.swaps import Pricer, day_at, schedules_of

_FOR_ONE_SWAP = ("mark", "notional", "spread", "fixing", "value_date", "horizon")
_NO_FREQUENCY = warning("no column gives the payments' frequency, so they were taken as annual. `frequency` sets it.")
_WAYS = {"day-first": "dates", "month-first": "dates", "plus-pays": "signs", "plus-receives": "signs"}


def _read_options(request: Request, found: FoundCurve) -> ReadOptions:
    """`read` holds words that settle a doubt, and then perhaps the heading of the marks' column."""
    words = request.options.get("read", "").split()
    settled = {_WAYS[word]: word for word in words if word in _WAYS}
    column = " ".join(word for word in words if word not in _WAYS) or None
    return ReadOptions(
        request.today,
        usual_order=found.quoted.date_order,
        sheet=request.options.get("sheet"),
        column=column,
        dates=settled.get("dates"),
        signs=settled.get("signs"),
    )


def _as_options(request: Request, choice: Choice) -> Choice:
    ways = [request.options.get("read"), *(value for name, value in choice.options.items() if name != "sheet")]
    options = {
        "sheet": choice.options.get("sheet") or request.options.get("sheet"),
        "read": " ".join(filter(None, ways)) or None,
    }
    return replace(choice, options=options, command=None)


def _reading(request: Request, read: Callable[[], StatementReading | None]) -> Statement | None:
    try:
        found = read()
    except InputError as error:
        raise error.reworded(choices=[_as_options(request, each) for each in error.choices]) from None
    request.offered.extend(_as_options(request, each) for each in (found.choices if found else ()))
    return found.statement if found else None


def statement_in_file(request: Request, found: FoundCurve) -> Statement:
    def look_up() -> Statement:
        upload = request.upload
        if not (upload and (upload.data or upload.statement)):
            raise InputError("The file is empty, or was not kept. Attach it again, with these options.")
        return (
            upload.statement
            or _reading(request, lambda: read_statement_file(upload.data, _read_options(request, found)))
            or Statement(rows=[])
        )

    return request.once("statement", Statement, look_up)


def statement_in_text(request: Request, option: str, found: FoundCurve) -> Statement | None:
    return _reading(request, lambda: read_statement_text(request.options[option], _read_options(request, found)))


def _fault(row: StatementRow, found: FoundCurve) -> str | None:
    return row.fault or other_market(
        {key: Qualifier(*said) for key, said in row.scope.items()}, row.swap and row.swap.start, found
    )


def _with_options(request: Request, swap: Swap) -> Swap:
    """They fill what the statement leaves out."""
    lag = request.optional("lag", read_lag) if swap.lag is None else swap.lag
    frequency, daycount = request.optional("frequency", Compounding), request.optional("daycount", DayCount)
    return replace(swap, frequency=swap.frequency or frequency, daycount=swap.daycount or daycount, lag=lag)


def _date_notes(request: Request, statement: Statement, found: FoundCurve) -> list[str]:
    if not statement.day or statement.day == found.day:
        return []
    if found.name and statement.day < found.day:
        request.offered.append(
            Choice(f"On {found.name} as of {statement.day}", None, {"curve": f"{found.name}@{statement.day}"})
        )
    return [
        warning(f"the statement is of {statement.day}, and the curve of {found.day}. A day's move can put a mark off.")
    ]


def answer_statement(request: Request, statement: Statement, found: FoundCurve) -> Reply:
    if stray := next((name for name in _FOR_ONE_SWAP if name in request.options), None):
        raise InputError(f"`{stray}` is for one swap, and this is a statement. Leave it out.")
    curve, rows = swap_curve(found.quoted), statement.rows
    faults = {at: fault for at, row in enumerate(rows) if (fault := _fault(row, found))}
    held = {at: _with_options(request, row.swap) for at, row in enumerate(rows) if row.swap and at not in faults}
    swaps, fixings = list(held.values()), fixings_for(request, list(held.values()), curve)
    # An overnight index's last fixing is not its period's rate so far.
    stated = [rows[at].fixing if curve.timeline.market.index_per_year else None for at in held]
    given = floats([np.nan if rate is None else rate for rate in stated])
    pricer = Pricer(swaps, schedules_of(swaps, curve), curve, fixings.rates if fixings else {}, given)
    faults |= {
        at: pricer.faults[own] + " Value it alone, with `fixing`." * (own in pricer.coupons.faults)
        for own, at in enumerate(held)
        if own in pricer.faults
    }
    if len(faults) == len(rows):
        why = f" {quoted(rows[0].id)}: {faults[0]}" if rows else ""
        raise InputError(
            "None of the statement's trades can be "
            f"valued.{why}{''.join(f' ({f})' for f in (fixings.faults[:1] if fixings else ()))}"
        )
    judged = Judged(statement, pricer, list(held), faults, tolerance_of(request))
    notes = [
        *_date_notes(request, statement, found),
        *(found.notes if statement.day != found.day else found.lasting_notes),
        *statement.notes,
        *[_NO_FREQUENCY] * (statement.lacks_frequency and "frequency" not in request.options),
    ]
    notes += [TERM_SOFR] * any(
        is_term_sofr({k: Qualifier(*s) for k, s in rows[at].scope.items()}, found) for at in held
    )
    notes += [fixings.credit] if fixings else []
    if filled := pricer.coupons.known.filled:
        notes.append(f"No fixing is out for {quoted_list(map(str, filled))}: the curve's first rate stands in.")
    reply = statement_reply(judged, found).noting(*notes)
    if "against" not in request.options:
        return reply
    valued = [own for own, at in enumerate(held) if at not in faults]
    dated = [
        replace(swaps[own], start=day_at(curve, pricer.schedules.starts[own]))
        if not isinstance(swaps[own].start, date)
        else swaps[own]
        for own in valued
    ]
    moved, earlier = moved_since(request, found, dated, given[valued])
    return with_movement(reply, moved, earlier, [rows[at].id for at in held if at not in faults])

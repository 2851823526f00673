"""/meetings: what a curve prices for its central bank's next decisions."""

from collections.abc import Sequence

import numpy as np

from bot.replies import words
from bot.replies.answer import Reply
from bot.replies.chart import Axis, Chart, Panel
from bot.replies.figures import bp, in_bp, in_pct, pct, records
from bot.replies.found import FoundCurve
from bot.replies.series import rate_line, series
from bot.replies.tables import table_of
from bot.requests.command import Command, Option
from bot.requests.curves import find_curve
from bot.requests.look_up import channel_curve
from bot.requests.options import CHART, CURVE, PRIVATE
from bot.requests.request import Request
from engine import InputError
from engine.markets import BANKS, CURVE_MARKETS, bank_of, last_known, meetings_from
from engine.notes import Note, NoteLevel, warning
from engine.quotes import PricedMeeting, overnight_rate, priced_in
from engine.reading.lexicon import meanings_of
from engine.reading.values import read_rate

_DECISIONS, _STEP, _FURTHEST_FROM_THE_CURVE = 8, 25e-4, 20e-4
_COUNTS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight")
_CURVE = "/curve 1m=3.71 3m=3.66 6m=3.58 1y=3.47 2y=3.39 market:sofr"


def _month(priced: PricedMeeting, first: PricedMeeting) -> str:
    """With its year once the months could repeat."""
    day = priced.meeting.decision
    return f"{day:%B %Y}" if (day - first.meeting.decision).days > 300 else f"{day:%B}"


def _in_a_line(priced: Sequence[PricedMeeting], today: float) -> str:
    """A move counts from when more than half of it is priced."""
    moves = [(each.overnight - today) / _STEP for each in priced]
    peak = max(moves, key=abs)
    if not (count := int(abs(peak) + 0.5)):
        return f"No move by {_month(priced[-1], priced[0])}: at most {bp(peak * _STEP, 0)} bp"
    first, last = (
        next(p for p, m in zip(priced, moves, strict=True) if m * np.sign(peak) >= n - 0.5) for n in (1, count)
    )
    line = (
        f"{_COUNTS[count - 1] if count <= len(_COUNTS) else count} {'cut' if peak < 0 else 'hike'}{'s' * (count > 1)}"
    )
    line += f" by {_month(last, priced[0])} ({bp(last.overnight - today, 0)} bp)"
    line += f", the first by {_month(first, priced[0])}" if first is not last else ""
    turn = (moves[-1] - peak) * _STEP
    return f"{line}, then {bp(turn, 0)} bp by {_month(priced[-1], priced[0])}" if abs(turn) >= _STEP / 2 else line


def _chart(found: FoundCurve, priced: Sequence[PricedMeeting], today: float, title: str, answer: str) -> Chart:
    edges = [
        day.toordinal()
        for day in (found.quoted.origin, *(each.meeting.start for each in priced), priced[-1].meeting.end)
    ]
    levels = np.array([today, *(each.overnight for each in priced)])
    lines = (
        rate_line("dashed", "grey", [edges[0], edges[-1]], levels[[0, 0]], "Today"),
        rate_line("line", "blue", np.repeat(edges, 2)[1:-1], np.repeat(levels, 2), "Priced"),
        series("dots", "blue", edges[1:-1], levels[1:] * 100),
    )
    subtitle = f"The overnight rate between meetings · {found.quoted.origin}"
    return Chart(
        title, subtitle, f"{answer}. The overnight rate, as steps.", (Panel(lines, "%"),), Axis("date"), height=640
    )


def _notes(bank: str, priced: Sequence[PricedMeeting], known: int) -> list[str]:
    notes = list[str]()
    if not any(each.is_quoted for each in priced):
        notes.append(
            warning("the curve is not quoted by meeting, so each step is spread over the gap between two quotes.")
        )
    elif not all(each.is_quoted for each in priced):
        notes.append(Note("* Not quoted by meeting, so its step may be spread over its neighbours.", NoteLevel.LAYOUT))
    if len(priced) < known:
        notes.append(f"The curve ends before the period after {priced[-1].meeting.decision:%B %Y} does.")
    elif known < _DECISIONS:
        notes.append(f"The last known decision is on {last_known(bank)}, so the list stops before it.")
    return [*notes, "A move is 25 bp of the overnight rate, which differs from the policy rate by a spread."]


def _find(request: Request) -> tuple[FoundCurve, str]:
    """`/meetings fed` names no curve, but says which the channel's must be."""
    text = request.options.get("curve", "")
    named = meanings_of(text).get("bank") or bank_of(meanings_of(text).get("market"))
    is_saved = named and request.names_saved_curve(text)
    found = channel_curve(request) if named and not is_saved else find_curve(request)
    market = found.quoted.spec.market
    if not (bank := bank_of(market)) or (named and not is_saved and bank != named):
        wanted = ", ".join(CURVE_MARKETS[own.market].title for key, own in BANKS.items() if named in (None, key))
        raise InputError(
            f"Meetings are priced by overnight swaps ({wanted}), and the curve is {words.quote_basis(found.quoted)}.",
            _CURVE,
        )
    return found, bank


def run(request: Request) -> Reply:
    found, bank = _find(request)
    curve, title = found.quoted, f"Priced for {BANKS[bank].title}"
    if not (meetings := meetings_from(bank, curve.origin)[:_DECISIONS]):
        raise InputError(
            f"The last known decision of {BANKS[bank].title} is on {last_known(bank)}. Ask /rate for two dates."
        )
    if not (priced := priced_in(curve, meetings)):
        raise InputError(f"The curve ends before {meetings[0].end}, when the next meeting's period does.", _CURVE)
    own, given = overnight_rate(curve), request.optional("rate", read_rate)
    today, is_smoothed = own if given is None else given, not any(each.is_quoted for each in priced)
    changes, notes = [each.overnight - today for each in priced], [*found.notes, *_notes(bank, priced, len(meetings))]
    if abs(today - own) > _FURTHEST_FROM_THE_CURVE:
        notes.insert(
            0, warning(f"the curve's own overnight rate is {pct(own)}, so the gap to `rate` counts as a move.")
        )
    rows = records(
        **{name: [str(getattr(each.meeting, name)) for each in priced] for name in ("decision", "start", "end")},
        rate_pct=[in_pct(each.rate) for each in priced],
        overnight_pct=[in_pct(each.overnight) for each in priced],
        change_bp=list(map(in_bp, changes)),
        moves=[change / _STEP for change in changes],
    )
    table = {
        "Decision": [words.starred(f"{p.meeting.decision:%d%b%y}", not (is_smoothed or p.is_quoted)) for p in priced],
        "Swap": [pct(each.rate).rstrip("%") for each in priced],
        "bp": list(map(bp, changes)),
        "Moves": [f"{change / _STEP:+z.2f}" for change in changes],
    }
    return Reply(
        title=title,
        headline=(answer := _in_a_line(priced, today)),
        reading=(
            f"From an overnight rate of {pct(today)}, {'by the curve' if given is None else 'as given'}. "
            f"{words.curve_line(found)}"
        ),
        tables=(table_of(table),),
        notes=(*notes, *words.futures_note(curve.spec.tenors)),
        values={"is_smoothed": is_smoothed, "overnight_pct": in_pct(today), "bank": bank},
        rows=rows,
        working=[
            f"{p.meeting.name}, {p.meeting.start} to {p.meeting.end}: the swap rate {pct(p.rate, 4)} is "
            f"{pct(p.overnight, 4)} "
            f"compounded daily. Less {pct(today, 4)}, that is {bp(change, 2)} bp"
            for p, change in zip(priced, changes, strict=True)
        ],
        export=rows,
        chart=_chart(found, priced, today, title, answer),
    )


COMMANDS = (
    Command(
        "meetings",
        "What a curve prices for its central bank's next decisions",
        (CURVE, Option("rate", "Today's overnight rate (default: the curve's)"), PRIVATE, CHART),
        (_CURVE, "/meetings"),
        run,
    ),
)

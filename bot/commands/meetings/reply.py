"""The reply that shows what is priced for each meeting."""

from collections.abc import Iterator
from datetime import date

import numpy as np

from bot.replies import words
from bot.replies.answer import Brief, Reply, Table
from bot.replies.brief import Background, curve_print
from bot.replies.chart import Axis, Chart, Panel
from bot.replies.figures import bp, in_bp, in_pct, past_tie, pct, records
from bot.replies.found import FoundCurve
from bot.replies.series import rate_line, series
from bot.replies.tables import table_of
from engine.answers import MOST_DECISIONS, ONE_MOVE, PricedPath
from engine.markets import BANKS, last_known
from engine.notes import Note, NoteLevel, warning
from engine.questions import MeetingsQuestion

_FURTHEST_FROM_THE_CURVE = 20e-4
_COUNTS = ("One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight")


def _month(path: PricedPath, place: int) -> str:
    """Return the month of a decision, with its year once the months could repeat."""
    day, first = (path.meetings[index].meeting.decision for index in (place, 0))
    return f"{day:%B %Y}" if (day - first).days > 300 else f"{day:%B}"


def _headline(path: PricedPath) -> str:
    """Return the path in one line. A move counts from when more than half of it is priced."""
    moves = [round(move, 9) for move in path.moves]
    peak = max(moves, key=abs)
    count = int(abs(peak) + 0.5)
    if not count:
        return f"No move by {_month(path, -1)}: at most {bp(peak * ONE_MOVE, 0)} bp"

    def meeting_of(number: int) -> int:
        return next(place for place, move in enumerate(moves) if move * np.sign(peak) >= number - 0.5)

    first, last = meeting_of(1), meeting_of(count)
    noun = ("cut" if peak < 0 else "hike") + ("s" if count > 1 else "")
    line = f"{_COUNTS[count - 1] if count <= len(_COUNTS) else count} {noun}"
    line += f" by {_month(path, last)} ({bp(path.changes[last], 0)} bp)"
    if first != last:
        line += f", the first by {_month(path, first)}"
    turn = round(moves[-1] - peak, 9)
    return f"{line}, then {bp(turn * ONE_MOVE, 0)} bp by {_month(path, -1)}" if abs(turn) >= 0.5 else line


def _chart(path: PricedPath, origin: date, title: str, answer: str) -> Chart:
    days = (origin, *(priced.meeting.start for priced in path.meetings), path.meetings[-1].meeting.end)
    edges = [day.toordinal() for day in days]
    levels = np.array([path.today, *(priced.overnight for priced in path.meetings)])
    lines = (
        rate_line("dashed", "grey", [edges[0], edges[-1]], levels[[0, 0]], "Today"),
        rate_line("line", "blue", np.repeat(edges, 2)[1:-1], np.repeat(levels, 2), "Priced"),
        series("dots", "blue", edges[1:-1], levels[1:] * 100),
    )
    subtitle = f"The overnight rate between meetings · {origin}"
    alt = f"{answer}. The overnight rate, as steps."
    return Chart(title, subtitle, alt, (Panel(lines, "%"),), Axis("date"), height=640)


def _notes(path: PricedPath) -> Iterator[str]:
    if round(abs(path.today - path.curves_own_rate), 12) > _FURTHEST_FROM_THE_CURVE:
        own_rate = pct(path.curves_own_rate)
        yield warning(f"the curve's own overnight rate is {own_rate}, so the gap to `rate` counts as a move.")
    if path.is_smoothed:
        yield warning("the curve is not quoted by meeting, so each step is spread over the gap between two quotes.")
    elif not all(priced.is_quoted for priced in path.meetings):
        yield Note("* Not quoted by meeting, so its step may be spread over its neighbours.", NoteLevel.LAYOUT)
    if len(path.meetings) < path.known:
        yield f"The curve ends before the period after {path.meetings[-1].meeting.decision:%B %Y} does."
    elif path.known < MOST_DECISIONS:
        yield f"The last known decision is on {last_known(path.bank)}, so the list stops before it."
    yield Background("A move is 25 bp of the overnight rate, which differs from the policy rate by a spread.")


def _table(path: PricedPath) -> Table:
    decisions = [
        words.starred(f"{priced.meeting.decision:%d%b%y}", not (path.is_smoothed or priced.is_quoted))
        for priced in path.meetings
    ]
    return table_of(
        {
            "Decision": decisions,
            "Swap": [pct(priced.rate).rstrip("%") for priced in path.meetings],
            "bp": list(map(bp, path.changes)),
            "Moves": [f"{past_tie(move, 2):+z.2f}" for move in path.moves],
        }
    )


def _working(path: PricedPath) -> Iterator[str]:
    for priced, change in zip(path.meetings, path.changes, strict=True):
        meeting = priced.meeting
        yield (
            f"{meeting.name}, {meeting.start} to {meeting.end}: the swap rate {pct(priced.rate, 4)} is "
            f"{pct(priced.overnight, 4)} compounded daily. Less {pct(path.today, 4)}, that is {bp(change, 2)} bp"
        )


def meetings_reply(question: MeetingsQuestion, found: FoundCurve, path: PricedPath) -> Reply:
    """Return the cuts or hikes that are priced, with a row for each meeting."""
    title, answer = f"Priced for {BANKS[path.bank].title}", _headline(path)
    rows = records(
        **{name: [str(getattr(each.meeting, name)) for each in path.meetings] for name in ("decision", "start", "end")},
        rate_pct=[in_pct(priced.rate) for priced in path.meetings],
        overnight_pct=[in_pct(priced.overnight) for priced in path.meetings],
        change_bp=list(map(in_bp, path.changes)),
        moves=path.moves,
    )
    source = "by the curve" if question.rate is None else "as given"
    start, tables = f"From an overnight rate of {pct(path.today)}, {source}.", (_table(path),)
    return Reply(
        title=title,
        headline=answer,
        reading=f"{start} {words.curve_line(found)}",
        brief=Brief(f"{start} {curve_print(found)}", tables=tables, shows_chart=True),
        tables=tables,
        notes=(*found.notes, *_notes(path), *words.futures_note(found.quoted.spec.tenors)),
        values={"is_smoothed": path.is_smoothed, "overnight_pct": in_pct(path.today), "bank": path.bank},
        rows=rows,
        working=tuple(_working(path)),
        export=rows,
        chart=_chart(path, found.quoted.origin, title, answer),
    )

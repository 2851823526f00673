"""Reads the point, the curve and the period of /history."""

from bot.parsing.curve_in_use import take_curve_name
from bot.parsing.curves import reference_in
from bot.requests.curves import NEEDS_A_NAME
from bot.requests.fields import Line
from engine import InputError
from engine.errors import quoted
from engine.questions import CurveChoice, HistoryQuestion, Reference
from engine.reading.phrases import period_clauses, read_points, scope_of_line
from engine.reading.values import read_day_back


def _curve(line: Line) -> CurveChoice | None:
    if not line.is_given("curve"):
        scope = scope_of_line(line.words)
        return CurveChoice(market=scope) if scope else None
    reference = reference_in(line, "curve")
    if not (reference and reference.name) or reference != Reference(reference.name):
        raise InputError(NEEDS_A_NAME)
    return CurveChoice(reference)


def parse_history(line: Line) -> HistoryQuestion:
    """Return the question of a line such as `ust 2s10s since June`."""
    today = line.today
    take_curve_name(line, anywhere=True, prefers_names=True)
    line.take(period_clauses(line.words, today))
    curve = _curve(line)
    until = line.field("until", lambda text: read_day_back(text, today))
    since = line.field("since", lambda text: read_day_back(text, today, is_start=True))
    if since and since > (until or today):
        raise InputError(f"`since`, {since}, is after `until`, {until or today}.")
    like = line.context.latest_of_series(curve, until or today)
    reading = line.subject(lambda words: read_points(words, today, like))
    line.account("query", reading.leftovers)
    if len(reading.queries) > 1:
        raise InputError(f"/history draws one point at a time, and {quoted(line.words)} has several.")
    line.notes += reading.notes
    return HistoryQuestion(point=reading.queries[0], curve=curve, since=since, until=until)

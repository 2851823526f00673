"""Tells a new curve from a dealer's run, which must not replace the channel's curve, by how near to that it lies."""

from contextlib import suppress
from dataclasses import replace

from bot.conversation.attempts import Attempt
from bot.requests.context import Context
from engine import InputError, QuoteType
from engine.answers import distances_from
from engine.questions import CheckQuestion, CurveQuestion, Mark
from engine.quotes import Query

_NEAR = 25e-4


def quotes_are_near(curve: Attempt, *, mostly: bool) -> bool:
    """Return whether all of a typed curve's rates, or else half, lie near the channel's curve of that market."""
    question = curve.parsed.question if curve.parsed else None
    spec = question.rates.typed if isinstance(question, CurveQuestion) else None
    if not spec or spec.type is QuoteType.DF:
        return False
    channel = Context(replace(curve.request, looked_up={}, curves=[])).curve_if_any(None)
    if not channel or spec.market not in (None, channel.quoted.spec.market):
        return False
    with suppress(InputError):
        distances = distances_from(channel.quoted, list(map(Query.of, spec.tenors)), spec.quotes)
        return _are_near(distances, mostly=mostly)
    return False


def marks_are_near(check: Attempt) -> bool:
    """Return whether half of a run's rates lie near the channel's curve. One bad mark does not make it a curve."""
    question = check.parsed.question if check.parsed else None
    if not isinstance(question, CheckQuestion):
        return False
    found = Context(check.request).curve(question.curve)
    marks = [entry for entry in question.marks.entries if isinstance(entry, Mark) and entry.level.unit == "pct"]
    points = [mark.subject for mark in marks if isinstance(mark.subject, Query)]
    if found.is_picked or not points or len(points) < len(marks):
        return False
    with suppress(InputError):
        mids = [(mark.level.low + mark.level.high) / 2 for mark in marks]
        return _are_near(distances_from(found.quoted, points, mids), mostly=True)
    return False


def _are_near(distances: list[float], *, mostly: bool) -> bool:
    return round(sorted(distances)[(len(distances) - 1) // 2 if mostly else -1], 12) <= _NEAR

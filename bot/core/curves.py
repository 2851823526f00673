"""Finds the curve that a request means: named, inline, or the channel's."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from bot.core.request import Request
from bot.reply.answer import SharedCurve
from bot.store.library import DeletedCurveError
from engine.errors import InputError, quoted
from engine.notation.lists.quotes import read_quotes
from engine.notation.references import Reference, match_reference
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec

Source = Literal["inline", "library", "pinned", "posted"]
_FRESH = timedelta(days=1)


@dataclass(frozen=True)
class FoundCurve:
    quoted: QuotedCurve
    shared: SharedCurve
    source: Source
    age: timedelta = timedelta()
    notes: tuple[str, ...] = ()


def spell_age(age: timedelta) -> str:
    for unit, seconds in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if (count := int(age.total_seconds() // seconds)) > 0:
            return f"{count:,} {unit}{'s' * (count > 1)}"
    return "under a minute"


def new_curve(request: Request, spec: CurveSpec, notes: tuple[str, ...] = ()) -> FoundCurve:
    shared = SharedCurve(spec=spec, author=request.asker.name, made_at=request.now)
    return FoundCurve(QuotedCurve(spec, request.today), shared, "inline", notes=notes)


def saved_curve(request: Request, reference: Reference) -> FoundCurve:
    _, shared = request.library.find(reference)
    curve = QuotedCurve(shared.spec, request.today)
    if reference.shift:
        curve = curve.shifted(reference.shift)
        label = f"{shared.label} {reference.shift * 1e4:+.10g}bp"
        shared = shared.model_copy(update={"spec": curve.spec, "label": label})
    return FoundCurve(curve, shared, "library", request.now - shared.made_at)


def _leaning_on(request: Request, shared: SharedCurve, source: Source, notes: tuple[str, ...] = ()) -> FoundCurve:
    age, day = request.now - shared.made_at, shared.spec.date
    if age > _FRESH:
        notes += (f"Warning: this channel's curve is more than a day old ({spell_age(age)}), and may be stale.",)
    elif day and request.today - day > _FRESH:
        notes += (f"Warning: this channel's curve is dated {day}, {spell_age(request.today - day)} ago.",)
    return FoundCurve(QuotedCurve(shared.spec, request.today), shared, source, age, notes)


def channel_curve(request: Request) -> FoundCurve:
    notes: tuple[str, ...] = ()
    if pin := request.library.pinned():
        try:
            return _leaning_on(request, request.library.find(pin)[1], "pinned")
        except DeletedCurveError as error:
            notes = (f"The pinned curve {quoted(error.name)} was deleted, so it was not used.",)
    if posted := request.results.last_curve(request.now):
        return _leaning_on(request, posted, "posted", notes)
    lack = "This channel has no curve yet. Post one with /curve, pin one with /library pin, or give `curve`."
    raise InputError(" ".join((*notes, lack)), "/curve 2.0 2.2 2.4 2.6 2.8")


def find_curve(request: Request, text: str | None) -> FoundCurve:
    if text is None:
        return channel_curve(request)
    if reference := match_reference(text, request.today):
        return saved_curve(request, reference)
    reading = read_quotes(text, request.today)
    return new_curve(request, reading.spec, reading.notes)

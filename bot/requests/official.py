"""Official curves, which are references in every library: `ust`, `ecb@2026-10-28`, `official/eiopa-sweden-va`."""

from datetime import UTC, date, datetime, time, timedelta
from typing import Any, NamedTuple

from bot.feeds.kept import Kept
from bot.feeds.publishers import CURVES
from bot.feeds.source import Source
from bot.replies.answer import SharedCurve
from bot.replies.found import Located
from bot.replies.words import sentence_case
from bot.requests.request import Request
from engine.errors import InputError, quoted, quoted_list
from engine.notes import warning
from engine.questions import OFFICIAL, Reference
from engine.quotes import CurveSpec
from engine.reading.values import name_key

# When its publisher fails, a kept curve stands in for the day that was asked only if it is this near.
_STANDS_IN_FOR = timedelta(45)
_OTHER_NAMES = {
    **dict.fromkeys(("treasury", "treasuries", "us-treasury", "us-treasuries", "usts", "tsy"), "ust"),
    "jgbs": "jgb",
}


class OfficialCurve(NamedTuple):
    source: Source
    variant: str
    name: str

    def spec(self, day: date, figures: Any) -> CurveSpec:
        assert self.source.spec
        return self.source.spec(figures, self.variant).model_copy(update={"date": day, "credit": self.source.credit})


def official_named(name: str) -> OfficialCurve | None:
    key = _OTHER_NAMES.get(name_key(name), name_key(name)).removeprefix(OFFICIAL)
    family, _, variant = key.partition("-")
    return (
        OfficialCurve(CURVES[family], variant, key) if family in CURVES and (family == "eiopa" or not variant) else None
    )


def official_for(request: Request, name: str) -> OfficialCurve | None:
    """A saved curve of the same name wins."""
    official = official_named(name)
    if name_key(name).startswith(OFFICIAL):
        if not official:
            raise InputError(f"{quoted(name)} is not an official curve. They are {quoted_list(CURVES)}.")
        return official
    return official if official and not request.library.has(name) else None


def unavailable(official: OfficialCurve, kept: Kept, when: str) -> InputError:
    why = "; ".join(kept.faults) or f"none was found among what {official.source.publisher} sent"
    return InputError(
        f"There is no `{official.name}` curve {when}: {why}. If you have the publisher's file, use /import.",
        "/curve 2.0 2.2 2.4 2.6 2.8",
    )


def _lack(source: Source, asked: date | None, served: date, due: date, now: datetime) -> str | None:
    """Why the curve that is served is not the one that was meant."""
    meant = source.timetable.day_meant(asked, now) if asked else due
    if served >= meant:
        return None
    if asked and meant > asked:
        return f"the last before {asked}. That month's curve is of {meant}"
    if not source.timetable.is_overdue(meant, now):
        return f"since that of {meant} is not out yet"
    return f"since none was found for {meant}" if asked else f"though that of {meant} should be out"


def find_official(request: Request, official: OfficialCurve, reference: Reference) -> Located:
    source, kept, asked = official.source, request.kept, reference.on or request.today + timedelta(1)
    if reference.version is not None:
        raise InputError("Official curves have dates, not versions.", f"/curve {official.name}@-1w")
    if asked < source.first_day:
        raise InputError(f"`{official.name}` starts on {source.first_day}.", f"/curve {official.name}@-1y")
    found, due = kept.on_or_before(source, asked), kept.due(source, asked)
    if not found or (reference.on and kept.faults and due - found.date > _STANDS_IN_FOR):
        raise unavailable(official, kept, f"for {reference.on}" if reference.on else "yet")
    notes = []
    if lack := _lack(source, reference.on, found.date, due, request.now):
        why = f" {sentence_case('; '.join(kept.faults))}." if kept.faults else ""
        notes.append(warning(f"this is `{official.name}` of {found.date}, {lack}.{why}"))
    shared = SharedCurve(
        spec=official.spec(*found),
        author=source.publisher,
        made_at=datetime.combine(found.date, time(), UTC),
        label=f"{official.name}@{found.date}",
    )
    return Located(shared=shared, source="official", notes=tuple(notes))

"""A curve that a reply rests on, with where it was found."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from pydantic import BaseModel

from bot.replies.advice import StoredNote
from bot.replies.answer import SharedCurve
from bot.replies.figures import plural
from engine.questions import OFFICIAL
from engine.quotes import Moved, QuotedCurve

Source = Literal["inline", "library", "pinned", "posted", "official"]


class Located(BaseModel):
    """What a look-up gave, as a reply's recipe keeps it."""

    shared: SharedCurve
    source: Source
    notes: tuple[StoredNote, ...] = ()


@dataclass(frozen=True)
class FoundCurve:
    quoted: QuotedCurve
    shared: SharedCurve
    source: Source
    age: timedelta = timedelta()
    notes: tuple[str, ...] = ()
    staleness: str = ""  # the one of them that says how old it is
    moved: tuple[Moved, ...] = ()  # the points that were re-marked

    @property
    def name(self) -> str:
        """Of the saved or official curve that it is, or comes from."""
        name, is_versioned, _ = (self.shared.label or "").partition("@")
        return f"{OFFICIAL if self.source == 'official' else ''}{name}" if is_versioned else ""

    @property
    def lasting_notes(self) -> tuple[str, ...]:
        """Without the warning that it is old, for a question that is about its own date."""
        return tuple(note for note in self.notes if note != self.staleness)

    @property
    def day(self) -> date:
        return self.shared.day

    @property
    def reference(self) -> str | None:
        """What finds this very curve again, whatever is saved later."""
        return f"{OFFICIAL}{self.shared.label}" if self.source == "official" else self.shared.label


def spell_age(age: timedelta) -> str:
    for unit, seconds in (("day", 86_400), ("hour", 3_600), ("minute", 60)):
        if (count := int(age.total_seconds() // seconds)) > 0:
            return plural(count, unit)
    return "a moment"

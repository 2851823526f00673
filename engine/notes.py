"""What is said beside an answer, and how much it matters."""

from enum import StrEnum
from typing import Self

from engine.errors import Remedy

WARNING_LEAD = "Warning: "


class NoteLevel(StrEnum):
    """How much a note matters, which decides where a reply shows it."""

    WARNING = "warning"  # the answer may be to another question
    REMARK = "remark"
    LAYOUT = "layout"  # about the table as it is shown


class Note(str):
    """A text with a level.

    Its value as a string is what JSON and the store hold. A plain string among notes is a remark.
    """

    text: str
    level: NoteLevel
    remedy: Remedy | None

    def __new__(cls, text: str, level: NoteLevel = NoteLevel.REMARK, remedy: Remedy | None = None) -> Self:
        note = super().__new__(cls, WARNING_LEAD + text if level is NoteLevel.WARNING else text)
        note.text, note.level, note.remedy = text, level, remedy
        return note

    def __getnewargs__(self) -> tuple[str, NoteLevel, Remedy | None]:  # type: ignore[override]
        return self.text, self.level, self.remedy

    @classmethod
    def of(cls, note: str) -> "Note":
        """Return a note as it is, and a plain string as a remark."""
        return note if isinstance(note, Note) else cls(note)

    @classmethod
    def decoded(cls, stored: str) -> "Note":
        """Read a note from JSON format 1, which spells its level in front of its text."""
        if isinstance(stored, Note):
            return stored
        level = NoteLevel.WARNING if stored.startswith(WARNING_LEAD) else NoteLevel.REMARK
        return cls(stored.removeprefix(WARNING_LEAD), level)


def warning(text: str, remedy: Remedy | None = None) -> Note:
    """Return a note which warns that the answer may be to another question."""
    return Note(text, NoteLevel.WARNING, remedy)


def is_warning(note: str) -> bool:
    """Say whether a note is a warning. A plain string is not."""
    return Note.of(note).level is NoteLevel.WARNING

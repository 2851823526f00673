"""What is said beside an answer, and how much it matters."""

from enum import StrEnum
from typing import Self

from engine.errors import Remedy

WARNING_LEAD = "Warning: "


class NoteLevel(StrEnum):
    WARNING = "warning"  # the answer may be to another question
    REMARK = "remark"
    LAYOUT = "layout"  # about the table as it is shown


class Note(str):
    """As a string it is what JSON and the store hold. A plain string among notes is a remark."""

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
        return note if isinstance(note, Note) else cls(note)

    @classmethod
    def decoded(cls, stored: str) -> "Note":
        """From JSON format 1, which spells a note's level in front of its text."""
        text = stored.removeprefix(WARNING_LEAD)
        return (
            stored if isinstance(stored, Note) else cls(text, NoteLevel.REMARK if text == stored else NoteLevel.WARNING)
        )


def warning(text: str, remedy: Remedy | None = None) -> Note:
    return Note(text, NoteLevel.WARNING, remedy)


def is_warning(note: str) -> bool:
    return Note.of(note).level is NoteLevel.WARNING

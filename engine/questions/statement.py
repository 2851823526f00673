"""A statement as it was read, in the form that is kept in place of its file."""

from dataclasses import replace
from datetime import date
from typing import Annotated, Any

from pydantic import BaseModel, PlainSerializer, PlainValidator, field_validator

from engine.notes import Note
from engine.questions.marks import MarkTerms
from engine.swaps.swap import Swap

MAX_TRADES = 2_000


class StatementRow(BaseModel):
    """With a `fault`, it cannot be valued, and has no swap."""

    id: str
    swap: Swap | None = None
    fault: str | None = None
    side: str | None = None
    notional: float | None = None
    mark: float | None = None
    fixing: float | None = None
    scope: dict[str, tuple[str, str]] = {}  # its currency and its index, each with the words that gave it

    @field_validator("swap")
    @classmethod
    def _with_dates(cls, swap: Swap | None) -> Swap | None:
        """JSON has a date as text, which a Swap would take for a tenor."""
        days = {name: getattr(swap, name) for name in ("start", "maturity")} if swap else {}
        texts: dict[str, Any] = {name: date.fromisoformat(day) for name, day in days.items() if isinstance(day, str)}
        return replace(swap, **texts) if swap and texts else swap


class Statement(BaseModel):
    rows: list[StatementRow]
    terms: MarkTerms = MarkTerms()
    day: date | None = None
    notes: list[Annotated[str, PlainValidator(Note.decoded), PlainSerializer(str)]] = []
    lacks_frequency: bool = False

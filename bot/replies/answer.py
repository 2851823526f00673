"""Replies and refusals. Their text is plain, except that backticks mark code spans."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict

from bot.replies.chart import Chart
from engine.quotes.spec import CurveSpec

Value = str | bool | int | float | list[str] | dict[str, float] | None
Record = dict[str, Value]


@dataclass(frozen=True)
class Table:
    """The first column names the row. Rows under no headings are a list of labelled figures."""

    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


class SharedCurve(BaseModel):
    """A curve with who made it and when, which every reply that leans on it repeats."""

    model_config = ConfigDict(frozen=True)

    spec: CurveSpec
    author: str
    made_at: datetime
    label: str | None = None  # its library reference, if it has one


class FileReading(BaseModel):
    """What a file gave under one choice. It is kept in place of the file."""

    spec: CurveSpec
    notes: tuple[str, ...]


class Offer(BaseModel):
    """One reading of an input, as the command that gives it."""

    label: str
    line: str
    options: dict[str, str]
    file: FileReading | None = None


class Reply(BaseModel):
    """Stored whole behind its buttons, so a new field needs a default."""

    model_config = ConfigDict(frozen=True)

    format: Literal[1] = 1
    command: str = ""
    title: str
    headline: str = ""
    reading: str = ""
    tables: tuple[Table, ...] = ()
    details: tuple[str, ...] = ()  # lines that belong to the tables, and are paged with them
    notes: tuple[str, ...] = ()
    values: Record = {}
    rows: tuple[Record, ...] = ()
    working: tuple[str, ...] = ()
    export: tuple[Record, ...] = ()  # the CSV's rows
    chart: Chart | None = None
    curve: SharedCurve | None = None
    choices: tuple[Offer, ...] = ()
    typed: dict[str, str] = {}  # of a refusal: the options that Edit opens
    saved: bool = False
    private: bool = False

    def changed(self, **fields: object) -> "Reply":
        return self.model_copy(update=fields)

    def noting(self, *notes: str) -> "Reply":
        return self.changed(notes=(*self.notes, *notes))


@dataclass(frozen=True)
class Refusal:
    """`failed` marks a fault of ours rather than of the input."""

    message: str
    example: str | None = None
    failed: bool = False
    command: str = ""
    choices: tuple[Offer, ...] = ()
    typed: dict[str, str] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return f"{self.message}\nFor example: `{self.example}`" if self.example and not self.choices else self.message

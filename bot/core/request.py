"""One use of a command."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import TypeVar

from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.library import Library
from bot.store.results import Results
from engine.errors import InputError
from engine.markets.conventions import DateOrder
from engine.notation.dates import read_date

Value = TypeVar("Value")


@dataclass(frozen=True)
class Upload:
    """Front ends supply the bytes, so no command ever opens a path or a URL."""

    data: bytes


@dataclass(frozen=True)
class Request:
    asker: Asker
    now: datetime
    database: Database
    options: Mapping[str, str]
    upload: Upload | None = None

    @property
    def today(self) -> date:
        return self.now.date()

    @property
    def library(self) -> Library:
        return Library(self.database, self.asker)

    @property
    def results(self) -> Results:
        return Results(self.database, self.asker)

    def required(self, option: str, read: Callable[[str], Value]) -> Value:
        try:
            return read(self.options[option])
        except InputError as error:
            raise InputError(f"In `{option}`: {error}", error.example) from None

    def optional(self, option: str, read: Callable[[str], Value]) -> Value | None:
        return self.required(option, read) if option in self.options else None

    def day(self, option: str, order: DateOrder | None = None) -> date | None:
        return self.optional(option, lambda text: read_date(text, self.today, order))

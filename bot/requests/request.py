"""One use of a command."""

import hashlib
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cache
from typing import Any, TypeVar, cast

from pydantic import JsonValue, TypeAdapter

from bot.feeds.kept import Kept
from bot.replies.answer import FileReading, Flows
from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.library import Library
from bot.store.results import Results
from bot.store.schedules import ScheduleStore
from engine.errors import Choice, InputError, quoted
from engine.markets import DateOrder
from engine.questions import Statement
from engine.reading.screens import RecognisedTable
from engine.reading.tables import ALL, OtherKindError
from engine.reading.text import Leftovers
from engine.reading.values import read_date

Value = TypeVar("Value")
_adapter: Callable[[Hashable], TypeAdapter[Any]] = cache(TypeAdapter)


@dataclass(frozen=True)
class Upload:
    """Front ends supply the bytes, so no command ever opens a path or a URL."""

    data: bytes
    read: FileReading | None = None  # in place of the bytes, after a choice
    flows: Mapping[str, Flows] = field(default_factory=dict)  # likewise
    statement: Statement | None = None  # likewise
    known_hash: str = ""
    seen: Sequence[RecognisedTable] = ()  # in place of a picture's bytes

    @property
    def sha256(self) -> str:
        return self.known_hash or hashlib.sha256(self.data).hexdigest()


@dataclass(frozen=True)
class Request:
    asker: Asker
    now: datetime
    database: Database | None  # None while a stored reply is worked out again
    options: Mapping[str, str]
    upload: Upload | None = None
    offered: list[Choice] = field(default_factory=list)  # other readings, which go under the answer
    looked_up: dict[str, JsonValue] = field(default_factory=dict)
    tried: Mapping[str, str] = field(default_factory=dict)  # what was fetched for it: see Kept
    leftovers: list[Leftovers] = field(default_factory=list)
    plain: dict[str, str | None] = field(default_factory=dict)  # options as they were read. None leaves one out.
    pinned: dict[str, str | None] = field(default_factory=dict)  # options that give a curve, as the one that was used

    @property
    def today(self) -> date:
        return self.now.date()

    @property
    def _store(self) -> Database:
        if not self.database:
            raise InputError("This result cannot be worked out again. Run the command again.")
        return self.database

    @property
    def library(self) -> Library:
        return Library(self._store, self.asker)

    @property
    def results(self) -> Results:
        return Results(self._store, self.asker)

    @property
    def schedules(self) -> ScheduleStore:
        return ScheduleStore(self._store)

    @property
    def kept(self) -> Kept:
        return Kept(self._store, self.now, self.tried)

    def once(self, key: str, kind: type[Value], look_up: Callable[[], Value]) -> Value:
        """What comes from the store or a file goes into the reply's recipe, under a key that must never change."""
        adapter = _adapter(cast(Hashable, kind))
        if key in self.looked_up:
            return cast(Value, adapter.validate_python(self.looked_up[key]))
        value = look_up()
        self.looked_up[key] = adapter.dump_python(value, mode="json", exclude_defaults=True)
        return value

    def holds(self, key: str, look_up: Callable[[], bool], *, before: bool = False) -> bool:
        """A fact that an earlier release did not ask for, and its stored replies took to be `before`."""
        return self.once(key, bool, look_up) if self.database or key in self.looked_up else before

    def names_saved_curve(self, text: str) -> bool:
        """Of a text that may also mean a day or a bank. An earlier release took it for a curve."""
        return self.holds(f"names {text}", lambda: self.library.has(text), before=True)

    def _of_option(self, option: str, choices: Iterable[Choice]) -> list[Choice]:
        """A new text for one option keeps what was moved out of the old one, such as a curve's name."""
        return [
            choice
            if choice.text is None
            else replace(choice, text=None, options={**self.options, **choice.options, option: choice.text})
            for choice in choices
        ]

    def offer(self, option: str, choices: Iterable[Choice]) -> None:
        self.offered.extend(self._of_option(option, choices))

    def account(self, option: str, leftovers: Leftovers) -> None:
        """Asks about what is left of an option's text. A stored reply was given once, so it is not asked again."""
        self.leftovers.append(leftovers)
        if self.database:
            self.required(option, lambda _: leftovers.require_settled())

    def taking_file(self, option: str) -> "Request":
        """Discord drops loose text unless the first option is required, so a file comes with a word there."""
        text = self.options.get(option, "")
        if any(map(str.isdigit, text)):
            raise InputError(f"There is both a file and figures in `{option}`. To take the file, put `{ALL}` there.")
        self.leftovers.append(Leftovers(unread=tuple(word for word in text.split() if word.lower() != ALL)))
        return replace(self, options={name: own for name, own in self.options.items() if name != option})

    def moved(self, options: Mapping[str, str]) -> "Request":
        """With words of one option's text moved to the options that they fill."""
        self.plain.update(options)
        return replace(self, options={**self.options, **options})

    def lifting(
        self, option: str, lift: Callable[[str], tuple[str, dict[str, str]]], known: Collection[str], **defaults: str
    ) -> "Request":
        """`lift` gives an option's text without the words that fill other options, and those."""
        text, found = self.required(option, lift)
        for name, value in found.items():
            if name not in known:
                raise InputError(f"{quoted(value)} would be a `{name}`, which this command does not take.")
            if not value:  # the words only ask for it
                found[name] = value = self.options.get(name, defaults.get(name, ""))
            if self.options.get(name, value) != value:
                raise InputError(f"`{name}` is given twice, as {quoted(value)} and {quoted(self.options[name])}.")
        return self.moved({**found, option: text}) if found else self

    def required(self, option: str, read: Callable[[str], Value]) -> Value:
        """A refusal names the option, unless that is the command's first."""
        try:
            return read(self.options[option])
        except OtherKindError:
            raise
        except InputError as error:
            is_first = next(iter(self.options)) == option
            message = str(error) if is_first else f"In `{option}`: {error}"
            raise error.reworded(message, self._of_option(option, error.choices)) from None

    def optional(self, option: str, read: Callable[[str], Value]) -> Value | None:
        return self.required(option, read) if option in self.options else None

    def day(self, option: str, order: DateOrder | None = None) -> date | None:
        return self.optional(option, lambda text: read_date(text, self.today, order))

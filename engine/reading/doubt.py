"""Follows every way in which an input could be read, and keeps those that lead somewhere."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, Self, TypeVar

from engine.errors import Choice, InputError
from engine.markets.conventions import DateOrder

MOST_CHOICES, _MOST_ATTEMPTS = 25, 80


@dataclass(frozen=True)
class ReadOptions:
    """What the asker has settled. From `date` on, each field is the option of that name."""

    today: datetime.date
    amounts: bool = False  # cash flows are wanted, and not rates
    usual_order: DateOrder | None = None  # of slashed dates, in the market at hand
    drops_past: bool = False  # cash flows before today
    signs: str | None = None  # `by-word` or `as-written`, where words say which way each amount goes
    taken: tuple[str, ...] = ()  # columns that another option names, and `all` leaves out
    by_part: bool = False  # each column's or product's amounts are wanted too
    valued_on: datetime.date | None = None  # dated cash flows count from it, and not from today
    first: float = 1.0  # how far into the first period a list of amounts starts
    date: datetime.date | None = None
    column: str | None = None
    sheet: str | None = None
    type: str | None = None
    comp: str | None = None
    market: str | None = None
    unit: str | None = None
    dates: str | None = None
    tenors: str | None = None


class Alternative(NamedTuple):
    """One way to go on: its name, and the wishes that take it."""

    label: str
    read_options: Mapping[str, Any]


class NoTableError(InputError):
    """Nothing like what is wanted is there, as opposed to the right thing with a fault in it."""


class Ambiguity(InputError):
    """Raised by the stage that cannot tell. With `insists`, a way is offered even if it is the only one that works.

    With `is_guess`, the ways are ours and not the input's, so a fault along one only rules it out.
    """

    def __init__(
        self, question: str, ways: Sequence[Alternative], *, insists: bool = False, is_guess: bool = False
    ) -> None:
        super().__init__(question)
        self.ways, self.insists, self.is_guess = ways, insists, is_guess


class Result(Protocol):
    spelling_replaces: ClassVar[tuple[str, ...]]  # the options that `spelt` makes needless

    @property
    def others(self) -> Sequence[Alternative]:
        """Readings that are less likely, to be offered beside the answer."""

    @property
    def summary(self) -> str:
        """The first few figures."""

    @property
    def spelt(self) -> str:
        """Text that reads back as this result and no other."""

    def offering(self, choices: tuple[Choice, ...]) -> Self: ...


Read = TypeVar("Read", bound=Result)


@dataclass
class _Found(Generic[Read]):
    readings: list[tuple[Alternative, Read]] = field(default_factory=list)
    question: str | None = None


def _both(first: Alternative, second: Alternative) -> Alternative:
    return Alternative(
        ", ".join(filter(None, (first.label, second.label))), {**first.read_options, **second.read_options}
    )


class _Search(Generic[Read]):
    def __init__(self, attempt: Callable[[ReadOptions], Read], read_options: ReadOptions) -> None:
        self._attempt, self._read_options, self._attempts = attempt, read_options, 0

    def follow(self, way: Alternative) -> _Found[Read]:
        self._attempts += 1
        try:
            return _Found([(way, self._attempt(replace(self._read_options, **way.read_options)))])
        except Ambiguity as raised:
            # Its traceback and its context would keep every sheet that was tried in memory.
            ambiguity = Ambiguity(str(raised), raised.ways, insists=raised.insists, is_guess=raised.is_guess)
        return self._branch(way, ambiguity)

    def others(self, taken: Alternative, reading: Read, only: str | None = None) -> list[tuple[Alternative, Read]]:
        """The less likely readings beside one, or only those that settle a certain wish."""
        found: list[tuple[Alternative, Read]] = []
        for way in (way for way in reading.others if only is None or only in way.read_options):
            with suppress(InputError):
                found += self.follow(_both(taken if only else taken._replace(label=""), way)).readings
        return found

    def _branch(self, so_far: Alternative, ambiguity: Ambiguity) -> _Found[Read]:
        branches: dict[str, _Found[Read]] = {}
        faults: list[InputError] = []
        is_whole = True
        for way in ambiguity.ways:
            if self._attempts >= _MOST_ATTEMPTS or len(branches) >= MOST_CHOICES:
                is_whole = False
                break
            try:
                found = self.follow(_both(so_far, way))
                branches.setdefault("\n".join(reading.spelt for _, reading in found.readings), found)
            except InputError as fault:
                fault.__context__ = fault.__traceback__ = None  # they would keep every sheet that was tried
                faults.append(fault)
        real_faults = [fault for fault in faults if not isinstance(fault, NoTableError)]
        if not branches:
            raise InputError(str(ambiguity)) if ambiguity.insists or not faults else (real_faults or faults)[0]
        if len(branches) == 1 and is_whole and not ambiguity.insists and (ambiguity.is_guess or not real_faults):
            return next(iter(branches.values()))
        question = (
            f"{ambiguity} One of them cannot be read. {real_faults[0]}"
            if real_faults and not ambiguity.is_guess
            else ambiguity
        )
        return _Found([reading for found in branches.values() for reading in found.readings], str(question))


def _choices(readings: Sequence[tuple[Alternative, Read]], *, is_text: bool) -> tuple[Choice, ...]:
    """Text is written out again so that it reads one way. A file stays as it is, and gets options."""
    choices = []
    for way, reading in readings[:MOST_CHOICES]:
        label = f"{way.label}: {reading.summary}" if way.label else reading.summary
        if is_text:
            choices.append(Choice(label, reading.spelt, dict.fromkeys(reading.spelling_replaces)))
        else:
            choices.append(Choice(label, None, {name: str(wish) for name, wish in way.read_options.items()}, reading))
    return tuple(choices)


def decide(attempt: Callable[[ReadOptions], Read], read_options: ReadOptions, *, is_text: bool) -> Read:
    """The one reading, or a refusal that offers the several, or the nearest one's fault."""
    search = _Search(attempt, read_options)
    found = search.follow(Alternative("", {}))
    if found.question:
        # A reading whose unit is in doubt stands for two.
        readings = [each for entry in found.readings for each in (*search.others(*entry, only="unit"), entry)]
        raise InputError(found.question, choices=_choices(readings, is_text=is_text))
    ((taken, reading),) = found.readings
    return reading.offering(_choices(search.others(taken, reading), is_text=is_text))

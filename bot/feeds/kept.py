"""Answers from what is kept, and says what must be fetched first. Nothing here uses the network."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Any, NamedTuple

from bot.feeds.publishers import SOURCES
from bot.feeds.source import Batch, Days, NonsenseError, Shelf, Source
from bot.store.database import Database
from bot.store.official import Fetched, OfficialStore
from engine.errors import InputError

# A batch that was fetched this long after its last day will not change.
_SETTLED = timedelta(10)
_FURTHEST_BACK = 2


class Fetch(NamedTuple):
    source: str
    batch: Batch

    @property
    def key(self) -> str:
        return f"{self.source} {self.batch.key}"


class FetchNeeded(Exception):
    """The front end fetches these, and asks again."""

    def __init__(self, fetches: list[Fetch]) -> None:
        super().__init__(fetches)
        self.fetches = fetches


class Day(NamedTuple):
    date: date
    figures: Any


def take_in(database: Database, fetch: Fetch, data: bytes, now: datetime) -> None:
    """Raises NonsenseError, and keeps nothing, unless the reply is what its publisher sends."""
    source, batch = SOURCES[fetch.source], fetch.batch
    try:
        days = source.parse(data)
    except (InputError, ValueError, LookupError, TypeError, AttributeError):
        raise NonsenseError from None
    latest = min(batch.last or date.max, now.date() + timedelta(1))
    earliest = date(int(batch.key), 1, 1) if batch.key.isdigit() else source.first_day
    wanted = {day: figures for day, figures in days.items() if earliest <= day <= latest}
    if (days and not wanted) or (batch.key == str(batch.last) and batch.last not in wanted):
        raise NonsenseError
    OfficialStore(database).keep(source.name, batch.key, wanted, now, defers=batch.defers)


@dataclass
class Kept:
    """`tried` holds the fetches of this request, each with why it failed, or nothing if it did not."""

    database: Database
    now: datetime
    tried: Mapping[str, str]
    faults: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._store = OfficialStore(self.database)

    def due(self, source: Source, day: date) -> date:
        """The last day, up to `day`, that should be out by now."""
        return source.timetable.on_or_before(min(day, source.timetable.latest(self.now)))

    def _shelf(self, source: Source) -> Shelf:
        def kept_until(key: str) -> date | None:
            return fetched.last if (fetched := self._store.batches(source.name).get(key)) else None

        return Shelf(kept_until, self.between)

    def _needs(self, source: Source, batch: Batch, fetched: Fetched | None, due: date) -> bool:
        if (fault := self.tried.get(Fetch(source.name, batch).key)) is not None:
            self.faults += [fault] if fault and fault not in self.faults else []
            return False
        if not fetched:
            return True
        is_settled = fetched.last and batch.last and fetched.at.date() > batch.last + _SETTLED
        is_behind = not fetched.last or fetched.last < min(due, batch.last or due)
        return is_behind and not is_settled and self.now - fetched.at > source.recheck

    def on_or_before(self, source: Source, day: date) -> Day | None:
        due = self.due(source, day)
        found = self._store.on_or_before(source.name, day)
        if found and found[0] >= due:
            return Day(*found)
        for batch in islice(source.batches(source.first_day, due, self._shelf(source)), _FURTHEST_BACK):
            fetched = self._store.batches(source.name).get(batch.key)
            if self._needs(source, batch, fetched, due):
                raise FetchNeeded([Fetch(source.name, batch)])
            is_covered = found and fetched and fetched.first and fetched.first <= found[0]
            if is_covered or self.tried.get(Fetch(source.name, batch).key):
                break
        return Day(*found) if found else None

    def between(self, source: Source, first: date, last: date) -> Days:
        first, due = max(first, source.first_day), self.due(source, min(last, self.now.date()))
        fetched, needed = self._store.batches(source.name), []
        for batch in source.batches(first, due, self._shelf(source)):
            own = fetched.get(batch.key)
            if self._needs(source, batch, own, due):
                needed.append(Fetch(source.name, batch))
            if own and own.first and own.first <= first:
                break
        room = source.most_at_once - sum(key.rpartition(" ")[0] == source.name for key in self.tried)
        if needed and room > 0:
            raise FetchNeeded(needed[:room])
        if needed:
            self.faults.append(f"{source.publisher} allows only a few downloads at once, so ask again for more")
        return self._store.between(source.name, first, last)

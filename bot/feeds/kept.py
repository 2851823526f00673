"""Answers from what is kept, and says what must be fetched first. Nothing here uses the network."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from itertools import islice, pairwise
from typing import Any, NamedTuple

from bot.feeds.publishers import SOURCES
from bot.feeds.sanity import require_sane
from bot.feeds.source import Batch, Days, FeedCache, NonsenseError, Source
from bot.store.database import Database
from bot.store.official import Fetched, OfficialStore
from engine.errors import InputError

_MOST_BATCHES_SEARCHED, _CHECKS_FOR_CORRECTIONS = 2, 10
# Markets have closed unplanned for a few days. A longer gap is a fault in what was sent.
_MOST_MISSING_DAYS, _RETRY_GAP = 4, timedelta(minutes=1)
_NEIGHBOURS = timedelta(45)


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
    except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError, csv.Error):
        raise NonsenseError from None
    latest = min(batch.last or date.max, now.date() + timedelta(1))
    earliest = date(int(batch.key), 1, 1) if batch.key.isdigit() else source.first_day
    wanted = {day: figures for day, figures in days.items() if earliest <= day <= latest}
    if (days and not wanted) or (batch.key == str(batch.last) and batch.last not in wanted):
        raise NonsenseError
    store = OfficialStore(database)
    if wanted and source.rates:
        require_sane(source, wanted, store.between(source.name, min(wanted) - _NEIGHBOURS, max(wanted) + _NEIGHBOURS))
    store.keep(source.name, batch.key, wanted, now, defers=batch.defers)


def _is_gap(source: Source, earlier: date, later: date) -> bool:
    """Whether too many of the publisher's days lie between the two."""
    if (later - earlier).days <= _MOST_MISSING_DAYS:
        return False
    for _ in range(_MOST_MISSING_DAYS + 1):
        later = source.timetable.on_or_before(later - timedelta(1))
    return later > earlier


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

    def _cache(self, source: Source) -> FeedCache:
        def kept_until(key: str) -> date | None:
            fetched = self._store.batches(source.name).get(key)
            return fetched.last if fetched and not self._has_gap(source, key, fetched) else None

        return FeedCache(kept_until, self.between)

    def _has_gap(self, source: Source, key: str, fetched: Fetched) -> bool:
        """In a year's days: up to the last that came, or to its end if that was past when it was fetched."""
        if not key.isdigit():
            return False
        start, end = max(date(int(key), 1, 1), source.first_day), date(int(key), 12, 31)
        days = [start - timedelta(1), *self._store.days(source.name, start, end)]
        days += [end + timedelta(1)] if fetched.at.date() > end + source.settles else []
        return any(_is_gap(source, *pair) for pair in pairwise(days))

    def _may_be_corrected(self, source: Source, fetched: Fetched, day: date) -> bool:
        was_fresh = fetched.at.date() <= day + source.settles
        return was_fresh and self.now - fetched.at > source.settles / _CHECKS_FOR_CORRECTIONS

    def _is_doubtful(self, source: Source, day: date) -> bool:
        """Whether a day that is kept should be fetched again."""
        batches = self._store.batches(source.name).items()
        holding = {key: own for key, own in batches if own.first and own.last and own.first <= day <= own.last}
        return bool(holding) and all(
            self._may_be_corrected(source, own, day)
            or (self.now - own.at > source.recheck and self._has_gap(source, key, own))
            for key, own in holding.items()
        )

    def _needs(self, source: Source, batch: Batch, fetched: Fetched | None, due: date) -> bool:
        if (fault := self.tried.get(Fetch(source.name, batch).key)) is not None:
            self.faults += [fault] if fault and fault not in self.faults else []
            return False
        if not fetched:
            return True
        if fetched.last and self._may_be_corrected(source, fetched, min(due, fetched.last)):
            return True
        if self.now - fetched.at > _RETRY_GAP and self._has_gap(source, batch.key, fetched):
            return True
        is_settled = fetched.last and batch.last and fetched.at.date() > batch.last + source.settles
        is_behind = not fetched.last or fetched.last < min(due, batch.last or due)
        return is_behind and not is_settled and self.now - fetched.at > source.recheck

    def on_or_before(self, source: Source, day: date) -> Day | None:
        due = self.due(source, day)
        found = self._store.on_or_before(source.name, day)
        if found and found[0] >= due and not self._is_doubtful(source, found[0]):
            return Day(*found)
        for batch in islice(source.batches(source.first_day, due, self._cache(source)), _MOST_BATCHES_SEARCHED):
            fetched = self._store.batches(source.name).get(batch.key)
            if self._needs(source, batch, fetched, due):
                raise FetchNeeded([Fetch(source.name, batch)])
            is_covered = found and fetched and fetched.first and fetched.first <= found[0]
            if is_covered or self.tried.get(Fetch(source.name, batch).key):
                break
        return Day(*found) if found else None

    def stored(self, source: Source) -> Days:
        """All that is kept, with nothing fetched."""
        return self._store.between(source.name, date.min, date.max)

    def refresh(self, source: Source, last: date) -> None:
        """Has it fetched, if it may be behind that day."""
        self._require(source, source.first_day, last)

    def between(self, source: Source, first: date, last: date) -> Days:
        self._require(source, first, last)
        return self._store.between(source.name, max(first, source.first_day), last)

    def _require(self, source: Source, first: date, last: date) -> None:
        first, due = max(first, source.first_day), self.due(source, min(last, self.now.date()))
        fetched, needed = self._store.batches(source.name), []
        for batch in source.batches(first, due, self._cache(source)):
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

"""What every publisher has in common. Its figures come in batches, such as a year's file."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any, NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from engine.markets import Calendar
from engine.quotes import CurveSpec

Days = dict[date, Any]  # each day's figures, as JSON
Key = TypeVar("Key")
LOWEST_PERCENT, HIGHEST_PERCENT = -10, 60


class NonsenseError(Exception):
    """A reply that is not what its publisher sends. Its message, if any, follows the publisher's name."""


class Batch(NamedTuple):
    key: str
    url: str
    last: date | None  # the last day that it can ever hold; None if it rolls on
    defers: bool = False  # to days that are kept already


@dataclass(frozen=True)
class Timetable:
    """A day's figures are out at this local time, so many business days later."""

    calendar: Calendar
    zone: str
    at: time
    lag: int = 0

    def on_or_before(self, day: date) -> date:
        if day.year <= self.calendar.first_year:
            return day - timedelta(max(day.weekday() - 4, 0))
        return self.calendar.advance(day + timedelta(1), -1)

    def latest(self, now: datetime) -> date:
        local = now.astimezone(ZoneInfo(self.zone))
        published = self.on_or_before(local.date() - timedelta(local.time() < self.at))
        return self.calendar.advance(published, -self.lag) if self.lag else published

    def is_overdue(self, day: date, now: datetime) -> bool:
        return day <= self.latest(now)

    def day_meant(self, asked: date, now: datetime) -> date:
        return self.on_or_before(min(asked, self.latest(now)))


@dataclass(frozen=True)
class MonthEnds:
    out_by_day: int  # of the next month

    def on_or_before(self, day: date) -> date:
        return (day + timedelta(1)).replace(day=1) - timedelta(1)

    def latest(self, now: datetime) -> date:
        """It may come on any of the next month's first days."""
        return self.on_or_before(now.date() - timedelta(1))

    def is_overdue(self, day: date, now: datetime) -> bool:
        return day + timedelta(self.out_by_day) <= now.date()

    def day_meant(self, asked: date, _: datetime) -> date:
        """A month's last business day means its end too."""
        return self.on_or_before(asked + timedelta(3))


class FeedCache(NamedTuple):
    """What a source may ask while it lists its batches."""

    kept_until: Callable[[str], date | None]  # the last day kept of a batch, by its key
    days: Callable[["Source", date, date], Days]  # of another source, fetched if need be


@dataclass(frozen=True)
class Source:
    """`batches` gives those that may hold the days from one date to another, newest first."""

    name: str
    publisher: str
    credit: str
    host: str
    first_day: date
    timetable: Timetable | MonthEnds
    batches: Callable[[date, date, FeedCache], Iterable[Batch]]
    parse: Callable[[bytes], Days]
    spec: Callable[[Any, str], CurveSpec] | None = None  # from a day's figures and a variant such as `sweden-va`
    recheck: timedelta = timedelta(hours=1)  # while figures are overdue
    most_at_once: int = 40
    settles: timedelta = timedelta(10)  # how long a day's figures may still be corrected
    rates: Callable[[Any], Mapping[str, float]] | None = None  # a day's figures in percent, the longest tenor last
    longest_within: tuple[float, float] = (-2, 15)  # where that tenor has always been, with room to spare
    status_of_no_data: int | None = None


def by_year(url: Callable[[date, date], str]) -> Callable[[date, date, FeedCache], Iterable[Batch]]:
    """A year that is partly kept is asked for from a week before its end, which brings in corrections."""

    def batches(first: date, last: date, cache: FeedCache) -> Iterable[Batch]:
        for year in range(last.year, first.year - 1, -1):
            start, end, kept = date(year, 1, 1), date(year, 12, 31), cache.kept_until(str(year))
            yield Batch(str(year), url(max(start, kept - timedelta(7)) if kept else start, end), end)

    return batches


def percent(text: object) -> float:
    try:
        rate = float(str(text))
    except ValueError:
        raise NonsenseError from None
    if not LOWEST_PERCENT < rate < HIGHEST_PERCENT:
        raise NonsenseError
    return rate


def once_each(pairs: Iterable[tuple[Key, Any]]) -> dict[Key, Any]:
    found: dict[Key, Any] = {}
    for key, figures in pairs:
        if found.setdefault(key, figures) != figures:
            raise NonsenseError("sent two different figures for one day")
    return found


def require(row: Mapping[str, Any] | Iterable[str], *names: str) -> None:
    if not set(names) <= set(row):
        raise NonsenseError

"""Publishers' figures, kept once for all servers."""

import json
from collections.abc import Mapping
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, delete, insert, or_, select

from bot.store.database import Database
from bot.store.schema import official_batches as batches
from bot.store.schema import official_days as days


class Fetched(NamedTuple):
    """When a batch was last fetched, and the first and last day that it has given."""

    at: datetime
    first: date | None
    last: date | None


def _write_days(connection: Connection, source: str, figures: Mapping[date, Any], defers: bool) -> None:
    """Add each day's figures, and replace those that are kept already unless the new ones defer."""
    kept_days = set(connection.scalars(select(days.c.day).where(days.c.source == source)))
    corrected_days = [] if defers else sorted(kept_days & figures.keys())
    if corrected_days:
        connection.execute(delete(days).where(days.c.source == source, days.c.day.in_(corrected_days)))
    rows = [
        {"source": source, "day": day, "figures": json.dumps(figures[day], separators=(",", ":"))}
        for day in figures
        if day not in kept_days or not defers
    ]
    if rows:
        connection.execute(insert(days), rows)


def _write_batch(connection: Connection, source: str, batch: str, fetched: Fetched) -> None:
    """Record a batch's fetch. Its range of days takes in the earlier range, unless it starts after that ends."""
    first, last = fetched.first, fetched.last
    is_this_batch = batches.c.source == source, batches.c.batch == batch
    before = connection.execute(select(batches).where(*is_this_batch)).first()
    if before and before.first_day and (not first or first <= before.last_day):
        first = min(first or date.max, before.first_day)
        last = max(last or date.min, before.last_day)
    connection.execute(delete(batches).where(*is_this_batch))
    row = {"source": source, "batch": batch, "fetched_at": fetched.at.timestamp(), "first_day": first, "last_day": last}
    connection.execute(insert(batches), row)


class OfficialStore:
    """The figures that have been fetched, by source and day."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def keep(self, source: str, batch: str, figures: Mapping[date, Any], now: datetime, *, defers: bool) -> None:
        """Store a batch's figures. A day that is kept already is corrected, unless this batch `defers`."""
        with self._database.writing(f"official {source}") as connection:
            _write_days(connection, source, figures, defers)
            _write_batch(
                connection, source, batch, Fetched(now, min(figures, default=None), max(figures, default=None))
            )

    def batches(self, source: str) -> dict[str, Fetched]:
        """Return the batches that have been fetched from a source, by key."""
        with self._database.reading() as connection:
            rows = connection.execute(select(batches).where(batches.c.source == source))
            return {
                row.batch: Fetched(datetime.fromtimestamp(row.fetched_at, UTC), row.first_day, row.last_day)
                for row in rows
            }

    def on_or_before(self, source: str, day: date) -> tuple[date, Any] | None:
        """Return the latest kept day up to `day`, with its figures."""
        query = select(days.c.day, days.c.figures).where(days.c.source == source, days.c.day <= day)
        with self._database.reading() as connection:
            row = connection.execute(query.order_by(days.c.day.desc()).limit(1)).first()
        return (row.day, json.loads(row.figures)) if row else None

    def days(self, source: str, first: date, last: date) -> list[date]:
        """Return the kept days between two dates, oldest first."""
        query = select(days.c.day).where(days.c.source == source, days.c.day.between(first, last))
        with self._database.reading() as connection:
            return list(connection.scalars(query.order_by(days.c.day)))

    def forget(self, source: str, since: date) -> int:
        """Delete a source's days from a date on, and return how many there were.

        The batches that held them go too, so that they are fetched again.
        """
        is_touched = or_(batches.c.last_day >= since, batches.c.last_day.is_(None))
        with self._database.writing(f"official {source}") as connection:
            connection.execute(delete(batches).where(batches.c.source == source, is_touched))
            return connection.execute(delete(days).where(days.c.source == source, days.c.day >= since)).rowcount

    def between(self, source: str, first: date, last: date) -> dict[date, Any]:
        """Return the figures of each kept day between two dates, oldest first."""
        query = select(days.c.day, days.c.figures).where(days.c.source == source, days.c.day.between(first, last))
        with self._database.reading() as connection:
            return {day: json.loads(figures) for day, figures in connection.execute(query.order_by(days.c.day))}

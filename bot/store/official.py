"""Publishers' figures, kept once for all servers."""

import json
from collections.abc import Mapping
from datetime import UTC, date, datetime
from typing import Any, NamedTuple

from sqlalchemy import delete, insert, or_, select

from bot.store.database import Database
from bot.store.schema import official_batches as batches
from bot.store.schema import official_days as days


class Fetched(NamedTuple):
    at: datetime
    first: date | None
    last: date | None


class OfficialStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def keep(self, source: str, batch: str, figures: Mapping[date, Any], now: datetime, *, defers: bool) -> None:
        """A day that is kept already is corrected, unless this batch `defers`."""
        first, last = min(figures, default=None), max(figures, default=None)
        this_batch = batches.c.source == source, batches.c.batch == batch
        with self._database.writing(f"official {source}") as connection:
            kept = set(connection.scalars(select(days.c.day).where(days.c.source == source)))
            if corrected := [] if defers else sorted(kept & figures.keys()):
                connection.execute(delete(days).where(days.c.source == source, days.c.day.in_(corrected)))
            fresh = [day for day in figures if day not in kept or not defers]
            if rows := [
                {"source": source, "day": d, "figures": json.dumps(figures[d], separators=(",", ":"))} for d in fresh
            ]:
                connection.execute(insert(days), rows)
            before = connection.execute(select(batches).where(*this_batch)).first()
            if before and before.first_day and (not first or first <= before.last_day):
                first, last = min(first or date.max, before.first_day), max(last or date.min, before.last_day)
            connection.execute(delete(batches).where(*this_batch))
            fetched = {"fetched_at": now.timestamp(), "first_day": first, "last_day": last}
            connection.execute(insert(batches), {"source": source, "batch": batch, **fetched})

    def batches(self, source: str) -> dict[str, Fetched]:
        with self._database.reading() as connection:
            rows = connection.execute(select(batches).where(batches.c.source == source))
            return {r.batch: Fetched(datetime.fromtimestamp(r.fetched_at, UTC), r.first_day, r.last_day) for r in rows}

    def on_or_before(self, source: str, day: date) -> tuple[date, Any] | None:
        query = select(days.c.day, days.c.figures).where(days.c.source == source, days.c.day <= day)
        with self._database.reading() as connection:
            row = connection.execute(query.order_by(days.c.day.desc()).limit(1)).first()
        return (row.day, json.loads(row.figures)) if row else None

    def days(self, source: str, first: date, last: date) -> list[date]:
        query = select(days.c.day).where(days.c.source == source, days.c.day.between(first, last))
        with self._database.reading() as connection:
            return list(connection.scalars(query.order_by(days.c.day)))

    def forget(self, source: str, since: date) -> int:
        """How many days went. The batches that held them go too, so that they are fetched again."""
        is_touched = or_(batches.c.last_day >= since, batches.c.last_day.is_(None))
        with self._database.writing(f"official {source}") as connection:
            connection.execute(delete(batches).where(batches.c.source == source, is_touched))
            return connection.execute(delete(days).where(days.c.source == source, days.c.day >= since)).rowcount

    def between(self, source: str, first: date, last: date) -> dict[date, Any]:
        """Oldest first."""
        query = select(days.c.day, days.c.figures).where(days.c.source == source, days.c.day.between(first, last))
        with self._database.reading() as connection:
            return {day: json.loads(figures) for day, figures in connection.execute(query.order_by(days.c.day))}

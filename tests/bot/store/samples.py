from dataclasses import replace
from datetime import UTC, datetime

from sqlalchemy import select

from bot.store.asker import Asker
from bot.store.schedules import PostSchedule
from bot.store.schema import metadata
from engine import Tenor
from engine.quotes.spec import CurveSpec

NOW = datetime(2026, 5, 14, 9, 30, tzinfo=UTC)
AUTHOR = Asker("1", "first", "server:20", "server:20/30")
COLLEAGUE = replace(AUTHOR, user_id="2", name="second")
MODERATOR = replace(AUTHOR, user_id="3", can_manage=True)
OUTSIDER = replace(AUTHOR, scope="server:21", place="server:21/31", can_manage=True)


def spec(rate=0.02, **fields):
    return CurveSpec(tenors=(Tenor(12.0),), quotes=(rate,), **fields)


def schedule(asker):
    who = asker.scope, 0, asker.place, None, asker.user_id, asker.name
    return PostSchedule(*who, "/curve 2", "08:00:00", "UTC", "daily", NOW.date(), NOW.timestamp())


def contents(database):
    with database.reading() as connection:
        return {
            table.name: sorted(
                map(tuple, connection.execute(select(*(c for c in table.c if c.name != "sequence")))), key=repr
            )
            for table in metadata.sorted_tables
        }

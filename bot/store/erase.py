"""Removes one server's or one user's data for good."""

from collections import Counter

from sqlalchemy import Connection, delete, update

from bot.store.asker import server_scope, user_scope
from bot.store.database import Database
from bot.store.schema import layouts, metadata, names, official_pins, pins, results, schedules, uploads, versions

_NOBODY = "an erased user"


def _erase_scope(connection: Connection, scope: str) -> Counter[str]:
    """Delete a scope's rows from every table, and count them by table."""
    tables = [table for table in reversed(metadata.sorted_tables) if "scope" in table.c]
    return Counter(
        {table.name: connection.execute(delete(table).where(table.c.scope == scope)).rowcount for table in tables}
    )


def erase_server(database: Database, server_id: str) -> Counter[str]:
    """Delete all of a server's data, and count the rows by table."""
    with database.writing(server_scope(server_id)) as connection:
        return _erase_scope(connection, server_scope(server_id))


def erase_user(database: Database, user_id: str) -> Counter[str]:
    """Delete a user's library, results, uploads, layouts, pins and schedules, and count the rows by table.

    Versions that the user saved in a server's library belong to that server: they stay, without an author.
    """
    with database.writing(user_scope(user_id)) as connection:
        counts = _erase_scope(connection, user_scope(user_id))
        for table in (results, uploads, layouts, pins, official_pins, schedules):
            counts[table.name] += connection.execute(delete(table).where(table.c.author_id == user_id)).rowcount
        connection.execute(update(names).where(names.c.author_id == user_id).values(author_id=""))
        theirs = versions.c.author_id == user_id
        anonymous = update(versions).where(theirs).values(author_id="", author_name=_NOBODY)
        counts["authorships"] = connection.execute(anonymous).rowcount
    return counts

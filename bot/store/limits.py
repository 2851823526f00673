"""How much one library may hold."""

from sqlalchemy import Connection, func, select

from bot.store.asker import Asker
from bot.store.schema import layouts, names, versions
from engine.errors import InputError

MAX_NAMES = 1_000
MAX_VERSIONS = 100_000
MAX_VERSIONS_OF_ONE_USER = 20_000
MAX_LAYOUTS = 1_000
MAX_LAYOUTS_OF_ONE_USER = 200
MAX_LAYOUT_BYTES = 2_000
MAX_POSITIONS = 10_000
MAX_BOOKS_OF_ONE_USER = 20
MAX_POSITIONS_OF_ONE_USER = 50_000  # in all of their books in one library, with those that can be brought back
MAX_BYTES = 128 << 20
MAX_BYTES_OF_ONE_USER = 32 << 20


def require_room_for_name(connection: Connection, scope: str) -> None:
    """Refuse if the library has as many names as it may."""
    live_count = select(func.count()).where(names.c.scope == scope, names.c.deleted_at.is_(None))
    if connection.execute(live_count).scalar_one() >= MAX_NAMES:
        raise InputError(f"This library is at its limit of {MAX_NAMES:,} names. Delete one first.", "/library list")


def require_room_for_layout(connection: Connection, asker: Asker, size: int) -> None:
    """Refuse if a layout of that many bytes is too long, or the library or the asker has as many as they may."""
    if size > MAX_LAYOUT_BYTES:
        raise InputError(f"its headings are past the limit of {MAX_LAYOUT_BYTES:,} bytes")
    in_library = select(func.count()).where(layouts.c.scope == asker.scope)
    of_asker = in_library.where(layouts.c.author_id == asker.user_id)
    for count, most, whose in ((in_library, MAX_LAYOUTS, "in all"), (of_asker, MAX_LAYOUTS_OF_ONE_USER, "of yours")):
        if connection.execute(count).scalar_one() >= most:
            raise InputError(f"this library is at its limit of {most:,} layouts {whose}")


def require_room_for_version(connection: Connection, asker: Asker) -> None:
    """Refuse if the library, or the asker's share of it, is at its limit of versions or bytes."""
    size = func.coalesce(func.sum(func.length(versions.c.spec)), 0)
    library_usage = select(func.count(), size).where(versions.c.scope == asker.scope)
    asker_usage = library_usage.where(versions.c.author_id == asker.user_id)
    for usage, most_versions, most_bytes, whose in (
        (library_usage, MAX_VERSIONS, MAX_BYTES, "in all"),
        (asker_usage, MAX_VERSIONS_OF_ONE_USER, MAX_BYTES_OF_ONE_USER, "of yours"),
    ):
        count, used_bytes = connection.execute(usage).one()
        if count >= most_versions or used_bytes >= most_bytes:
            limit = f"{most_versions:,} versions" if count >= most_versions else f"{most_bytes >> 20} MiB of versions"
            raise InputError(f"This library is at its limit of {limit} {whose}. Ask whoever runs the bot.")

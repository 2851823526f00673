"""The roles that a library's users gave to tables' columns, by each table's set of headings."""

import json
from datetime import datetime

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import ColumnElement, and_, delete, insert, select

from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.limits import require_room_for_layout
from bot.store.schema import layouts

_ROLES = TypeAdapter(dict[str, str])


class Layouts:
    """One library's remembered layouts."""

    def __init__(self, database: Database, asker: Asker) -> None:
        self._database = database
        self._asker = asker

    def _is_row_of(self, key: str) -> ColumnElement[bool]:
        return and_(layouts.c.scope == self._asker.scope, layouts.c.key == key)

    def roles(self, key: str) -> dict[str, str] | None:
        """Return the roles that are remembered under a key. A damaged row counts as none."""
        with self._database.reading() as connection:
            stored = connection.execute(select(layouts.c.roles).where(self._is_row_of(key))).scalar_one_or_none()
        try:
            return _ROLES.validate_json(stored) if stored else None
        except ValidationError:
            return None

    def remember(self, key: str, roles: dict[str, str], now: datetime) -> None:
        """Store roles in place of any under the same key, or refuse if the library has no room."""
        text, asker = json.dumps(roles, ensure_ascii=False), self._asker
        row = {"scope": asker.scope, "key": key, "roles": text, "author_id": asker.user_id, "saved_at": now.timestamp()}
        with self._database.writing(asker.scope) as connection:
            connection.execute(delete(layouts).where(self._is_row_of(key)))
            require_room_for_layout(connection, asker, len(text.encode()))
            connection.execute(insert(layouts), row)

    def forget(self, key: str) -> None:
        """Remove the roles under a key, if there are any."""
        with self._database.writing(self._asker.scope) as connection:
            connection.execute(delete(layouts).where(self._is_row_of(key)))

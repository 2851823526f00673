"""Replies as they were sent: they back the buttons, and the last public curve is the channel's."""

import secrets
import zlib
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, and_, delete, insert, or_, select, true, update

from bot.replies.answer import Reply, SharedCurve
from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.schema import results
from engine.errors import InputError

LIFETIME = timedelta(days=90)
_QUESTION_LIFETIME = timedelta(days=7)


def _pack(reply: Reply) -> bytes:
    return zlib.compress(reply.model_dump_json().encode(), 1)


def _unpack(data: bytes) -> Reply:
    return Reply.model_validate_json(zlib.decompress(data))


def _is_current(now: datetime) -> ColumnElement[bool]:
    return or_(results.c.expires_at.is_(None), results.c.expires_at > now.timestamp())


def remove_expired(database: Database, now: datetime) -> int:
    with database.writing() as connection:
        return connection.execute(delete(results).where(results.c.expires_at <= now.timestamp())).rowcount


class Results:
    def __init__(self, database: Database, asker: Asker) -> None:
        self._database, self._asker = database, asker

    def record(self, reply: Reply, now: datetime) -> str:
        result_id = secrets.token_hex(12)
        lifetime = LIFETIME if reply.title else _QUESTION_LIFETIME
        row = {
            "id": result_id,
            "scope": self._asker.scope,
            "place": self._asker.place,
            "author_id": self._asker.user_id,
            "private": reply.private,
            "posts_curve": reply.curve is not None and not reply.private,
            "created_at": now.timestamp(),
            "expires_at": None if reply.saved else (now + lifetime).timestamp(),
            "reply": _pack(reply),
        }
        with self._database.writing() as connection:
            connection.execute(insert(results), row)
        return result_id

    def fetch(self, result_id: str, now: datetime) -> Reply:
        """A private result is its author's alone. A public one is open to its scope and to its conversation."""
        in_scope = results.c.scope == self._asker.scope
        allowed = or_(
            and_(in_scope, results.c.author_id == self._asker.user_id),
            and_(~results.c.private, or_(in_scope, results.c.place == self._asker.place)),
        )
        with self._database.reading() as connection:
            data = connection.scalar(
                select(results.c.reply).where(results.c.id == result_id, allowed, _is_current(now))
            )
        if data is None:
            raise InputError(
                f"This result has expired, or is not open to you here. Unsaved results are kept for {LIFETIME.days} "
                "days. Run the command again."
            )
        return _unpack(data)

    def _update(self, result_id: str, **values: object) -> None:
        with self._database.writing() as connection:
            mine = and_(results.c.id == result_id, results.c.scope == self._asker.scope)
            connection.execute(update(results).where(mine).values(values))

    def keep(self, result_id: str) -> None:
        self._update(result_id, expires_at=None)

    def withdraw(self, result_id: str) -> None:
        """For a reply that the channel turned out not to see."""
        self._update(result_id, private=True, posts_curve=False)

    def last_curve(self, now: datetime) -> SharedCurve | None:
        """By conversation rather than by scope: in a group DM, each member has a library but all share the curve."""
        here = results.c.place == self._asker.place
        posted = select(results.c.reply).where(here, results.c.posts_curve == true(), _is_current(now))
        with self._database.reading() as connection:
            data = connection.scalar(posted.order_by(results.c.created_at.desc(), results.c.sequence.desc()).limit(1))
        return _unpack(data).curve if data else None

"""Replies that were sent: they back the buttons, and the last public curve is the channel's."""

import logging
import secrets
import zlib
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from pydantic import TypeAdapter, ValidationError
from sqlalchemy import (
    Connection,
    Integer,
    and_,
    bindparam,
    delete,
    func,
    insert,
    or_,
    select,
    true,
    update,
)

from bot.replies.answer import Reply, SharedCurve
from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.schema import results
from engine.errors import InputError
from engine.quotes import CurveSpec

log = logging.getLogger(__name__)
LIFETIME = timedelta(days=90)
_QUESTION_LIFETIME, _DAY = timedelta(days=7), timedelta(days=1)
MAX_RESULTS_A_DAY, MAX_BYTES_A_DAY = 5_000, 20 << 20
_MOST_DAMAGED, _MOST_SEARCHED = 20, 300
_REPLY = TypeAdapter(Reply)
_USED = select(func.count(), func.coalesce(func.sum(func.length(results.c.reply)), 0)).where(
    results.c.author_id == bindparam("author"), results.c.created_at > bindparam("since")
)
_INSERT = insert(results)
_IS_CURRENT = or_(results.c.expires_at.is_(None), results.c.expires_at > bindparam("now"))
_UPDATE = update(results).where(results.c.id == bindparam("result"), results.c.scope == bindparam("of_scope"))
# By conversation rather than by scope: in a group DM, each member has a library but all share the curve.
_POSTED = (
    select(results.c.reply)
    .where(results.c.place == bindparam("place"), results.c.posts_curve == true(), _IS_CURRENT)
    .order_by(results.c.created_at.desc(), results.c.sequence.desc())
    .limit(bindparam("count", type_=Integer))
    .offset(bindparam("skipped", type_=Integer))
)


class QuotaError(InputError):
    """One user has stored as much as a day allows."""


class Posted(NamedTuple):
    curve: SharedCurve
    follows_damage: bool  # a later one could not be read


class Stored(NamedTuple):
    reply: Reply
    author_id: str
    scope: str
    made_at: datetime


def _pack(reply: Reply) -> bytes:
    return zlib.compress(_REPLY.dump_json(reply.stored(), exclude_defaults=True))


def _unpack(data: bytes) -> Reply | None:
    try:
        return _REPLY.validate_json(zlib.decompress(data))
    except (zlib.error, ValidationError, TypeError):
        log.warning("a stored reply is damaged")
        return None


def remove_expired(database: Database, now: datetime) -> int:
    with database.writing() as connection:
        return connection.execute(delete(results).where(results.c.expires_at <= now.timestamp())).rowcount


class Results:
    def __init__(self, database: Database, asker: Asker) -> None:
        self._database, self._asker = database, asker

    def _require_room(self, connection: Connection, now: datetime) -> None:
        count, size = connection.execute(
            _USED, {"author": self._asker.user_id, "since": (now - _DAY).timestamp()}
        ).one()
        if count >= MAX_RESULTS_A_DAY or size >= MAX_BYTES_A_DAY:
            raise QuotaError(
                f"You are past the limit of {MAX_RESULTS_A_DAY:,} replies or {MAX_BYTES_A_DAY >> 20} MiB kept in a day"
            )

    def record(self, reply: Reply, now: datetime, *, is_seen: bool = True) -> str:
        result_id = secrets.token_hex(12)
        lifetime = LIFETIME if reply.title else _QUESTION_LIFETIME
        row = {
            "id": result_id,
            "scope": self._asker.scope,
            "place": self._asker.place,
            "author_id": self._asker.user_id,
            "private": reply.private,
            "posts_curve": is_seen and reply.curve is not None and not reply.private,
            "created_at": now.timestamp(),
            "expires_at": None if reply.saved_as else (now + lifetime).timestamp(),
            "reply": _pack(reply),
        }
        with self._database.writing(is_precious=bool(reply.saved_as)) as connection:
            if not self._asker.is_operator:
                self._require_room(connection, now)
            connection.execute(_INSERT, row)
        return result_id

    def fetch(self, result_id: str, now: datetime) -> Reply:
        return self.find(result_id, now).reply

    def find(self, result_id: str, now: datetime) -> Stored:
        """A private result is its author's alone. A public one is open to its scope and to its conversation."""
        in_scope = results.c.scope == self._asker.scope
        allowed = or_(
            and_(in_scope, results.c.author_id == self._asker.user_id),
            and_(~results.c.private, or_(in_scope, results.c.place == self._asker.place)),
        )
        with self._database.reading() as connection:
            row = connection.execute(
                select(results).where(results.c.id == result_id, allowed, _IS_CURRENT), {"now": now.timestamp()}
            ).first()
        if row is None:
            raise InputError(
                f"This result has expired, or is not open to you here. Unsaved results are kept for {LIFETIME.days} "
                "days. Run the command again."
            )
        if not (reply := _unpack(row.reply)):
            raise InputError("This result was damaged in the store. Run the command again.")
        return Stored(reply, row.author_id, row.scope, datetime.fromtimestamp(row.created_at, UTC))

    def _update(self, result_id: str, **values: object) -> None:
        with self._database.writing(is_precious="expires_at" in values) as connection:
            connection.execute(_UPDATE, {"result": result_id, "of_scope": self._asker.scope, **values})

    def keep(self, result_id: str) -> None:
        self._update(result_id, expires_at=None)

    def make_channels_curve(self, result_id: str) -> None:
        self._update(result_id, posts_curve=True)

    def withdraw(self, result_id: str) -> None:
        """For a reply that the channel turned out not to see."""
        self._update(result_id, private=True, posts_curve=False)

    def _posted(self, connection: Connection, now: datetime, count: int, skipped: int = 0) -> list[Reply | None]:
        here = {"place": self._asker.place, "now": now.timestamp(), "count": count, "skipped": skipped}
        return list(map(_unpack, connection.scalars(_POSTED, here)))

    def curve_like(self, spec: CurveSpec, day: date, now: datetime) -> SharedCurve | None:
        """Of the curves of its kind that were posted here, the last of the latest date up to `day`."""
        with self._database.reading() as connection:
            replies = self._posted(connection, now, _MOST_SEARCHED)
        alike = (
            r.curve
            for r in replies
            if r and r.curve and (r.curve.spec.market, r.curve.spec.type) == (spec.market, spec.type)
        )
        unchanged = (curve for curve in alike if " " not in (curve.label or "") and curve.day <= day)
        return max(unchanged, key=lambda curve: curve.day, default=None)

    def last_curve(self, now: datetime) -> Posted | None:
        with self._database.reading() as connection:
            for damaged in range(_MOST_DAMAGED):
                if not (found := self._posted(connection, now, 1, damaged)):
                    break
                if (reply := found[0]) and reply.curve:
                    return Posted(reply.curve, follows_damage=damaged > 0)
        return None

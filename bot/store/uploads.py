"""The cells of the files that were uploaded, each for its sender alone."""

from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, and_, delete, insert, select, update

from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.results import require_room_today
from bot.store.schema import uploads

LIFETIME = timedelta(days=7)


class UploadedCells:
    """The cells that one user has sent in one scope, by the hash of their file."""

    def __init__(self, database: Database, asker: Asker) -> None:
        self._database = database
        self._asker = asker

    def _is_row_of(self, file_hash: str) -> ColumnElement[bool]:
        """Return the condition that picks the asker's row for a file."""
        is_askers = and_(uploads.c.scope == self._asker.scope, uploads.c.author_id == self._asker.user_id)
        return and_(is_askers, uploads.c.file_hash == file_hash)

    def renew(self, file_hash: str, now: datetime) -> bool:
        """Start the lifetime of a file's cells again. Return False if they are not kept."""
        current = update(uploads).where(self._is_row_of(file_hash), uploads.c.expires_at > now.timestamp())
        with self._database.writing(is_precious=False) as connection:
            return connection.execute(current.values(expires_at=(now + LIFETIME).timestamp())).rowcount > 0

    def keep(self, file_hash: str, cells: bytes, now: datetime) -> None:
        """Store a file's cells, or raise QuotaError if they do not fit in the asker's allowance for the day."""
        row = {
            "scope": self._asker.scope,
            "author_id": self._asker.user_id,
            "file_hash": file_hash,
            "created_at": now.timestamp(),
            "expires_at": (now + LIFETIME).timestamp(),
            "cells": bytes(cells),
        }
        with self._database.writing(f"uploads:{self._asker.user_id}", is_precious=False) as connection:
            connection.execute(delete(uploads).where(self._is_row_of(file_hash)))
            require_room_today(connection, self._asker, now, len(cells))
            connection.execute(insert(uploads), row)

    def cells(self, file_hash: str, now: datetime) -> bytes | None:
        """Return a file's cells, or None if the asker has not sent it or they have expired."""
        query = select(uploads.c.cells).where(self._is_row_of(file_hash), uploads.c.expires_at > now.timestamp())
        with self._database.reading() as connection:
            return connection.execute(query).scalar_one_or_none()

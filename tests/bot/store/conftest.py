"""Every test here runs on SQLite, and on PostgreSQL too where TEST_POSTGRES_URL names a server for tests."""

import os
import secrets
from contextlib import closing

import pytest
from sqlalchemy import make_url

from bot.store.database import Database

SERVER = os.environ.get("TEST_POSTGRES_URL")


@pytest.fixture(params=["sqlite", "postgres"] if SERVER else ["sqlite"])
def location(request, tmp_path):
    if request.param == "sqlite":
        yield tmp_path / "store.db"
        return
    import psycopg
    from psycopg.sql import SQL, Identifier

    name = f"test_{secrets.token_hex(6)}"
    with psycopg.connect(SERVER, autocommit=True) as admin:
        admin.execute(SQL("CREATE DATABASE {}").format(Identifier(name)))
        yield make_url(SERVER).set(database=name).render_as_string(hide_password=False)
        admin.execute(SQL("DROP DATABASE {} WITH (FORCE)").format(Identifier(name)))


@pytest.fixture
def database(location):
    with closing(Database(location)) as opened:
        yield opened

import shutil
import socket
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.command import upgrade
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import MetaData, create_engine, event, make_url, select, text

from bot.commands import all_commands
from bot.service import Service
from bot.store.backup import back_up, restore
from bot.store.database import Database, StoreError, UnusableStoreError
from bot.store.library import Library
from bot.store.official import OfficialStore
from bot.store.schedules import ScheduleStore
from bot.store.schema import REVISIONS, metadata, results
from engine.questions.references import Reference
from tests.bot.store.conftest import SERVER
from tests.bot.store.samples import AUTHOR, NOW, contents, schedule, spec

RELEASED_STORE = Path(__file__).with_name("store-format-1.db")
STORE_WITH_FEEDS = Path(__file__).with_name("store-revision-3.db")
STORE_WITH_PERIODS = Path(__file__).with_name("store-release-1.2.db")
SAVER = """
import sys
from pathlib import Path
from bot.store.database import Database
from bot.store.library import Library
from tests.bot.store.samples import AUTHOR, NOW, spec
library = Library(Database(sys.argv[1] if "://" in sys.argv[1] else Path(sys.argv[1])), AUTHOR)
print(flush=True)
sys.stdin.readline()
print(*(library.save("eur", spec(), NOW).number for _ in range(15)))
"""


def test_the_migrations_build_the_schema(database):
    config = Config()
    config.set_main_option("script_location", "bot.store:migrations")
    assert tuple(script.revision for script in ScriptDirectory.from_config(config).walk_revisions())[::-1] == REVISIONS
    with database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_two_processes_migrate_and_save_at_once(location, pytestconfig):
    command, pipes = [sys.executable, "-c", SAVER, str(location)], {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    savers = [subprocess.Popen(command, cwd=pytestconfig.rootpath, **pipes) for _ in range(2)]
    for saver in savers:
        saver.stdout.readline()
    for saver in savers:
        saver.stdin.write(b"\n")
        saver.stdin.flush()
    assert sorted(int(number) for saver in savers for number in saver.communicate()[0].split()) == list(range(1, 31))


def test_a_store_from_a_newer_release_is_refused_untouched(database, location):
    with database.writing() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    database.close()
    before = location.read_bytes() if isinstance(location, Path) else None
    with pytest.raises(UnusableStoreError, match="newer"):
        Library(database, AUTHOR).save("eur", spec(), NOW)
    assert before is None or location.read_bytes() == before


def test_the_first_released_store_opens_whole(database):
    """The file is never regenerated: it stands for what users have stored."""
    restore(database, RELEASED_STORE)
    service = Service(database, lambda: datetime(2036, 1, 1, tzinfo=UTC))

    def rate(query, **curve):
        return service.answer(all_commands()["rate"], {"query": query, **curve}, AUTHOR).rows[0]["value"]

    assert rate("5y df", curve="eur@1") == pytest.approx(1.028**-5)
    assert rate("2y", curve="eur") == pytest.approx(3.3)
    assert rate("10y") == pytest.approx(3.85)
    assert rate("20y", curve="basic") == pytest.approx(3.1 - 0.1 + 0.2)
    assert Library(database, AUTHOR).names(deleted=True) == ["alt"]
    with database.reading() as connection:
        ids = connection.scalars(select(results.c.id).order_by(results.c.sequence)).all()
    assert service.recall(ids[0], AUTHOR).headline == "Average discount factor 0.9285"
    assert all(service.recall(result_id, AUTHOR).chart for result_id in ids)


def test_a_store_with_feeds_and_schedules_opens_whole(database):
    """Never regenerated either. Its official figures are made up."""
    restore(database, STORE_WITH_FEEDS)
    service = Service(database, lambda: NOW)

    def ten_years(**curve):
        return service.answer(all_commands()["rate"], {"query": "10y", **curve}, AUTHOR).rows[0]["value"]

    expected = {"ust": 4.49, "formula": 3.174768, "ois": 2.5, "six": 2.8, "adjusted": 3.068126}
    assert {name: ten_years(curve=name) for name in expected} == pytest.approx(expected)
    assert ten_years() == pytest.approx(expected["six"])
    assert [(one.line, one.zone) for one in ScheduleStore(database).of(AUTHOR.scope)] == [
        ("/compare ust", "Europe/London")
    ]
    with database.reading() as connection:
        ids = connection.scalars(select(results.c.id).order_by(results.c.sequence)).all()
    *replies, question = (service.recall(result_id, AUTHOR) for result_id in ids)
    assert not any(reply.since for reply in replies)
    assert replies[7].headline == "Worth EUR 81,159 to the fixed payer"
    assert [offer.flows["cashflows"].amounts for offer in question.choices] == [[190, 220], [100, 100], [90, 120]]


def test_a_store_with_dated_periods_statements_and_products_opens_whole(database):
    """Never regenerated either."""
    restore(database, STORE_WITH_PERIODS)
    service = Service(database, lambda: NOW)
    points = service.answer(all_commands()["rate"], {"query": "jun fomc, SFRZ6, 10y", "curve": "usd"}, AUTHOR)
    assert [row["value"] for row in points.rows] == pytest.approx([3.55, 96.6, 3.97])
    with database.reading() as connection:
        ids = connection.scalars(select(results.c.id).order_by(results.c.sequence)).all()
    replies = [service.recall(result_id, AUTHOR) for result_id in ids]
    assert not any(reply.since for reply in replies) and all(reply.book for reply in replies)
    assert [row["id"] for row in replies[-2].rows] == ["A1", "A2"]
    assert replies[-1].values["by_column"] == pytest.approx({"Annuity": 900 / 1.03, "Savings": 500 / 1.03**2})


def test_a_backup_moves_a_store_whole_and_restoring_twice_adds_nothing(database, tmp_path):
    with closing(Database(Path(shutil.copy(RELEASED_STORE, tmp_path / "live.db")))) as live:
        Library(live, AUTHOR).save("late", spec(), NOW)
        ScheduleStore(live).add(schedule(AUTHOR))
        OfficialStore(live).keep("ust", "2026", {NOW.date(): {"1Y": 4}}, NOW, defers=False)
        back_up(live, tmp_path / "backup")
        restore(database, tmp_path / "backup")
        assert contents(database) == contents(live)
    assert not restore(database, tmp_path / "backup").counts.total()
    assert Library(database, AUTHOR).save("late", spec(), NOW).number == 2
    assert back_up(database, tmp_path / "backup")["versions"] == len(contents(database)["versions"])


def test_a_restore_that_clashes_changes_nothing_unless_told_to_replace(database, tmp_path):
    Library(database, AUTHOR).save("eur", spec(0.09), NOW)
    before = contents(database)
    with pytest.raises(StoreError, match="eur@1"):
        restore(database, RELEASED_STORE)
    assert contents(database) == before
    with closing(Database(restore(database, RELEASED_STORE, replacing_into=tmp_path).replaced)) as replaced:
        assert contents(replaced) == before
    assert Library(database, AUTHOR).find(Reference("eur", 1))[1].spec.quotes[0] == 0.02


def test_other_files_are_neither_restored_nor_overwritten(database, tmp_path):
    (notes := tmp_path / "notes.txt").write_text("mine")
    (cut := tmp_path / "cut").write_bytes(RELEASED_STORE.read_bytes()[:30_000])
    for attempt in (lambda: restore(database, notes), lambda: restore(database, cut), lambda: back_up(database, notes)):
        with pytest.raises(StoreError, match="backup"):
            attempt()
    assert notes.read_text() == "mine"


def test_a_full_store_says_so(tmp_path):
    with closing(Database(tmp_path / "store.db")) as database:
        database.check()
        event.listen(database._engine, "checkout", lambda raw, *_: raw.execute("PRAGMA max_page_count = 1"))
        with pytest.raises(StoreError, match="full"):
            Library(database, AUTHOR).save("eur", spec(source="x" * 100_000), NOW)
        assert Library(database, AUTHOR).names() == []


def test_a_server_that_is_down_is_named_without_its_password():
    pytest.importorskip("psycopg")
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(StoreError, match="out of reach") as refusal:
            Database(f"postgresql://bot:hunter2@127.0.0.1:{unheard.getsockname()[1]}/curves").check()
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("kept_bytes", [10, 9_000])
def test_replacing_works_over_a_damaged_store_and_keeps_it(tmp_path, kept_bytes):
    damaged = RELEASED_STORE.read_bytes()[:kept_bytes].ljust(RELEASED_STORE.stat().st_size, b"x")
    (store := tmp_path / "store.db").write_bytes(damaged)
    with closing(Database(store)) as database:
        replaced = restore(database, RELEASED_STORE, replacing_into=tmp_path).replaced
        assert "eur" in Library(database, AUTHOR).names()
    assert replaced.read_bytes() == damaged


def test_a_store_that_is_not_there_is_not_made(location):
    with closing(Database(location, may_create=False)) as missing, pytest.raises(StoreError, match="no store at"):
        missing.check()
    assert not isinstance(location, Path) or not location.exists()


def test_an_empty_store_does_not_overwrite_a_backup_with_curves(database, tmp_path):
    backup = Path(shutil.copy(RELEASED_STORE, tmp_path / "backup"))
    with pytest.raises(StoreError, match="holds none"):
        back_up(database, backup)
    assert backup.read_bytes() == RELEASED_STORE.read_bytes()


@pytest.mark.skipif(not SERVER, reason="needs PostgreSQL")
def test_postgres_set_up_faults_each_get_one_line():
    import psycopg

    url = make_url(SERVER)
    with psycopg.connect(SERVER, autocommit=True) as admin:
        admin.execute("CREATE ROLE bare LOGIN; CREATE ROLE guarded LOGIN PASSWORD 'right'")
        try:
            for wrong, fix in (
                (url.set(username="bare"), "GRANT ALL"),
                (url.set(username="guarded", password="wrong"), "password"),
                (url.set(database="absent"), "no such database"),
            ):
                with pytest.raises(UnusableStoreError, match=fix):
                    Database(wrong.render_as_string(hide_password=False)).check()
        finally:
            admin.execute("DROP ROLE bare, guarded")


def test_a_released_store_migrates_in_place(location):
    """On PostgreSQL too, where the fixture's rows go into the first revision's tables."""
    url = (
        f"sqlite:///{location}"
        if isinstance(location, Path)
        else make_url(location).set(drivername="postgresql+psycopg")
    )
    released, engine = create_engine(f"sqlite:///file:{RELEASED_STORE}?immutable=1&uri=true"), create_engine(url)
    with released.connect() as source, engine.begin() as target:
        config = Config(attributes={"connection": target})
        config.set_main_option("script_location", "bot.store:migrations")
        upgrade(config, "0001")
        (first := MetaData()).reflect(source, only=["names", "versions", "pins", "results"])
        rows = {table: [dict(row) for row in source.execute(select(table)).mappings()] for table in first.sorted_tables}
        for table, own in rows.items():
            target.execute(table.insert(), own)
    engine.dispose()
    with closing(Database(location)) as database, database.reading() as connection:
        for table, own in rows.items():
            assert sorted(map(dict, connection.execute(select(table)).mappings()), key=repr) == sorted(own, key=repr)
        assert Library(database, AUTHOR).find(Reference("eur", 1))[1].spec.quotes[0] == 0.02

"""The whole store, out and in. A backup is a SQLite store, whatever the live one is."""

import shutil
import sqlite3
import tempfile
from collections import Counter
from contextlib import closing, suppress
from datetime import datetime
from itertools import chain, count
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import Connection, RowMapping, Table, delete, insert, select

from bot.store.database import DamagedStoreError, Database, StoreError
from bot.store.schema import metadata, official_pins, pins, results, uploads, versions

_BATCH = 200
_BATCH_OF_UPLOADS = 10  # each may take megabytes
_OTHER_PINS = {pins: official_pins, official_pins: pins}  # a channel has one pin, of either kind


def _require_same_curve(target: Connection, row: RowMapping) -> None:
    """Raise StoreError if the target holds another curve as this version."""
    is_this_version = (column == row[column] for column in versions.primary_key)
    if target.scalar(select(versions.c.spec).where(*is_this_version)) != row["spec"]:
        raise StoreError(
            f"The store and the backup hold different curves as {row['key']}@{row['number']}, so nothing "
            "was restored. Add --replace to discard the store's contents in favour of the backup."
        )


def _copy(source: Connection, target: Connection, table: Table) -> int:
    """Add the rows that the target lacks, and return how many. Results are numbered afresh, in their old order."""
    identity = [results.c.id] if table is results else list(table.primary_key)
    columns = [column for column in table.c if column is not results.c.sequence]
    present = {tuple(row) for row in target.execute(select(*identity))}
    if table in _OTHER_PINS:
        present |= {tuple(row) for row in target.execute(select(*_OTHER_PINS[table].primary_key))}
    batch_size = _BATCH_OF_UPLOADS if table is uploads else _BATCH
    rows = source.execute(select(*columns).order_by(*table.primary_key).execution_options(yield_per=batch_size))
    added = 0
    for batch in rows.mappings().partitions():
        new_rows = []
        for row in batch:
            if tuple(row[column] for column in identity) not in present:
                new_rows.append(dict(row))
            elif table is versions:
                _require_same_curve(target, row)
        if new_rows:
            target.execute(insert(table), new_rows)
        added += len(new_rows)
    return added


def _transfer(source: Database, target: Database, replace: bool) -> Counter[str]:
    """Copy a snapshot of one store into another in one transaction, and return the rows added to each table."""
    with source.reading(snapshot=True) as reader, target.writing("schema") as writer:
        if replace:
            for table in reversed(metadata.sorted_tables):
                writer.execute(delete(table))
        return Counter({table.name: _copy(reader, writer, table) for table in metadata.sorted_tables})


def _row_counts(path: Path) -> Counter[str] | None:
    """Count the versions and results in a sound store that nothing has open. Any other file gives None."""
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True)) as connection:
            connection.execute("SELECT 1 FROM alembic_version").close()
            if connection.execute("PRAGMA quick_check").fetchone() != ("ok",):
                return None
            counted = connection.execute("SELECT (SELECT count(*) FROM versions), (SELECT count(*) FROM results)")
            return Counter(dict(zip(("versions", "results"), counted.fetchone(), strict=True)))
    except sqlite3.Error:
        return None


def back_up(database: Database, path: Path) -> Counter[str]:
    """Write the store to a file, and return the rows of each table.

    The file appears only once it is whole and verified. An earlier backup is replaced; no other file is.
    """
    earlier = _row_counts(path) if path.exists() and path.stat().st_size else Counter()
    if earlier is None or Path(f"{path}-wal").exists():
        raise StoreError(f"{path} exists, and is a store in use or no backup at all. Choose another name.")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / "backup"
        with closing(Database(draft)) as copy:
            counts = _transfer(database, copy, replace=False)
        written = _row_counts(draft)
        if written is None or any(counts[table] != rows for table, rows in written.items()):
            raise StoreError(f"The backup did not read back whole, so {path} was left as it was.")
        if earlier["versions"] and not written["versions"]:
            raise StoreError(
                f"{path} holds saved curves and {database} holds none, so it was left as it was. "
                "Check that this is the bot's store, or choose another name."
            )
        draft.chmod(0o600)
        draft.replace(path)
    return counts


def _set_aside(database: Database, folder: Path, now: datetime) -> Path | None:
    """Keep what a restore is about to replace, and return its path.

    It is kept as a backup if it can be read, and otherwise as it is.
    """
    store = database.location if isinstance(database.location, Path) else None
    if store and not store.exists():
        return None
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    endings = chain([""], (f"-{number}" for number in count(2)))
    paths = (folder / f"replaced-{now:%Y%m%d-%H%M%S}{ending}.db" for ending in endings)
    old_contents = next(path for path in paths if not path.exists())
    with suppress(DamagedStoreError):
        if database.is_sound():
            back_up(database, old_contents)
            return old_contents
    assert store, "only SQLite reports damage"
    database.close()
    for ending in ("", "-wal", "-shm"):
        with suppress(FileNotFoundError):
            Path(f"{store}{ending}").replace(f"{old_contents}{ending}")
    return old_contents


class Restored(NamedTuple):
    """The rows that a restore added to each table."""

    counts: Counter[str]
    replaced: Path | None  # where the store's former contents are


def restore(database: Database, path: Path, *, replacing_into: Path | None = None) -> Restored:
    """Read a backup into the store, wholly or not at all.

    It only adds, unless it is given a folder in which to keep what it replaces.
    """
    with tempfile.TemporaryDirectory() as folder:
        # An older backup is migrated as it opens, which must not touch the original.
        draft = Path(shutil.copyfile(path, Path(folder) / "backup"))
        if Path(f"{path}-wal").exists():
            raise StoreError(f"{path} is a store in use, not a backup. Make one with: curvebot backup FILE")
        if _row_counts(draft) is None:
            raise StoreError(f"{path} is not a Curvebot backup, or is damaged.")
        with closing(Database(draft)) as copy:
            copy.check()
            old_contents = _set_aside(database, replacing_into, datetime.now()) if replacing_into else None
            return Restored(_transfer(copy, database, replace=old_contents is not None), old_contents)

"""The whole store, out and in. A backup is a SQLite store, whatever the live one is."""

import shutil
import sqlite3
import tempfile
from collections import Counter
from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, Table, delete, insert, select

from bot.store.database import Database, StoreError
from bot.store.schema import metadata, results

_BATCH = 200


def _copy(source: Connection, target: Connection, table: Table) -> int:
    """Adds the rows that the target lacks. Results get new sequence numbers, in their old order."""
    identity = [results.c.id] if table is results else list(table.primary_key)
    columns = [column for column in table.c if column is not results.c.sequence]
    present = {tuple(row) for row in target.execute(select(*identity))}
    rows = source.execute(select(*columns).order_by(*table.primary_key).execution_options(yield_per=_BATCH))
    added = 0
    for batch in rows.mappings().partitions():
        fresh = []
        for row in batch:
            if tuple(row[column] for column in identity) not in present:
                fresh.append(dict(row))
            elif "spec" in row:
                same = select(table.c.spec).where(*(column == row[column] for column in identity))
                if target.scalar(same) != row["spec"]:
                    raise StoreError(
                        f"The store and the backup hold different curves as {row['key']}@{row['number']}, so nothing "
                        "was restored. Add --replace to discard the store's contents in favour of the backup."
                    )
        if fresh:
            target.execute(insert(table), fresh)
        added += len(fresh)
    return added


def _transfer(source: Database, target: Database, replace: bool) -> Counter[str]:
    with source.reading(snapshot=True) as reader, target.writing("schema") as writer:
        for table in reversed(metadata.sorted_tables) if replace else ():
            writer.execute(delete(table))
        return Counter({table.name: _copy(reader, writer, table) for table in metadata.sorted_tables})


def _is_store(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True)) as connection:
            marked = connection.execute("SELECT 1 FROM alembic_version, versions LIMIT 1")
            marked.close()
            return bool(connection.execute("PRAGMA quick_check").fetchone() == ("ok",))
    except sqlite3.Error:
        return False


def back_up(database: Database, path: Path) -> Counter[str]:
    """The file appears only once it is whole. An earlier backup is replaced; no other file is."""
    if path.exists() and path.stat().st_size and (not _is_store(path) or Path(f"{path}-wal").exists()):
        raise StoreError(f"{path} exists, and is a store in use or no backup at all. Choose another name.")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / "backup"
        with closing(Database(draft)) as copy:
            counts = _transfer(database, copy, replace=False)
        draft.chmod(0o600)
        draft.replace(path)
    return counts


def restore(database: Database, path: Path, *, replace: bool = False) -> Counter[str]:
    """All or nothing. Without `replace` it only adds, so that nothing saved since the backup is lost."""
    with tempfile.TemporaryDirectory() as folder:
        # An older backup is migrated as it opens, which must not touch the original.
        draft = Path(shutil.copyfile(path, Path(folder) / "backup"))
        if Path(f"{path}-wal").exists():
            raise StoreError(f"{path} is a store in use, not a backup. Make one with: curvebot backup FILE")
        if not _is_store(draft):
            raise StoreError(f"{path} is not a Curvebot backup, or is damaged.")
        with closing(Database(draft)) as copy:
            return _transfer(copy, database, replace)

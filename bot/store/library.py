"""One scope's named, versioned curves and its pins. Every statement here is confined to that scope."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError
from sqlalchemy import ColumnElement, Connection, Row, Select, Table, and_, delete, func, insert, select, update

from bot.replies.answer import SharedCurve
from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.results import SpecOutline, privately_saved_labels
from bot.store.schema import names, official_pins, pins, versions
from engine.errors import InputError, quoted, quoted_list
from engine.questions import OFFICIAL, Reference
from engine.quotes import CurveSpec
from engine.reading.values import name_key, require_visible

log = logging.getLogger(__name__)
MAX_NAMES, MAX_VERSIONS, MAX_VERSIONS_OF_ONE_USER = 1_000, 100_000, 20_000
MAX_BYTES, MAX_BYTES_OF_ONE_USER = 128 << 20, 32 << 20
_RETRY_WITHIN = timedelta(hours=1)
_CLOCK_SLACK_SECONDS = 3_600  # a clock may be set back between a save and its reply
_SAVE_EXAMPLE = "/curve 2.0 2.2 2.4 name:eur"


@dataclass(frozen=True)
class Version:
    name: str
    number: int
    as_of: date  # the curve's date, or else the day it was saved
    author: str
    saved_at: datetime

    @property
    def label(self) -> str:
        return f"{self.name}@{self.number}"


class DeletedCurveError(InputError):
    def __init__(self, name: str) -> None:
        super().__init__(f"The curve {quoted(name)} was deleted.", f"/library restore {name}")
        self.name = name


def _version(row: Row[*tuple[Any, ...]]) -> Version:
    return Version(row.name, row.number, row.as_of, row.author_name, datetime.fromtimestamp(row.saved_at, UTC))


def _market(stored_spec: str) -> str | None:
    """Return the market of a stored curve, or None if it has none or is damaged."""
    try:
        return SpecOutline.model_validate_json(stored_spec).market
    except ValidationError:
        log.warning("a saved curve is damaged")
        return None


def _shared(version: Version, spec: CurveSpec) -> SharedCurve:
    """Return a saved curve with its author, time and label."""
    return SharedCurve(spec=spec, author=version.author, made_at=version.saved_at, label=version.label)


class Library:
    def __init__(self, database: Database, asker: Asker) -> None:
        self._database, self._asker, self._scope = database, asker, asker.scope

    def _named(self, name: str) -> ColumnElement[bool]:
        return and_(names.c.scope == self._scope, names.c.key == name_key(name))

    def _versions(self, *conditions: ColumnElement[bool]) -> Select[*tuple[Any, ...]]:
        columns = versions.c["number", "as_of", "author_name", "saved_at"]
        joined = select(names.c.name, *columns).join_from(names, versions)
        return joined.where(names.c.scope == self._scope, *conditions).order_by(versions.c.number.desc())

    def _names(self, connection: Connection, deleted: bool = False) -> dict[str, str]:
        state = names.c.deleted_at.is_not(None) if deleted else names.c.deleted_at.is_(None)
        rows = connection.execute(select(names.c.key, names.c.name).where(names.c.scope == self._scope, state))
        return dict(sorted((row.key, row.name) for row in rows))

    def _entry(self, connection: Connection, name: str, *, or_deleted: bool = False) -> Row[*tuple[Any, ...]]:
        entry = connection.execute(select(names).where(self._named(name))).first()
        if entry is None:
            known = self._names(connection)
            near = [known[key] for key in get_close_matches(name_key(name), known, cutoff=0.5)]
            hint = f" Did you mean {quoted_list(near)}?" if near else ""
            example = "/library list" if known else _SAVE_EXAMPLE
            raise InputError(f"This library has no curve named {quoted(name)}.{hint}", example)
        if entry.deleted_at is not None and not or_deleted:
            raise DeletedCurveError(entry.name)
        return entry

    def _require_rights(self, owner_id: str, deed: str, owner: str) -> None:
        if owner_id != self._asker.user_id and not self._asker.can_manage:
            raise InputError(f"Only {owner}, or someone with Manage Messages, can {deed}.", "/library list")

    def _require_room(self, connection: Connection) -> None:
        live = select(func.count()).where(names.c.scope == self._scope, names.c.deleted_at.is_(None))
        if connection.execute(live).scalar_one() >= MAX_NAMES:
            raise InputError(f"This library is at its limit of {MAX_NAMES:,} names. Delete one first.", "/library list")

    def _require_room_for_version(self, connection: Connection) -> None:
        size = func.coalesce(func.sum(func.length(versions.c.spec)), 0)
        in_library = select(func.count(), size).where(versions.c.scope == self._scope)
        own = in_library.where(versions.c.author_id == self._asker.user_id)
        for used, most, most_bytes, whose in (
            (in_library, MAX_VERSIONS, MAX_BYTES, "in all"),
            (own, MAX_VERSIONS_OF_ONE_USER, MAX_BYTES_OF_ONE_USER, "of yours"),
        ):
            count, held = connection.execute(used).one()
            if count >= most or held >= most_bytes:
                limit = f"{most:,} versions" if count >= most else f"{most_bytes >> 20} MiB of versions"
                raise InputError(f"This library is at its limit of {limit} {whose}. Ask whoever runs the bot.")

    def _is_retry(self, latest: Row[*tuple[Any, ...]], spec: str, now: datetime) -> bool:
        is_recent = now - _version(latest).saved_at < _RETRY_WITHIN
        return bool(
            latest.awaits_reply and is_recent and (latest.author_id, latest.spec) == (self._asker.user_id, spec)
        )

    def _revive(self, connection: Connection, entry: Row[*tuple[Any, ...]]) -> None:
        self._require_rights(entry.author_id, f"restore the deleted curve {quoted(entry.name)}", "its first author")
        self._require_room(connection)
        connection.execute(update(names).where(self._named(entry.name)).values(deleted_at=None))

    def save(self, name: str, spec: CurveSpec, now: datetime, *, awaits_reply: bool = False) -> Version:
        """Adds a version, unless this repeats a save whose reply never arrived. A deleted name is restored."""
        identity = {"scope": self._scope, "key": name_key(name), "author_id": self._asker.user_id}
        stored = spec.model_dump_json()
        with self._database.writing(self._scope) as connection:
            entry = connection.execute(select(names).where(self._named(name))).first()
            if entry is None:
                require_visible(name)
                self._require_room(connection)
                connection.execute(insert(names), identity | {"name": name})
            elif entry.deleted_at is not None:
                self._revive(connection, entry)
            newest = self._versions(self._named(name)).add_columns(*versions.c["awaits_reply", "author_id", "spec"])
            latest = connection.execute(newest.limit(1)).first()
            if latest and self._is_retry(latest, stored, now):
                return _version(latest)
            if not self._asker.is_operator:
                self._require_room_for_version(connection)
            name, number = (latest.name, latest.number + 1) if latest else (name, 1)
            saved = Version(name, number, spec.date or now.date(), self._asker.name, now)
            fields = {"number": number, "as_of": saved.as_of, "author_name": saved.author, "saved_at": now.timestamp()}
            connection.execute(insert(versions), identity | fields | {"spec": stored, "awaits_reply": awaits_reply})
        return saved

    def confirm(self, label: str) -> None:
        """The reply to a save has arrived, so saving the same curve again is meant."""
        name, _, number = label.partition("@")
        version = versions.c.scope == self._scope, versions.c.key == name_key(name), versions.c.number == int(number)
        with self._database.writing(self._scope) as connection:
            connection.execute(update(versions).where(*version).values(awaits_reply=False))

    def _find(self, connection: Connection, reference: Reference) -> tuple[Version, CurveSpec]:
        name = self._entry(connection, reference.name).name
        query = self._versions(self._named(name)).add_columns(versions.c.spec).limit(1)
        if reference.version is not None:
            query = query.where(versions.c.number == reference.version)
        if reference.on:
            latest = versions.c.as_of.desc(), versions.c.number.desc()
            query = query.where(versions.c.as_of <= reference.on).order_by(None).order_by(*latest)
        if row := connection.execute(query).first():
            return _version(row), CurveSpec.model_validate_json(row.spec)
        known = connection.execute(self._versions(self._named(name))).all()
        if reference.on:
            lack = f"on or before {reference.on}. Its earliest is of {min(row.as_of for row in known)}"
        else:
            lack = f"{reference.version}. Its latest is {known[0].number}"
        raise InputError(f"{quoted(name)} has no version {lack}.", f"/library history {name}")

    def find(self, reference: Reference) -> tuple[Version, SharedCurve]:
        with self._database.reading() as connection:
            version, spec = self._find(connection, reference)
        return version, _shared(version, spec)

    def has(self, name: str) -> bool:
        with self._database.reading() as connection:
            return bool(connection.scalar(select(func.count()).where(self._named(name), names.c.deleted_at.is_(None))))

    def by_day(self, name: str, first: date, last: date, most: int) -> dict[date, CurveSpec]:
        """Each day's last version, oldest first."""
        query = self._versions(self._named(name), versions.c.as_of.between(first, last)).add_columns(versions.c.spec)
        with self._database.reading() as connection:
            name = self._entry(connection, name).name
            stored = {row.as_of: row.spec for row in reversed(connection.execute(query).all())}
        if not stored:
            raise InputError(f"{quoted(name)} has no version from {first} to {last}.", f"/library history {name}")
        if len(stored) > most:
            raise InputError(f"That is {len(stored):,} days of curves, past the limit of {most:,}.")
        return {day: CurveSpec.model_validate_json(stored[day]) for day in sorted(stored)}

    def names(self, *, deleted: bool = False) -> list[str]:
        with self._database.reading() as connection:
            return list(self._names(connection, deleted).values())

    def _select_latest(self) -> Select[*tuple[Any, ...]]:
        """Return the query for the latest version of each undeleted curve, in no order."""
        other = versions.alias()
        newest = select(func.max(other.c.number)).where(other.c.scope == names.c.scope, other.c.key == names.c.key)
        query = self._versions(names.c.deleted_at.is_(None), versions.c.number == newest.scalar_subquery())
        return query.order_by(None)

    def latest_versions(self) -> list[Version]:
        """Return the latest version of each undeleted curve, in order of name."""
        with self._database.reading() as connection:
            latest = map(_version, connection.execute(self._select_latest()))
            return sorted(latest, key=lambda version: name_key(version.name))

    def latest_by_market(self) -> dict[str, SharedCurve]:
        """Return each market's saved curve with the latest date, or of several with that date the last saved.

        Only the latest version of an undeleted curve counts. A curve is passed over if that version is damaged, or if
        the reply that confirmed its save was private.
        """
        with self._database.reading() as connection:
            rows = connection.execute(self._select_latest().add_columns(versions.c.spec)).all()
            rows = sorted(rows, key=lambda row: (row.as_of, row.saved_at, row.name), reverse=True)
            candidates = [(market, row) for row in rows if (market := _market(row.spec))]
            if not candidates:
                return {}
            first_saved_at = min(row.saved_at for _, row in candidates)
            private_labels = privately_saved_labels(connection, self._scope, first_saved_at - _CLOCK_SLACK_SECONDS)
        latest: dict[str, SharedCurve] = {}
        for market, row in candidates:
            if market in latest:
                continue
            version = _version(row)
            if version.label in private_labels:
                continue
            try:
                latest[market] = _shared(version, CurveSpec.model_validate_json(row.spec))
            except ValidationError:
                log.warning("a saved curve is damaged")
        return latest

    def markets_of(self, curve_names: Iterable[str]) -> dict[str, str | None]:
        """Return the market of each named curve's latest version, by `name_key`.

        A curve that has no market, or whose market cannot be read, has None. Unknown and deleted names are left out.
        """
        keys = sorted(set(map(name_key, curve_names)))
        if not keys:
            return {}
        query = self._select_latest().add_columns(names.c.key, versions.c.spec).where(names.c.key.in_(keys))
        with self._database.reading() as connection:
            return {row.key: _market(row.spec) for row in connection.execute(query)}

    def history(self, name: str) -> list[Version]:
        with self._database.reading() as connection:
            self._entry(connection, name)
            return list(map(_version, connection.execute(self._versions(self._named(name)))))

    def delete(self, name: str, now: datetime) -> str:
        with self._database.writing(self._scope) as connection:
            entry = self._entry(connection, name)
            self._require_rights(entry.author_id, f"delete {quoted(entry.name)}", "its first author")
            connection.execute(update(names).where(self._named(name)).values(deleted_at=now.timestamp()))
        return str(entry.name)

    def restore(self, name: str) -> str:
        with self._database.writing(self._scope) as connection:
            entry = self._entry(connection, name, or_deleted=True)
            if entry.deleted_at is None:
                raise InputError(f"The curve {quoted(entry.name)} is not deleted.", f"/curve {entry.name}")
            self._revive(connection, entry)
        return str(entry.name)

    def _at(self, table: Table, place: str | None) -> ColumnElement[bool]:
        return and_(table.c.scope == self._scope, table.c.place == place)

    def _remove_pin(self, connection: Connection) -> bool:
        for table in (pins, official_pins):
            here = self._at(table, self._asker.place)
            if (owner_id := connection.scalar(select(table.c.author_id).where(here))) is not None:
                self._require_rights(owner_id, "replace or remove this channel's pin", "whoever pinned it")
                connection.execute(delete(table).where(here))
                return True
        return False

    def pin_official(self, name: str, day: date | None) -> None:
        with self._database.writing(self._scope) as connection:
            self._remove_pin(connection)
            where = {"scope": self._scope, "place": self._asker.place, "author_id": self._asker.user_id}
            connection.execute(insert(official_pins), where | {"name": name, "day": day})

    def pin(self, reference: Reference) -> Version:
        """A bare name follows new versions; a version or a date stays put."""
        with self._database.writing(self._scope) as connection:
            version, _ = self._find(connection, reference)
            self._remove_pin(connection)
            number = None if reference.version is None and reference.on is None else version.number
            where = {"scope": self._scope, "place": self._asker.place, "key": name_key(version.name)}
            connection.execute(insert(pins), where | {"number": number, "author_id": self._asker.user_id})
        return version

    def unpin(self) -> None:
        with self._database.writing(self._scope) as connection:
            if not self._remove_pin(connection):
                raise InputError("No curve is pinned in this channel.", "/library list")

    def pinned(self, *, in_parent: bool = False) -> Reference | None:
        place = self._asker.parent if in_parent else self._asker.place
        with self._database.reading() as connection:
            saved = select(names.c.name, pins.c.number).join(pins).where(self._at(pins, place))
            if pin := connection.execute(saved).first():
                return Reference(pin.name, pin.number)
            official = connection.execute(select(official_pins).where(self._at(official_pins, place))).first()
        return Reference(OFFICIAL + official.name, on=official.day) if official else None

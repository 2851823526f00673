"""The replies of /library."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from bot.replies.answer import Record, Reply, SharedCurve
from bot.replies.figures import plural, records
from bot.replies.found import spell_age
from bot.replies.tables import table_of
from bot.store.library import Version
from engine.errors import quoted
from engine.questions import Reference


class Listing(NamedTuple):
    """Versions of saved curves as they stand `now`, and the channel's pin."""

    versions: Sequence[Version]
    now: datetime
    pin: Reference | None = None


class Saved(NamedTuple):
    """The channel's last posted curve, now that it is saved."""

    curve: SharedCurve
    version: Version
    confirmation: str
    now: datetime


class Pinned(NamedTuple):
    """A new pin. `values` has its name, and its version if it is a saved curve."""

    label: str
    values: Record
    follows_versions: bool
    is_shared: bool  # outside a server's own install, libraries are personal, and so are pins


def list_reply(listing: Listing) -> Reply:
    """Return the latest version of each saved curve."""
    versions, pin = listing.versions, listing.pin
    if not versions:
        return Reply(title="Library", headline="No curves yet", notes=("Save one: `/curve 2.0 2.2 2.4 name:eur`.",))
    names, days = [version.name for version in versions], [str(version.as_of) for version in versions]
    rows = records(name=names, version=[version.number for version in versions], as_of=days)
    return Reply(
        title="Library",
        headline=plural(len(versions), "curve"),
        tables=(table_of({"Name": names, "Ver": [str(version.number) for version in versions], "As of": days}),),
        notes=(f"Pinned in this channel: {quoted(pin.name, 90)}.",) if pin else (),
        rows=rows,
        export=rows,
    )


def history_reply(listing: Listing) -> Reply:
    """Return every version of one saved curve, the latest first."""
    versions = listing.versions
    days, authors = [str(version.as_of) for version in versions], [version.author for version in versions]
    numbers = [version.number for version in versions]
    saved = [version.saved_at.isoformat(timespec="seconds") for version in versions]
    rows = records(version=numbers, saved_at=saved, as_of=days, author=authors)
    shortened = [quoted(author, 12).strip("`") for author in authors]
    return Reply(
        title=f"History of {versions[0].name}",
        headline=f"{plural(len(versions), 'version')}, "
        f"the latest saved {spell_age(listing.now - versions[0].saved_at)} ago",
        reading="As of is the curve's date, or else the day it was saved.",
        tables=(table_of({"Ver": list(map(str, numbers)), "As of": days, "By": shortened}),),
        rows=rows,
        export=rows,
    )


def saved_reply(saved: Saved) -> Reply:
    """Return the confirmation of a save, which says what curve it was."""
    curve, version = saved.curve, saved.version
    return Reply(
        title="Curve saved",
        headline=saved.confirmation,
        reading=f"It is the channel's last posted curve, by {quoted(curve.author)}, "
        f"{spell_age(saved.now - curve.made_at)} old, "
        f"with {plural(len(curve.spec.tenors), 'quote')} up to {curve.spec.tenors[-1]}.",
        values={"name": version.name, "version": version.number},
        saved_as=version.label,
    )


def pinned_reply(pinned: Pinned) -> Reply:
    """Return the confirmation of a pin."""
    whose = "everyone's" if pinned.is_shared else "your"
    return Reply(
        title="Curve pinned",
        headline=f"{quoted(pinned.label, 90)} is now {whose} curve here",
        reading="The pin follows each new version." if pinned.follows_versions else "The pin stays on this version.",
        values=pinned.values,
    )


def unpinned_reply(_nothing: None) -> Reply:
    """Return the confirmation that the pin is gone."""
    return Reply(title="Pin removed", headline="This channel's curve is again the last one posted")


def deleted_reply(name: str) -> Reply:
    """Return the confirmation of a deletion, with how to undo it."""
    undo = f"To undo: `/library restore {name}`."
    return Reply(title="Curve deleted", headline=f"Deleted {quoted(name, 90)}", reading=undo, values={"name": name})


def restored_reply(name: str) -> Reply:
    """Return the confirmation that a deleted curve is back."""
    return Reply(
        title="Curve restored", headline=f"Restored {quoted(name, 90)}, with its history", values={"name": name}
    )

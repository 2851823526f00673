"""A tap on a choice. It rests on the curves that its reply used, whoever taps, and saves only for whoever asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from pydantic import JsonValue

from bot.replies.answer import Reply
from bot.replies.found import Located
from bot.requests.command import Command
from bot.requests.look_up import CURVE_KEYS
from bot.requests.options import NAME
from bot.store.asker import Asker
from bot.store.database import Database
from bot.store.library import Library
from bot.store.results import StoredReply
from engine.errors import InputError, quoted
from engine.notes import warning
from engine.reading.values import name_key

_NO_LIBRARY = "nobody"
_KEYS_ABOUT_CURVES = (*CURVE_KEYS, "names", "is official", "version")


@dataclass(frozen=True)
class Setting:
    """What a command takes over from the reply that offered it."""

    asker: Asker
    now: datetime
    options: Mapping[str, str]
    looked_up: dict[str, JsonValue] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def _version_used(reply: Reply, name: str) -> int | None:
    """Return the latest version of a saved curve that the reply used or saved."""
    looked_up = reply.recipe.looked_up if reply.recipe else {}
    used = [Located.model_validate(value) for key, value in looked_up.items() if key.startswith(CURVE_KEYS)]
    labels = [label.partition("@") for label in (reply.saved_as, *(curve.shared.label for curve in used)) if label]
    numbers = [number for label_name, _, number in labels if name_key(label_name) == name_key(name)]
    return max((int(number) for number in numbers if number.isdigit()), default=None)


def _why_not_saved(stored: StoredReply, tapper: Asker, database: Database, name: str) -> str | None:
    """Return why a tap must not save under the name, if it must not."""
    if stored.author_id != tapper.user_id:
        return "somebody else asked this"
    library = Library(database, tapper)
    if not library.has(name):
        return None
    latest = library.history(name)[0]
    version_used = _version_used(stored.reply, name)
    is_newer = latest.number > version_used if version_used else latest.saved_at > stored.made_at
    return f"version {latest.number} was saved after this was asked" if is_newer else None


def setting_of(
    stored: StoredReply, number: int, command: Command, tapper: Asker, database: Database, now: datetime
) -> Setting:
    """Return who asks, when and on which curves, for a tap on one of a stored reply's choices."""
    recipe = stored.reply.recipe
    options = dict(stored.reply.choices[number].options)
    notes = []
    if not command.is_repeatable:
        is_colleagues = stored.author_id != tapper.user_id
        if stored.scope != tapper.scope or (is_colleagues and "rates" in options):
            raise InputError("Only whoever asked can take this choice.", stored.reply.choices[number].line)
        return Setting(tapper, now, options)
    if (
        NAME in command.options
        and "name" in options
        and (why := _why_not_saved(stored, tapper, database, options["name"]))
    ):
        notes.append(warning(f"this was not saved as {quoted(options.pop('name'))}, since {why}."))
    if not recipe:
        return Setting(tapper, now, options, notes=tuple(notes))
    if stored.scope != tapper.scope:
        if "history" in recipe.looked_up:
            raise InputError("This choice needs the library of whoever asked. Run the command yourself.")
        # Neither the tapper's own curves nor the asker's other ones may reach a public answer.
        tapper = replace(tapper, scope=_NO_LIBRARY)
    if recipe.now.date() != now.astimezone(recipe.now.tzinfo).date():
        now = recipe.now
        notes.append(warning(f"this is worked out as of {now.date()}, when it was asked."))
    curves = {key: value for key, value in recipe.looked_up.items() if key.startswith(_KEYS_ABOUT_CURVES)}
    return Setting(tapper, now, options, curves, tuple(notes))

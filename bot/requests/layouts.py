"""The option `columns`: it guides the reading of a file, and a library remembers it for the next file like that."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from bot.replies.answer import Reply
from bot.requests.request import Request
from bot.store.database import StoreError
from bot.store.layouts import Layouts
from engine.errors import InputError, quoted
from engine.notes import warning
from engine.questions import Layout, spell_roles
from engine.reading import ReadOptions

AUTO = "auto"
_KEY = "layout"


def with_columns(read_options: ReadOptions, columns: str | None, request: Request) -> ReadOptions:
    """Return the read options with the given roles, or with the library's memory. `auto` forgets this file's layout."""
    is_auto = (columns or "").lower() == AUTO
    if (columns and not is_auto) or not request.database:
        return replace(read_options, columns=None if is_auto else columns)
    layouts = Layouts(request.database, request.asker)

    @cache
    def remembered(key: str) -> Mapping[str, str] | None:
        if is_auto:
            layouts.forget(key)
            return None
        try:
            return layouts.roles(key)
        except StoreError:
            return None  # a file that needs no layout is still read

    return replace(read_options, remembered=remembered)


def note_layout(request: Request, layout: Layout | None) -> None:
    """Keep how a file's table was read in the reply's recipe, and say so if a remembered layout did that."""
    if not layout:
        return
    request.once(_KEY, Layout, lambda: layout)
    if layout.is_remembered:
        roles = quoted(spell_roles(layout.taught), 300)
        request.notes.append(f"A remembered layout was used: {roles}. `columns:{AUTO}` forgets it.")


def layout_of(reply: Reply) -> Layout | None:
    """Return how a reply's table was read, if it is about one."""
    stored = reply.recipe.looked_up.get(_KEY) if reply.recipe else None
    return Layout.model_validate(stored) if stored else None


def remembering_layout(request: Request, reply: Reply) -> Reply:
    """Remember the roles that led to an answer, and return the reply with a note that says so."""
    layout = layout_of(reply)
    if not (layout and layout.taught and request.database) or layout.is_remembered:
        return reply
    layouts = Layouts(request.database, request.asker)
    try:
        if layouts.roles(layout.key) == layout.taught:
            return reply
        layouts.remember(layout.key, layout.taught, request.now)
    except InputError as error:
        return reply.noting(warning(f"these columns were not remembered, since {error}."))
    except StoreError:
        return reply.noting(warning("these columns were not remembered, since the store is unavailable."))
    return reply.noting("These columns are remembered for the next file with the same headings.")

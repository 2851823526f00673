"""What the Columns form holds for a stored result, and the command that its submission runs."""

from bot.replies.answer import Reply
from bot.requests.kept_uploads import kept_upload
from bot.requests.layouts import AUTO, layout_of
from bot.service import Service
from bot.store.asker import Asker
from bot.workers.editing import FIELD_LIMIT, Edited
from engine.errors import InputError
from engine.questions import NO_COLUMN, PAY_WORD, ROLES, Layout
from engine.reading.tables import letter_of


def _layout(stored: Reply) -> Layout:
    layout = layout_of(stored)
    if not layout:
        raise InputError("This answer is not about a table.")
    return layout


def form_contents(service: Service, asker: Asker, result_id: str) -> tuple[str, str]:
    """Return a line for each role, with its column if it has one, and a line for each of the file's columns."""
    layout = _layout(service.stored(result_id, asker))
    roles = "\n".join(f"{role}={layout.roles.get(role, '')}" for role in ROLES[layout.kind])
    headings = "\n".join(f"{letter_of(place)}: {heading}" for place, heading in enumerate(layout.headings))
    return roles[:FIELD_LIMIT], headings[:FIELD_LIMIT]


def with_roles(service: Service, asker: Asker, result_id: str, text: str) -> Edited:
    """Return the result's command with the form's roles. A role whose column was cleared is to have none."""
    stored = service.stored(result_id, asker)
    layout = _layout(stored)
    upload = kept_upload(service.database, asker, stored.file_hash, service.clock())
    if not (upload and stored.recipe):
        raise InputError("A file's cells are kept for 7 days, for its sender alone. Attach it, with `columns`.")
    pairs = [(role.strip(), column.strip()) for role, _, column in (line.partition("=") for line in text.splitlines())]
    had_column = layout.roles.keys() - {PAY_WORD}
    roles = [f"{role}={column or NO_COLUMN}" for role, column in pairs if column or role in had_column]
    columns = ", ".join(roles) if any(column for _, column in pairs) else AUTO
    options = {name: value for name, value in stored.recipe.options.items() if value}
    return Edited(stored.command, options | {"columns": columns}, upload)

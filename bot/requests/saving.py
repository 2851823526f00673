"""Saves a reply's curve in the library."""

from bot.replies.answer import Reply, SharedCurve
from bot.requests.request import Request
from bot.store.library import Version
from engine.errors import quoted
from engine.reading.values import read_name


def save_curve(request: Request, name: str, curve: SharedCurve) -> tuple[Version, str]:
    """Save a curve, and return the new version with the sentence that confirms it."""
    awaits_reply = not request.asker.is_operator
    version = request.once(
        "saved",
        Version,
        lambda: request.library.save(read_name(name), curve.spec, request.now, awaits_reply=awaits_reply),
    )
    library = "this server's library" if request.asker.in_server else "your library"
    return version, f"Saved in {library} as {quoted(version.name, 90)}, version {version.number}."


def saved_if_named(request: Request, reply: Reply, name: str | None) -> Reply:
    """Save the reply's curve if there is a name, and say so. This comes last, so that a refusal saves nothing."""
    if not name or not reply.curve:
        return reply
    version, confirmation = save_curve(request, name, reply.curve)
    return reply.changed(
        values=reply.values | {"name": version.name, "version": version.number},
        notes=(confirmation, *reply.notes),
        curve=SharedCurve(spec=reply.curve.spec, author=version.author, made_at=version.saved_at, label=version.label),
        saved_as=version.label,
    )

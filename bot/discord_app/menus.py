"""The entries in a message's Apps menu."""

import re
from functools import partial

import discord
from discord import app_commands

from bot.commands import all_commands
from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.message_text import contents_of
from bot.discord_app.responder import Responder
from bot.replies.answer import Refusal
from bot.store.asker import Asker
from engine.errors import quoted_list
from engine.reading.sources import TABLE_FILE

_ATTACHED = {"file": "attached"}
_RATE = re.compile(r"[0-9][.,][0-9]|[0-9] [0-9]")
_NO_TEXT = Refusal("That message has no text to read. Use the menu on a message with rates or marks in it.")


def _unread_note(files: list[discord.Attachment]) -> tuple[str, ...]:
    """Return the note that names the files that were not read, if there are any."""
    return (f"Not read: {quoted_list(file.filename for file in files)}.",) if files else ()


def _file_to_read(text: str, files: list[discord.Attachment]) -> discord.Attachment | Refusal | None:
    """Return the message's table, or else any file where the text has no rates. Several are refused."""
    candidates = [file for file in files if TABLE_FILE.search(file.filename)]
    if not candidates and not _RATE.search(text):
        candidates = files
    if len(candidates) > 1:
        names = quoted_list(file.filename for file in candidates)
        return Refusal(f"That message has several files: {names}. Attach the one you want to /import or /check.")
    return candidates[0] if candidates else None


async def _plot_curve(
    dispatcher: Dispatcher, message: discord.Message, responder: Responder, asker: Asker
) -> Refusal | None:
    """Import a message's table, or else read its text as a curve."""
    text, files = await responder.wait(contents_of(message, dispatcher.uploads, asker.user_id), private=False)
    file = _file_to_read(text, files)
    if isinstance(file, Refusal):
        return file
    if file:
        return await dispatcher.run(responder, asker, all_commands()["import"], _ATTACHED, file)
    if not text:
        return _NO_TEXT
    return await dispatcher.run(responder, asker, all_commands()["curve"], {"rates": text}, notes=_unread_note(files))


async def _check_marks(
    dispatcher: Dispatcher, message: discord.Message, responder: Responder, asker: Asker
) -> Refusal | None:
    """Check the marks in a message's text, or in its file if the text has no rates."""
    text, files = await responder.wait(contents_of(message, dispatcher.uploads, asker.user_id), private=True)
    file = None if _RATE.search(text) else _file_to_read(text, files)
    if isinstance(file, Refusal):
        return file
    if file:
        return await dispatcher.run(responder, asker, all_commands()["check"], _ATTACHED, file)
    if not text:
        return _NO_TEXT
    return await dispatcher.run(responder, asker, all_commands()["check"], {"marks": text}, notes=_unread_note(files))


def menus(dispatcher: Dispatcher) -> list[app_commands.ContextMenu]:
    """Return the menu's entries."""

    async def plot(interaction: discord.Interaction, message: discord.Message) -> None:
        await dispatcher.handle(interaction, "Plot curve", partial(_plot_curve, dispatcher, message))

    async def check(interaction: discord.Interaction, message: discord.Message) -> None:
        await dispatcher.handle(interaction, "Check marks", partial(_check_marks, dispatcher, message))

    return [
        app_commands.ContextMenu(name="Plot curve", callback=plot),
        app_commands.ContextMenu(name="Check marks", callback=check),
    ]

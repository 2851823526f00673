"""The entries in a message's Apps menu."""

import re

import discord
from discord import app_commands

from bot.commands import all_commands
from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.message_text import as_seen, texts_of
from bot.discord_app.responder import Responder
from bot.replies.answer import Refusal
from bot.store.asker import Asker
from engine.errors import quoted_list
from engine.limits import MAX_TEXT
from engine.reading.sources import TABLE_FILE

# What Discord's client makes of a paste that is too long for a message.
_LONG_PASTE = "message.txt"
_ATTACHED, _RATE = {"file": "attached"}, re.compile(r"[0-9][.,][0-9]|[0-9] [0-9]")
_NO_TEXT = Refusal("That message has no text to read. Use the menu on a message with rates or marks in it.")


async def _contents(
    dispatcher: Dispatcher, message: discord.Message, asker: Asker
) -> tuple[str, list[discord.Attachment]]:
    """The text and the other files. A forwarded message holds its original as a snapshot."""
    parts: list[discord.Message | discord.MessageSnapshot] = [message, *message.message_snapshots]
    texts, files = [text for part in parts for text in texts_of(part)], []
    for file in (file for part in parts for file in part.attachments):
        if file.filename == _LONG_PASTE and file.size <= 4 * MAX_TEXT:
            async with dispatcher.uploads.opened(file, asker.user_id) as data:
                texts.append(data.decode("utf-8-sig", errors="replace"))
        else:
            files.append(file)
    return as_seen("\n".join(texts)), files


def _unread(files: list[discord.Attachment]) -> tuple[str, ...]:
    return (f"Not read: {quoted_list(file.filename for file in files)}.",) if files else ()


def _file_to_read(text: str, files: list[discord.Attachment]) -> discord.Attachment | Refusal | None:
    """A table, or else any file where the text has no rates of its own."""
    tables = [file for file in files if TABLE_FILE.search(file.filename)] or ([] if _RATE.search(text) else files)
    if len(tables) > 1:
        names = quoted_list(file.filename for file in tables)
        return Refusal(f"That message has several files: {names}. Attach the one you want to /import or /check.")
    return tables[0] if tables else None


def menus(dispatcher: Dispatcher) -> list[app_commands.ContextMenu]:
    async def plot(interaction: discord.Interaction, message: discord.Message) -> None:
        async def handler(responder: Responder, asker: Asker) -> Refusal | None:
            text, files = await responder.wait(_contents(dispatcher, message, asker), private=False)
            if chosen := _file_to_read(text, files):
                return (
                    chosen
                    if isinstance(chosen, Refusal)
                    else await dispatcher.run(responder, asker, all_commands()["import"], _ATTACHED, chosen)
                )
            if not text:
                return _NO_TEXT
            return await dispatcher.run(
                responder, asker, all_commands()["curve"], {"rates": text}, notes=_unread(files)
            )

        await dispatcher.handle(interaction, "Plot curve", handler)

    async def check(interaction: discord.Interaction, message: discord.Message) -> None:
        async def handler(responder: Responder, asker: Asker) -> Refusal | None:
            text, files = await responder.wait(_contents(dispatcher, message, asker), private=True)
            if not _RATE.search(text) and (chosen := _file_to_read(text, files)):
                return (
                    chosen
                    if isinstance(chosen, Refusal)
                    else await dispatcher.run(responder, asker, all_commands()["check"], _ATTACHED, chosen)
                )
            if not text:
                return _NO_TEXT
            return await dispatcher.run(
                responder, asker, all_commands()["check"], {"marks": text}, notes=_unread(files)
            )

        await dispatcher.handle(interaction, "Check marks", handler)

    return [
        app_commands.ContextMenu(name="Plot curve", callback=plot),
        app_commands.ContextMenu(name="Check marks", callback=check),
    ]

"""The entries in a message's Apps menu."""

import re

import discord
from discord import app_commands

from bot.commands import all_commands
from bot.discord_app.desk import Desk
from bot.discord_app.responder import Responder
from bot.reply.answer import Refusal
from bot.store.asker import Asker
from engine.errors import quoted_list

# Mentions, custom emoji and timestamps arrive as long numbers, which are not rates.
_DISCORD_MARKUP = re.compile(r"<(?:@[!&]?|#|a?:\w{1,32}:|t:)[0-9]{1,20}(?::\w)?>")
_TABLE_FILE = re.compile(r"\.(?:csv|tsv|txt|xls[xm]?)$", re.IGNORECASE)
_NO_TEXT = Refusal("That message has no text to read. Use the menu on a message with rates or marks in it.")


def _contents(message: discord.Message) -> tuple[str, list[discord.Attachment]]:
    """A forwarded message holds its original as a snapshot."""
    parts: list[discord.Message | discord.MessageSnapshot] = [message, *message.message_snapshots]
    text = _DISCORD_MARKUP.sub(" ", "\n".join(part.content for part in parts)).strip()
    return text, [file for part in parts for file in part.attachments]


def menus(desk: Desk) -> list[app_commands.ContextMenu]:
    async def plot(interaction: discord.Interaction, message: discord.Message) -> None:
        async def handler(responder: Responder, asker: Asker) -> Refusal | None:
            text, files = _contents(message)
            tables = [file for file in files if _TABLE_FILE.search(file.filename)] or files * (not text)
            if len(tables) > 1:
                names = quoted_list(file.filename for file in tables)
                return Refusal(f"That message has several files: {names}. Attach the one you want to /import.")
            if tables:
                return await desk.run(responder, asker, all_commands()["import"], {"file": "attached"}, tables[0])
            if not text:
                return _NO_TEXT
            plotting = desk.off_loop(desk.service.plot, text, asker)
            return await desk.post(responder, asker, await responder.wait(plotting, private=False))

        await desk.handle(interaction, "Plot curve", handler)

    async def check(interaction: discord.Interaction, message: discord.Message) -> None:
        async def handler(responder: Responder, asker: Asker) -> Refusal | None:
            text, _ = _contents(message)
            return await desk.run(responder, asker, all_commands()["check"], {"marks": text}) if text else _NO_TEXT

        await desk.handle(interaction, "Check marks", handler)

    return [
        app_commands.ContextMenu(name="Plot curve", callback=plot),
        app_commands.ContextMenu(name="Check marks", callback=check),
    ]

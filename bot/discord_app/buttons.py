"""What the buttons under a reply do. A button's id names a stored result, and the store decides who may have it."""

import asyncio
import re
from contextlib import suppress

import discord

from bot.discord_app.desk import Desk
from bot.discord_app.messages import PREFIX, csv_message, reply_message, working_message
from bot.discord_app.responder import VALIDATION_SECONDS, Responder
from bot.render.pages import pages
from bot.reply.answer import Refusal
from bot.store.asker import Asker
from engine.errors import quoted
from engine.notation.references import MAX_NAME

_ID = re.compile(rf"{PREFIX}:(working|csv|save|name|share|page):([0-9a-f]{{24}})(?::([0-9]{{1,4}}))?")
_NAME_FIELD = "name"


def _name_form(result_id: str) -> discord.ui.Modal:
    form = discord.ui.Modal(title="Save this curve", custom_id=f"{PREFIX}:name:{result_id}")
    field: discord.ui.TextInput[discord.ui.Modal] = discord.ui.TextInput(
        custom_id=_NAME_FIELD, placeholder="eur-swaps", max_length=MAX_NAME
    )
    form.add_item(discord.ui.Label(text="Name", description="An existing name gets a new version.", component=field))
    form.stop()  # as with buttons, the id carries everything
    return form


def _typed_name(node: object) -> str:
    if isinstance(node, dict):
        return str(node.get("value", "")) if node.get("custom_id") == _NAME_FIELD else _typed_name(list(node.values()))
    return "".join(map(_typed_name, node)) if isinstance(node, list) else ""


class Click:
    def __init__(self, desk: Desk, action: str, result_id: str, page: int) -> None:
        self._desk, self._action, self._result_id, self._page = desk, action, result_id, page

    async def __call__(self, responder: Responder, asker: Asker) -> Refusal | None:
        desk, action, result_id, interaction = self._desk, self._action, self._result_id, responder.interaction
        if action == "name":
            saving = desk.off_loop(desk.service.save_result, result_id, _typed_name(interaction.data), asker)
            is_private = bool(interaction.message and interaction.message.flags.ephemeral)
            return await desk.post(responder, asker, await responder.wait(saving, private=is_private))
        recalling = desk.off_loop(desk.service.recall, result_id, asker)
        if action == "save":
            # A form cannot follow a deferral, so a slow store is left for the submission to meet.
            with suppress(TimeoutError):
                await asyncio.wait_for(recalling, VALIDATION_SECONDS)
            await interaction.response.send_modal(_name_form(result_id))
            return None
        reply = await responder.wait(recalling, private=None if action == "page" else action != "share")
        if action == "share":
            shared = reply.changed(private=False).noting(f"Shared by {quoted(asker.name)}.")
            return await desk.post(responder, asker, shared)
        if action == "page":
            shown = await responder.wait(desk.off_loop(pages, reply), private=None)
            message = interaction.message
            has_chart = bool(message and any(embed.image.url for embed in message.embeds))
            page = min(self._page, len(shown) - 1)
            await responder.update(reply_message(reply, shown, result_id, page=page, keep_chart=has_chart))
        else:
            building = desk.off_loop(working_message if action == "working" else csv_message, reply)
            await responder.send(await responder.wait(building, private=True), private=True)
        return None


async def handle_click(desk: Desk, interaction: discord.Interaction) -> None:
    if match := _ID.fullmatch(str(dict(interaction.data or {}).get("custom_id", ""))):
        await desk.handle(interaction, f"button {match[1]}", Click(desk, match[1], match[2], int(match[3] or 0)))

"""What the buttons under a reply do. A button's id names a stored result, and the store decides who may have it."""

import asyncio
import re
from contextlib import suppress
from typing import Any

import discord

from bot.discord_app.desk import Desk
from bot.discord_app.forms import Field, form, typed_in
from bot.discord_app.messages import PREFIX, csv_message, reply_message, working_message
from bot.discord_app.questions import choose, open_editor, run_edited
from bot.discord_app.responder import VALIDATION_SECONDS, Responder
from bot.output.pages import pages
from bot.replies.answer import Refusal
from bot.store.asker import Asker
from engine.errors import quoted
from engine.reading.notation.references import MAX_NAME

_ID = re.compile(
    rf"{PREFIX}:(working|csv|save|name|share|page|choose|edit|edited):([0-9a-f]{{24}})(?::([0-9]{{1,4}}))?"
)
_NAME = Field("name", "Name", "Such as eur-swaps. An existing name gets a new version.", limit=MAX_NAME)


class Click:
    def __init__(self, desk: Desk, action: str, result_id: str, number: int) -> None:
        self._desk, self._action, self._result_id, self._number = desk, action, result_id, number

    async def __call__(self, responder: Responder, asker: Asker) -> Refusal | None:
        desk, action, result_id, interaction = self._desk, self._action, self._result_id, responder.interaction
        if action == "choose":
            return await choose(desk, responder, asker, result_id, self._number)
        if action in ("edit", "edited"):
            return await (open_editor if action == "edit" else run_edited)(desk, responder, asker, result_id)
        if action == "name":
            saving = desk.off_loop(desk.service.save_result, result_id, typed_in(interaction, _NAME.name), asker)
            is_private = bool(interaction.message and interaction.message.flags.ephemeral)
            return await desk.post(responder, asker, await responder.wait(saving, private=is_private))
        recalling = desk.off_loop(desk.service.recall, result_id, asker)
        if action == "save":
            # A form cannot follow a deferral, so a slow store is left for the submission to meet.
            with suppress(TimeoutError):
                await asyncio.wait_for(recalling, VALIDATION_SECONDS)
            await interaction.response.send_modal(form("Save this curve", f"name:{result_id}", [_NAME]))
            return None
        reply = await responder.wait(recalling, private=None if action == "page" else action != "share")
        if action == "share":
            shared = reply.changed(private=False).noting(f"Shared by {quoted(asker.name)}.")
            return await desk.post(responder, asker, shared)
        if action == "page":
            shown = await responder.wait(desk.off_loop(pages, reply), private=None)
            message = interaction.message
            has_chart = bool(message and any(embed.image.url for embed in message.embeds))
            page = min(self._number, len(shown) - 1)
            await responder.update(reply_message(reply, shown, result_id, page=page, keep_chart=has_chart))
        else:
            building = desk.off_loop(working_message if action == "working" else csv_message, reply)
            await responder.send(await responder.wait(building, private=True), private=True)
        return None


async def handle_click(desk: Desk, interaction: discord.Interaction) -> None:
    data: dict[str, Any] = dict(interaction.data or {})
    if match := _ID.fullmatch(str(data.get("custom_id", ""))):
        number = match[3] or "".join(data.get("values") or ["0"])  # a page, or a choice from a button or a select
        await desk.handle(interaction, f"button {match[1]}", Click(desk, match[1], match[2], int(number)))

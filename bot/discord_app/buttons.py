"""What the buttons under a reply do. A button's id names a stored result, and the store decides who may have it."""

import re
from contextlib import suppress
from typing import Any

import discord

from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.forms import Field, form, typed_in
from bot.discord_app.messages import PREFIX, post_message
from bot.discord_app.questions import choose, open_editor, run_edited
from bot.discord_app.responder import Responder, in_time
from bot.replies.answer import Refusal
from bot.store.asker import Asker
from bot.workers import jobs
from engine.reading.values import MAX_NAME

_ID = re.compile(
    rf"{PREFIX}:(working|csv|excel|save|name|share|page|choose|edit|edited):([0-9a-f]{{24}})(?::([0-9]{{1,4}}))?"
)
_BUILDERS = {"working": jobs.working, "csv": jobs.csv, "excel": jobs.excel}
_NAME = Field("name", "Name", "Such as eur-swaps. An existing name gets a new version.", limit=MAX_NAME)


class Click:
    def __init__(self, dispatcher: Dispatcher, action: str, result_id: str, number: int) -> None:
        self._dispatcher, self._action, self._result_id, self._number = dispatcher, action, result_id, number

    async def __call__(self, responder: Responder, asker: Asker) -> Refusal | None:
        dispatcher, action, result_id, interaction = (
            self._dispatcher,
            self._action,
            self._result_id,
            responder.interaction,
        )
        if action == "choose":
            return await choose(dispatcher, responder, asker, result_id, self._number)
        if action in ("edit", "edited"):
            return await (open_editor if action == "edit" else run_edited)(dispatcher, responder, asker, result_id)
        work, user = dispatcher.workers.work, asker.user_id
        if action == "name":
            saving = work(user, jobs.save, asker, result_id, typed_in(interaction, _NAME.name))
            is_private = bool(interaction.message and interaction.message.flags.ephemeral)
            return await dispatcher.post(responder, asker, await responder.wait(saving, private=is_private))
        if action == "share":
            shared = await responder.wait(work(user, jobs.share, asker, result_id), private=False)
            return await dispatcher.post(responder, asker, shared, is_share=True)
        if action == "save":
            # A form cannot follow a deferral, so a slow store is left for the submission to meet.
            with suppress(TimeoutError):
                await in_time(work(user, jobs.question, asker, result_id))
            await interaction.response.send_modal(form("Save this curve", f"name:{result_id}", [_NAME]))
        elif action == "page":
            page = await responder.wait(work(user, jobs.page, asker, result_id, self._number), private=None)
            has_chart = bool(interaction.message and any(embed.image.url for embed in interaction.message.embeds))
            await responder.update(post_message(page, keeps_chart=has_chart))
        else:
            building = work(user, _BUILDERS[action], asker, result_id, interaction.filesize_limit)
            built = await responder.wait(building, private=True)
            await responder.send(post_message(built), private=True)
        return None


async def handle_click(dispatcher: Dispatcher, interaction: discord.Interaction) -> None:
    data: dict[str, Any] = dict(interaction.data or {})
    if match := _ID.fullmatch(str(data.get("custom_id", ""))):
        number = match[3] or "".join(data.get("values") or ["0"])  # a page, or a choice from a button or a select
        await dispatcher.handle(interaction, f"button {match[1]}", Click(dispatcher, match[1], match[2], int(number)))

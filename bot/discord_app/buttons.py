"""What the buttons under a reply do. A button's id names a stored result, and the store decides who may have it."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import discord

from bot.commands.ask import ASK
from bot.discord_app.columns import open_columns, run_with_columns
from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.forms import Field, form, typed_in
from bot.discord_app.messages import PREFIX, post_message
from bot.discord_app.questions import choose, follow_up, open_editor, run_edited
from bot.discord_app.responder import Responder, in_time
from bot.replies.answer import Refusal
from bot.store.asker import Asker
from bot.workers import jobs
from engine.reading.values import MAX_NAME

_ACTIONS = (
    "working|csv|excel|save|name|share|page|choose|edit|edited|details|more|chart|follow|columns|taught|add to book"
)
_ID = re.compile(rf"{PREFIX}:({_ACTIONS}):([0-9a-f]{{24}})(?::([0-9]{{1,4}}))?")
_EXPORT_JOBS = {"working": jobs.working, "csv": jobs.csv, "excel": jobs.excel}
_NAME = Field("name", "Name", "Such as eur-swaps. An existing name gets a new version.", limit=MAX_NAME)


class Click:
    """The handler of one press of a button, one pick from a menu, or one submitted form."""

    def __init__(self, dispatcher: Dispatcher, action: str, result_id: str, number: int) -> None:
        self._dispatcher = dispatcher
        self._action = action
        self._result_id = result_id
        self._number = number  # of a page, a choice or a follow-up

    async def __call__(self, responder: Responder, asker: Asker) -> Refusal | None:
        """Carry the action out, and return the refusal to send if there is one."""
        match self._action:
            case "choose":
                return await choose(self._dispatcher, responder, asker, self._result_id, self._number)
            case "follow":
                return await follow_up(self._dispatcher, responder, asker, self._result_id, self._number)
            case "details" | "chart":
                return await self._send_rest(responder, asker)
            case "edit":
                return await open_editor(self._dispatcher, responder, asker, self._result_id)
            case "edited":
                return await run_edited(self._dispatcher, responder, asker, self._result_id)
            case "add to book":
                replying = replace(asker, replied_to=self._result_id)
                return await self._dispatcher.run(responder, replying, ASK, {"text": "book it"})
            case "columns":
                return await open_columns(self._dispatcher, responder, asker, self._result_id)
            case "taught":
                return await run_with_columns(self._dispatcher, responder, asker, self._result_id)
            case "name":
                return await self._save(responder, asker)
            case "share":
                return await self._share(responder, asker)
            case "save":
                await self._ask_for_name(responder, asker)
            case "page" | "more":
                await self._turn_page(responder, asker)
            case _:
                await self._send_export(responder, asker)
        return None

    async def _ask_for_name(self, responder: Responder, asker: Asker) -> None:
        """Open the form behind Save, unless the result is known to be out of the asker's reach."""
        # A form cannot follow a deferral, so a slow store is left for the submission to meet.
        with suppress(TimeoutError):
            await in_time(self._dispatcher.workers.work(asker.user_id, jobs.question, asker, self._result_id))
        await responder.interaction.response.send_modal(form("Save this curve", f"name:{self._result_id}", [_NAME]))

    async def _save(self, responder: Responder, asker: Asker) -> Refusal | None:
        """Save the result's curve under the name that was typed in the form."""
        name = typed_in(responder.interaction, _NAME.name)
        message = responder.interaction.message
        saving = self._dispatcher.workers.work(asker.user_id, jobs.save, asker, self._result_id, name)
        confirmation = await responder.wait(saving, private=bool(message and message.flags.ephemeral))
        return await self._dispatcher.post(responder, asker, confirmation)

    async def _share(self, responder: Responder, asker: Asker) -> Refusal | None:
        """Post a private result in the channel."""
        sharing = self._dispatcher.workers.work(asker.user_id, jobs.share, asker, self._result_id)
        post = await responder.wait(sharing, private=False)
        return await self._dispatcher.post(responder, asker, post, is_share=True)

    async def _send_rest(self, responder: Responder, asker: Asker) -> Refusal | None:
        """Send the details or the chart that a short reply left out, privately."""
        workers = self._dispatcher.workers
        if self._action == "chart":
            recalling = workers.work(asker.user_id, jobs.chart, asker, self._result_id)
        else:
            recalling = workers.work(asker.user_id, jobs.details, asker, self._result_id, 0)
        return await self._dispatcher.post(responder, asker, await responder.wait(recalling, private=True))

    async def _turn_page(self, responder: Responder, asker: Asker) -> None:
        """Show another page in the same message."""
        job = jobs.details if self._action == "more" else jobs.page
        paging = self._dispatcher.workers.work(asker.user_id, job, asker, self._result_id, self._number)
        page = await responder.wait(paging, private=None)
        message = responder.interaction.message
        has_chart = bool(message and any(embed.image.url for embed in message.embeds))
        await responder.update(post_message(page, keeps_chart=has_chart))

    async def _send_export(self, responder: Responder, asker: Asker) -> None:
        """Send the working, the CSV or the workbook, privately."""
        job = _EXPORT_JOBS[self._action]
        size_limit = responder.interaction.filesize_limit
        exporting = self._dispatcher.workers.work(asker.user_id, job, asker, self._result_id, size_limit)
        post = await responder.wait(exporting, private=True)
        await responder.send(post_message(post), private=True)


async def handle_click(dispatcher: Dispatcher, interaction: discord.Interaction) -> None:
    """Answer a press of one of our buttons or a submitted form, and ignore any other."""
    data: dict[str, Any] = dict(interaction.data or {})
    if match := _ID.fullmatch(str(data.get("custom_id", ""))):
        number = match[3] or "".join(data.get("values") or ["0"])  # a page, or a choice from a button or a select
        await dispatcher.handle(interaction, f"button {match[1]}", Click(dispatcher, match[1], match[2], int(number)))

"""What a tap on a choice does, and the form behind Edit. Either runs a command as if it had been typed."""

import asyncio

import discord

from bot.commands import all_commands
from bot.discord_app.desk import Desk
from bot.discord_app.forms import Field, form, typed_in
from bot.discord_app.responder import VALIDATION_SECONDS, Responder
from bot.replies.answer import Refusal
from bot.requests.line import split_options
from bot.requests.offers import spell_options
from bot.requests.request import Upload
from bot.store.asker import Asker

_TEXT, _OPTIONS = "text", "options"
_SLOW = Refusal("The curve store is slow just now. Press Edit again.")


async def choose(desk: Desk, responder: Responder, asker: Asker, result_id: str, number: int) -> Refusal | None:
    asked = await responder.wait(desk.off_loop(desk.service.recall, result_id, asker), private=True)
    offer, command = asked.choices[number], all_commands()[asked.command]
    upload = Upload(b"", offer.file) if offer.file else None
    return await desk.run(responder, asker, command, offer.options, upload)


async def open_editor(desk: Desk, responder: Responder, asker: Asker, result_id: str) -> Refusal | None:
    try:
        # A form cannot follow a deferral.
        asked = await asyncio.wait_for(desk.off_loop(desk.service.recall, result_id, asker), VALIDATION_SECONDS)
    except TimeoutError:
        return _SLOW
    first, others = all_commands()[asked.command].options[0], dict(asked.typed)
    fields = (
        Field(_TEXT, first.name, first.help, others.pop(first.name), is_long=True),
        Field(_OPTIONS, "Other options", "As in type:par", spell_options(others), required=False),
    )
    await responder.interaction.response.send_modal(form(f"/{asked.command}", f"edited:{result_id}", fields))
    return None


async def run_edited(desk: Desk, responder: Responder, asker: Asker, result_id: str) -> Refusal | None:
    interaction: discord.Interaction = responder.interaction
    asked = await responder.wait(desk.off_loop(desk.service.recall, result_id, asker), private=True)
    command = all_commands()[asked.command]
    first = command.options[0].name
    given = split_options(command, f"{first}:_ {typed_in(interaction, _OPTIONS)}")
    if given[first].strip() != "_":
        return Refusal("Each of the other options needs its name, as in `type:par`.")
    return await desk.run(responder, asker, command, given | {first: typed_in(interaction, _TEXT)})

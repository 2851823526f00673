"""What a tap on a choice does, and the form behind Edit. Either runs a command."""

from bot.commands import all_commands
from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.forms import Field, form, typed_in
from bot.discord_app.responder import Responder, in_time
from bot.replies.answer import Refusal
from bot.requests.writing import spell_options
from bot.store.asker import Asker
from bot.workers import jobs

_TEXT = "text"
_OPTIONS = "options"
_SLOW = Refusal("Curvebot is busy just now. Press Edit again.")


async def choose(
    dispatcher: Dispatcher, responder: Responder, asker: Asker, result_id: str, number: int
) -> Refusal | None:
    """Run the command behind a choice, and post its reply."""
    question = await responder.wait(
        dispatcher.workers.work(asker.user_id, jobs.question, asker, result_id), private=True
    )
    offer = question.choices[number]
    is_private = all_commands()[offer.command or question.command].is_private(offer.options)
    choosing = dispatcher.with_feeds(
        lambda tried: dispatcher.workers.work(asker.user_id, jobs.choose, asker, result_id, number, tried)
    )
    return await dispatcher.post(responder, asker, await responder.wait(choosing, private=is_private))


async def open_editor(dispatcher: Dispatcher, responder: Responder, asker: Asker, result_id: str) -> Refusal | None:
    """Open the form that holds a refused command's text and options."""
    try:
        question = await in_time(dispatcher.workers.work(asker.user_id, jobs.question, asker, result_id))
    except TimeoutError:
        return _SLOW
    first = all_commands()[question.command].options[0]
    others = dict(question.typed)
    fields = (
        Field(_TEXT, first.name, first.help, others.pop(first.name), is_long=True),
        Field(_OPTIONS, "Other options", "As in type:par", spell_options(others), required=False),
    )
    await responder.interaction.response.send_modal(form(f"/{question.command}", f"edited:{result_id}", fields))
    return None


async def run_edited(dispatcher: Dispatcher, responder: Responder, asker: Asker, result_id: str) -> Refusal | None:
    """Run the command as it was submitted in the Edit form."""
    text, others = (typed_in(responder.interaction, field) for field in (_TEXT, _OPTIONS))
    reading = dispatcher.workers.work(asker.user_id, jobs.edited_options, asker, result_id, text, others)
    name, given = await responder.wait(reading, private=True)
    return await dispatcher.run(responder, asker, all_commands()[name], given, is_typed=True)

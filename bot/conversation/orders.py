"""Words that change the library. They do so only where the message opens with the order and holds nothing else."""

from bot.commands import all_commands
from bot.conversation.attempts import Attempt, attempt
from bot.conversation.message import Message
from bot.requests.request import Request
from engine import InputError
from engine.errors import quoted
from engine.reading.phrases import without_talk
from engine.reading.text import ScannedText


def library_order(message: Message, request: Request) -> Attempt | None:
    """Return the command of `save it as eur` or `pin usd`. A deletion, or an order that is a question, is confirmed."""
    orders = message.talk.opening("order")
    if len(orders) != 1 or "file" in message.options:
        return None
    order = orders[0].meanings["order"]
    command = all_commands()[f"library {order}"]
    name = without_talk(message.words.part(orders[0].end))
    if len(name.split()) > 1 or bool(name) != (command.options[0].name == "name"):
        return None
    tried = attempt(command, ({"name": name[:]} if name else {}) | message.options, request)
    if tried.parsed and (order == "delete" or "?" in message.words):
        choice = tried.as_choice(f"{order.capitalize()} {name}".strip())
        raise InputError(f"Shall I {order} {quoted(name) if name else 'the curve'}?", choices=[choice])
    return tried


def with_name_as_option(message: Message) -> Message:
    """Return the message with a closing `save as eur` as its `name`, if it has one after some rates."""
    naming = message.talk.having("naming")
    if not naming or not message.evidence.rates or "name" in message.options:
        return message
    name = message.words.part(naming[-1].end).rstrip(".")
    if len(name.split()) != 1:
        return message
    return message.adding(ScannedText.of(message.words.part(0, naming[-1].start)), name=name)

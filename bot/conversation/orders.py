"""Words that change the library or a book, which they do only where the message is that order and nothing else."""

from collections.abc import Callable
from dataclasses import replace

from bot.commands import all_commands
from bot.conversation.attempts import Attempt, attempt
from bot.conversation.earlier import Earlier
from bot.conversation.message import Message, privately
from bot.requests.kept_uploads import kept_reading
from bot.requests.request import Request
from engine import InputError
from engine.errors import quoted
from engine.questions import BondQuestion, SwapQuestion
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


def booking(message: Message, request: Request, find_earlier: Callable[[], Earlier | None]) -> Attempt | None:
    """Return the /book add of `book pay 25mm 5y`, or of `book it in hedges`, which adds the earlier answer's trade."""
    first_word, _, position = message.words.partition(" ")
    if first_word.lower() == "book" and message.evidence.has("side", "curve_trade", "loan", "holding"):
        return attempt(all_commands()["book add"], {"position": position} | message.options, request)
    phrases = message.talk.opening("booking")
    if len(phrases) != 1 or message.talk.telling("booking", "opener", "assent")[1:]:
        return None
    command, earlier = all_commands()["book add"], find_earlier()
    earlier = earlier.last_answer if earlier and not earlier.reply.recipe else earlier
    question = earlier.parsed.question if earlier and earlier.parsed else None
    if not (earlier and isinstance(question, SwapQuestion | BondQuestion)):
        raise InputError("There is no swap, bond or statement to book. Ask about it first, or use /book add.")
    if earlier.is_private and request.asker.is_overheard:
        raise privately(message, "That follows a private question, which I won't continue in the channel.")
    options = earlier.options(as_typed=False)
    options["position"] = options.pop(earlier.command.options[0].name, "")
    if question.curve and not question.curve.reference.name and "curve" in options and earlier.parsed:
        # The curve was picked for its market, which the position is to follow.
        options["curve"] = earlier.parsed.line.context.curve(question.curve).quoted.spec.market or options["curve"]
    name = without_talk(message.words.part(phrases[0].end))
    given = {option.name: options[option.name] for option in command.options if option.name in options}
    request = replace(request, upload=kept_reading(earlier.reply))
    return attempt(command, given | ({"name": name[:]} if name else {}) | message.options, request)

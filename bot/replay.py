"""Works a stored reply out again from its recipe, for its buttons."""

import re
from collections.abc import Mapping
from dataclasses import replace

from bot.commands import all_commands
from bot.replies.answer import Recipe, Reply
from bot.requests.command import Command
from bot.requests.offers import offers
from bot.requests.pipeline import run_command
from bot.requests.request import Request
from bot.store.asker import Asker
from engine.errors import InputError
from engine.notes import warning

_MOST_ATTEMPTS = 12
_FIGURE = re.compile(r"[0-9][0-9,.]*[0-9]|[0-9]")


def says_the_same(stored: Reply, reply: Reply) -> bool:
    """Return whether a reply has a stored one's figures. A later release may reword them, or move them to a note."""
    if reply.headline == stored.headline:
        return True
    figures = _FIGURE.findall(stored.headline)
    if not figures or stored.headline.endswith(" ok"):
        return stored.headline.endswith(" ok") and not reply.values.get("off")
    return set(figures) <= set(_FIGURE.findall(" ".join((reply.headline, *reply.notes))))


def _lines_of(stored: Reply, recipe: Recipe) -> list[tuple[Command, Mapping[str, str]]]:
    """Return the lines that may give a stored reply again: as it was typed, and then as its question was stored."""
    command = all_commands()[stored.command]
    lines: list[tuple[Command, Mapping[str, str]]] = [(command, recipe.options)]
    if recipe.question:
        lines.append((all_commands()[recipe.question.command], recipe.question.options))
    return [*lines, (command, recipe.reading)] if recipe.reading else lines


def run_again(stored: Reply, recipe: Recipe, asker: Asker) -> Reply:
    """Return a stored reply in full: from its text, or its stored question, or a choice of what it is now asked."""
    lines = _lines_of(stored, recipe)
    faults, replies = [], []
    for command, options in lines:
        request = Request(replace(asker, name=recipe.asker), recipe.now, None, looked_up=dict(recipe.looked_up))
        try:
            reply = run_command(command, options, request).reply.changed(command=stored.command)
        except InputError as error:
            faults.append(error)
            readings = [offer.options for offer in offers(command, options, error.choices) if not offer.command]
            lines += [(command, reading) for reading in readings[: max(_MOST_ATTEMPTS - len(lines), 0)]]
            continue
        if says_the_same(stored, reply) and stored.read_as in ("", reply.read_as):
            return reply
        replies.append(reply)
    if not replies:
        since = warning(f"a later release no longer reads this line. {faults[0]}")
        return stored.changed(since=since, working=[stored.headline], export=[{"answer": stored.headline}])
    return next((reply for reply in replies if reply.read_as == stored.read_as), replies[0])

"""Runs a command, for the first time or again from a stored reply's recipe."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bot.commands import all_commands
from bot.replies.advice import advised
from bot.replies.answer import Recipe, Reply
from bot.replies.later import Later
from bot.requests.command import Command
from bot.requests.offers import offers, spell_line
from bot.requests.other_kinds import offering_statement
from bot.requests.request import Request
from bot.store.asker import Asker
from engine import InputError
from engine.limits import MAX_TEXT
from engine.notes import warning

_MOST_WAYS = 12
_FIGURE = re.compile(r"[0-9][0-9,.]*[0-9]|[0-9]")


def _require_finite(reply: Reply) -> None:
    """Rows that are worked out later have been checked by whatever made them."""
    for record in (reply.values, *(() if isinstance(reply.rows, Later) else reply.rows)):
        for name, value in record.items():
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"`{name}` overflows: the inputs are too extreme to give a number.")


def plain_options(command: Command, request: Request, more: Mapping[str, str | None]) -> dict[str, str]:
    """As they were read, but for a text that would then be too long to give."""
    if not command.reads_back or "file" in request.options:
        return {}
    plain = {name: text for name, text in {**request.plain, **more}.items() if len(text or "") <= MAX_TEXT}
    return {name: text for name, text in {**request.options, **plain}.items() if text is not None}


def run_command(command: Command, request: Request) -> Reply:
    with (
        offering_statement(request),
        np.errstate(all="ignore"),
    ):  # an overflow that matters shows in the figures, which are checked
        reply = command.run(request)
    _require_finite(reply)
    plain = plain_options(command, request, {**request.pinned, "name": None})
    return reply.changed(
        command=command.name,
        notes=tuple(map(advised, reply.notes)),
        chart=None if request.options.get("chart") == "false" else reply.chart,
        read_as=spell_line(command, plain) if plain else "",
        unread=tuple(dict.fromkeys(word for left in request.leftovers for word in left.unread)),
        aside=tuple(dict.fromkeys(word for left in request.leftovers for word in left.aside)),
    )


def says_the_same(stored: Reply, reply: Reply) -> bool:
    """A later release may word a headline otherwise, or move its figures to a note."""
    if reply.headline == stored.headline:
        return True
    figures = _FIGURE.findall(stored.headline)
    if not figures or stored.headline.endswith(" ok"):
        return stored.headline.endswith(" ok") and not reply.values.get("off")
    return set(figures) <= set(_FIGURE.findall(" ".join((reply.headline, *reply.notes))))


def run_again(stored: Reply, recipe: Recipe, asker: Asker) -> Reply:
    """From the typed text, or else from its stored reading, or else from a choice of the question that it now gets."""
    command, faults, replies = all_commands()[stored.command], [], []
    ways = [recipe.options, *filter(None, [recipe.reading])]
    for options in ways:
        request = Request(replace(asker, name=recipe.asker), recipe.now, None, options, looked_up=recipe.looked_up)
        try:
            replies.append(reply := run_command(command, request))
        except InputError as error:
            faults.append(error)
            own = (offer for offer in offers(command, options, error.choices) if not offer.command)
            ways += [offer.options for offer in own if len(ways) < _MOST_WAYS]
        else:
            if says_the_same(stored, reply) and stored.read_as in ("", reply.read_as):
                return reply
    if not replies:
        since = warning(f"a later release no longer reads this line. {faults[0]}")
        figures = [{"answer": stored.headline}]
        return stored.changed(since=since, working=[stored.headline], export=figures)
    return next((reply for reply in replies if reply.read_as == stored.read_as), replies[0])

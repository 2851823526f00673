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
# A hyphen after a letter or a figure joins a date or a range, and is no sign.
_FIGURE = re.compile(r"(?:(?<![\w%])-)?[0-9](?:[0-9,.]*[0-9])?")
_WORD = re.compile(r"[a-z]+")
_FEWEST_TELLING_DIGITS = 4  # a shorter figure may equal one of the values by chance


def _is_among_values(figure: str, reply: Reply) -> bool:
    """Return whether a figure such as `60,037,097` is one of the reply's values, as far as its digits go."""
    digits = figure.replace(",", "")
    if digits.count(".") > 1 or len(digits.replace(".", "").lstrip("-0")) < _FEWEST_TELLING_DIGITS:
        return False
    half_a_digit = 0.501 * 10.0 ** -len(digits.partition(".")[2])
    numbers = (value for value in reply.values.values() if isinstance(value, int | float))
    return any(abs(number - float(digits)) <= half_a_digit for number in numbers)


def _is_still_ok(reply: Reply) -> bool:
    """Return whether some mark was judged, and none is off."""
    is_judged = reply.values.get("ok") or "ok" in _WORD.findall(reply.headline)
    return bool(is_judged) and not reply.values.get("off")


def says_the_same(stored: Reply, reply: Reply) -> bool:
    """Return whether a reply has a stored one's verdict, and its figures with their signs.

    A later release may reword them, or move them out of the headline.
    """
    if reply.headline == stored.headline:
        return True
    words = _WORD.findall(stored.headline)
    if "ok" in words and "off" not in words and not _is_still_ok(reply):
        return False
    if stored.headline.endswith(" ok"):
        return not reply.values.get("off")
    figures = set(_FIGURE.findall(stored.headline))
    moved = figures - set(_FIGURE.findall(" ".join((reply.headline, *reply.notes))))
    return bool(figures) and all(_is_among_values(figure, reply) for figure in moved)


def _lines_of(stored: Reply, recipe: Recipe) -> list[tuple[Command, Mapping[str, str]]]:
    """Return the lines that may give a stored reply again: as it was typed, and then as its question was stored."""
    command = all_commands()[stored.command]
    lines: list[tuple[Command, Mapping[str, str]]] = [(command, recipe.options)]
    if recipe.question:
        lines.append((all_commands()[recipe.question.command], recipe.question.options))
    return [*lines, (command, recipe.reading)] if recipe.reading else lines


def _figures_of(reply: Reply) -> tuple[object, ...]:
    """Return a reply's values and its rows without their labels, which follow how the line was spelt."""
    return reply.values, [{name: cell for name, cell in row.items() if name != "query"} for row in reply.rows]


def run_again(stored: Reply, recipe: Recipe, asker: Asker) -> Reply:
    """Return a stored reply in full: from its text, or its stored question, or a choice of what it is now asked."""
    lines = _lines_of(stored, recipe)
    faults: list[InputError] = []
    replies: list[Reply] = []
    for command, options in lines:
        request = Request(replace(asker, name=recipe.asker), recipe.now, None, looked_up=dict(recipe.looked_up))
        try:
            reply = run_command(command, options, request).reply.changed(command=stored.command)
            reply = reply.leading_with(recipe.lead)
        except InputError as error:
            faults.append(error)
            readings = [offer.options for offer in offers(command, options, error.choices) if not offer.command]
            lines += [(command, reading) for reading in readings[: max(_MOST_ATTEMPTS - len(lines), 0)]]
            continue
        if says_the_same(stored, reply) and stored.read_as in ("", reply.read_as):
            return next((typed for typed in replies if _figures_of(typed) == _figures_of(reply)), reply)
        replies.append(reply)
    if not replies:
        since = warning(f"a later release no longer reads this line. {faults[0]}")
        return stored.changed(since=since, working=[stored.headline], export=[{"answer": stored.headline}])
    return next((reply for reply in replies if reply.read_as == stored.read_as), replies[0])

"""Turns the readings of an input into whole commands, each of which gives one of them."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher

from bot.replies.answer import FileReading, Offer
from bot.requests.command import Command
from bot.requests.fields import LOOSE_WORDS
from bot.requests.writing import spell_line, spell_options
from engine.errors import Choice
from engine.reading.curves import Reading
from engine.reading.statements import StatementReading

_SHAPE_REACH = 60


def _offer(command: Command, given: Mapping[str, str], choice: Choice) -> Offer:
    """Return a choice as a whole command, with what its file gave that way so that it need not be sent again."""
    if choice.command:
        options = {name: value for name, value in choice.options.items() if value is not None}
        line = f"/{choice.command} {spell_options(options)}".replace("\n", " ")
    else:
        names = {LOOSE_WORDS, *(option.name for option in command.options)}
        changed = {**given, **choice.options}
        options = {name: value.strip() for name, value in changed.items() if value and name in names}
        line = spell_line(command, options)
    reading = choice.reading
    curve = reading if isinstance(reading, Reading) and "file" in options else None
    return Offer(
        label=choice.label,
        line=line,
        options=options,
        file=FileReading(spec=curve.spec, notes=curve.notes, layout=curve.layout) if curve else None,
        flows=reading if isinstance(reading, dict) else {},
        command=choice.command or "",
        statement=reading.statement if isinstance(reading, StatementReading) else None,
    )


def offers(command: Command, given: Mapping[str, str], choices: Iterable[Choice]) -> tuple[Offer, ...]:
    """Return each choice as a whole command: the `given` options with its changes."""
    return tuple(_offer(command, given, choice) for choice in choices)


def _shape(text: str) -> str:
    """Return the layout of a text: `9a 9, 9a 9` for `2Y 3.39, 5Y 3.55`."""
    text = re.sub(r"[^\W\d]{3,}", "W", re.sub(r"[0-9]+(?:\.[0-9]+)?", "9", text[: 5 * _SHAPE_REACH]))
    return re.sub(r"\s+", " ", re.sub(r"[^\W\dW]+", "a", text))[:_SHAPE_REACH]


def example_like(command: Command, given: Mapping[str, str]) -> str:
    """Return the line that works and looks most like what was typed."""
    typed = _shape(given.get(command.options[0].name, "")) if command.options else ""

    def likeness(example: str) -> float:
        bare = re.split(r" [a-z]+:", example.removeprefix(f"/{command.name} "))[0]
        return SequenceMatcher(None, typed, _shape(bare), autojunk=False).ratio()

    examples = [line for line in (command.examples[0], *command.shapes) if line.startswith(f"/{command.name}")]
    return max(examples or command.examples[:1], key=likeness)

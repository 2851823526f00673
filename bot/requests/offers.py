"""Turns the readings of an input into whole commands, each of which gives one of them."""

import re
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher

from bot.replies.answer import FileReading, Offer
from bot.requests.command import Command
from engine.errors import Choice
from engine.reading.curves import Reading
from engine.reading.statements import StatementReading

_SHAPE_REACH = 60


def spell_options(options: Mapping[str, str]) -> str:
    return " ".join(f"{name}:{value}" for name, value in options.items())


def spell_line(command: Command, options: Mapping[str, str]) -> str:
    rest = {option.name: options[option.name] for option in command.options if option.name in options}
    first = command.options[0]
    bare = rest.pop(first.name) if first.kind == "text" and first.name in rest else ""
    return " ".join(filter(None, (f"/{command.name}", bare, spell_options(rest)))).replace("\n", " ")


def _offer(command: Command, given: Mapping[str, str], choice: Choice) -> Offer:
    if choice.command:
        options = {name: value for name, value in choice.options.items() if value is not None}
        line = f"/{choice.command} {spell_options(options)}".replace("\n", " ")
    else:
        names, changed = {option.name for option in command.options}, {**given, **choice.options}
        options = {name: value.strip() for name, value in changed.items() if value is not None and name in names}
        line = spell_line(command, options)
    read = choice.reading if isinstance(choice.reading, Reading) and "file" in options else None
    return Offer(
        label=choice.label,
        line=line,
        options=options,
        file=FileReading(spec=read.spec, notes=read.notes) if read else None,
        flows=choice.reading if isinstance(choice.reading, dict) else {},
        command=choice.command or "",
        statement=choice.reading.statement if isinstance(choice.reading, StatementReading) else None,
    )


def offers(command: Command, given: Mapping[str, str], choices: Iterable[Choice]) -> tuple[Offer, ...]:
    return tuple(_offer(command, given, choice) for choice in choices)


def _shape(text: str) -> str:
    """`2Y 3.39, 5Y 3.55` as `9a 9, 9a 9`."""
    text = re.sub(r"[^\W\d]{3,}", "W", re.sub(r"[0-9]+(?:\.[0-9]+)?", "9", text[: 5 * _SHAPE_REACH]))
    return re.sub(r"\s+", " ", re.sub(r"[^\W\dW]+", "a", text))[:_SHAPE_REACH]


def example_like(command: Command, given: Mapping[str, str]) -> str:
    """The line that works and looks most like what was typed."""
    typed = _shape(given.get(command.options[0].name, "")) if command.options else ""

    def likeness(example: str) -> float:
        bare = re.split(r" [a-z]+:", example.removeprefix(f"/{command.name} "))[0]
        return SequenceMatcher(None, typed, _shape(bare), autojunk=False).ratio()

    own = [line for line in (command.examples[0], *command.shapes) if line.startswith(f"/{command.name}")]
    return max(own or command.examples[:1], key=likeness)

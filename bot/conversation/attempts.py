"""One command's try at a message. It changes nothing, and a try that works is answered without a second parse."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from bot.requests.command import Command
from bot.requests.other_kinds import offering_statement
from bot.requests.pipeline import Parsed, parse_line
from bot.requests.request import Request
from engine import InputError
from engine.errors import Choice

# What a reading loses of its weight.
_FOR_EACH_UNREAD_WORD, _MOST_UNREAD_WORDS = 6, 3
_FOR_A_QUESTION = 20
_FOR_A_REFUSAL = 30


@dataclass(frozen=True)
class Attempt:
    """A command with the options that a message gives it, and how well they parse."""

    command: Command
    given: Mapping[str, str]
    request: Request  # with what parsing looked up
    weight: int
    parsed: Parsed | None = None
    error: InputError | None = None
    dropped: tuple[str, ...] = ()  # unknown words that were taken out before the command read the rest
    rivals: list[Choice] = field(default_factory=list)  # other commands that read the message almost as well

    @property
    def unread(self) -> list[str]:
        """The words that the command had no use for."""
        leftovers = self.parsed.line.leftovers if self.parsed else []
        return [*self.dropped, *(word for each in leftovers for word in each.unread)]

    @property
    def score(self) -> int:
        """The weight of the evidence, less what the command could not make of the message."""
        if self.error:
            return self.weight - (_FOR_A_QUESTION if self.error.choices else _FOR_A_REFUSAL)
        return self.weight - _FOR_EACH_UNREAD_WORD * min(len(self.unread), _MOST_UNREAD_WORDS)

    def as_choice(self, label: str) -> Choice:
        """Return the choice that runs this command."""
        options: dict[str, str | None] = {name: text[:] for name, text in self.given.items()}
        return Choice(label, None, options, command=self.command.name)


def fresh(request: Request) -> Request:
    """Return the same request with nothing looked up, so that a try that fails leaves nothing in a recipe."""
    return replace(request, looked_up={}, offered=[], notes=[], curves=[])


def attempt(command: Command, given: Mapping[str, str], request: Request, weight: int = 0) -> Attempt:
    """Return a command's parse of some options, or why there is none."""
    request = fresh(request)
    try:
        with offering_statement(request, given), np.errstate(all="ignore"):
            return Attempt(command, given, request, weight, parse_line(command, command.read_options(given), request))
    except InputError as error:
        return Attempt(command, given, request, weight, error=error)

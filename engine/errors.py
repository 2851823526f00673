"""The one error whose message is meant for the user."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Choice:
    """One of several readings, and what to change in a command to get it."""

    label: str
    text: str | None = None  # in place of the text that was read
    options: Mapping[str, str | None] = field(default_factory=dict)  # None leaves an option out
    reading: object = None  # what a file gives this way, so that it need not be sent again
    command: str | None = None  # another than the one that was asked, with `options` as all of its own


class InputError(ValueError):
    """Input that cannot be used. `example` is a command line that works, and `choices` are the input's readings."""

    def __init__(self, message: str, example: str | None = None, *, choices: Iterable[Choice] = ()) -> None:
        super().__init__(message)
        self.example, self.choices = example, tuple(choices)


def quoted(text: str, limit: int = 60) -> str:
    """Users' text as one short code span that nothing inside it can break out of."""
    flat = " ".join(text.replace("`", "'").split())
    shown = "".join("?" if unicodedata.category(char)[0] == "C" else char for char in flat[:limit])
    return f"`{shown}…`" if len(flat) > limit else f"`{shown or ' '}`"


def quoted_list(texts: Iterable[str], most: int = 8) -> str:
    items = list(texts)
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(quoted(item, 40) for item in items[:most]) + more

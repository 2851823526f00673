"""The one error whose message is meant for the user."""

import unicodedata
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. `example` is a command line that works, where a specific one helps."""

    def __init__(self, message: str, example: str | None = None) -> None:
        super().__init__(message)
        self.example = example


def quoted(text: str, limit: int = 60) -> str:
    """Users' text as one short code span that nothing inside it can break out of."""
    flat = " ".join(text.replace("`", "'").split())
    shown = "".join("?" if unicodedata.category(char)[0] == "C" else char for char in flat[:limit])
    return f"`{shown}…`" if len(flat) > limit else f"`{shown or ' '}`"


def quoted_list(texts: Iterable[str], most: int = 8) -> str:
    items = list(texts)
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(quoted(item, 40) for item in items[:most]) + more

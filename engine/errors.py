"""The one error whose message is meant for the user."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto


@dataclass(frozen=True)
class Choice:
    """One of several readings, and what to change in a command to get it."""

    label: str
    text: str | None = None  # in place of the text that was read
    options: Mapping[str, str | None] = field(default_factory=dict)  # None leaves an option out
    reading: object = None  # what a file gives this way, so that it need not be sent again
    command: str | None = None  # another than the one that was asked, with `options` as all of its own


class Remedy(Enum):
    """The kind of a fault or a doubt. A front end knows which of its commands or options mends it."""

    PRICE_AS_BILL = auto()
    PRICE_AS_BOND = auto()
    GIVE_ONE_QUOTE = auto()
    GIVE_SETTLEMENT = auto()
    GIVE_DATE = auto()
    GIVE_FREQUENCY = auto()
    GIVE_TIMING = auto()
    GIVE_A_ROLE = auto()
    NAME_THE_COLUMNS = auto()
    GIVE_COUPONS = auto()
    GIVE_SMOOTHING_POINT = auto()
    GIVE_CONVERGENCE = auto()
    CHANGE_METHOD = auto()
    READ_AS_PAR = auto()
    READ_AS_DECIMALS = auto()
    OVERRIDE_CONVENTIONS = auto()
    DROP_CONVENTIONS = auto()
    DROP_SHEET = auto()
    SHIFT_AFTERWARDS = auto()
    SHOCK_AFTERWARDS = auto()
    PASTE_THE_RATES = auto()
    SEND_A_TABLE = auto()


class InputError(ValueError):
    """Input that cannot be used. `choices` are its readings. A front end adds `example`, a line that works."""

    def __init__(
        self, message: str, example: str | None = None, *, choices: Iterable[Choice] = (), remedy: Remedy | None = None
    ) -> None:
        super().__init__(message)
        self.example = example
        self.choices = tuple(choices)
        self.remedy = remedy

    def reworded(self, message: str | None = None, choices: Iterable[Choice] = ()) -> "InputError":
        """Return the same fault, in the words of a caller that knows more."""
        return InputError(message or str(self), self.example, choices=choices, remedy=self.remedy)


def quoted(text: str, limit: int = 60) -> str:
    """Return a user's text as one short code span that nothing inside it can break out of."""
    flat = " ".join(text.replace("`", "'").split())
    shown = "".join("?" if unicodedata.category(char)[0] == "C" else char for char in flat[:limit])
    return f"`{shown}…`" if len(flat) > limit else f"`{shown or ' '}`"


def quoted_list(texts: Iterable[str], most: int = 8) -> str:
    """Return the first `most` texts as code spans, and say how many more there are."""
    items = list(texts)
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(quoted(item, 40) for item in items[:most]) + more

"""One subject of a run with all that is said of it, before any of it is read."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.reading.text.tokens import Token

# Between a subject and its number, these make the number something other than a level.
NOT_LEVELS = ("not_level", "move", "feature:analytics")
NEEDS_START = "A forward needs a start and a length, as in `5y5y`."


@dataclass
class MarkPhrase:
    """The tokens of one mark. Without a subject, it is something that looks like a level and belongs to nothing."""

    text: str
    subject: Token | None
    begin: int
    end: int
    levels: list[Token] = field(default_factory=list)
    words: list[Token] = field(default_factory=list)  # between the subject and its first level
    qualifiers: list[Token] = field(default_factory=list)  # terms, starts, and dates beside a point
    headings: tuple[Token, ...] = ()  # terms and starts that stand over it
    row_label: Sequence[Token] = ()
    fault: str | None = None
    in_one_piece: bool = False  # whether `text` is a stretch of the run
    is_plain: bool = False  # an unsigned level right after a point that starts with a digit


def has_decimals(token: Token) -> bool:
    """Return whether a token is a figure with decimals, or a mistyped one."""
    return token.has("decimal") or (token.has("garbled") and "." in token.text)

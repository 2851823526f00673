"""What a question about a book is answered on."""

from collections.abc import Sequence
from dataclasses import dataclass

from bot.replies.found import FoundCurve
from engine.answers import Sleeve


@dataclass(frozen=True)
class BookInputs:
    """A book's positions, grouped by curve, and the curves that they are valued on."""

    name: str
    sleeves: Sequence[Sleeve]
    curves: Sequence[FoundCurve]
    is_shared: bool

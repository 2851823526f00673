"""What a swap or a statement is valued on."""

from dataclasses import dataclass

from bot.replies.found import FoundCurve
from engine.portfolio import Market
from engine.questions import Statement


@dataclass(frozen=True)
class SwapInputs:
    """The curve with its fixings, the statement if there is one, and the curve that a movement counts from."""

    found: FoundCurve
    market: Market
    statement: Statement | None
    why_fixings_lack: str  # in brackets, to follow a refusal
    earlier: FoundCurve | None = None
    earlier_market: Market | None = None

"""Likely next lines that several commands offer. Each is offered only where it is sure to be answered."""

from bot.replies.found import FoundCurve
from engine.questions import Flows


def _is_eiopas(found: FoundCurve) -> bool:
    """Tell whether a curve is one of EIOPA's as it was fetched, with no shift or re-marking."""
    label = found.shared.label or ""
    return found.source == "official" and label.startswith("eiopa") and " " not in label


def change_on_the_day(found: FoundCurve) -> list[str]:
    """Offer the day's change on a curve that is published daily. A saved one may have no earlier day."""
    is_daily = found.source == "official" and not (found.shared.label or "").startswith("eiopa")
    return ["change on the day?"] if is_daily else []


def for_valuation(found: FoundCurve, flows: Flows, timing: str) -> list[str]:
    """Offer the volatility adjustment on EIOPA's curve, and the middle of each year for yearly flows."""
    lines = ["with VA"] if _is_eiopas(found) and not found.name.endswith("-va") else []
    return [*lines, "mid-year"] if flows.unit == "y" and timing == "end" else lines

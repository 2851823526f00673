"""What a Solvency II figure must say of the rules behind it."""

from datetime import date

from bot.replies import words
from bot.replies.brief import Background
from engine import SolvencyTerms
from engine.quotes import QuotedCurve, Shocked
from engine.valuation import REVIEW, SMOOTHING, Method

NOT_A_FILING = "This is a check, not a regulatory filing."


def method_notes(terms: SolvencyTerms, today: date) -> tuple[str, ...]:
    """Return the notes on the method of extrapolation, and on whether it is the one in force."""
    if terms.method is Method.FSP:
        return words.provisional(SMOOTHING.provisional), NOT_A_FILING
    change = f"Since {REVIEW:%d %B %Y} the EU extrapolates from the first smoothing point: `method:fsp`."
    return (change, NOT_A_FILING) if today >= REVIEW else (NOT_A_FILING,)


def shock_notes(curve: QuotedCurve, shocks: Shocked, today: date) -> tuple[str, ...]:
    """Return which rules the shocks follow, and how they were applied to the curve."""
    if shocks.way == "own" and curve.terms:
        return method_notes(curve.terms, today)
    rules = f"The shocks are those that apply {'before' if shocks.regime == 'eu' else 'from'} {REVIEW:%d %B %Y}"
    if shocks.way == "rebuilt":
        return (
            f"{rules}: to {curve.extrapolated_after:g}Y, and extrapolated from there. That is approximate, since this "
            "curve lacks the swap rates and weights behind EIOPA's last liquid forward rate.",
            NOT_A_FILING,
        )
    spared = ", less the volatility adjustment" if curve.spec.va else ""
    return Background(f"{rules}, on the annual spot rates as they stand{spared}."), NOT_A_FILING

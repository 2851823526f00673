"""Formulas with the numbers put in, for Working."""

from bot.replies.figures import exact_pct, factor, pct, years
from engine import Compounding

_NOISE = 1e-12


def term(text: str) -> str:
    """Put a negative number in brackets, so that it can follow an operator."""
    return f"({text})" if text.startswith("-") else text


def discounting(rate: float, time: float, comp: Compounding) -> str:
    """Return the formula for a discount factor, such as `1 / (1 + 4%)^3`."""
    shown = term(exact_pct(rate))
    if comp is Compounding.CONTINUOUS:
        return f"exp(−{shown} × {years(time)})"
    if comp is Compounding.SIMPLE:
        return f"1 / (1 + {shown} × {years(time)})"
    if comp is Compounding.ANNUAL:
        return f"1 / (1 + {shown})^{years(time)}"
    return f"1 / (1 + {shown}/{comp.per_year})^({comp.per_year} × {years(time)})"


def implied_rate(start_factor: float, end_factor: float, time: float, comp: Compounding, rate: float) -> str:
    """Return the formula for the rate that grows money from one factor to the next, with its result."""
    start = "1" if abs(start_factor - 1) < _NOISE else factor(start_factor)
    growth = f"{start} / {factor(end_factor)}"
    if comp is Compounding.CONTINUOUS:
        formula = f"ln({growth}) / {years(time)}"
    elif comp is Compounding.SIMPLE:
        formula = f"({growth} − 1) / {years(time)}"
    elif comp is Compounding.ANNUAL:
        formula = f"{growth} − 1" if abs(time - 1) < _NOISE else f"({growth})^(1/{years(time)}) − 1"
    else:
        formula = f"{comp.per_year} × (({growth})^(1/({comp.per_year} × {years(time)})) − 1)"
    return f"{formula} = {pct(rate, 4)}"


def total(terms: list[str], most: int = 12) -> str:
    """Return a sum of terms, with the middle left out if there are more than `most`."""
    shown = terms if len(terms) <= most else [*terms[:3], "…", terms[-1]]
    return " + ".join(map(term, shown))

"""Compounding, as spreadsheet formulas."""

from engine import Compounding


def factor_formula(rate: str, years: str, comp: Compounding) -> str:
    """Return the formula for the discount factor at a rate."""
    if comp is Compounding.CONTINUOUS:
        return f"EXP(-{rate}*{years})"
    if comp is Compounding.SIMPLE:
        return f"1/(1+{rate}*{years})"
    if comp is Compounding.ANNUAL:
        return f"1/(1+{rate})^{years}"
    return f"1/(1+{rate}/{comp.per_year})^({comp.per_year}*{years})"


def rate_formula(growth: str, years: str, comp: Compounding) -> str:
    """Return the formula for the rate at which 1 becomes `growth`."""
    if comp is Compounding.CONTINUOUS:
        return f"LN({growth})/{years}"
    if comp is Compounding.SIMPLE:
        return f"({growth}-1)/{years}"
    if comp is Compounding.ANNUAL:
        return f"({growth})^(1/{years})-1"
    return f"{comp.per_year}*(({growth})^(1/({comp.per_year}*{years}))-1)"

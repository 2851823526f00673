"""Present values and the Solvency II methods."""

from engine.valuation.capital import Balance, RateCapital
from engine.valuation.margin import RiskMargin, remaining_values, run_off
from engine.valuation.parameters import (
    HORIZON_YEARS,
    REVIEW,
    RISK_MARGIN,
    SHOCKS,
    SMITH_WILSON,
    SMOOTHING,
    CostOfCapital,
)
from engine.valuation.present_value import Valuation
from engine.valuation.shocks import factor_at
from engine.valuation.smith_wilson import SmithWilsonCurve
from engine.valuation.smoothing import SmoothedCurve
from engine.valuation.solvency import SolvencyCurves
from engine.valuation.terms import Method

__all__ = [
    "HORIZON_YEARS",
    "REVIEW",
    "RISK_MARGIN",
    "SHOCKS",
    "SMITH_WILSON",
    "SMOOTHING",
    "Balance",
    "CostOfCapital",
    "Method",
    "RateCapital",
    "RiskMargin",
    "SmithWilsonCurve",
    "SmoothedCurve",
    "SolvencyCurves",
    "Valuation",
    "factor_at",
    "remaining_values",
    "run_off",
]

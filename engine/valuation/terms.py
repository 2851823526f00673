"""The choices that define a Solvency II curve."""

from enum import StrEnum

from pydantic import BaseModel, ConfigDict


class Method(StrEnum):
    """How a curve is extrapolated: by Smith-Wilson, or from the first smoothing point."""

    SMITH_WILSON = "smith-wilson"
    FSP = "fsp"


class SolvencyTerms(BaseModel):
    """The terms of a Solvency II curve.

    Rates and adjustments are decimals, and times are years. What is left out takes the regulatory default.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    ufr: float
    method: Method = Method.SMITH_WILSON
    llp: float | None = None  # under `fsp`, the first smoothing point
    convergence: float | None = None
    alpha: float | None = None
    cra: float = 0.0
    va: float = 0.0
    weights: tuple[tuple[float, float], ...] = ()  # (years, share of 1) in the last liquid forward rate

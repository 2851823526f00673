"""Smith-Wilson extrapolation, with EIOPA's rule for alpha."""

import math
from functools import cache

import numpy as np

from engine.arrays import Floats, floats, sum_by
from engine.curves.curve import Curve
from engine.curves.swaps import regular_swaps
from engine.errors import InputError, Remedy
from engine.valuation.parameters import SMITH_WILSON

HIGHEST_ALPHA = 1.0
_SCAN_STEP = 0.1
_MAX_DATES = 1_000
_REPRICING = 1e-8


def _heart(alpha: float, times: Floats, nodes: Floats) -> Floats:
    """a min(t, u) - exp(-a max(t, u)) sinh(a min(t, u)), written so that nothing overflows."""
    low, high = alpha * np.minimum(times[..., None], nodes), alpha * np.maximum(times[..., None], nodes)
    return floats(low + 0.5 * np.exp(low - high) * np.expm1(-2 * low))


class SmithWilsonCurve(Curve):
    """`flows` has a column for each instrument that it was fitted to, scaled to a price of 1."""

    def __init__(self, omega: float, alpha: float, nodes: Floats, weights: Floats, flows: Floats) -> None:
        self.omega, self.alpha, self.nodes, self.weights, self.flows = omega, alpha, nodes, weights, flows

    def correction(self, years: Floats) -> Floats:
        """The factor, relative to discounting at the UFR."""
        flat = years.ravel()
        blocks = [
            _heart(self.alpha, flat[at : at + 2048], self.nodes) @ self.weights for at in range(0, flat.size, 2048)
        ]
        return floats(1 + np.concatenate(blocks or [flat]).reshape(years.shape))

    def log_discount(self, years: Floats) -> Floats:
        correction = self.correction(years)
        if correction.size and not correction.min() > 0:
            year = float(years[~(correction > 0)].min())
            raise InputError(
                f"With alpha `{self.alpha:g}` the discount factor is negative at {year:g} years. "
                "Use a higher alpha or leave it out, and check the last rates against the UFR."
            )
        return floats(np.log(correction) - self.omega * years)

    def forward_gap(self, years: float) -> float:
        """The instantaneous forward less the ultimate one, past the last node; NaN if the factor is negative."""
        near, far = np.exp(self.alpha * (self.nodes - years)), np.exp(-self.alpha * (self.nodes + years))
        decaying = 0.5 * float((near - far) @ self.weights)
        correction = 1 + self.alpha * float(self.nodes @ self.weights) - decaying
        return -self.alpha * decaying / correction if correction > 0 else math.nan


class Calibration:
    """The instruments to reprice: a matrix of cash flows by date, and their prices."""

    def __init__(self, nodes: Floats, flows: Floats, prices: Floats, ufr: float) -> None:
        self._nodes, self._omega, self._flows = nodes, math.log1p(ufr), flows / prices
        self._discounted = np.exp(-self._omega * nodes)[:, None] * flows
        self._shortfall = prices - self._discounted.sum(axis=0)

    @classmethod
    def from_factors(cls, years: Floats, factors: Floats, ufr: float) -> "Calibration":
        _require_few(len(years))
        return cls(years, np.eye(len(years)), factors, ufr)

    @classmethod
    def from_par(cls, years: Floats, rates: Floats, per_year: int, ufr: float) -> "Calibration":
        swaps = regular_swaps(np.zeros_like(years), years, per_year)
        nodes, row = np.unique(np.concatenate((swaps.end, years)).round(10), return_inverse=True)
        _require_few(len(nodes))
        column = np.concatenate((swaps.owner, np.arange(len(years))))
        amounts = np.concatenate((rates[swaps.owner] * swaps.accrual, np.ones(len(years))))
        flows = sum_by(row * len(years) + column, amounts, len(nodes) * len(years)).reshape(len(nodes), -1)
        return cls(nodes, flows, np.ones(len(years)), ufr)

    def fit(self, alpha: float) -> SmithWilsonCurve:
        with np.errstate(all="ignore"):
            system = self._discounted.T @ _heart(alpha, self._nodes, self._nodes) @ self._discounted
            try:
                solution = np.linalg.solve(system, self._shortfall)
            except np.linalg.LinAlgError:
                solution = np.full(len(system), np.nan)
            if not np.abs(system @ solution - self._shortfall).max() < _REPRICING:
                raise InputError("Smith-Wilson cannot reprice these rates: they are too close together or too extreme.")
        return SmithWilsonCurve(self._omega, alpha, self._nodes, self._discounted @ solution, self._flows)

    def fit_converging(self, convergence: float) -> SmithWilsonCurve:
        """The fit at the smallest alpha on the grid that brings the forward at `convergence` near the UFR."""
        from scipy.optimize import brentq

        rules = SMITH_WILSON.value
        fit, grid = cache(self.fit), 10**rules.alpha_decimals
        low = high = rules.lowest_alpha
        side = 0.0

        def excess(alpha: float) -> float:
            """Positive until the forward converges. The gap decays exponentially, and asinh straightens it."""
            gap = fit(alpha).forward_gap(convergence) / rules.tolerance
            return 30.0 if math.isnan(gap) else math.asinh(30 * (side * gap if side else abs(gap))) - math.asinh(30)

        while excess(high) > 0:
            if high >= HIGHEST_ALPHA:
                raise InputError(
                    f"Alpha does not converge: no value up to {HIGHEST_ALPHA:g} brings the forward rate within 1 bp of "
                    f"the UFR by {convergence:g} years. Check the last rates.",
                    remedy=Remedy.GIVE_CONVERGENCE,
                )
            # Keeping the sign catches a gap that passes through zero between two steps.
            side = float(np.nan_to_num(np.sign(fit(high).forward_gap(convergence))))
            low, high = high, min(high + _SCAN_STEP, HIGHEST_ALPHA)
        if low == high:
            return fit(low)
        step = math.ceil(brentq(excess, low, high, xtol=0.1 / grid) * grid - 0.2)
        while excess(step / grid) > 0:
            step += 1
        return fit(step / grid)


def _require_few(dates: int) -> None:
    if dates > _MAX_DATES:
        raise InputError(f"These rates have {dates:,} payment dates, past Smith-Wilson's limit of {_MAX_DATES:,}.")

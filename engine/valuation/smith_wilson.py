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
_REPRICING = 1e-8  # the largest miss on a price that counts as a fit
_BLOCK = 2048  # times that are evaluated at once, which bounds the memory


def _heart(alpha: float, times: Floats, nodes: Floats) -> Floats:
    """Return the heart of the Wilson function for each time t and node u.

    That is a min(t, u) - exp(-a max(t, u)) sinh(a min(t, u)), written so that nothing overflows.
    """
    low, high = alpha * np.minimum(times[..., None], nodes), alpha * np.maximum(times[..., None], nodes)
    return floats(low + 0.5 * np.exp(low - high) * np.expm1(-2 * low))


class SmithWilsonCurve(Curve):
    """A fitted curve. `flows` has a column for each instrument that it was fitted to, scaled to a price of 1."""

    def __init__(self, omega: float, alpha: float, nodes: Floats, weights: Floats, flows: Floats) -> None:
        self.omega = omega
        self.alpha = alpha
        self.nodes = nodes
        self.weights = weights
        self.flows = flows

    def correction(self, years: Floats) -> Floats:
        """Return the discount factor, relative to discounting at the UFR."""
        flat = years.ravel()
        blocks = [
            _heart(self.alpha, flat[first : first + _BLOCK], self.nodes) @ self.weights
            for first in range(0, flat.size, _BLOCK)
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
        """Return the instantaneous forward less the ultimate one, past the last node, or NaN at a negative factor."""
        near, far = np.exp(self.alpha * (self.nodes - years)), np.exp(-self.alpha * (self.nodes + years))
        decaying = 0.5 * float((near - far) @ self.weights)
        correction = 1 + self.alpha * float(self.nodes @ self.weights) - decaying
        return -self.alpha * decaying / correction if correction > 0 else math.nan


class Calibration:
    """The instruments to reprice: a matrix of cash flows by date, and their prices."""

    def __init__(self, nodes: Floats, flows: Floats, prices: Floats, ufr: float) -> None:
        self._nodes = nodes
        self._omega = math.log1p(ufr)
        self._flows = flows / prices
        self._discounted = np.exp(-self._omega * nodes)[:, None] * flows
        self._shortfall = prices - self._discounted.sum(axis=0)

    @classmethod
    def from_factors(cls, years: Floats, factors: Floats, ufr: float) -> "Calibration":
        """Return a calibration to zero-coupon bonds with those prices."""
        _require_few(len(years))
        return cls(years, np.eye(len(years)), factors, ufr)

    @classmethod
    def from_par(cls, years: Floats, rates: Floats, per_year: int, ufr: float) -> "Calibration":
        """Return a calibration to par swaps that pay so many times a year."""
        swaps = regular_swaps(np.zeros_like(years), years, per_year)
        nodes, row = np.unique(np.concatenate((swaps.end, years)).round(10), return_inverse=True)
        _require_few(len(nodes))
        column = np.concatenate((swaps.owner, np.arange(len(years))))
        amounts = np.concatenate((rates[swaps.owner] * swaps.accrual, np.ones(len(years))))
        flows = sum_by(row * len(years) + column, amounts, len(nodes) * len(years)).reshape(len(nodes), -1)
        return cls(nodes, flows, np.ones(len(years)), ufr)

    def fit(self, alpha: float) -> SmithWilsonCurve:
        """Return the curve that reprices the instruments with that alpha."""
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
        """Return the fit at the smallest alpha on the grid that brings the forward at `convergence` near the UFR."""
        from scipy.optimize import brentq

        rules = SMITH_WILSON.value
        fit = cache(self.fit)
        grid = 10**rules.alpha_decimals
        low = high = rules.lowest_alpha
        side = 0.0

        def excess(alpha: float) -> float:
            """Return a figure that is positive until the forward converges."""
            gap = fit(alpha).forward_gap(convergence) / rules.tolerance
            if math.isnan(gap):
                return 30.0
            distance = side * gap if side else abs(gap)
            # The gap decays exponentially, and asinh straightens it.
            return math.asinh(30 * distance) - math.asinh(30)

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
    """Refuse more payment dates than can be solved for quickly."""
    if dates > _MAX_DATES:
        raise InputError(f"These rates have {dates:,} payment dates, past Smith-Wilson's limit of {_MAX_DATES:,}.")

"""Finds the discount factors that reprice par quotes.

Each swap's last payment is a node. With the two local interpolations a swap depends on no later node, so the
Jacobian is triangular: Newton's method solves all nodes together, and the first quote left unrepriced is the one
that no curve fits.
"""

from collections.abc import Callable

import numpy as np

from engine.arrays import Floats, floats, sum_by, with_origin
from engine.curves.interpolation import Interpolation, NodeCurve
from engine.curves.swaps import Swaps
from engine.limits import MAX_LOG_FACTOR

_TARGET, _ACCEPTABLE = 1e-14, 1e-11
# Steering by a fixed Jacobian gains a digit a step, where Newton doubles them.
_CUBIC_TARGET = 1e-12
_MAX_STEPS, _MAX_MOVE = 60, 2.0
# Above this many nodes, a general solver's numerical Jacobian is too slow to be worth trying.
_MAX_GENERAL_NODES = 200
# Where flat forwards fit no curve, a spline is tried only if the quotes are few.
_MAX_RESCUED_NODES = 20


class UnfittableQuoteError(ArithmeticError):
    def __init__(self, index: int) -> None:
        self.index = index


def bootstrap_ladder(rates: Floats, per_year: int) -> Floats:
    """Log factors in closed form, when there is a quote on every coupon date."""
    factors, factor, annuity, previous = [], 1.0, 0.0, 0.0
    for index, coupon in enumerate((rates / per_year).tolist()):
        # The difference of two par equations keeps its precision where 1 - coupon * annuity would cancel.
        factor = (factor - (coupon - previous) * annuity) / (1 + coupon) if coupon > -1 else 0.0
        if not factor > 0:
            raise UnfittableQuoteError(index)
        factors.append(factor)
        annuity, previous = annuity + factor, coupon
    return floats(np.log(factors))


class _LocalSystem:
    """The par equations where each log factor is a fixed blend of the two nodes around it."""

    def __init__(self, swaps: Swaps, rates: Floats, nodes: Floats, linear_in_spot: bool) -> None:
        self._swaps, self._coupons = swaps, rates[swaps.owner] * swaps.accrual
        times, grid = np.stack((swaps.start, swaps.end, swaps.pay)), with_origin(nodes)
        right = np.minimum(np.maximum(np.searchsorted(grid, times - 1e-12), 1), swaps.owner + 1)
        share = (times - grid[right - 1]) / (grid[right] - grid[right - 1])
        self._nodes, self._weights = np.stack((right - 1, right)), np.stack((1 - share, share))
        if linear_in_spot:
            self._weights[1][right == 1] = 1.0
            self._weights *= times / np.where(grid > 0, grid, np.inf)[self._nodes]
        self._cells = (swaps.owner * len(grid) + self._nodes).ravel()

    def linearise(self, logs: Floats) -> tuple[Floats, Floats, Floats]:
        """Each swap's value to the fixed payer, its annuity, and the Jacobian of the values."""
        owner, count = self._swaps.owner, self._swaps.count
        blend = with_origin(logs)[self._nodes] * self._weights
        start, end, pay = blend[0] + blend[1]
        is_floating, log_paid = self._swaps.floats, self._swaps.log_paid
        paid, interest = np.exp(pay if log_paid is None else log_paid), np.expm1(start - end)
        value, grown = (interest * is_floating - self._coupons) * paid, (interest + 1) * paid * is_floating
        slopes = (self._weights * np.array((grown, -grown, value * (log_paid is None)))).ravel()
        jacobian = sum_by(self._cells, slopes, count * (count + 1)).reshape(count, count + 1)[:, 1:]
        return sum_by(owner, value, count), sum_by(owner, self._swaps.accrual * paid, count), jacobian


def _newton(
    logs: Floats, linearise: Callable[[Floats], tuple[Floats, Floats, Floats]], target: float = _TARGET
) -> tuple[Floats, Floats]:
    """The last iterate, and by how much it misses each par rate."""
    from scipy.linalg.blas import dtrsv  # unlike a pivoting solver, it keeps a bad node from spoiling earlier ones

    worst = np.inf
    for steps_left in reversed(range(_MAX_STEPS)):
        values, annuities, jacobian = linearise(logs)
        misses = np.abs(values / annuities)
        before, worst = worst, misses.max()
        if worst < target or before <= worst < _ACCEPTABLE or not steps_left:
            break
        logs = logs - np.minimum(np.maximum(dtrsv(jacobian, values, lower=1), -_MAX_MOVE), _MAX_MOVE)
    return logs, misses


def _refine_cubic(swaps: Swaps, rates: Floats, nodes: Floats, logs: Floats, jacobian: Floats) -> tuple[Floats, Floats]:
    """A spline is not local, but it is near enough for the flat-forward Jacobian to steer by."""
    times = np.stack((swaps.start, swaps.end, swaps.pay))
    # Swaps share most of their dates, and a spline is slow to evaluate.
    distinct, slot = np.unique(times, return_inverse=True)

    def linearise(trial: Floats) -> tuple[Floats, Floats, Floats]:
        usable = np.where(np.abs(trial) <= MAX_LOG_FACTOR, trial, MAX_LOG_FACTOR)
        at_times = NodeCurve(nodes, usable, Interpolation.CUBIC).log_discount(distinct)[slot].reshape(times.shape)
        floating, annuities = swaps.legs_from(*at_times)
        return floating - rates * annuities, annuities, jacobian

    def par_misses(trial: Floats) -> Floats:
        values, annuities, _ = linearise(trial)
        return values / annuities

    refined, misses = _newton(logs, linearise, _CUBIC_TARGET)
    if not misses.max() < _ACCEPTABLE and len(nodes) <= _MAX_GENERAL_NODES:
        from scipy.optimize import root

        refined = floats(root(par_misses, logs, tol=1e-14, options={"maxfev": 2000}).x)  # type: ignore[call-overload]
        misses = np.abs(par_misses(refined))
    return refined, misses


def bootstrap(swaps: Swaps, rates: Floats, interp: Interpolation) -> Floats:
    """The log factor at each swap's last payment."""
    nodes = swaps.last_payments
    with np.errstate(all="ignore"):
        period = swaps.accrual[swaps.last_periods]
        guess = -np.log(np.maximum(1 + rates * period, 1e-3)) / period * nodes
        system = _LocalSystem(swaps, rates, nodes, interp is Interpolation.LINEAR)
        logs, misses = _newton(guess, system.linearise)
        fitted = misses < _ACCEPTABLE
        if interp is Interpolation.CUBIC and (fitted.all() or len(nodes) <= _MAX_RESCUED_NODES):
            start = np.where(fitted, logs, guess)
            logs, cubic_misses = _refine_cubic(swaps, rates, nodes, start, system.linearise(start)[2])
            if cubic_misses.max() < _ACCEPTABLE:
                misses = cubic_misses
            elif fitted.all():
                raise UnfittableQuoteError(int(np.argmax(np.nan_to_num(cubic_misses, nan=np.inf))))
    fitted = (misses < _ACCEPTABLE) & (np.abs(logs) <= MAX_LOG_FACTOR)
    if not fitted.all():
        raise UnfittableQuoteError(int(np.argmin(fitted)))
    return logs

"""Par instruments, held as flat arrays of periods so that many are priced at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Ints, count_down, last_of_each, sum_by
from engine.errors import InputError
from engine.limits import MAX_COUPONS, SAME_TIME

LogDiscount = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Swaps:
    """One entry a period, in order. A par bond is the case where each period is paid on the day it ends.

    Where the legs have periods of their own, the floating ones accrue nothing and the fixed ones do not `float`.
    """

    count: int
    owner: Ints
    start: Floats
    end: Floats
    pay: Floats
    accrual: Floats
    floats: Floats | float = 1.0
    log_paid: Floats | None = None  # where another curve discounts the payments

    def legs(self, log_discount: LogDiscount) -> tuple[Floats, Floats]:
        """The value of each floating leg, and of each fixed leg at a rate of 1 (its annuity)."""
        at_end = log_discount(self.end)
        return self.legs_from(
            log_discount(self.start), at_end, at_end if self.pay is self.end else log_discount(self.pay)
        )

    def legs_from(self, at_start: Floats, at_end: Floats, at_pay: Floats) -> tuple[Floats, Floats]:
        """The same, from the log factors at each period's three dates."""
        paid = np.exp(at_pay if self.log_paid is None else self.log_paid)
        floating = np.expm1(at_start - at_end) * paid * self.floats
        return sum_by(self.owner, floating, self.count), sum_by(self.owner, self.accrual * paid, self.count)

    def period_values(self, rates: Floats, logs: Floats) -> tuple[Floats, Floats, Callable[[], Floats]]:
        """Each period's value to the fixed payer, its annuity, and what gives that value's slopes in `logs`.

        The rows of `logs` are the log factors at each period's start, end and payment.
        """
        paid = np.exp(logs[2] if self.log_paid is None else self.log_paid)
        floated = paid if isinstance(self.floats, float) else paid * self.floats
        interest, annuities = np.expm1(logs[0] - logs[1]) * floated, self.accrual * paid
        values = interest - rates[self.owner] * annuities

        def slopes() -> Floats:
            grown = interest + floated
            return np.array((grown, -grown, values if self.log_paid is None else np.zeros_like(values)))

        return values, annuities, slopes

    def par_rates(self, log_discount: LogDiscount) -> Floats:
        with np.errstate(all="ignore"):
            floating, annuity = self.legs(log_discount)
            return floating / annuity

    @property
    def last_periods(self) -> Ints:
        return last_of_each(self.owner, self.count)

    @property
    def last_payments(self) -> Floats:
        return self.pay[self.last_periods]


def periods_of(counts: Ints) -> tuple[Ints, Ints]:
    """For each period, its swap and how many periods follow it."""
    if counts.sum() > MAX_COUPONS:
        raise InputError(f"These par rates have more than the limit of {MAX_COUPONS:,} coupons between them.")
    return count_down(np.maximum(counts, 1))


def regular_swaps(starts: Floats, ends: Floats, per_year: int) -> Swaps:
    """Coupons dated back from maturity, with a short first one paid pro rata."""
    owner, to_follow = periods_of(np.ceil((ends - starts - SAME_TIME) * per_year).astype(np.int64))
    end = ends[owner] - to_follow / per_year
    start = np.maximum(end - 1 / per_year, starts[owner])
    return Swaps(len(ends), owner, start, end, end, end - start)

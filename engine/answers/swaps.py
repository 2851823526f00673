"""One swap or a curve trade: its size, its value, its mark, and its carry and roll."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from engine.answers.runs import USUAL_TOLERANCE
from engine.answers.swap_changes import SwapChanges, changes_of
from engine.arrays import floats
from engine.curves.compounding import Compounding
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError
from engine.marks.swap_mark import READINGS, MarkedSwap, MarkReading, allowed_readings, best_reading, compare_mark
from engine.portfolio.instruments import SwapPositions
from engine.portfolio.market import Market
from engine.questions.marks import DealerMark
from engine.questions.trades import CurveTradeTerms, SwapQuestion, SwapTerms
from engine.quotes.carry import carry_of
from engine.quotes.queries import Measure, Query
from engine.swaps.swap import Swap
from engine.swaps.trades import TradeLeg, pv01_after, weighted_legs
from engine.swaps.valuation import SwapValue, replacement_rate, value_swap

_TRIAL_SIZE = 1e6
# A notional that falls within the year is paid on as often.
_PAID_AS_REDUCED = {6.0: Compounding.SEMIANNUAL, 3.0: Compounding.QUARTERLY, 1.0: Compounding.MONTHLY}


class LegCarry(NamedTuple):
    """One leg's carry and roll as decimal rates, to its own side, and the PV01 that is left after the horizon."""

    carry: float
    roll: float
    pv01: float


@dataclass(frozen=True)
class Carry:
    """What a trade earns over a horizon if the curve stays as it is."""

    horizon: Tenor
    legs: list[LegCarry]

    @property
    def carry(self) -> float:
        """The carry in money."""
        return sum(leg.carry * leg.pv01 for leg in self.legs) * 1e4 + 0.0

    @property
    def roll(self) -> float:
        """The roll in money."""
        return sum(leg.roll * leg.pv01 for leg in self.legs) * 1e4 + 0.0


class MarkVerdict(NamedTuple):
    """A mark under the reading that suits it best, and under each way that a statement could mean it."""

    best: MarkReading
    tried: list[MarkReading]


@dataclass(frozen=True)
class SwapResult:
    """A swap at its final size and rate, with all that the question asked of it."""

    swap: Swap
    value: SwapValue
    replacement_rate: float | None
    verdict: MarkVerdict | None
    changes: SwapChanges
    carry: Carry | None


@dataclass(frozen=True)
class CurveTradeResult:
    """The legs of a spread or a fly, weighted by DV01. The second is the long leg or the belly."""

    legs: list[TradeLeg]
    carry: Carry | None
    changes: SwapChanges = field(default_factory=SwapChanges)

    @property
    def level(self) -> float:
        """The spread or the fly of the par rates, as a decimal."""
        lead, wings = self.legs[1], [self.legs[0], *self.legs[2:]]
        return len(wings) * lead.value.par_rate - sum(wing.value.par_rate for wing in wings)

    @property
    def npv(self) -> float:
        return sum(leg.value.npv for leg in self.legs)

    @property
    def dv01(self) -> float:
        return sum(leg.value.dv01 for leg in self.legs)

    @property
    def bucket_dv01(self) -> dict[str, float]:
        """The legs' DV01s, added up quote by quote."""
        return {name: sum(leg.value.bucket_dv01[name] for leg in self.legs) for name in self.legs[0].value.bucket_dv01}


def _leg_carry(leg: TradeLeg, market: Market, horizon: Tenor) -> LegCarry:
    curve, schedule = market.swap_curve(market.curve.spec.market), leg.value.schedule
    is_running = schedule.start < curve.timeline.spot_date
    span = Span(schedule.maturity) if is_running else Span.of(leg.swap.maturity, leg.swap.start)
    query = Query("", (span,), Measure.PAR, schedule.frequency, schedule.daycount if leg.swap.daycount else None)
    carry, roll = (float(rates[0]) for rates in carry_of(market.curve, [query], horizon))
    if math.isnan(carry):
        raise InputError(f"The swap ends within the horizon of {horizon}, so nothing is left to carry or roll.")
    sign = 1 if leg.swap.side == "receive" else -1
    return LegCarry(sign * carry, sign * roll, pv01_after(leg.value, curve, float(curve.years(horizon))))


def _carry(legs: Sequence[TradeLeg], market: Market, horizon: Tenor | None) -> Carry | None:
    return Carry(horizon, [_leg_carry(leg, market, horizon) for leg in legs]) if horizon else None


def _swap_on(question: SwapQuestion, terms: SwapTerms | CurveTradeTerms, maturity: Tenor | date) -> Swap:
    """Return a par swap from spot with the question's size and conventions. A size in DV01 is settled later."""
    notionals = question.notional or (_TRIAL_SIZE,)
    _, reduced_every = terms.schedule.get("reduction", (0, Tenor()))
    return Swap(
        terms.side,
        notionals[0] if len(notionals) == 1 else notionals,
        maturity,
        frequency=question.frequency or _PAID_AS_REDUCED.get(reduced_every.months),
        daycount=question.daycount,
        spread=question.spread or 0.0,
        lag=question.lag,
        **terms.schedule,
    )


def swap_of(question: SwapQuestion, terms: SwapTerms) -> Swap:
    """Return the swap that the question describes, before it is sized by DV01 or struck off mid."""
    return replace(_swap_on(question, terms, terms.maturity), start=terms.start, fixed_rate=terms.rate)


def _judge_mark(mark: DealerMark, value: SwapValue, tolerance: float) -> MarkVerdict:
    marked = MarkedSwap(mark.amount, value.npv, value.accrued, value.pv01)
    best = best_reading([marked], allowed_readings(mark.terms), tolerance)
    return MarkVerdict(
        compare_mark(best, marked, tolerance), [compare_mark(name, marked, tolerance) for name in READINGS]
    )


def value_one_swap(question: SwapQuestion, terms: SwapTerms, market: Market, earlier: Market | None) -> SwapResult:
    """Return the swap's value, and its change since the `earlier` market or under the question's shocks."""
    name = market.curve.spec.market
    curve = market.swap_curve(name)
    fixings = market.fixings.get(name) if question.fixing is None else question.fixing

    def valued(swap: Swap) -> SwapValue:
        return value_swap(swap, curve, fixings, value_date=question.value_date)

    swap = swap_of(question, terms)
    value = valued(swap)
    if terms.over_mid:
        swap = replace(swap, fixed_rate=value.par_rate + terms.over_mid)
        value = valued(swap)
    if terms.dv01 and not question.notional and value.dv01:
        swap = replace(swap, notional=_TRIAL_SIZE * terms.dv01 / abs(value.dv01))
        value = valued(swap)
    given = floats([math.nan if question.fixing is None else question.fixing])
    position = SwapPositions(name, [replace(swap, fixed_rate=value.fixed_rate)], given, question.value_date)
    tolerance = USUAL_TOLERANCE if question.tolerance is None else question.tolerance
    changes = changes_of(position, question, market, earlier)
    if earlier and changes.left_out:
        raise InputError(f"The change of the swap since {earlier.date} cannot be worked out. {changes.left_out[0]}")
    return SwapResult(
        swap=swap,
        value=value,
        replacement_rate=replacement_rate(swap, value, curve),
        verdict=_judge_mark(question.mark, value, tolerance) if question.mark else None,
        changes=changes,
        carry=_carry([TradeLeg(swap, value)], market, question.horizon),
    )


def value_curve_trade(question: SwapQuestion, terms: CurveTradeTerms, market: Market) -> CurveTradeResult:
    """Return the legs of a spread or a fly, each sized to offset the others' DV01."""
    swaps = [
        replace(_swap_on(question, terms, leg.length), start=leg.start if leg.is_forward else None)
        for leg in terms.legs
    ]
    curve = market.swap_curve(market.curve.spec.market)
    dv01 = None if question.notional else terms.dv01
    legs = weighted_legs(swaps, curve, dv01, terms.level)
    if terms.over_mid:
        legs = weighted_legs(swaps, curve, dv01, CurveTradeResult(legs, None).level + terms.over_mid)
    struck = [replace(leg.swap, fixed_rate=leg.value.fixed_rate) for leg in legs]
    positions = SwapPositions(market.curve.spec.market, struck, floats([math.nan] * len(legs)))
    changes = changes_of(positions, question, market, None)
    return CurveTradeResult(legs, _carry(legs, market, question.horizon), changes)

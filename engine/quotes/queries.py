"""Reads rates, spreads and factors off a curve, many at once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from engine.arrays import Flags, Floats, floats, sum_by
from engine.curves.build import QuoteType
from engine.curves.compounding import Compounding
from engine.curves.curve import Curve, coupons_per_year
from engine.curves.daycount import DayCount
from engine.curves.period import Period, PeriodKind, is_future
from engine.curves.swaps import Swaps
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import InputError, quoted
from engine.limits import MAX_YEARS, SAME_TIME
from engine.markets.periods import other_market
from engine.quotes.quoted import QuotedCurve

_LEG_WEIGHTS = {1: (1.0,), 2: (-1.0, 1.0), 3: (-1.0, 2.0, -1.0)}


class Measure(StrEnum):
    PAR = "par"
    SPOT = "spot"  # over a span that starts later, a forward rate
    DF = "df"
    FRA = "fra"


@dataclass(frozen=True, slots=True)
class Query:
    """One span is an outright, two a spread and three a butterfly. With no measure, the curve's own applies."""

    label: str
    spans: tuple[Span, ...]
    measure: Measure | None = None
    comp: Compounding | None = None  # of a spot rate, or how often both legs of a par rate pay
    daycount: DayCount | None = None  # of a par rate's fixed leg
    period: Period | None = None  # if it is a meeting, a future, ON, TN or SN

    @classmethod
    def of(cls, tenor: Tenor, measure: Measure | None = None) -> "Query":
        """The point that one of a curve's quotes is for."""
        if not isinstance(tenor, Period):
            return cls(str(tenor), (Span(tenor),), measure)
        is_named = tenor.kind not in ("fra", "swap")
        return cls(
            tenor.name,
            (Span(tenor),),
            Measure.FRA if tenor.kind == "fra" else measure,
            period=tenor if is_named else None,
        )

    @property
    def as_tenor(self) -> Tenor | None:
        """What stands for it among a curve's quotes, if it can be one."""
        span = self.spans[0]
        if len(self.spans) > 1 or self.comp or self.daycount or self.measure in (Measure.DF, Measure.SPOT):
            return None
        if self.period or not self.is_forward:
            return self.period or (span.length if isinstance(span.length, Tenor) else None)
        kind: PeriodKind = "fra" if self.measure is Measure.FRA else "swap"
        return Period(name=self.label, kind=kind, start=span.start, length=span.length)

    @property
    def is_future(self) -> bool:
        return len(self.spans) == 1 and self.period is not None and is_future(self.period)

    @property
    def unit(self) -> str:
        if self.is_future:
            return "price"
        return "bp" if len(self.spans) > 1 else "df" if self.measure is Measure.DF else "pct"

    @property
    def is_forward(self) -> bool:
        return self.spans[0].is_forward

    @property
    def weights(self) -> tuple[float, ...]:
        return _LEG_WEIGHTS[len(self.spans)]


def own_measure(curve: QuotedCurve) -> Measure:
    """What a bare tenor means on the curve."""
    return Measure.PAR if curve.type is QuoteType.PAR else Measure.SPOT


class QueryBatch:
    """Lays the queries out on a curve's timeline once, to evaluate them on that curve or on rebuilds of it."""

    def __init__(self, quoted_curve: QuotedCurve, queries: Sequence[Query]) -> None:
        self.quoted, self.queries = quoted_curve, queries
        self.own_measure = own_measure(quoted_curve)
        self.coupons = quoted_curve.comp if quoted_curve.comp.per_year else Compounding.ANNUAL
        self.coupons = quoted_curve.market.coupons if quoted_curve.market else self.coupons
        self._spans = [span for query in queries for span in query.spans]
        self.owner = np.repeat(np.arange(len(queries)), [len(query.spans) for query in queries])
        self.first_legs = np.searchsorted(self.owner, np.arange(len(queries)))
        self.weights = floats([weight for query in queries for weight in query.weights])
        self.measures = np.array([self.measure_of(query) for query in queries], dtype="U4")[self.owner]
        self._layout = quoted_curve.timeline.lay_out(self._spans)
        self._schedules: dict[tuple[Compounding, DayCount | None], Swaps] = {}
        self._swap_starts, self.ends = self._layout.bounds
        from_spot = (self.measures == Measure.FRA) | [span.is_forward for span in self._spans]
        self.starts = np.where(from_spot, self._swap_starts, 0.0)
        # The futures that have begun, with their growth at the fixings so far.
        self._running = {
            int(self.first_legs[at]): growth
            for at, query in enumerate(queries if quoted_curve.spec.grown else ())
            if query.is_future and (growth := quoted_curve.spec.grown.get(query.spans[0].start))  # type: ignore[arg-type]
        }
        # The legs that name a compounding or a day count of their own.
        self.own_terms = {
            leg: query for at, query in enumerate(queries) if query.comp or query.daycount for leg in self.legs_of(at)
        }

    def measure_of(self, query: Query) -> Measure:
        """Another fixed leg asks for a par rate, and a compounding that has no coupons for a spot rate."""
        if query.measure:
            return query.measure
        if query.daycount or (query.comp and query.comp is not self.quoted.comp):
            return Measure.SPOT if query.comp and not query.comp.per_year else Measure.PAR
        return self.own_measure

    def comp_of(self, leg: int) -> Compounding:
        """Of a spot or forward rate."""
        return self.queries[self.owner[leg]].comp or self.quoted.spot_comp

    def legs_of(self, index: int) -> list[int]:
        return list(range(self.first_legs[index], self.first_legs[index] + len(self.queries[index].spans)))

    @cached_property
    def reach(self) -> Floats:
        """The latest time that each query depends on."""
        return np.maximum.reduceat(self.ends, self.first_legs)

    @cached_property
    def faults(self) -> dict[int, str]:
        """Why a query cannot be answered, by its position."""
        first = np.where(self.measures == Measure.PAR, self._swap_starts, self.starts)
        empty = self.ends <= np.where(self.measures == Measure.DF, first - SAME_TIME, first + SAME_TIME)
        start = f"{self.quoted.date_at(float(first.max(initial=0, where=empty)))}"
        faults = {
            int(index): f"must end after it starts{'' if self.queries[index].label[-1].isalpha() else f', on {start}'}"
            for index in self.owner[empty]
        }
        for leg in np.flatnonzero(self._swap_starts < -SAME_TIME).tolist():
            if leg not in self._running:
                lack = ", and needs the fixings since" if self.queries[self.owner[leg]].is_future else ""
                faults[int(self.owner[leg])] = f"starts before the curve's date, {self.quoted.origin}{lack}"
        for at, query in enumerate(self.queries):
            if query.period and (fault := other_market(query.period.market, self.quoted.spec.market)):
                faults[at] = fault
        too_long = self.owner[self.ends > MAX_YEARS + bool(self.quoted.market) / 4]
        return faults | {int(index): f"runs past the limit of {MAX_YEARS} years" for index in too_long}

    def require_answerable(self) -> None:
        for index, fault in self.faults.items():
            raise InputError(f"{quoted(self.queries[index].label)} {fault}.")

    def past(self, years: float) -> Flags:
        return self.reach > years + SAME_TIME

    def _legs(self, curve: Curve, coupons: Compounding, daycount: DayCount | None) -> Floats:
        if (coupons, daycount) not in self._schedules:
            self._schedules[coupons, daycount] = self._layout.swaps(coupons_per_year(coupons), daycount)
        with np.errstate(all="ignore"):
            return floats(self._schedules[coupons, daycount].legs(curve.log_discount))

    def par_legs(self, curve: Curve, coupons: Compounding | None = None) -> Floats:
        """The value of each floating leg, over each annuity. `coupons` replaces every frequency."""
        values, groups = self._legs(curve, coupons or self.coupons, None), defaultdict(list)
        for leg, query in self.own_terms.items():
            own = query.comp if query.comp and query.comp.per_year else self.coupons
            groups[coupons or own, query.daycount].append(leg)
        for terms, legs in groups.items():
            values[:, legs] = self._legs(curve, *terms)[:, legs]
        return values

    def accruals(self) -> Floats:
        """The year fraction of each leg as a money-market deposit."""
        market = self.quoted.market
        return (self.ends - self.starts) * (365 / market.floating_daycount.year_days if market else 1.0)

    def leg_rates(self, curve: Curve, measure: Measure | None = None, comp: Compounding | None = None) -> Floats:
        """Each leg as a rate, a factor by its spot rate. `measure` and `comp` re-read the legs on another basis."""
        measures = self.measures
        if measure:
            measures = np.where((measures == Measure.PAR) | (measures == Measure.SPOT), measure.value, measures)
        span = np.maximum(self.ends - self.starts, SAME_TIME)
        growth = curve.log_discount(self.starts) - curve.log_discount(self.ends)
        rates = (comp or self.quoted.spot_comp).from_continuous(growth / span, span)
        if comp is None and (is_fra := measures == Measure.FRA).any():
            with np.errstate(all="ignore"):
                rates = np.where(is_fra, np.expm1(growth) / self.accruals(), rates)
        if comp is None:
            for leg in self.own_terms:
                rates[leg] = self.comp_of(leg).from_continuous(growth[leg] / span[leg], span[leg])
        if (is_par := measures == Measure.PAR).any():
            floating, annuity = self.par_legs(curve, comp if comp and comp.per_year else None)
            with np.errstate(all="ignore"):
                par = floating / annuity
            if comp and not comp.per_year:
                par = comp.from_continuous(self.coupons.to_continuous(par, span), span)
            rates = np.where(is_par, par, rates)
        for leg, so_far in self._running.items():
            rates[leg] = (so_far * np.exp(-curve.log_discount(self.ends[leg])) - 1) / self.accruals()[leg]
        return rates

    def combine(self, leg_values: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return sum_by(self.owner, self.weights * leg_values, len(self.queries))

    def leg_values(self, rates: Floats | None = None) -> Floats:
        """Each leg on the curve itself: a decimal rate, a price or a factor. `rates` spares working those out again."""
        curve = self.quoted.curve
        with np.errstate(all="ignore"):
            factors = np.exp(curve.log_discount(self.ends) - curve.log_discount(self.starts))
        values = np.where(self.measures == Measure.DF, factors, self.leg_rates(curve) if rates is None else rates)
        futures = [self.first_legs[at] for at, query in enumerate(self.queries) if query.period and query.is_future]
        values[futures] = 100 - 100 * values[futures]
        return values

    def rates(self) -> Floats:
        """Each query as a rate or a spread, be it a factor or a price."""
        return self.combine(self.leg_rates(self.quoted.curve))

    def values(self) -> Floats:
        return self.combine(self.leg_values())

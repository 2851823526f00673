"""What can be valued on a market: plain payments, a bond, or swaps. Each has fixed dates and a fixed rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Protocol, Self

import numpy as np

from engine.arrays import Flags, Floats, Ints, floats
from engine.curves.tenor import Tenor
from engine.curves.timeline import years_between
from engine.markets.bond_pricing import BondPricer
from engine.portfolio.market import Market
from engine.portfolio.scenarios import Scenario
from engine.swaps.pricer import Pricer
from engine.swaps.schedules import schedules_of
from engine.swaps.swap import Swap
from engine.valuation.present_value import present_value


class Instrument(Protocol):
    """Anything with cash flows and a value."""

    def cash_flows(self, market: Market) -> "Payments":
        """Return what is still to be received. What is paid out is negative, and floating amounts are projected."""

    def value(self, market: Market) -> float:
        """Return what the cash flows are worth, with accrued interest."""


@dataclass(frozen=True)
class Payments:
    """Known amounts, at times in years from the market's date."""

    years: Floats
    amounts: Floats

    def cash_flows(self, market: Market) -> "Payments":
        return self

    def value(self, market: Market) -> float:
        return present_value(market.curve.discounting.curve, self.years, self.amounts).present_value


class Flows(NamedTuple):
    """Some payments of many positions. Days count from the market's date, and what is paid out is negative."""

    owner: Ints  # the place of the position that each belongs to
    days: Ints
    amounts: Floats
    is_estimate: Flags

    def where(self, kept: Flags) -> "Flows":
        """Return the payments that a mask picks."""
        return Flows(self.owner[kept], self.days[kept], self.amounts[kept], self.is_estimate[kept])

    def as_payments(self) -> Payments:
        """Return the net amount of each day."""
        days, places = np.unique(self.days, return_inverse=True)
        return Payments(days / 365, floats(np.bincount(places, self.amounts)))


class PositionBatch(Instrument, Protocol):
    """Many positions of a book, laid out on one market. Each figure has one entry a position.

    The entry of a position in `faults` means nothing. A position that has matured has no fault, and is worth zero.
    """

    faults: dict[int, str]

    def on(self, market: Market) -> Self:
        """Return the same positions, laid out on a market of any date."""

    def values(self, market: Market) -> Floats:
        """Return each position's value on a market of the same date. Rates that have fixed stay as they are."""

    def slopes_by_day(self, counted: Flags) -> Floats:
        """Return the slope of the counted positions' value in the log of the curve's factor on each day."""

    def still_due(self) -> Flows:
        """Return the payments after the market's date."""

    def received(self, since: date) -> tuple[Floats, dict[int, str]]:
        """Return each position's net receipts after a day, less its cost if it is newer, and why any are unknown."""

    def carry_and_roll(self, horizon: Tenor) -> tuple[Floats, Floats]:
        """Return what each position earns over the horizon if the curve stays as it is, in money."""


@dataclass(frozen=True)
class BondPosition:
    """A face amount of a bond, which is valued on its settlement date."""

    pricer: BondPricer
    face: float = 100.0

    def cash_flows(self, market: Market) -> Payments:
        flows = self.pricer.flows
        years = floats([years_between(market.date, day) for day in flows.dates])
        return Payments(years, floats(flows.amounts) * (self.face / 100))

    def value(self, market: Market) -> float:
        _, factors = self.pricer.curve_factors(market.curve.curve, market.date)
        return float(self.cash_flows(market).amounts @ factors)


@dataclass(frozen=True)
class SwapPositions:
    """Swaps of one market, which are valued together because that is much faster than one by one.

    `given_fixings` has the rate of each swap's running period, or NaN where the published fixings apply.
    """

    market_name: str | None
    swaps: Sequence[Swap]
    given_fixings: Floats
    value_date: date | None = None

    def pricer(self, market: Market) -> Pricer:
        """Return every swap's figures on the market."""
        curve = market.swap_curve(self.market_name)
        published = market.fixings.get(self.market_name, {})
        schedules = schedules_of(self.swaps, curve)
        return Pricer(self.swaps, schedules, curve, published, self.given_fixings, self.value_date)

    def cash_flows(self, market: Market) -> Payments:
        pricer = self.pricer(market)
        fixed = (pricer.signs * pricer.rates)[pricer.fixed.owner] * pricer.per_unit_rate
        floating = -pricer.signs[pricer.floating.owner] * pricer.floating_flows(pricer.curve)
        years, places = np.unique(np.append(pricer.fixed.pay, pricer.floating.pay), return_inverse=True)
        return Payments(years, floats(np.bincount(places, np.append(fixed, floating))))

    def value(self, market: Market) -> float:
        return float(self.pricer(market).npvs.sum())


class ShockedValue(NamedTuple):
    """An instrument's value under one scenario. `change` is that value less today's."""

    label: str
    value: float
    change: float


def under_shocks(instrument: Instrument, market: Market, scenarios: Sequence[Scenario]) -> list[ShockedValue]:
    """Return the instrument's value under each scenario, in order."""
    if not scenarios:
        return []
    today = instrument.value(market)
    values = [instrument.value(scenario.apply(market)) for scenario in scenarios]
    return [ShockedValue(s.label, value, value - today) for s, value in zip(scenarios, values, strict=True)]

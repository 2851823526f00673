"""What can be valued on a market: plain payments, a bond, or swaps. Each has fixed dates and a fixed rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Protocol

import numpy as np

from engine.arrays import Floats, floats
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

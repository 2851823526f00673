"""A market, a scenario that moves it, and the instruments that are valued on it."""

from engine.portfolio.instruments import BondPosition, Instrument, Payments, ShockedValue, SwapPositions, under_shocks
from engine.portfolio.market import Market
from engine.portfolio.positions import Holding, Position, PositionKind
from engine.portfolio.scenarios import MovedQuotes, NewUfr, NoAdjustment, ParallelShift, ScaledColumn, Scenario, Twist

__all__ = [
    "BondPosition",
    "Holding",
    "Instrument",
    "Market",
    "MovedQuotes",
    "NewUfr",
    "NoAdjustment",
    "ParallelShift",
    "Payments",
    "Position",
    "PositionKind",
    "ScaledColumn",
    "Scenario",
    "ShockedValue",
    "SwapPositions",
    "Twist",
    "under_shocks",
]

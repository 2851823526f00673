"""From a grid to the one series of values that is meant."""

from engine.reading.tables.amounts import ALL
from engine.reading.tables.kinds import SWAPS, OtherKindError
from engine.reading.tables.times import TENOR_READINGS

__all__ = ["ALL", "SWAPS", "TENOR_READINGS", "OtherKindError"]

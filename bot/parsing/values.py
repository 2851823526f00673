"""Reads the values that several commands' options hold."""

from engine.errors import InputError, quoted
from engine.reading.values import read_basis_points


def read_tolerance(text: str) -> float:
    """Return a tolerance in basis points as a decimal."""
    if (tolerance := read_basis_points(text)) < 0:
        raise InputError(f"{quoted(text)} must be zero or more.")
    return tolerance

"""Options that several commands share."""

from bot.requests.command import Option, choice
from engine import Compounding, InputError, Interpolation, QuoteType
from engine.errors import quoted
from engine.markets import CURVE_MARKETS
from engine.reading.values import read_basis_points

PRIVATE = Option("private", "Show the reply to you alone", kind="flag")
PRIVATE_BY_DEFAULT = Option("private", "Show the reply to you alone (default: true)", kind="flag")
CHART = Option("chart", "Draw the chart (default: true)", kind="flag")
CURVE = Option(
    "curve",
    "A saved or official curve (eur, ust@-1m, ecb +25bp) or spot rates. Default: the channel's",
    suggests="names",
)
NAME = Option("name", "Save the curve in the library under this name", suggests="new")
TYPE = choice("type", "What the quotes are (default: spot)", QuoteType)
CURVE_TYPE = choice("type", "What the figures of a typed curve are (default: spot)", QuoteType)
COMP = choice("comp", "Compounding, and the coupon frequency of par rates (default: annual)", Compounding)
INTERP = choice("interp", "How to fill the gaps between tenors (default: flat-forward)", Interpolation)
MARKET = choice("market", "Build a dated curve on this market's conventions, which can value swaps", CURVE_MARKETS)
UNIT = choice("unit", "How numbers without a % sign are written (default: percent)", ("percent", "decimal", "bp"))
HORIZON = Option("horizon", "For carry and roll: 3m, 1y")
SETTLE = Option("settle", "Settlement date (default: by the market's rule)")


def read_tolerance(text: str) -> float:
    if (tolerance := read_basis_points(text)) < 0:
        raise InputError(f"{quoted(text)} must be zero or more.")
    return tolerance

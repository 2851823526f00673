"""Discount curves, swaps, bonds and Solvency II valuation. Rates are decimals, and times are years or tenors.

The names below are the public interface. Each sub-package lists what the bot may use, and that may change.
"""

from engine.curves.build import QuoteType, build_curve
from engine.curves.compounding import Compounding, discount_factor
from engine.curves.curve import Curve
from engine.curves.daycount import DayCount
from engine.curves.interpolation import Interpolation
from engine.curves.tenor import Tenor
from engine.desk import carry_and_roll, remark
from engine.errors import InputError
from engine.markets.bills import price_bill
from engine.markets.bond_pricing import BondPricer, BondValue
from engine.markets.bonds import Bond
from engine.markets.curves import MarketCurve, build_market_curve
from engine.pasted import MarkCheck, ReadCurve, RunCheck, check_run, read_file, read_paste
from engine.quotes.carry import CarryAndRoll
from engine.reading.values.tenors import read_tenor
from engine.swaps.swap import Swap
from engine.swaps.valuation import SwapValue, value_swap
from engine.valuation.margin import risk_margin
from engine.valuation.present_value import present_value
from engine.valuation.solvency import build_solvency_curves
from engine.valuation.terms import SolvencyTerms

__all__ = [
    "Bond",
    "BondPricer",
    "BondValue",
    "CarryAndRoll",
    "Compounding",
    "Curve",
    "DayCount",
    "InputError",
    "Interpolation",
    "MarkCheck",
    "MarketCurve",
    "QuoteType",
    "ReadCurve",
    "RunCheck",
    "SolvencyTerms",
    "Swap",
    "SwapValue",
    "Tenor",
    "build_curve",
    "build_market_curve",
    "build_solvency_curves",
    "carry_and_roll",
    "check_run",
    "discount_factor",
    "present_value",
    "price_bill",
    "read_file",
    "read_paste",
    "read_tenor",
    "remark",
    "risk_margin",
    "value_swap",
]

"""Tokens to a point, a trade, a bond, a run or a stream of payments. There are no regular expressions here."""

from engine.reading.phrases.balance import find_balance
from engine.reading.phrases.bill import read_bill
from engine.reading.phrases.bond import CURVE_LEADS, BondLine, read_bond_line, read_lone_quote
from engine.reading.phrases.bond_terms import lift_terms, read_calls
from engine.reading.phrases.levels import benchmark_note
from engine.reading.phrases.measures import (
    PREVIOUS,
    earlier_day,
    horizon_in,
    lift_change,
    lift_horizon,
    split_day_back,
    split_shift,
    split_swap_spread,
)
from engine.reading.phrases.options import (
    lift_conventions,
    lift_named,
    lift_valuation,
    lift_valuation_date,
    read_rate_and_margin,
    share_of_estimate,
    sort_discounting,
    split_lead,
)
from engine.reading.phrases.period import split_period
from engine.reading.phrases.point_list import PointsReading, read_points
from engine.reading.phrases.quotes import Remarks, match_remarks, spell_remarks
from engine.reading.phrases.references import (
    match_reference,
    possible_names,
    split_references,
    split_typed_curves,
    without_lead,
)
from engine.reading.phrases.runs.run import read_run
from engine.reading.phrases.schedule_terms import spell_schedule_terms
from engine.reading.phrases.sides import side_choices
from engine.reading.phrases.sizes import read_face, read_mark, read_notionals
from engine.reading.phrases.trade import Trade, is_statement, read_trade

__all__ = [
    "CURVE_LEADS",
    "PREVIOUS",
    "BondLine",
    "PointsReading",
    "Remarks",
    "Trade",
    "benchmark_note",
    "earlier_day",
    "find_balance",
    "horizon_in",
    "is_statement",
    "lift_change",
    "lift_conventions",
    "lift_horizon",
    "lift_named",
    "lift_terms",
    "lift_valuation",
    "lift_valuation_date",
    "match_reference",
    "match_remarks",
    "possible_names",
    "read_bill",
    "read_bond_line",
    "read_calls",
    "read_face",
    "read_lone_quote",
    "read_mark",
    "read_notionals",
    "read_points",
    "read_rate_and_margin",
    "read_run",
    "read_trade",
    "share_of_estimate",
    "side_choices",
    "sort_discounting",
    "spell_remarks",
    "spell_schedule_terms",
    "split_day_back",
    "split_lead",
    "split_period",
    "split_references",
    "split_shift",
    "split_swap_spread",
    "split_typed_curves",
    "without_lead",
]

"""Judges each mark of a run against a curve."""

from engine.marks.check import CheckedRun, judge_run
from engine.marks.dealing import Market, cost_of, markets_in, very_wide
from engine.marks.fair_range import FairRange
from engine.marks.swap_mark import READINGS, Marked, MarkReading, allowed, best_reading, read_as
from engine.marks.verdict import Checked

__all__ = [
    "READINGS",
    "Checked",
    "CheckedRun",
    "FairRange",
    "MarkReading",
    "Marked",
    "Market",
    "allowed",
    "best_reading",
    "cost_of",
    "judge_run",
    "markets_in",
    "read_as",
    "very_wide",
]

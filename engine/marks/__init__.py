"""Judges each mark of a run against a curve."""

from engine.marks.check import CheckedRun, judge_run
from engine.marks.dealing import BestSides, best_sides_in, cost_of, very_wide
from engine.marks.fair_range import FairRange
from engine.marks.swap_mark import READINGS, MarkedSwap, MarkReading, allowed, best_reading, read_as
from engine.marks.verdict import Checked

__all__ = [
    "READINGS",
    "BestSides",
    "Checked",
    "CheckedRun",
    "FairRange",
    "MarkReading",
    "MarkedSwap",
    "allowed",
    "best_reading",
    "best_sides_in",
    "cost_of",
    "judge_run",
    "read_as",
    "very_wide",
]

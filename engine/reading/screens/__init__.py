"""A table or a run among the words of a screenshot, and what to doubt in it."""

from engine.reading.screens.read import Candidate, best_run, curves_in
from engine.reading.screens.recognised import RecognisedTable, recognised_tables

__all__ = ["Candidate", "RecognisedTable", "best_run", "curves_in", "recognised_tables"]

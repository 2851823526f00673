"""What users ask, as frozen values. Nothing here knows how it was typed."""

from engine.questions.levels import BondQuote, Face, Level, Unit, scaled_price_error
from engine.questions.marks import Mark, MarkTerms, Skipped
from engine.questions.references import OFFICIAL, Reference
from engine.questions.scope import AMORTISING, Qualifier, Scope, mismatch
from engine.questions.statement import Statement, StatementRow

__all__ = [
    "AMORTISING",
    "OFFICIAL",
    "BondQuote",
    "Face",
    "Level",
    "Mark",
    "MarkTerms",
    "Qualifier",
    "Reference",
    "Scope",
    "Skipped",
    "Statement",
    "StatementRow",
    "Unit",
    "mismatch",
    "scaled_price_error",
]

"""A bank's valuation statement: one swap a row, with its mark."""

from engine.reading.statements.read import (
    StatementReading,
    holds_trades,
    marks_in_file,
    read_statement_file,
    read_statement_text,
)

__all__ = [
    "StatementReading",
    "holds_trades",
    "marks_in_file",
    "read_statement_file",
    "read_statement_text",
]

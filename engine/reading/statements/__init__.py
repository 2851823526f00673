"""A bank's valuation statement: one swap a row, with its mark."""

from engine.reading.statements.read import Read, holds_trades, marks_in_file, read_statement_file, read_statement_text
from engine.reading.statements.statement import Row, Statement

__all__ = ["Read", "Row", "Statement", "holds_trades", "marks_in_file", "read_statement_file", "read_statement_text"]

"""A bank's valuation statement: one swap a row, with its mark."""

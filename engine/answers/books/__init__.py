"""A book of swaps, bonds and loans: its value, its risk, its P&L and its payments."""

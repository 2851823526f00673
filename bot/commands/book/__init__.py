"""/book: a book of swaps, bonds and loans, with its value, its risk, its P&L and its payments."""

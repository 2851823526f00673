"""Text to tokens, and the ledger of what became of each."""

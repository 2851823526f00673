"""A dealer's run, which has a grammar of its own."""

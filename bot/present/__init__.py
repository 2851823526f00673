"""Turns the engine's results into the parts of a reply: words, tables, working and chart descriptions."""

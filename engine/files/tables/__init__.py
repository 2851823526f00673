"""Finds one curve's cells in a table of any shape."""

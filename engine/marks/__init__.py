"""Reads a dealer's run and judges each mark against a curve."""

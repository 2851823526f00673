"""Judges each mark of a run against a curve."""

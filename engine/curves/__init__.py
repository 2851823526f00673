"""Curve mathematics on plain year fractions."""

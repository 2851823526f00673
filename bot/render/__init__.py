"""A reply as narrow text, CSV or JSON."""

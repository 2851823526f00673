"""/check: a dealer's marks against a curve."""

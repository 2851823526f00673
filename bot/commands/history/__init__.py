"""/history: one point of a curve over time."""

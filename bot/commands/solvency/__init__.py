"""/solvency: the risk-free curve and the figures that rest on it."""

"""Present values and the Solvency II methods."""

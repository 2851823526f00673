"""From a grid to the one series of values that is meant."""

"""From a series of figures to the description of a curve."""

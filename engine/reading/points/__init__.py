"""The one vocabulary of points on a curve, for questions, runs and trades."""

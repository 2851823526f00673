"""/rate: points on a curve, their change, and their carry and roll."""

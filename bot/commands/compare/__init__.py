"""/compare: two curves and their difference."""

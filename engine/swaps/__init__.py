"""Values one fixed-for-floating swap on a dated curve."""

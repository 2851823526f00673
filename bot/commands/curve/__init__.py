"""/curve and /import: a curve from quotes, a saved one, or a file."""

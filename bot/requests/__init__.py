"""A command's declaration, one use of it, and the curves that it looks up or saves."""

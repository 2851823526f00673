"""A command's declaration, one use of it, and the curves, fixings and files that it looks up."""

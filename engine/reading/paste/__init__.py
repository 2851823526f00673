"""Pasted text to the grids that it could have been, with or without its line breaks."""

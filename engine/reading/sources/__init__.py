"""Bytes to grids of text cells. Nothing here knows about finance."""

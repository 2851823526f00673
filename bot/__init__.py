"""Curvebot: the commands, the store, and the Discord and terminal front ends."""

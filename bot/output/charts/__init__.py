"""Draws charts in worker processes. The bot's own process never loads matplotlib."""

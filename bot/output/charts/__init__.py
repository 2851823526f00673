"""Draws charts in worker processes. The bot's own process imports `pool` alone, and never loads matplotlib."""

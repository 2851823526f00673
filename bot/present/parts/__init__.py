"""Pieces that the replies of several commands share."""

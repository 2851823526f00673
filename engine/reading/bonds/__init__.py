"""Bonds and bills as people name and quote them."""

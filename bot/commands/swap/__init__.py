"""/swap: what a swap is worth, and whether the dealer's mark on it fits."""

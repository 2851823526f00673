"""/df: one discount factor."""

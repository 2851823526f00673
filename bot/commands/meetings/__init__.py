"""/meetings: what a curve prices for its central bank's next decisions."""

"""/bill: a US Treasury bill's price and its three rates."""

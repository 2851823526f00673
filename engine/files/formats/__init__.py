"""The containers that tables come in."""

"""/bond: price, yield and risk."""

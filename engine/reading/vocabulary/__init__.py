"""Tables of data. A new spelling is a row here, and every reader learns it."""

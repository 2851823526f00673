"""What the commands' parsers share: the words for a curve, for a second one, and for cash flows."""

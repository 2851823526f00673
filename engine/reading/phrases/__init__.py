"""Tokens to a point, a trade, a bond, a run or a stream of payments. There are no regular expressions here."""

"""Text to tokens, and the ledger of what became of each."""

from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.scanned import ScannedText
from engine.reading.text.tokens import Token

__all__ = ["Ledger", "Leftovers", "ScannedText", "Token", "judge"]

"""Assets and liabilities in one text: `assets 900 900, liabilities 800 800`, or a table with a column for each."""

from typing import NamedTuple

from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import with_next


class BalanceText(NamedTuple):
    headings: dict[str, str]  # by side, as they were written
    lists: dict[str, str]  # by side, if each heading has its own figures after it


def find_balance(text: str) -> BalanceText | None:
    ledger = Ledger(text)
    words = [(token, after) for token, after in with_next(ledger.tokens) if token.has("balance")]
    headings = {word.meanings["balance"]: word.text for word, _ in reversed(words)}
    if len(headings) < 2:
        return None
    if len(words) > 2 or words[0][0].start or not all(after and after.text[0] in "-0123456789" for _, after in words):
        return BalanceText(dict(sorted(headings.items(), reverse=True)), {})
    ends = [words[1][0].start, len(ledger.text)]
    lists = {
        word.meanings["balance"]: ledger.text[word.end : end].strip(" :,;\n")
        for (word, _), end in zip(words, ends, strict=True)
    }
    return BalanceText(headings, lists)

"""Assets and liabilities in one text: `assets 900 900, liabilities 800 800`, or a table with a column for each."""

from typing import NamedTuple

from engine.reading.text.scanned import ScannedText
from engine.reading.text.tokens import with_next


class BalanceText(NamedTuple):
    """The two sides of a balance sheet, by `assets` and `liabilities`."""

    headings: dict[str, str]  # as they were written
    lists: dict[str, str]  # if each heading has its own figures after it


def find_balance(words: ScannedText) -> BalanceText | None:
    """Return the two sides, if the text names both."""
    named = [(token, following) for token, following in with_next(words.tokens) if token.has("balance")]
    headings = {word.meanings["balance"]: word.text for word, _ in reversed(named)}
    if len(headings) < 2:
        return None
    leads_figures = all(following and following.text[0] in "-0123456789" for _, following in named)
    if len(named) > 2 or named[0][0].start or not leads_figures:
        return BalanceText(dict(sorted(headings.items(), reverse=True)), {})
    (first, first_figure), (second, second_figure) = named
    assert first_figure and second_figure
    lists: dict[str, str] = {
        first.meanings["balance"]: words.part(first_figure.start, second.start),
        second.meanings["balance"]: words.part(second_figure.start),
    }
    return BalanceText(headings, lists)

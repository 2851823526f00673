"""A paste's rows as a grid, with the words that stand beside it."""

import re
from collections.abc import Sequence
from itertools import takewhile

from engine.errors import InputError, quoted
from engine.reading.lexicon.units import COUNT_WORDS
from engine.reading.lexicon.worded import wording
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token, text_of, with_next
from engine.reading.values.cells import is_garbled

_LONGEST_LABEL = 5


def is_garbled_word(token: Token) -> bool:
    """Return whether a word is a mistyped figure or tenor, such as `3.5.2`."""
    return token.kind == "word" and is_garbled(token.text)


def labelled_row(label: Sequence[Token], values: Sequence[Token]) -> list[str]:
    """Return a row with the label's words in one cell, its last date in the next, and then the values."""
    words = [token for token in label if token.kind != "date"]
    dates = [token.text for token in label if token.kind == "date"]
    return [text_of(words), "".join(dates[-1:]), *(token.text for token in values)]


def pasted_grid(rows: Sequence[Sequence[str]], *remarks: str, is_evident: bool = False) -> Rows:
    """Return the rows as a grid. It `is_evident` if its separators or headings rule other readings out."""
    grid = Rows(rows)
    grid.is_evident = is_evident and len(rows) > 2
    grid.remarks = [remark for remark in remarks if remark]
    grid.is_pasted = True
    return grid


def _refuse_broken_figure(token: Token, following: Token | None) -> None:
    """Refuse a word that was meant as a figure of the table, or as a range of its times."""
    if is_garbled_word(token) and re.search(r"[0-9][.,][0-9]|^inf", token.text):
        raise InputError(f"{quoted(token.text)} is neither a tenor nor a number.")
    if following and following.is_value and re.fullmatch(r"[0-9]+-[0-9]+[a-z]+", token.text, re.IGNORECASE):
        raise InputError(f"{quoted(token.text)} is a range. Give each time its own figure.")


def _is_explained(tokens: Sequence[Token], at: int, may_be_named: bool) -> bool:
    """Return whether the words around a number show it to be no part of the table: a total, a count or a year."""
    number = tokens[at]
    before = list(takewhile(lambda token: token.kind == "word", reversed(tokens[max(at - _LONGEST_LABEL, 0) : at])))
    after = [token for token in tokens[at + 1 : at + 2] if token.kind == "word"]
    words = [token.text for token in (*reversed(before), *after)]
    if not words:
        return False
    label = wording(" ".join(words))
    is_total = label.roles & {"summary", "total", "other"} or label.all("product")
    is_count = not wording(" ".join(words[-2:])).is_known and re.fullmatch(r"[0-9]+(?:mm|k|bn)?", number.text)
    is_in_brackets = "(" in number.gap and after and after[0].is_unknown
    is_year = re.fullmatch("(?:19|20)[0-9]{2}", number.text)
    if is_total or is_count or is_in_brackets or is_year:
        return True
    name = before[0].text.lower() if before else ""
    return may_be_named and len(name) > 2 and name not in COUNT_WORDS and not label.names_times


def remark(tokens: Sequence[Token], is_strict: bool = True) -> str:
    """Return the words beside a table as text. Refuse a number among them that may belong to the table.

    Unless `is_strict`, any name before a number explains it.
    """
    for at, (token, following) in enumerate(with_next(tokens)):
        _refuse_broken_figure(token, following)
        if token.kind == "number" and not _is_explained(tokens, at, may_be_named=not is_strict):
            raise InputError(f"{quoted(token.text)} has no tenor, unlike the other figures.")
    return text_of(tokens)

"""The words that people put around the rates in a message."""

import re

from engine.notation.numbers import RATE_UNIT
from engine.notation.tenors import TENOR_UNIT

_FIRST_FIGURE = re.compile(r"(?:^|(?<=[\s:]))(?:[^\s:]{0,20}[0-9]|o/n\b|[-−–] )", re.IGNORECASE)
_LAST_FIGURE = re.compile(
    rf"[0-9][^\s0-9,;!?]{{0,20}}(?: ?(?:{RATE_UNIT}|{TENOR_UNIT})(?![a-z]))?(?<!\.)", re.IGNORECASE
)


def without_chat(text: str) -> tuple[str, list[str]]:
    """From the first figure to the last, and what stood before and after."""
    first, figures = _FIRST_FIGURE.search(text), list(_LAST_FIGURE.finditer(text))
    if not (first and figures):
        return "", []
    around = (text[: first.start()].strip(), text[figures[-1].end() :].strip())
    return text[first.start() : figures[-1].end()], [words for words in around if words]

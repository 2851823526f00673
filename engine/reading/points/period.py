"""The period that ends a question about the past: `since June`, `in 2024`, `from 2022 to 2024`, `last 6 months`."""

import re
from datetime import date
from typing import NamedTuple

from engine.errors import InputError
from engine.reading.notation.dates import MONTH
from engine.reading.notation.references import read_day_back
from engine.reading.notation.text import plain

_TO = r"(?:to|until|till|through|and|-)"
_WHOLE = rf"(?:(?:{MONTH}) )?(?:19|20)[0-9]{{2}}"
_RECENT = r"(?:(?:over|for|in|during) )?(?:the )?(?:last|past)"
_SHAPES = (
    rf"(?:since|from|between)[: ]+(?P<since>.+?)(?: {_TO}[: ]+(?P<until>.+?))?",
    rf"(?P<since>{_WHOLE}) ?{_TO} ?(?P<until>{_WHOLE})",
    rf"(?:(?:in|for|during|over) )?(?P<since>(?P<until>{_WHOLE}))",
    r"(?:until|till|up to)[: ]+(?P<until>.+?)",
    rf"{_RECENT} (?P<since>[0-9]+ ?[a-z]+)",
    rf"{_RECENT} (?P<unit>week|month|year)",
    r"(?P<this_year>ytd|year to date|this year)",
)


class Period(NamedTuple):
    question: str
    ends: dict[str, str]  # `since` and `until`, as typed


def _ends(found: re.Match[str]) -> dict[str, str]:
    parts = {name: text for name, text in found.groupdict().items() if text}
    if "this_year" in parts:
        return {"since": "ytd"}
    return {"since": f"1 {parts['unit']}"} if "unit" in parts else parts


def _is_day(text: str, today: date) -> bool:
    try:
        read_day_back(text, today)
    except InputError:
        return False
    return True


def split_period(text: str, today: date) -> Period:
    words = " ".join(plain(text).split()).rstrip("?.")
    for shape in _SHAPES:
        found = re.search(rf",? {shape}(?: (?:on|for|of))?$", words, re.IGNORECASE)
        if found and all(_is_day(end, today) for end in _ends(found).values()):
            return Period(words[: found.start()], _ends(found))
    return Period(text, {})

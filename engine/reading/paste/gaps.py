"""How strongly a gap parts what stands on its two sides."""

import re
from enum import IntEnum
from functools import lru_cache


class Gap(IntEnum):
    EQUALS, MARK, TAB, SPACE, COMMA, STOP, BRACKETS, LINE = range(8)


_GAPS = (
    (Gap.LINE, r"\n"), (Gap.BRACKETS, r"[)\]}].*[(\[{]"), (Gap.STOP, r"[;.] "), (Gap.COMMA, r"[,|/]\s"),
    (Gap.TAB, r"\t"), (Gap.MARK, r"[,;|/]"), (Gap.EQUALS, r"[=:@→…]"),
)  # fmt: skip


@lru_cache(maxsize=256)
def gap_rank(gap: str) -> Gap:
    return next((rank for rank, pattern in _GAPS if re.search(pattern, gap)), Gap.SPACE)


@lru_cache(maxsize=256)
def undecorated(gap: str) -> str:
    """Without Markdown, emoji and bullets."""
    kept = "".join(char for char in gap if char in ' \t\n,;:.|/=@→…()[]{}"!?')
    return kept or " " * bool(gap)

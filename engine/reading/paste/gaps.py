"""How strongly a gap parts what stands on its two sides."""

import re
from enum import IntEnum
from functools import lru_cache


class Gap(IntEnum):
    """The kinds of gap, from the one that binds most to the one that parts most."""

    EQUALS, MARK, TAB, SPACE, COMMA, STOP, BRACKETS, LINE = range(8)


_GAPS = (
    (Gap.LINE, r"\n"), (Gap.BRACKETS, r"[)\]}].*[(\[{]"), (Gap.STOP, r"[;.] "), (Gap.COMMA, r"[,|/]\s"),
    (Gap.TAB, r"\t"), (Gap.MARK, r"[,;|/]"), (Gap.EQUALS, r"[=:@→…]"),
)  # fmt: skip


@lru_cache(maxsize=256)
def gap_rank(gap: str) -> Gap:
    """Return the strongest kind of separator in a gap."""
    return next((rank for rank, pattern in _GAPS if re.search(pattern, gap)), Gap.SPACE)


@lru_cache(maxsize=256)
def undecorated(gap: str) -> str:
    """Return a gap without its Markdown, emoji and bullets."""
    kept = "".join(char for char in gap if char in ' \t\n,;:.|/=@→…()[]{}"!?')
    return " " if gap and not kept else kept

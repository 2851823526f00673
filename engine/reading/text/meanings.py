"""The names that a token's meanings may have, so that a mistyped one is an error and not merely false."""

from collections.abc import Iterable

from engine.reading.lexicon.index import lexicon_meanings
from engine.reading.text.shapes import SHAPE_MEANINGS

SCANNED_MEANINGS = lexicon_meanings() | SHAPE_MEANINGS  # all that a token can have before any rule is applied


def require_known(names: Iterable[str]) -> None:
    """Raise a `ValueError` for a name such as `cue:thirtee`, whose category has no such value.

    Any other name may be one that a rule makes, perhaps in a module that is not loaded yet. The tests check those
    against the whole source.
    """
    for name in names:
        if name not in SCANNED_MEANINGS and name.partition(":")[0] in SCANNED_MEANINGS:
            raise ValueError(f"No token can have the meaning {name!r}.")

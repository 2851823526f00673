"""The name of a saved or official curve, with its version, its day or its shift."""

from dataclasses import dataclass
from datetime import date

OFFICIAL = "official/"


@dataclass(frozen=True)
class Reference:
    """With no name, it is the channel's curve."""

    name: str
    version: int | None = None
    on: date | None = None
    shift: float = 0.0

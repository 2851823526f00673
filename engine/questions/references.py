"""The name of a saved or official curve, with its version, its day or its shift."""

from dataclasses import dataclass
from datetime import date

OFFICIAL = "official/"


@dataclass(frozen=True)
class Reference:
    """A curve by its name, such as `eur@2 +25bp`. A reference with no name is to the curve at hand."""

    name: str
    version: int | None = None
    on: date | None = None
    shift: float = 0.0

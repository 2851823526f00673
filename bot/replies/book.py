"""A workbook as plain data. A formula carries its value too, so that a viewer that cannot calculate still shows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

Cell = str | float | date | None
Format = Literal["text", "number", "years", "rate", "factor", "money", "date"]
# An input may be changed. What is solved was worked out by Curvebot, and does not follow the inputs.
Role = Literal["input", "solved"]


@dataclass(frozen=True)
class Figure:
    """One labelled cell. Formulas call it by its `name`."""

    label: str
    value: Cell
    format: Format = "text"
    formula: str = ""
    name: str = ""
    role: Role | None = None


@dataclass(frozen=True)
class SheetColumn:
    """A column of cells under a heading.

    In its formula, `{Heading}` is that column's cell in the same row, and `{Heading^}` the one above. `first` is the
    first row's formula, where that differs. `formulas` gives each row its own, and `whole` is one array formula for
    them all.
    """

    heading: str
    values: Sequence[Cell]
    format: Format = "text"
    formula: str = ""
    name: str = ""
    role: Role | None = None
    first: str = ""
    formulas: Sequence[str] = ()
    whole: str = ""
    width: int | None = None  # in characters, for long text


@dataclass(frozen=True)
class Sheet:
    """One worksheet: a remark, then labelled figures, then a table of columns."""

    name: str
    remark: str
    figures: Sequence[Figure] = ()
    columns: Sequence[SheetColumn] = ()

"""Tenors as files spell them."""

import re
from itertools import pairwise

from engine.curves.tenor import Tenor
from engine.limits import MAX_YEARS
from engine.notation.numbers import is_number, read_number
from engine.notation.tenors import TENOR_UNIT, match_tenor

_LOCAL_UNITS = (("jahre?|j|ans?|años?|anni|jaar", "y"), ("monate?|mois|meses", "m"))
_INSIDE = re.compile(
    rf"(?<![0-9a-z.,])(?:[0-9]+(?:[.,][0-9]+)?[ _-]?(?:{TENOR_UNIT})){{1,2}}(?![a-z0-9])", re.IGNORECASE
)
_UNIT_FIRST = re.compile(r"(year|yr|y|month|m)[ _]?([0-9]{1,3})", re.IGNORECASE)
_LONGEST_HEADING = 60
YEARS_ASSUMED = "The tenors have no unit, and were read as years."


def cell_tenor(cell: str, bare_unit: str | None = None) -> Tenor | None:
    """Also `Year 5`, `5 Jahre` and ISO's `P5Y`."""
    if tenor := match_tenor(cell, bare_unit):
        return tenor
    if len(cell) > 16 or not any(map(str.isdigit, cell)):
        return None
    if unit_first := _UNIT_FIRST.fullmatch(cell):
        return match_tenor(unit_first[2] + unit_first[1])
    for words, unit in _LOCAL_UNITS:
        cell = re.sub(rf"(?<=[0-9]) ?(?:{words})$", unit, cell, flags=re.IGNORECASE)
    return match_tenor(cell.removeprefix("P").removesuffix("."))


def tenor_in(heading: str) -> tuple[Tenor, str] | None:
    """The one tenor in a heading such as `EUR 5Y (%)`, and the rest of the heading."""
    if tenor := cell_tenor(heading):
        return tenor, ""
    found = _INSIDE.findall(heading) if len(heading) < _LONGEST_HEADING else []
    if len(found) != 1 or not (tenor := match_tenor(found[0].replace("_", ""))):
        return None
    return tenor, " ".join(heading.replace(found[0], " ").replace("_", " ").strip(" -.").split())


def are_bare_tenors(cells: list[str]) -> bool:
    """Numbers without units are tenors if they run one way through whole numbers, or are all whole months."""
    if not all(is_number(cell) and cell[-1].isdigit() and len(cell) < 25 and "e" not in cell.lower() for cell in cells):
        return False
    sizes = [read_number(cell[:18]) for cell in cells]
    if len(set(sizes)) < len(sizes) or min(sizes) < 0 or min(sizes) > MAX_YEARS:
        return False
    runs_one_way = len({earlier < later for earlier, later in pairwise(sizes)}) == 1
    whole = sum(abs(size - round(size)) < 1e-6 for size in sizes)
    return (runs_one_way and whole > 1) or all(abs(size * 12 - round(size * 12)) < 0.05 for size in sizes)

"""What the titles and labels around a table say of it. Only a labelled date is acted on; the rest is pointed out."""

import re
from datetime import date

from engine.errors import quoted
from engine.files.grid import Grid
from engine.files.selection import Choices
from engine.notation import headings
from engine.notation.dates import DATE, RECORD_REACH, date_readings
from engine.quotes.spec import CurveSpec

_STATED_DATE = re.compile(
    rf"(?:^date|(?:valuation|curve|value) date|\bas (?:of|at)|stichtag)\W{{1,4}}({DATE})", re.IGNORECASE
)


def lines_above(grid: Grid, first_row: int) -> list[str]:
    return [" ".join(filter(None, row[:12])) for index, row in grid.head.items() if index < first_row][:20]


def stated_date(lines: list[str], choices: Choices) -> date | None:
    for match in filter(None, map(_STATED_DATE.search, lines)):
        day_first, month_first = date_readings(match[1], choices.today.year + RECORD_REACH)
        if choices.dates or day_first == month_first or not (day_first and month_first):
            return month_first if choices.dates == "month-first" else day_first or month_first
    return None


def stated_unit(lines: list[str]) -> str | None:
    """The unit in a title such as `Maturity in months`."""
    found = (re.search(r"\bin (\w+)|\((\w+)\)", line) for line in lines if headings.names_tenors(line))
    return next(filter(None, (headings.stated_tenor_unit(match[0]) for match in found if match)), None)


def contrary_notes(lines: list[str], spec: CurveSpec, choices: Choices) -> list[str]:
    for line in lines:
        kind, comp = headings.likely_type(line), headings.compounding(line)
        options = [f"`type:{kind}`"] * bool(kind and kind is not spec.type and not choices.type)
        options += [f"`comp:{comp}`"] * bool(comp and comp is not spec.comp and not choices.comp)
        if options:
            return [f"Warning: the file says {quoted(line)}. If that describes these rates, add {' '.join(options)}."]
    return []

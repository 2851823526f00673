"""Cash flows on a sheet, with their values on a curve and under its shocks."""

import re
from collections.abc import Mapping

from bot.replies.book import SheetColumn
from bot.replies.flows import day_of
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.shocks import shock_columns
from engine.arrays import floats
from engine.questions import Flows
from engine.quotes import QuotedCurve, Shocked

# More would take too long to write, and make too large a file for Discord.
MOST_FLOWS = 10_000
_CELLS_A_FLOW = 10


def fits_a_workbook(*flows: Flows) -> bool:
    """Tell whether the cash flows, with their parts, are few enough to write."""
    return sum(len(stream.years) * (1 + len(stream.parts) / _CELLS_A_FLOW) for stream in flows) <= MOST_FLOWS


def flow_columns(
    flows: Flows, quoted: QuotedCurve, sheets: CurveSheets, name: str, shocked: Shocked | None
) -> list[SheetColumn]:
    """Return the columns that value cash flows on a curve, and under its shocks if there are any.

    Their cells are named `name` and `_years`, `_amounts`, `_factors`, `_values`, `_up` or `_down`.
    """
    years = floats(flows.years)
    amounts = floats(flows.amounts)
    curve = quoted.curve
    parts = part_columns(flows)
    factors = curve.discount(years)
    sum_of_parts = f"SUM({{{parts[0].heading}}}:{{{parts[-1].heading}}})" if parts else ""
    columns = [
        SheetColumn("Date", [day_of(flows, time, quoted.origin) for time in flows.years], "date", role="solved"),
        SheetColumn("Years", flows.years, "years", name=f"{name}_years", role="solved"),
        *parts,
        SheetColumn("Amount", flows.amounts, "money", sum_of_parts, f"{name}_amounts", None if parts else "input"),
        SheetColumn("Discount factor", factors.tolist(), "factor", sheets.factor("{Years}"), f"{name}_factors"),
        SheetColumn("Value", (amounts * factors).tolist(), "money", "{Amount}*{Discount factor}", f"{name}_values"),
    ]
    if not shocked:
        return columns
    formulas = ["{Discount factor}^(-1/{Years})-1" if time else "" for time in flows.years]
    spots = curve.spot(years).tolist()
    columns += [SheetColumn("Spot", spots, "rate", formulas=formulas), *shock_columns(curve, shocked, years, "Spot")]
    for direction, moved in (("Up", shocked.up), ("Down", shocked.down)):
        values = (amounts * moved.discount(years)).tolist()
        formula = f"{{Amount}}/(1+{{{direction}}})^{{Years}}"
        columns.append(
            SheetColumn(f"Value {direction.lower()}", values, "money", formula, f"{name}_{direction.lower()}")
        )
    return columns


def part_columns(flows: Flows) -> list[SheetColumn]:
    """Return a column for each part of the cash flows, with its cells named `Part_1`, and so on.

    Headings are numbered, so that none can be mistaken for ours.
    """
    return [
        SheetColumn(f"{number}. {re.sub('[{}^]', '', name)}", amounts, "money", name=f"Part_{number}", role="input")
        for number, (name, amounts) in enumerate(flows.parts.items(), 1)
    ]


def by_part(values: Mapping[str, float], heading: str, factors: str) -> list[SheetColumn]:
    """Return a table of each part's value, which is its amounts times the cells named `factors`."""
    formulas = [f"SUMPRODUCT(Part_{number},{factors})" for number in range(1, len(values) + 1)]
    return [
        SheetColumn("Product", list(values)),
        SheetColumn(heading, list(values.values()), "money", formulas=formulas),
    ]

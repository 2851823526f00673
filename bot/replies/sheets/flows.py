"""Cash flows on a sheet, with their values on a curve and under its shocks."""

import re
from collections.abc import Mapping

from bot.replies.answer import Flows
from bot.replies.book import SheetColumn
from bot.replies.flows import day_of
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.shocks import shock_columns
from engine.arrays import floats
from engine.quotes import QuotedCurve, Shocked

# More would take too long to write, and make too large a file for Discord.
MOST_FLOWS, _CELLS_A_FLOW = 10_000, 10


def fits_a_workbook(*flows: Flows) -> bool:
    return sum(len(own.years) * (1 + len(own.parts) / _CELLS_A_FLOW) for own in flows) <= MOST_FLOWS


def flow_columns(
    flows: Flows, quoted: QuotedCurve, sheets: CurveSheets, name: str, shocked: Shocked | None
) -> list[SheetColumn]:
    """Its cells are named `name` and `_years`, `_amounts`, `_factors`, `_values`, `_up` or `_down`."""
    years, amounts, curve, parts = floats(flows.years), floats(flows.amounts), quoted.curve, part_columns(flows)
    factors, added = curve.discount(years), f"SUM({{{parts[0].heading}}}:{{{parts[-1].heading}}})" if parts else ""
    columns = [
        SheetColumn("Date", [day_of(flows, time, quoted.origin) for time in flows.years], "date", role="solved"),
        SheetColumn("Years", flows.years, "years", name=f"{name}_years", role="solved"),
        *parts,
        SheetColumn("Amount", flows.amounts, "money", added, f"{name}_amounts", None if parts else "input"),
        SheetColumn("Discount factor", factors.tolist(), "factor", sheets.factor("{Years}"), f"{name}_factors"),
        SheetColumn("Value", (amounts * factors).tolist(), "money", "{Amount}*{Discount factor}", f"{name}_values"),
    ]
    if not shocked:
        return columns
    formulas = ["{Discount factor}^(-1/{Years})-1" if time else "" for time in flows.years]
    spots = curve.spot(years).tolist()
    columns += [SheetColumn("Spot", spots, "rate", formulas=formulas), *shock_columns(curve, shocked, years, "Spot")]
    for way, moved in (("Up", shocked.up), ("Down", shocked.down)):
        values, formula = (amounts * moved.discount(years)).tolist(), f"{{Amount}}/(1+{{{way}}})^{{Years}}"
        columns.append(SheetColumn(f"Value {way.lower()}", values, "money", formula, f"{name}_{way.lower()}"))
    return columns


def part_columns(flows: Flows) -> list[SheetColumn]:
    """Their cells are named `Part_1`, and so on. Headings are numbered, so that none can be mistaken for ours."""
    return [
        SheetColumn(f"{at}. {re.sub('[{}^]', '', name)}", amounts, "money", name=f"Part_{at}", role="input")
        for at, (name, amounts) in enumerate(flows.parts.items(), 1)
    ]


def by_part(values: Mapping[str, float], heading: str, factors: str) -> list[SheetColumn]:
    formulas = [f"SUMPRODUCT(Part_{at},{factors})" for at in range(1, len(values) + 1)]
    return [
        SheetColumn("Product", list(values)),
        SheetColumn(heading, list(values.values()), "money", formulas=formulas),
    ]

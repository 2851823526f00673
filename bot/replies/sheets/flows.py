"""Cash flows on a sheet, with their values on a curve and under its shocks."""

from bot.replies.answer import Flows
from bot.replies.book import Column
from bot.replies.sheets.curve import CurveSheets
from bot.replies.sheets.shocks import shock_columns
from engine import Curve
from engine.arrays import floats
from engine.quotes.shocked import Shocked

# More would take too long to write, and make too large a file for Discord.
MOST_FLOWS = 10_000


def flow_columns(flows: Flows, curve: Curve, sheets: CurveSheets, name: str, shocked: Shocked | None) -> list[Column]:
    """Its cells are named `name` and `_years`, `_amounts`, `_values`, `_up` or `_down`."""
    years, amounts = floats(flows.years), floats(flows.amounts)
    factors = curve.discount(years)
    columns = [
        Column("Years", flows.years, "years", name=f"{name}_years"),
        Column("Amount", flows.amounts, "money", name=f"{name}_amounts", role="input"),
        Column("Discount factor", factors.tolist(), "factor", sheets.factor("{Years}")),
        Column("Value", (amounts * factors).tolist(), "money", "{Amount}*{Discount factor}", f"{name}_values"),
    ]
    if not shocked:
        return columns
    formulas = ["{Discount factor}^(-1/{Years})-1" if time else "" for time in flows.years]
    spots = curve.spot(years).tolist()
    columns += [Column("Spot", spots, "rate", formulas=formulas), *shock_columns(curve, shocked, years, "Spot")]
    for way, moved in (("Up", shocked.up), ("Down", shocked.down)):
        values, formula = (amounts * moved.discount(years)).tolist(), f"{{Amount}}/(1+{{{way}}})^{{Years}}"
        columns.append(Column(f"Value {way.lower()}", values, "money", formula, f"{name}_{way.lower()}"))
    return columns

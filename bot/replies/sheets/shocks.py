"""The standard formula's shocked rates, as columns beside a column of annual spot rates."""

from bot.replies.book import SheetColumn
from engine import Curve
from engine.arrays import Floats
from engine.quotes import Shocked
from engine.valuation import SHOCKS, factor_at


def shock_columns(curve: Curve, shocked: Shocked, years: Floats, spot: str) -> list[SheetColumn]:
    """Return the columns `Up` and `Down`, and those that their formulas read.

    `spot` is the heading of the curve's own rates. The 2027 shocks stand as values.
    """
    up, down = shocked.up.spot(years).tolist(), shocked.down.spot(years).tolist()
    if shocked.regime != "eu":
        return [SheetColumn("Up", up, "rate", role="solved"), SheetColumn("Down", down, "rate", role="solved")]
    rules = SHOCKS.value
    rate = f"{{{spot}}}"
    columns: list[SheetColumn] = []
    basic = rate
    if shocked.basic is not curve:
        columns = [SheetColumn("Basic", shocked.basic.spot(years).tolist(), "rate", role="solved")]
        basic = "{Basic}"
    return [
        *columns,
        SheetColumn("Up factor", factor_at(rules.up, years).tolist(), "years"),
        SheetColumn("Down factor", factor_at(rules.down, years).tolist(), "years"),
        SheetColumn("Up", up, "rate", f"{rate}+MAX({rules.least_rise},{{Up factor}}*ABS({basic}))"),
        SheetColumn("Down", down, "rate", f"{rate}-{{Down factor}}*MAX({basic},0)"),
    ]

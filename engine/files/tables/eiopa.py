"""EIOPA's monthly workbook: one column a country, with the curve's parameters above its rates."""

import re
from datetime import date

from engine.errors import InputError
from engine.files.formats.workbook import Workbook
from engine.files.grid import Grid, cell_at, clean
from engine.files.layouts import EIOPA
from engine.files.selection import Choices, Quote, Selection, pick, pick_name
from engine.limits import MAX_POINTS
from engine.notation.dates import RECORD_REACH, date_readings
from engine.notation.numbers import is_number, read_number
from engine.notation.tenors import match_tenor
from engine.quotes.spec import Published

BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET = "RFR_spot_no_VA", "RFR_spot_with_VA", "Main_Menu"
_VA_CHOICE = re.compile(r"[ ,(_]+(?:with|\+|(without|no))?[ _]?VA\)?$|^(?:with|(without|no)) VA$", re.IGNORECASE)
_HEAD_ROWS = 30
_CODES = {"GBP": "UK", "GB": "UK", "USD": "US", "USA": "US", "CHF": "CH", "JPY": "JP", "SEK": "SE"}


def _wants_va(choices: Choices) -> bool | None:
    asked = _VA_CHOICE.search(choices.column or "")
    return not any(asked.groups()) if asked else None


def _published(parameters: dict[str, str]) -> Published:
    def number(name: str, divisor: int = 1) -> float | None:
        cell = parameters.get(name, "").rstrip("%")
        return round(read_number(cell) / divisor, 12) if is_number(cell) else None

    llp, period = number("llp"), number("convergence")
    return Published(
        coupon_frequency=number("coupon_freq"),
        llp=llp,
        convergence=llp + period if llp is not None and period is not None else None,
        ufr=number("ufr", 100),
        alpha=number("alpha"),
        cra=number("cra", 10_000),
        va=number("va", 10_000),
    )


def select_country(grid: Grid, choices: Choices, day: date | None = None) -> Selection:
    """From one sheet, or from that sheet saved as CSV."""
    above: list[list[str]] = []
    top = labels = 0
    for top in range(min(len(grid), _HEAD_ROWS)):
        if "Coupon_freq" in (row := grid.row(top)):
            labels = row.index("Coupon_freq")
            break
        above = [*above[-1:], row] if any(row) else above
    else:
        above = []
    if len(above) < 2:
        raise InputError("This EIOPA sheet has lost its rows of countries and parameters. Use the workbook as issued.")
    country = _VA_CHOICE.sub("", choices.column or "") or "Euro"
    names = {column: name for column, name in enumerate(above[0]) if name and column > labels}
    code = _CODES.get(country.upper(), country.upper())
    coded = [column for column in names if cell_at(above[1], column).partition("_")[0] == code]
    column = coded[0] if coded else pick(names, country, "countries")
    pairs = list(enumerate(zip(grid.column(labels), grid.column(column), strict=True)))[top : top + MAX_POINTS]
    cells = {index: (clean(name), clean(value)) for index, (name, value) in pairs}
    quotes = [Quote(t, value, index + 1) for index, (name, value) in cells.items() if (t := match_tenor(name, "y"))]
    published = _published({name.lower(): value for name, value in cells.values()})
    if not day and (stamp := re.search(r"_([0-9]{1,2})_([0-9]{1,2})_([0-9]{4})_", cell_at(above[1], column))):
        day = date_readings(".".join(stamp.groups()), choices.today.year)[0]
    shape = f"{names[column]} {f'with a VA of {published.va * 1e4:g} bp' if published.va else 'without VA'}"
    selection = Selection(quotes, shape, "", day, EIOPA, fields={"published": published})
    if _wants_va(choices) is False and published.va:
        raise InputError("This sheet holds the curves with the volatility adjustment. Import the one without it.")
    if _wants_va(choices) and not published.va:
        selection.notes.append("The file gives no volatility adjustment for this curve.")
    return selection


def select_from_workbook(workbook: Workbook, choices: Choices) -> Selection:
    wanted = choices.sheet or (_ADJUSTED_SHEET if _wants_va(choices) else BASIC_SHEET)
    sheet = pick_name(workbook.names, wanted, "sheets", "sheet")
    if sheet not in (BASIC_SHEET, _ADJUSTED_SHEET):
        raise InputError("EIOPA's other sheets hold stale values. Import the curve, and let /solvency curve shock it.")
    grid, *menus = workbook.sheets(sheet, *{_MENU_SHEET} & set(workbook.names), as_shown=False)
    stamp = next((cell_at(menu.row(0), 0) for menu in menus if len(menu)), "")
    return select_country(grid, choices, date_readings(stamp, choices.today.year + RECORD_REACH)[0])

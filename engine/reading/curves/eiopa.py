"""EIOPA's monthly workbook: one column a country, with the curve's parameters above its rates."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from engine.errors import InputError, Remedy
from engine.limits import MAX_POINTS
from engine.quotes.spec import Published
from engine.reading.curves.build import build_reading
from engine.reading.curves.reading import Reading
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.lexicon.publishers import EIOPA, EIOPA_CODES, EIOPA_CURRENCIES
from engine.reading.sources.files import pick
from engine.reading.sources.grid import Grid, clean
from engine.reading.sources.workbook import Workbook
from engine.reading.tables.series import known_series
from engine.reading.values.dates import date_readings
from engine.reading.values.numbers import is_number, read_number
from engine.valuation.parameters import HORIZON_YEARS, REVIEW

BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET = "RFR_spot_no_VA", "RFR_spot_with_VA", "Main_Menu"
READ_SHEETS = (BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET)
_VA_CHOICE = re.compile(r"[ ,(_]+(?:with|\+|(without|no))?[ _]?VA\)?$|^(?:with|(without|no)) VA$", re.IGNORECASE)
_HEAD_ROWS = 30
_LATEST_YEAR = 2099


class UnknownLayoutError(InputError):
    """The workbook is EIOPA's, but not laid out as this release expects."""

    def __init__(self) -> None:
        super().__init__(
            "This EIOPA sheet lacks the rows of countries and parameters that this release knows. Use the workbook as "
            "issued, or upgrade if its layout is new.",
            remedy=Remedy.PASTE_THE_RATES,
        )


def _wants_va(read_options: ReadOptions) -> bool | None:
    """Tell whether the `column` option asks for the volatility adjustment. Return None if it does not say."""
    asked = _VA_CHOICE.search(read_options.column or "")
    return not any(asked.groups()) if asked else None


def _published(parameters: dict[str, str]) -> Published:
    """Return the parameters that stand above a country's rates."""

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


def _require_known(published: Published, day: date | None) -> None:
    """Refuse a curve from 2027 on that lacks its parameters. That layout is unseen, and the shocks would be wrong."""
    if day and day >= REVIEW and None in (published.llp, published.ufr, published.alpha):
        raise UnknownLayoutError


def country_codes(name: str) -> list[str]:
    """Return EIOPA's codes for a currency or a country. Some have changed over the years."""
    key = name.lower().replace("-", " ")
    return next((codes.split() for codes, names in EIOPA_CODES.items() if key in names.split(", ")), [name.upper()])


def currency_of_country(name: str) -> str | None:
    """Return the currency of EIOPA's curve for a country, a code or a currency. None if it is not known."""
    key = country_codes(name)[0].lower().replace("-", " ")
    return next((currency for currency, names in EIOPA_CURRENCIES.items() if key in names.split(", ")), None)


class _Sheet:
    """Two rows of countries and their codes, then a row for each parameter and each year."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.top = next((row for row in range(min(len(grid), _HEAD_ROWS)) if "Coupon_freq" in grid.row(row)), 0)
        above = [grid.row(row) for row in range(self.top) if any(grid.row(row))][-2:]
        if len(above) < 2:
            raise UnknownLayoutError
        self._labels = grid.row(self.top).index("Coupon_freq")
        self.names, self.ids = above
        self.countries = {name: at for at, name in enumerate(self.names) if name and at > self._labels}

    def curve_id(self, column: int) -> str:
        """Return the id above a column, which starts with the country's code."""
        return self.ids[column] if column < len(self.ids) else ""

    def cells(self, column: int) -> dict[str, str]:
        """Return a column's cells by the label of their row, which is a parameter's name or a year."""
        pairs = list(zip(self._grid.column(self._labels), self._grid.column(column), strict=True))
        return {clean(name).lower(): clean(value) for name, value in pairs[self.top : self.top + MAX_POINTS] if name}


def _column(names: dict[str, int], ids: list[str], read_options: ReadOptions) -> int:
    """Return the column of the country that is asked for, or else of the euro."""
    country = _VA_CHOICE.sub("", read_options.column or "") or "Euro"
    codes = country_codes(country)
    if coded := [column for column in names.values() if column < len(ids) and ids[column].partition("_")[0] in codes]:
        return coded[0]
    try:
        return names[pick(names, country, "countries", "column")]
    except Ambiguity as ambiguity:
        suffix = " with VA" if _wants_va(read_options) else ""
        alternatives = [Alternative(other.label, {"column": other.label + suffix}) for other in ambiguity.ways]
        raise Ambiguity(str(ambiguity), alternatives, insists=True) from None


def _date_in_id(curve_id: str, today: date) -> date | None:
    """Return the date in a curve's id, such as `EUR_30_9_2026_SWP`."""
    stamp = re.search(r"_([0-9]{1,2})_([0-9]{1,2})_([0-9]{4})_", curve_id)
    return date_readings(".".join(stamp.groups()), today.year)[0] if stamp else None


def from_sheet(grid: Grid, read_options: ReadOptions, day: date | None = None) -> Reading:
    """Read one country's curve from a sheet, or from that sheet saved as CSV."""
    sheet = _Sheet(grid)
    column = _column(sheet.countries, sheet.ids, read_options)
    cells = sheet.cells(column)
    published = _published(cells)
    day = day or _date_in_id(sheet.curve_id(column), read_options.today)
    _require_known(published, day)
    if day and read_options.date and day != read_options.date:
        raise InputError(f"The file has no rates for `{read_options.date}`. Its only date is `{day}`.")
    if _wants_va(read_options) is False and published.va:
        raise InputError("This sheet holds the curves with the volatility adjustment. Import the one without it.")
    adjustment = f"with a VA of {published.va * 1e4:g} bp" if published.va else "without VA"
    notes = []
    if _wants_va(read_options) and not published.va:
        notes.append("The file gives no volatility adjustment for this curve.")
    series = known_series(
        [(year, rate) for year, rate in cells.items() if is_number(year)],
        sheet.top + sum(not is_number(name) for name in cells if name),
    )
    series.date = day
    reading = build_reading(series, (), EIOPA, replace(read_options, tenors="years"))
    spec = reading.spec.changed(published=published, source=f"{EIOPA.title} ({sheet.names[column]} {adjustment})")
    return replace(reading, spec=spec, notes=(*notes, *reading.notes))


def from_workbook(workbook: Workbook, read_options: ReadOptions) -> Reading:
    """Read one country's curve from the sheet with or without the volatility adjustment."""
    wanted = read_options.sheet or (_ADJUSTED_SHEET if _wants_va(read_options) else BASIC_SHEET)
    sheet = pick(workbook.names, wanted, "sheets", "sheet")
    if sheet not in (BASIC_SHEET, _ADJUSTED_SHEET):
        raise NoTableError("EIOPA's other sheets hold stale values.", remedy=Remedy.SHOCK_AFTERWARDS)
    grid, *menus = workbook.sheets(sheet, *{_MENU_SHEET} & set(workbook.names), as_shown=False)
    return from_sheet(grid, replace(read_options, sheet=None), _date_on(menus))


def _date_on(menus: Sequence[Grid]) -> date | None:
    """Return the date in the first cell of the menu sheet, if there is one."""
    return date_readings(next((menu.cell(0, 0) for menu in menus if len(menu)), ""), _LATEST_YEAR)[0]


class CountryCurve(NamedTuple):
    """One country's published rates and parameters."""

    country: str
    code: str
    has_va: bool
    rates: list[float]  # decimals, by year
    published: Published


def every_curve(workbook: Workbook) -> tuple[date | None, list[CountryCurve]]:
    """Return the workbook's date and all its complete curves, without and with the volatility adjustment."""
    if not {BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET} <= {*workbook.names}:
        raise UnknownLayoutError
    basic, adjusted, *menus = workbook.sheets(BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET, as_shown=False)
    curves = []
    for sheet, has_va in ((_Sheet(basic), False), (_Sheet(adjusted), True)):
        for country, column in sheet.countries.items():
            cells = sheet.cells(column)
            code = sheet.curve_id(column).partition("_")[0]
            texts = [cells.get(str(year), "") for year in range(1, HORIZON_YEARS + 1)]
            if all(map(is_number, texts)):
                rates = [round(read_number(text), 12) for text in texts]
                curves.append(CountryCurve(country, code, has_va, rates, _published(cells)))
    day = _date_on(menus)
    if curves:
        _require_known(curves[0].published, day)
    return day, curves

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
from engine.reading.lexicon.publishers import EIOPA, EIOPA_CODES
from engine.reading.sources.files import pick
from engine.reading.sources.grid import Grid, clean
from engine.reading.sources.workbook import Workbook
from engine.reading.tables.series import known_series
from engine.reading.values.dates import date_readings
from engine.reading.values.numbers import is_number, read_number
from engine.valuation.parameters import HORIZON_YEARS, REVIEW

BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET = "RFR_spot_no_VA", "RFR_spot_with_VA", "Main_Menu"
_VA_CHOICE = re.compile(r"[ ,(_]+(?:with|\+|(without|no))?[ _]?VA\)?$|^(?:with|(without|no)) VA$", re.IGNORECASE)
_HEAD_ROWS, _LATEST_YEAR = 30, 2099


class UnknownLayoutError(InputError):
    def __init__(self) -> None:
        super().__init__(
            "This EIOPA sheet lacks the rows of countries and parameters that this release knows. Use the workbook as "
            "issued, or upgrade if its layout is new.",
            remedy=Remedy.PASTE_THE_RATES,
        )


def _wants_va(read_options: ReadOptions) -> bool | None:
    asked = _VA_CHOICE.search(read_options.column or "")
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


def _require_known(published: Published, day: date | None) -> None:
    """The layout from 2027 has not been seen, and without these the shocks would be the wrong ones."""
    if day and day >= REVIEW and None in (published.llp, published.ufr, published.alpha):
        raise UnknownLayoutError


def country_codes(name: str) -> list[str]:
    """EIOPA's codes for a currency or a country. Some have changed over the years."""
    key = name.lower().replace("-", " ")
    return next((codes.split() for codes, names in EIOPA_CODES.items() if key in names.split(", ")), [name.upper()])


class _Sheet:
    """Two rows of countries and their codes, then a row for each parameter and each year."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self.top = next((row for row in range(min(len(grid), _HEAD_ROWS)) if "Coupon_freq" in grid.row(row)), 0)
        above = [grid.row(row) for row in range(self.top) if any(grid.row(row))][-2:]
        if len(above) < 2:
            raise UnknownLayoutError
        self._labels, (self.names, self.ids) = grid.row(self.top).index("Coupon_freq"), above
        self.countries = {name: at for at, name in enumerate(self.names) if name and at > self._labels}

    def cells(self, column: int) -> dict[str, str]:
        pairs = list(zip(self._grid.column(self._labels), self._grid.column(column), strict=True))
        return {clean(name).lower(): clean(value) for name, value in pairs[self.top : self.top + MAX_POINTS] if name}


def _column(names: dict[str, int], ids: list[str], read_options: ReadOptions) -> int:
    country = _VA_CHOICE.sub("", read_options.column or "") or "Euro"
    codes = country_codes(country)
    if coded := [column for column in names.values() if column < len(ids) and ids[column].partition("_")[0] in codes]:
        return coded[0]
    try:
        return names[pick(names, country, "countries", "column")]
    except Ambiguity as ambiguity:
        suffix = " with VA" if _wants_va(read_options) else ""
        ways = [Alternative(way.label, {"column": way.label + suffix}) for way in ambiguity.ways]
        raise Ambiguity(str(ambiguity), ways, insists=True) from None


def from_sheet(grid: Grid, read_options: ReadOptions, day: date | None = None) -> Reading:
    """From one sheet, or from that sheet saved as CSV."""
    sheet = _Sheet(grid)
    column = _column(sheet.countries, sheet.ids, read_options)
    cells = sheet.cells(column)
    published = _published(cells)
    if not day and (
        stamp := re.search(r"_([0-9]{1,2})_([0-9]{1,2})_([0-9]{4})_", "".join(sheet.ids[column : column + 1]))
    ):
        day = date_readings(".".join(stamp.groups()), read_options.today.year)[0]
    _require_known(published, day)
    if day and read_options.date and day != read_options.date:
        raise InputError(f"The file has no rates for `{read_options.date}`. Its only date is `{day}`.")
    if _wants_va(read_options) is False and published.va:
        raise InputError("This sheet holds the curves with the volatility adjustment. Import the one without it.")
    name = f"{sheet.names[column]} {f'with a VA of {published.va * 1e4:g} bp' if published.va else 'without VA'}"
    notes = (
        ("The file gives no volatility adjustment for this curve.",)
        if _wants_va(read_options) and not published.va
        else ()
    )
    series = known_series(
        [(year, rate) for year, rate in cells.items() if is_number(year)],
        sheet.top + sum(not is_number(name) for name in cells if name),
    )
    series.date = day
    reading = build_reading(series, (), EIOPA, replace(read_options, tenors="years"))
    spec = reading.spec.changed(published=published, source=f"{EIOPA.title} ({name})")
    return replace(reading, spec=spec, notes=(*notes, *reading.notes))


def from_workbook(workbook: Workbook, read_options: ReadOptions) -> Reading:
    wanted = read_options.sheet or (_ADJUSTED_SHEET if _wants_va(read_options) else BASIC_SHEET)
    sheet = pick(workbook.names, wanted, "sheets", "sheet")
    if sheet not in (BASIC_SHEET, _ADJUSTED_SHEET):
        raise NoTableError("EIOPA's other sheets hold stale values.", remedy=Remedy.SHOCK_AFTERWARDS)
    grid, *menus = workbook.sheets(sheet, *{_MENU_SHEET} & set(workbook.names), as_shown=False)
    return from_sheet(grid, replace(read_options, sheet=None), _date_on(menus))


def _date_on(menus: Sequence[Grid]) -> date | None:
    return date_readings(next((menu.cell(0, 0) for menu in menus if len(menu)), ""), _LATEST_YEAR)[0]


class CountryCurve(NamedTuple):
    country: str
    code: str
    has_va: bool
    rates: list[float]  # decimals, by year
    published: Published


def every_curve(workbook: Workbook) -> tuple[date | None, list[CountryCurve]]:
    if not {BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET} <= {*workbook.names}:
        raise UnknownLayoutError
    basic, adjusted, *menus = workbook.sheets(BASIC_SHEET, _ADJUSTED_SHEET, _MENU_SHEET, as_shown=False)
    curves = []
    for sheet, has_va in ((_Sheet(basic), False), (_Sheet(adjusted), True)):
        for country, column in sheet.countries.items():
            cells, code = sheet.cells(column), "".join(sheet.ids[column : column + 1]).partition("_")[0]
            texts = [cells.get(str(year), "") for year in range(1, HORIZON_YEARS + 1)]
            if all(map(is_number, texts)):
                rates = [round(read_number(text), 12) for text in texts]
                curves.append(CountryCurve(country, code, has_va, rates, _published(cells)))
    day = _date_on(menus)
    for curve in curves[:1]:
        _require_known(curve.published, day)
    return day, curves

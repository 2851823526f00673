"""Curvebot's own CSV, which repeats the curve's conventions in every row, and its workbook, which lists them once."""

from dataclasses import replace
from typing import cast

from engine.errors import InputError
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.quotes.spec import Published
from engine.reading.curves.build import build_reading
from engine.reading.curves.periods import read_period_rows
from engine.reading.curves.reading import Reading
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.sources.grid import Grid
from engine.reading.tables.series import known_series
from engine.reading.values.dates import read_date
from engine.reading.values.numbers import read_basis_points, read_number, read_rate

_CONVENTIONS = ("type", "comp", "interp", "market", "nature")
SHEET, ABOUT_SHEET = "Curve", "About"
# The CSV's name for each convention, and the workbook's.
LABELS = {
    "type": "Type of quote", "comp": "Compounding", "interp": "Interpolation", "market": "Market", "nature": "Nature",
    "curve_date": "Curve date", "llp": "Last liquid point", "convergence": "Convergence point", "ufr_pct": "UFR",
    "va_bp": "VA, bp", "published_alpha": "Published alpha",
}  # fmt: skip
_PARAMETERS = {
    "llp": ("llp", read_number), "convergence": ("convergence", read_number), "ufr_pct": ("ufr", read_rate),
    "va_bp": ("va", read_basis_points), "published_alpha": ("alpha", read_number),
}  # fmt: skip
_DEEPEST_HEADER = 40


def export_header(grid: Grid) -> int | None:
    is_workbook = any(grid.cell(row, 0) == LABELS["type"] for row in grid.head[:_DEEPEST_HEADER])
    names = {"Tenor", "Quote"} if is_workbook else {"tenor", "quote", "type", "comp"}
    return next((row for row in grid.head[:_DEEPEST_HEADER] if names <= set(grid.row(row))), None)


def _rows(grid: Grid, header: int) -> list[dict[str, str]]:
    above = {grid.cell(row, 0): grid.cell(row, 1) for row in range(header)}
    shared = {name: above[label] for name, label in LABELS.items() if label in above}
    names = [name.lower() for name in grid.row(header)]
    rows = (shared | dict(zip(names, grid.row(index), strict=False)) for index in range(header + 1, len(grid)))
    return [row for row in rows if row.get("tenor")]


def read_export(grid: Grid, header: int, read_options: ReadOptions) -> Reading:
    if not (rows := _rows(grid, header)):
        raise NoTableError("The export has no rows.")
    said = {name: rows[0][name].lower() for name in _CONVENTIONS if rows[0].get(name)}
    is_as_saved = all(getattr(read_options, name) in (None, said.get(name)) for name in ("type", "comp"))
    market = said.get("market") if is_as_saved and said.get("market") in CURVE_MARKETS else None
    series = known_series([(row["tenor"], row.get("quote", "")) for row in rows], header + 1)
    if day := rows[0].get("curve_date"):
        series.date = read_date(day, read_options.today, cast(DateOrder | None, read_options.dates))
    own = replace(
        read_options,
        type=read_options.type or said.get("type"),
        comp=read_options.comp or said.get("comp"),
        market=read_options.market or market,
        unit=read_options.unit or "percent",
    )
    parameters = {field: read(rows[0][name]) for name, (field, read) in _PARAMETERS.items() if rows[0].get(name)}
    published = Published.model_validate(parameters) if parameters else None
    kept = {name: said[name] for name in ("interp", "nature") if name in said}
    try:
        pairs, dated = list(zip(series.keys, series.texts, strict=True)), replace(own, date=own.date or series.date)
        reading = (market and read_period_rows(pairs, dated)) or build_reading(series, (), None, own)
        spec = reading.spec.changed(source="a Curvebot export, column `quote`", published=published, **kept)
    except InputError:
        raise
    except ValueError:
        raise InputError("The export's type, compounding or interpolation is a word that is not a choice.") from None
    return replace(reading, spec=spec)

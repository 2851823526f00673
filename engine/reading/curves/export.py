"""Curvebot's own CSV, which repeats the curve's conventions in every row."""

from dataclasses import replace
from typing import cast

from engine.errors import InputError
from engine.markets.conventions import CURVE_MARKETS, DateOrder
from engine.quotes.spec import Published
from engine.reading.curves.build import build_reading
from engine.reading.curves.reading import Reading
from engine.reading.doubt import NoTableError, Wishes
from engine.reading.notation.dates import read_date
from engine.reading.notation.numbers import read_basis_points
from engine.reading.sources.grid import Grid
from engine.reading.tables.series import known_series

_CONVENTIONS = ("type", "comp", "interp", "market", "nature")


def export_header(grid: Grid) -> int | None:
    return next((row for row in grid.head[:10] if {"tenor", "quote", "type", "comp"} <= set(grid.row(row))), None)


def read_export(grid: Grid, header: int, wishes: Wishes) -> Reading:
    rows = [dict(zip(grid.row(header), grid.row(index), strict=False)) for index in range(header + 1, len(grid))]
    if not (rows := [row for row in rows if row.get("tenor")]):
        raise NoTableError("The export has no rows.")
    said = {name: rows[0][name].lower() for name in _CONVENTIONS if rows[0].get(name)}
    is_as_saved = all(getattr(wishes, name) in (None, said.get(name)) for name in ("type", "comp"))
    market = said.get("market") if is_as_saved and said.get("market") in CURVE_MARKETS else None
    series = known_series([(row["tenor"], row.get("quote", "")) for row in rows], header + 1)
    if day := rows[0].get("curve_date"):
        series.date = read_date(day, wishes.today, cast(DateOrder | None, wishes.dates))
    own = replace(
        wishes,
        type=wishes.type or said.get("type"),
        comp=wishes.comp or said.get("comp"),
        market=wishes.market or market,
        unit=wishes.unit or "percent",
    )
    published = Published(va=read_basis_points(rows[0]["va_bp"])) if rows[0].get("va_bp") else None
    kept = {name: said[name] for name in ("interp", "nature") if name in said}
    try:
        reading = build_reading(series, (), None, own)
        spec = reading.spec.changed(source="a Curvebot export, column `quote`", published=published, **kept)
    except InputError:
        raise
    except ValueError:
        raise InputError("The export's `type`, `comp` or `interp` column holds a word that is not a choice.") from None
    return replace(reading, spec=spec)

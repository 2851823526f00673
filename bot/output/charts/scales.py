"""Ranges, ticks and their labels."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from bot.output.charts.lettering import text_width
from bot.replies.chart import Axis, Panel

TICK_SIZE = 31
Ticks = list[tuple[float, str]]
# In the order in which they claim room on a stretched axis.
_TENORS = (1, 10, 5, 2, 30, 1 / 12, 20, 0.5, 0.25, 50, 100, 7 / 365, 150, 200, 3, 15, 40, 60, 7)
_SUFFIXES = ((1e12, "tn"), (1e9, "bn"), (1e6, "mm"), (1e3, "k"))
_SMALLEST_RANGE = {"%": 0.1, "bp": 2.0}


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    start: float  # the pixel of `low`
    stop: float
    power: float = 1.0

    def __call__(self, values: ArrayLike) -> NDArray[np.float64]:
        share = (np.asarray(values, dtype=np.float64) - self.low) / (self.high - self.low)
        return self.start + np.maximum(share, 0) ** self.power * (self.stop - self.start)


def value_range(panel: Panel) -> tuple[float, float]:
    values = [value for series in panel.series for value in (*series.y, *series.y_end) if math.isfinite(value)]
    has_bars = any(series.style == "bars" for series in panel.series)
    if has_bars:
        values.append(0.0)
    if panel.band is not None:
        values += [-panel.band, panel.band]
    low, high = min(values, default=0.0), max(values, default=0.0)
    smallest = _SMALLEST_RANGE.get(panel.unit, max(abs(high), abs(low)) * 1e-3 or 1.0)
    margin = max((high - low) * 0.1, (max(smallest, abs(high) * 1e-6) - (high - low)) / 2)
    stands_on_zero = low >= 0 and (has_bars or (not panel.unit and low < margin))
    return 0.0 if stands_on_zero else low - margin, high + margin


@cache
def _locator(most: int, steps: tuple[float, ...]) -> MaxNLocator:
    return MaxNLocator(most, steps=steps, min_n_ticks=2)


def _nice(low: float, high: float, most: int, steps: tuple[float, ...] = (1, 2, 5, 10)) -> list[float]:
    ticks = _locator(most, steps).tick_values(low, high)
    return [float(tick) + 0.0 for tick in ticks if low <= tick <= high]


def value_ticks(low: float, high: float, most: int, unit: str) -> Ticks:
    ticks = _nice(low, high, most)
    step, largest = (ticks[1] - ticks[0] if len(ticks) > 1 else high - low), max(abs(low), abs(high))
    size, suffix = next((pair for pair in _SUFFIXES if unit == "amount" and largest >= pair[0]), (1.0, ""))
    fewest_places = 1 if unit == "%" else 2 if not unit and largest < 10 else 0
    places = max(math.ceil(-math.log10(step / size) - 1e-9), fewest_places)
    if largest / size >= 1e6 or places > 6:
        return [(tick, f"{tick:.3g}") for tick in ticks]
    sign, suffix = ("+" if unit == "bp" else ""), ("%" if unit == "%" else suffix)
    texts = [
        f"{tick / size:{sign}z.{places}f}{suffix}" if abs(tick) > step / 1e6 or unit in ("%", "") else "0"
        for tick in ticks
    ]
    return [(tick, text.replace("-", "−")) for tick, text in zip(ticks, texts, strict=True)]


def _tenor_name(years: float) -> str:
    if years >= 1:
        return f"{years:g}Y"
    return f"{years * 12:.0f}M" if years > 0.08 else "1W"


def _even_tenors(end: float) -> Ticks:
    for shortest, per_year, letter, steps in ((2.5, 1, "Y", (1, 2, 2.5, 5, 10)), (0.2, 12, "M", (1, 2, 3, 6, 10))):
        if end >= shortest:
            counts = _nice(0, end * per_year * 1.001, 8, steps)
            return [(count / per_year, f"{count:g}{letter}") for count in counts if count and count % 1 == 0]
    return [(days / 365, f"{days:g}D") for days in _nice(0, end * 365 * 1.001, 5) if days]


def _with_room(candidates: Ticks, scale: Callable[[float], NDArray[np.float64]]) -> Ticks:
    taken: list[tuple[float, float]] = []
    ticks = []
    for value, text in candidates:
        centre, half = float(scale(value)), text_width(text, TICK_SIZE) / 2 + 11
        if all(abs(centre - other) >= half + other_half for other, other_half in taken):
            taken.append((centre, half))
            ticks.append((value, text))
    return ticks


def _date_ticks(low: float, high: float) -> Ticks:
    first, last = date.fromordinal(math.ceil(low)), date.fromordinal(int(high))
    if high - low < 100:
        days = range(first.toordinal(), last.toordinal() + 1, math.ceil((high - low) / 5))
        return [(day, f"{date.fromordinal(day):%d %b}".lstrip("0")) for day in days]
    step = next(months for months in (1, 2, 3, 6, 12, 24, 60, 120, 600, 1200) if (high - low) / 30.4 / months <= 6)
    months = (month for month in range(first.year * 12, last.year * 12 + 12) if month % step == 0)
    starts = (day for month in months if first <= (day := date(month // 12, month % 12 + 1, 1)) <= last)
    return [(day.toordinal(), f"{day:%Y}" if day.month == 1 else f"{day:%b}") for day in starts]


def axis_ticks(axis: Axis, scale: Scale) -> Ticks:
    if axis.kind == "date":
        return _with_room(_date_ticks(scale.low, scale.high), scale)
    if axis.kind == "percent":
        return _with_room(value_ticks(scale.low, scale.high, 6, "%"), scale)
    if axis.power == 1 or scale.high < 1:
        return _with_room(_even_tenors(scale.high), scale)
    tenors = [years for years in _TENORS if years <= scale.high * 1.001]
    return _with_room([(years, _tenor_name(years)) for years in (max(tenors), *tenors)], scale)

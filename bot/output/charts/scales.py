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
from bot.replies.figures import MONEY_NOISE, MONEY_SUFFIXES, significant

TICK_SIZE = 31
Ticks = list[tuple[float, str]]
# In the order in which they claim room on a stretched axis.
_TENORS = (1, 10, 5, 2, 30, 1 / 12, 20, 0.5, 0.25, 50, 100, 7 / 365, 150, 200, 3, 15, 40, 60, 7)
_SMALLEST_RANGE = {"%": 0.1, "bp": 2.0}
# Positions are rounded this finely, so that a layout never hangs on a float's last bit.
_STEPS_A_PIXEL = 4096
_NOISE = 5e-10
_SIGNIFICANT_DIGITS = 10


@dataclass(frozen=True)
class Scale:
    """Maps the values from `low` to `high` onto the pixels from `start` to `stop`."""

    low: float
    high: float
    start: float  # the pixel of `low`
    stop: float
    power: float = 1.0

    def __call__(self, values: ArrayLike) -> NDArray[np.float64]:
        share = (np.asarray(values, dtype=np.float64) - self.low) / (self.high - self.low)
        # A root would magnify noise near zero.
        stretched = np.maximum(share, 0) if self.power == 1 else np.where(share > _NOISE, share, 0) ** self.power
        pixels = self.start + stretched * (self.stop - self.start)
        return np.rint(pixels * _STEPS_A_PIXEL) / _STEPS_A_PIXEL


def without_noise(low: float, high: float, noise: float = _NOISE) -> tuple[float, float]:
    """Return the ends of a range rounded to ten digits of the larger, or as zeros if both are under `noise`."""
    largest = max(abs(low), abs(high))
    if largest < noise:
        return 0.0, 0.0
    places = _SIGNIFICANT_DIGITS - math.ceil(math.log10(largest) - _NOISE)
    return round(low, places) + 0.0, round(high, places) + 0.0


def value_range(panel: Panel) -> tuple[float, float]:
    """Return the bottom and top of a panel's axis, which hold its values with a margin."""
    values = [value for series in panel.series for value in (*series.y, *series.y_end) if math.isfinite(value)]
    has_bars = any(series.style == "bars" for series in panel.series)
    if has_bars:
        values.append(0.0)
    if panel.band is not None:
        values += [-panel.band, panel.band]
    noise = MONEY_NOISE if panel.unit == "amount" else _NOISE
    low, high = without_noise(min(values, default=0.0), max(values, default=0.0), noise)
    smallest_range = _SMALLEST_RANGE.get(panel.unit, max(abs(high), abs(low)) * 1e-3 or 1.0)
    shortfall = max(smallest_range, abs(high) * 1e-6) - (high - low)
    margin = max((high - low) * 0.1, shortfall / 2)
    is_factor_near_zero = not panel.unit and low < margin
    stands_on_zero = low >= 0 and (has_bars or is_factor_near_zero)
    return 0.0 if stands_on_zero else low - margin, high + margin


@cache
def _locator(most: int, steps: tuple[float, ...]) -> MaxNLocator:
    """Return matplotlib's chooser of round values, which is slow to make."""
    return MaxNLocator(most, steps=steps, min_n_ticks=2)


def _round_values(low: float, high: float, most: int, steps: tuple[float, ...] = (1, 2, 5, 10)) -> list[float]:
    """Return round values between `low` and `high`, about `most` at the most."""
    ticks = _locator(most, steps).tick_values(low, high)
    return [float(tick) + 0.0 for tick in ticks if low <= tick <= high]


def _size_and_suffix(unit: str, largest: float) -> tuple[float, str]:
    """Return what an axis's values are divided by, and what follows each label: `(1e6, "mm")`."""
    if unit == "amount":
        return next(((size, suffix) for size, suffix in MONEY_SUFFIXES if largest >= size), (1.0, ""))
    return 1.0, "%" if unit == "%" else ""


def _fewest_places(unit: str, largest: float) -> int:
    """Return the decimals that an axis shows even when its step needs none."""
    if unit == "%":
        return 1
    return 2 if not unit and largest < 10 else 0


def value_ticks(low: float, high: float, most: int, unit: str) -> Ticks:
    """Return round values between `low` and `high`, each with its label in the unit."""
    ticks = _round_values(low, high, most)
    step = ticks[1] - ticks[0] if len(ticks) > 1 else high - low
    ticks = [tick if abs(tick) > step / 1e6 else 0.0 for tick in ticks]
    largest = max(abs(low), abs(high))
    size, suffix = _size_and_suffix(unit, largest)
    places = max(math.ceil(-math.log10(step / size) - 1e-9), _fewest_places(unit, largest))
    if largest / size >= 1e6 or places > 6:
        return [(tick, significant(tick, 3)) for tick in ticks]
    sign = "+" if unit == "bp" else ""

    def label(tick: float) -> str:
        if not tick and unit not in ("%", ""):
            return "0"
        return f"{tick / size:{sign}z.{places}f}{suffix}".replace("-", "−")

    return [(tick, label(tick)) for tick in ticks]


def _tenor_name(years: float) -> str:
    """Return the label of a standard tenor: `1W`, `6M`, `10Y`."""
    if years >= 1:
        return f"{years:g}Y"
    return f"{years * 12:.0f}M" if years > 0.08 else "1W"


def _even_tenors(end: float) -> Ticks:
    """Return evenly spaced ticks up to `end`, in years, months or days."""
    for shortest, per_year, letter, steps in ((2.5, 1, "Y", (1, 2, 2.5, 5, 10)), (0.2, 12, "M", (1, 2, 3, 6, 10))):
        if end >= shortest:
            counts = _round_values(0, end * per_year * 1.001, 8, steps)
            return [(count / per_year, f"{count:g}{letter}") for count in counts if count and count % 1 == 0]
    return [(days / 365, f"{days:g}D") for days in _round_values(0, end * 365 * 1.001, 5) if days]


def _with_room(candidates: Ticks, scale: Callable[[float], NDArray[np.float64]]) -> Ticks:
    """Return the ticks whose labels fit, giving room to the earlier candidates first."""
    taken: list[tuple[float, float]] = []
    ticks = []
    for value, text in candidates:
        centre = float(scale(value))
        half = text_width(text, TICK_SIZE) / 2 + 11
        if all(abs(centre - other) >= half + other_half for other, other_half in taken):
            taken.append((centre, half))
            ticks.append((value, text))
    return ticks


def _date_ticks(low: float, high: float) -> Ticks:
    """Return about five dates between two ordinals: days in a short range, and otherwise starts of months."""
    first, last = date.fromordinal(math.ceil(low)), date.fromordinal(int(high))
    if high - low < 100:
        days = range(first.toordinal(), last.toordinal() + 1, math.ceil((high - low) / 5))
        return [(day, f"{date.fromordinal(day):%d %b}".lstrip("0")) for day in days]
    step = next(months for months in (1, 2, 3, 6, 12, 24, 60, 120, 600, 1200) if (high - low) / 30.4 / months <= 6)
    months = (month for month in range(first.year * 12, last.year * 12 + 12) if month % step == 0)
    starts = (date(month // 12, month % 12 + 1, 1) for month in months)
    return [(day.toordinal(), f"{day:%Y}" if day.month == 1 else f"{day:%b}") for day in starts if first <= day <= last]


def axis_ticks(axis: Axis, scale: Scale) -> Ticks:
    """Return the ticks of the horizontal axis."""
    if axis.kind == "date":
        return _with_room(_date_ticks(scale.low, scale.high), scale)
    if axis.kind == "percent":
        return _with_room(value_ticks(scale.low, scale.high, 6, "%"), scale)
    if axis.power == 1 or scale.high < 1:
        return _with_room(_even_tenors(scale.high), scale)
    tenors = [years for years in _TENORS if years <= scale.high * 1.001]
    return _with_room([(years, _tenor_name(years)) for years in (max(tenors), *tenors)], scale)

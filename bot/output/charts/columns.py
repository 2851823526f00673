"""Draws a panel of named columns, such as a DV01 ladder or a waterfall. Each such panel has its own axes."""

from bot.output.charts.canvas import Canvas, Label
from bot.output.charts.colours import BRIGHT, COLOURS, GRID, MUTED
from bot.output.charts.lettering import fitted, text_width
from bot.output.charts.scales import TICK_SIZE, Scale, value_ticks, without_noise
from bot.replies.chart import Panel
from bot.replies.figures import MONEY_NOISE

_HEADING_SIZE = 35
_FIGURE_SIZE = 34
_ABOVE = 100  # room for the heading, and for the tallest column's figure
_BELOW = 66
_COLUMN_SHARE = 0.72  # of its place
_WIDEST_COLUMN = 150
_THINNEST_COLUMN = 3
_GAP = 10
_LONG_NAME = 6


def _vertical_scale(panel: Panel, top: float, bottom: float) -> Scale:
    """Return a scale that holds zero and every column."""
    levels = [0.0, *(level for series in panel.series for level in (*series.y, *series.y_end))]
    low, high = without_noise(min(levels), max(levels), MONEY_NOISE)
    return Scale(low, high if high - low >= 1 else low + 1, bottom, top)


def _draw_series(canvas: Canvas, panel: Panel, x_scale: Scale, y_scale: Scale, slot: float) -> list[float]:
    """Draw the columns and the lines that link them, and return the top of each place's columns."""
    half = min(slot * _COLUMN_SHARE, _WIDEST_COLUMN) / 2
    tops = [y_scale.start] * len(panel.names)
    for series in panel.series:
        colour = COLOURS[series.colour]
        if series.style != "columns":
            canvas.line(x_scale(series.x), y_scale(series.y), colour, 2.5)
            continue
        for place, start, end in zip(series.x, y_scale(series.y), y_scale(series.y_end), strict=True):
            centre, top = float(x_scale(place)), min(start, end)
            canvas.box(centre - half, top, centre + half, max(start, end, top + _THINNEST_COLUMN), colour)
            tops[int(place)] = min(tops[int(place)], top)
    return tops


def _draw_figures(canvas: Canvas, panel: Panel, x_scale: Scale, tops: list[float], slot: float) -> None:
    """Write each column's figure above it. Where columns are close, the tallest have the first claim to room."""
    figures = {place: figure.replace("-", "−") for place, figure in enumerate(panel.figures) if figure}
    widest = max(figures.values(), key=lambda figure: text_width(figure, _FIGURE_SIZE, True), default="")
    _, size = fitted(widest, _FIGURE_SIZE, slot - _GAP, bold=True)
    heights = [0.0] * len(tops)
    for series in (series for series in panel.series if series.style == "columns"):
        for place, start, end in zip(map(int, series.x), series.y, series.y_end, strict=True):
            heights[place] += abs(end - start)
    for place in sorted(figures, key=lambda place: -round(heights[place], 2)):
        centre, middle = float(x_scale(place)), tops[place] - 22
        half = text_width(figures[place], size, True) / 2
        box = Label(figures[place], centre - half - 4, middle - size * 0.6, centre + half + 4, middle + size * 0.6)
        reach = int(half / slot + _COLUMN_SHARE / 2)
        covers_a_column = min(tops[max(place - reach, 0) : place + reach + 1]) < box.bottom
        if box.right < x_scale.stop + 30 and not covers_a_column and not any(map(box.overlaps, canvas.labels)):
            canvas.text(centre, middle, figures[place], size, BRIGHT, "centre", bold=True)


def _draw_names(canvas: Canvas, panel: Panel, x_scale: Scale, middle: float, slot: float) -> None:
    """Write the columns' names. Long ones are shrunk to fit, and of many short ones only every so many are written."""
    widest = max(text_width(name, TICK_SIZE - 4) for name in panel.names)
    step = 1 if max(map(len, panel.names)) > _LONG_NAME else int((widest + _GAP) // slot) + 1
    for place in range(0, len(panel.names), step):
        name, size = fitted(panel.names[place], TICK_SIZE, slot * step - _GAP)
        canvas.text(float(x_scale(place)), middle, name, size, MUTED, "centre")


def draw_columns(canvas: Canvas, panel: Panel, left: float, top: float, right: float, bottom: float) -> None:
    """Draw a panel inside a box: its heading, its grid, its columns, their figures and their names."""
    canvas.text(left, top + 24, *fitted(panel.heading, _HEADING_SIZE, right - left, bold=True), BRIGHT, bold=True)
    y_scale = _vertical_scale(panel, top + _ABOVE, bottom - _BELOW)
    ticks = value_ticks(y_scale.low, y_scale.high, max(3, int((y_scale.start - y_scale.stop) / 62)), panel.unit)
    start = left + 16 + max((text_width(text, TICK_SIZE) for _, text in ticks), default=0)
    for value, text in ticks:
        level = float(y_scale(value))
        canvas.line([start, right], [level, level], GRID if value else COLOURS["grey"], 2)
        canvas.text(start - 14, level, text, TICK_SIZE, MUTED, "right")
    x_scale = Scale(-0.5, len(panel.names) - 0.5, start, right)
    slot = (right - start) / len(panel.names)
    tops = _draw_series(canvas, panel, x_scale, y_scale, slot)
    _draw_figures(canvas, panel, x_scale, tops, slot)
    _draw_names(canvas, panel, x_scale, y_scale.start + 34, slot)

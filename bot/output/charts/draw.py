"""Lays a chart out and draws it. Type is large, because Discord shows the image some 400 pixels wide."""

import re

import numpy as np

from bot.output.charts.canvas import Canvas, Label
from bot.output.charts.colours import BACKGROUND, BRIGHT, COLOURS, GRID, MUTED
from bot.output.charts.lettering import fitted, text_width
from bot.output.charts.scales import TICK_SIZE, Scale, axis_ticks, value_range, value_ticks
from bot.replies.chart import Chart, ChartSeries, Panel

WIDTH = 1200
_MARGIN, _TOP, _BOTTOM, _PANEL_GAP = 36, 148, 76, 44
_GUTTER, _LABEL_SIZE, _LINE_HEIGHT = 228, 33, 39
_MARKERS = {"dots": ("o", 19), "up": ("^", 27), "down": ("v", 27), "diamonds": ("D", 19)}
_WIDEST_BAR, _CALLOUT_SIZE, _SHADE = 64, 29, 0.3
_MINUS = re.compile(r"(?<!\w)-")  # a hyphen inside a name is none


def _bar_width(series: ChartSeries, across: Scale) -> float:
    gaps = np.diff(across(series.x))
    return float(np.clip(0.75 * gaps.min(initial=_WIDEST_BAR), 3, _WIDEST_BAR))


def _draw_series(canvas: Canvas, series: ChartSeries, across: Scale, up: Scale) -> None:
    x, y, colour = across(series.x), up(series.y), COLOURS[series.colour]
    if series.style in _MARKERS:
        shape, size = _MARKERS[series.style]
        crowded = series.style == "dots" and len(x) > 12
        canvas.markers(x, y, shape, size * (0.75 if crowded else 1), colour, edge=0 if crowded else 2.5)
    elif series.style == "bars":
        half, base = _bar_width(series, across) / 2, float(up(0))
        outline = np.column_stack((np.full_like(y, base), y, y, np.full_like(y, base)))
        canvas.fill((x[:, None] + [-half, -half, half, half]).ravel(), outline.ravel(), colour)
    elif series.style == "band":
        canvas.fill([*x, *x[::-1]], [*y, *up(series.y_end)[::-1]], colour, _SHADE)
    elif series.style == "strips":
        for centre, one, other in zip(x, y, up(series.y_end), strict=True):
            canvas.box(centre - 14, one, centre + 14, other, colour, _SHADE)
    elif series.style == "ranges":
        ends = up(series.y_end)
        for centre, one, other in zip(x[y != ends], y[y != ends], ends[y != ends], strict=True):
            sides = [centre - 19, centre + 19, centre]
            canvas.line([*sides, *sides[::-1]], [one] * 3 + [other] * 3, colour, 3.5)
    else:
        if series.style == "area":
            canvas.fill([x[0], *x, x[-1]], [up.start, *y, up.start], colour, 0.15)
        width = 6.5 if series.style in ("line", "area") else 5
        canvas.line(x, y, colour, width, [14, 10] if series.style == "dashed" else None)


def _spread_out(wanted: list[float], heights: list[float], top: float, bottom: float) -> list[float]:
    """Tops for blocks that keep their order and stay apart, near their wanted middles."""
    tops, floor = [], top
    for middle, height in zip(wanted, heights, strict=True):
        tops.append(max(middle - height / 2, floor))
        floor = tops[-1] + height
    for index in reversed(range(len(tops))):
        bottom = tops[index] = min(tops[index], bottom - heights[index])
    return tops


def _draw_end_labels(canvas: Canvas, panel: Panel, across: Scale, up: Scale) -> None:
    labelled = sorted((series for series in panel.series if series.label), key=lambda series: -series.y[-1])
    top, bottom = up.stop - _PANEL_GAP / 2, up.start + _PANEL_GAP / 2 - 8
    heights = [_LINE_HEIGHT * (1 + bool(series.value)) + 8.0 for series in labelled]
    squeeze = min(1.0, (bottom - top) / max(sum(heights), 1))
    tops = _spread_out([float(up(s.y[-1])) for s in labelled], [height * squeeze for height in heights], top, bottom)
    for series, start in zip(labelled, tops, strict=True):
        for row, text in enumerate(filter(None, (series.label, series.value.replace("-", "−")))):
            shown, size = fitted(text, int(_LABEL_SIZE * squeeze), _GUTTER - 50, bold=True)
            middle = start + (4 + (row + 0.5) * _LINE_HEIGHT) * squeeze
            canvas.text(WIDTH - _GUTTER + 22, middle, shown, size, COLOURS[series.colour], bold=True)


def _draw_callout(canvas: Canvas, series: ChartSeries, across: Scale, up: Scale) -> None:
    """In the emptiest place around the point that is inside the panel and clear of other text."""
    text, x, y = _MINUS.sub("−", series.callout), float(across(series.x[-1])), float(up(series.y[-1]))
    width, half = text_width(text, _CALLOUT_SIZE, True), _CALLOUT_SIZE * 0.6
    corners = [(left, y + drop) for drop in (-34, 34, 0) for left in (x + 24, x - 24 - width)]
    boxes = [
        Label(text, left - 6, middle - half, left + width + 6, middle + half)
        for left, middle in (*corners, (x - width / 2, y - 46), (x - width / 2, y + 46))
        if across.start <= left <= across.stop - width and up.stop <= middle <= up.start - half
    ]
    if free := [box for box in boxes if not any(map(box.overlaps, canvas.labels))]:
        box = min(free, key=canvas.ink_under)
        canvas.box(box.left, box.top, box.right, box.bottom, BACKGROUND, 0.55)
        canvas.text(box.left + 6, box.top + half, text, _CALLOUT_SIZE, COLOURS[series.colour], bold=True)


def _horizontal_scale(chart: Chart, left: float) -> Scale:
    every = [series for panel in chart.panels for series in panel.series]
    low, high = min(min(series.x) for series in every), max(max(series.x) for series in every)
    has_bars = any(series.style == "bars" for series in every)
    inset = _WIDEST_BAR / 2 if has_bars else 0
    if chart.axis.kind != "tenor":
        return Scale(low - (low == high), high, left, WIDTH - _GUTTER - 16)
    return Scale(
        0.0, high or 1.0, left + (inset if low < high / 20 else 0), WIDTH - _GUTTER - max(inset, 16), chart.axis.power
    )


def _shade_extrapolation(canvas: Canvas, chart: Chart, across: Scale) -> None:
    if chart.extrapolated_from is None or (start := float(across(chart.extrapolated_from))) > across.stop - 3:
        return
    canvas.box(start, _TOP, WIDTH - _GUTTER, chart.height - _BOTTOM, MUTED, 0.1)
    canvas.text(WIDTH - _GUTTER, _TOP - 15, "extrapolated", 27, MUTED, "right")


def draw(chart: Chart) -> Canvas:
    canvas = Canvas(WIDTH, chart.height)
    canvas.text(_MARGIN, 44, *fitted(chart.title, 44, WIDTH - 2 * _MARGIN, bold=True), BRIGHT, bold=True)
    canvas.text(_MARGIN, 99, *fitted(chart.subtitle, 31, WIDTH - 2 * _MARGIN), MUTED)
    room = chart.height - _TOP - _BOTTOM - _PANEL_GAP * (len(chart.panels) - 1)
    scales, top = [], float(_TOP)
    for panel in chart.panels:
        height = room * panel.share / sum(other.share for other in chart.panels)
        scales.append(Scale(*value_range(panel), top + height, top))
        top += height + _PANEL_GAP
    ticks = [
        value_ticks(up.low, up.high, max(3, int((up.start - up.stop) / 62)), panel.unit)
        for panel, up in zip(chart.panels, scales, strict=True)
    ]
    left = _MARGIN + 16 + max((text_width(text, TICK_SIZE) for column in ticks for _, text in column), default=0)
    across = _horizontal_scale(chart, left)
    _shade_extrapolation(canvas, chart, across)
    for panel, up, column in zip(chart.panels, scales, ticks, strict=True):
        if panel.band:
            canvas.box(left, float(up(panel.band)), WIDTH - _GUTTER, float(up(-panel.band)), COLOURS["green"], 0.2)
        for value, text in column:
            level, is_zero = float(up(value)), value == 0 and up.low < 0
            canvas.line([left, WIDTH - _GUTTER], [level, level], COLOURS["grey"] if is_zero else GRID, 2)
            canvas.text(left - 14, level, text, TICK_SIZE, MUTED, "right")
        for series in panel.series:
            _draw_series(canvas, series, across, up)
        _draw_end_labels(canvas, panel, across, up)
        for series in filter(lambda series: series.callout, panel.series):
            _draw_callout(canvas, series, across, up)
    for value, text in axis_ticks(chart.axis, across):
        centre, base = float(across(value)), chart.height - _BOTTOM
        canvas.line([centre, centre], [base, base + 9], GRID, 2)
        canvas.text(centre, base + 34, text, TICK_SIZE, MUTED, "centre")
    return canvas

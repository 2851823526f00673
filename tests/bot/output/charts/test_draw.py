import io
from itertools import combinations

import numpy as np
import pytest
from PIL import Image

from bot.output.charts.draw import draw
from bot.replies.chart import Chart, ChartSeries, Panel

SHORT_TO_LONG = "1w=4.33 1m=4.32 3m=4.27 6m=4.15 1y=3.95 2y=3.72 5y=3.66 10y=3.85 30y=3.98 50y=3.62"
LINES = [
    "/curve 2.0",
    "/curve 2.0 2.2 2.4 2.6 2.8",
    "/curve 3 3 3",
    "/curve 0 0",
    "/curve -0.6 -0.5 -0.3",
    "/curve 5 4 3.5 3.2",
    *("/curve " + " ".join(f"{2 + year / 100}" for year in range(count)) for count in (30, 150)),
    f"/curve {SHORT_TO_LONG}",
    f"/curve {SHORT_TO_LONG} market:sofr interp:cubic",
    "/curve 1d=4 2d=4.1",
    "/df rate:4.5 years:3",
    "/df rate:-50 years:100",
    "/df rate:4 years:0",
    f"/rate 1y 2y 3y 4y 5y5y 2s10s 60y curve:{SHORT_TO_LONG}",
    f"/check 1y 4 2y 3.8 2y 3.81 10y 3.85 curve:{SHORT_TO_LONG}",
    "/compare 2 3 second:2 3",
    "/bond T 4 5/15/56 yield:4",
    "/pv (500) 10mm 1bn curve:3",
    "/solvency curve 3.3 3.3 3.3 ufr:3.3",
    "/solvency margin 9 8 7 curve:3",
]


def assert_legible(canvas):
    labels = [label for label in canvas.labels if label.text]
    for label in labels:
        assert 0 <= label.left < label.right <= canvas.width, label
        assert 0 <= label.top < label.bottom <= canvas.height, label
    assert not [(one.text, other.text) for one, other in combinations(labels, 2) if one.overlaps(other)]


@pytest.mark.parametrize("line", LINES, ids=lambda line: line[:40])
def test_no_label_overlaps_or_is_clipped(line, ask):
    chart = ask(line).chart
    canvas = draw(chart)
    assert_legible(canvas)
    assert len(canvas.labels) >= 6
    assert chart.alt


def test_the_png_is_opaque_and_holds_each_line(ask):
    image = Image.open(io.BytesIO(draw(ask("/curve 2.0 2.2 2.4").chart).png()))
    pixels = np.asarray(image.convert("RGBA"))[150:760, 150:950]
    assert image.size == (1200, 840)
    assert pixels[..., 3].min() == 255
    for colour in ((0x56, 0xB4, 0xE9), (0xE6, 0x9F, 0x00), (0x3C, 0xCF, 0x9A)):
        assert (pixels[..., :3] == colour).all(axis=-1).sum() > 2000


def test_a_stretched_axis_names_the_short_end(ask):
    texts = {label.text for label in draw(ask(f"/curve {SHORT_TO_LONG}").chart).labels}
    assert {"1M", "1Y", "10Y", "50Y"} <= texts


def test_dollar_signs_are_drawn_as_they_are():
    canvas = draw(
        Chart(r"$\frac{1$ 曲線 " + "w" * 90, "$x^2$", "", (Panel((ChartSeries("line", "blue", (0, 1), (1, 2)),)),))
    )
    assert_legible(canvas)
    assert canvas.labels[0].text.startswith(r"$\frac{1$")
    assert canvas.png().startswith(b"\x89PNG")

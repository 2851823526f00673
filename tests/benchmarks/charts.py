import io
import itertools

import matplotlib
import numpy as np
from PIL import Image

from bot.commands.curve.chart import curve_chart
from bot.output.charts.colours import BACKGROUND, BRIGHT, COLOURS, GRID, MUTED
from bot.output.charts.draw import draw
from engine.marks.check import judge_run
from engine.quotes.queries import QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import ReadOptions
from engine.reading.phrases.point_list import read_points
from engine.reading.phrases.runs.run import read_run
from tests.benchmarks.curves import DAY, PILLARS
from tests.benchmarks.timing import race

matplotlib.use("Agg")
POINTS_PER_PIXEL = 0.72


def by_pyplot(chart):
    from matplotlib import pyplot as plt

    shares = [panel.share for panel in chart.panels]
    figure, axes = plt.subplots(2, sharex=True, figsize=(12, 8.4), dpi=100, height_ratios=shares, facecolor=BACKGROUND)
    figure.suptitle(chart.title, x=0.03, ha="left", color=BRIGHT, size=44 * POINTS_PER_PIXEL, weight="bold")
    axes[0].set_title(chart.subtitle, loc="left", color=MUTED, size=31 * POINTS_PER_PIXEL)
    for plot, panel in zip(axes, chart.panels, strict=True):
        plot.set_frame_on(False)
        plot.grid(axis="y", color=GRID)
        plot.tick_params(colors=MUTED, labelsize=31 * POINTS_PER_PIXEL)
        for series in panel.series:
            colour, width = COLOURS[series.colour], (5 if series.style == "thin" else 6.5) * POINTS_PER_PIXEL
            plot.plot(series.x, series.y, "o" if series.style == "dots" else "-", color=colour, lw=width, ms=12)
            if series.style == "area":
                plot.fill_between(series.x, series.y, min(series.y), color=colour, alpha=0.15)
            if series.label:
                style = {"color": colour, "size": 33 * POINTS_PER_PIXEL, "weight": "bold", "va": "center"}
                end = series.x[-1], series.y[-1]
                plot.annotate(f"{series.label}\n{series.value}", end, (20, 0), textcoords="offset points", **style)
    figure.tight_layout()
    figure.savefig(out := io.BytesIO(), format="png")
    plt.close(figure)
    return out.getvalue()


def look_alike(ours, theirs):
    """The same size, and about as much of each line's colour."""
    one, other = (np.asarray(Image.open(io.BytesIO(png)).convert("RGB")) for png in (ours, theirs))
    inks = [tuple(bytes.fromhex(COLOURS[name][1:])) for name in ("blue", "orange", "green")]
    shares = [(one == ink).all(axis=-1).sum() / (other == ink).all(axis=-1).sum() for ink in inks]
    return one.shape == other.shape and all(0.7 < share < 1.4 for share in shares)


def fresh_charts():
    """No two alike, so that nothing can come from a cache of charts."""
    for step in itertools.count():
        spec = read_curve_text(" ".join(f"{2 + step / 997 + year / 5:.4f}" for year in range(5)), ReadOptions(DAY)).spec
        yield curve_chart(QuotedCurve(spec, DAY), "Discount curve, 1Y to 5Y")


def results():
    ours, theirs = fresh_charts(), fresh_charts()

    def one_chart():
        return draw(next(ours)).png()

    yield race("The /curve chart as PNG", "pyplot", one_chart, lambda: by_pyplot(next(theirs)), look_alike, faster_by=5)

    pillars = [*PILLARS, "3W", "4M", "5M", "15M", "6Y", "8Y", "9Y", "11Y", "40Y", "50Y"]
    quotes = " ".join(
        f"{name}={3.6 + 0.4 * np.tanh(read_curve_text(f'{name}=1', ReadOptions(DAY)).spec.tenors[0].years / 9):.3f}"
        for name in pillars
    )
    curve = QuotedCurve(read_curve_text(quotes, ReadOptions(DAY)).spec.changed(type="par", market="sofr"), DAY)
    points = [
        *pillars,
        *(f"{a}y{b}y" for a in range(1, 11) for b in range(1, 11)),
        *(f"{a}x{a + 3}" for a in range(1, 21)),
    ]
    points += [f"{a}s{b}s" for a in range(1, 6) for b in range(11, 21)]
    queries = read_points(" ".join(points), DAY).queries
    fair_values = QueryBatch(curve, queries).values()

    def check_of(moved):
        values = fair_values + 5e-4 * moved
        levels = [
            f"{value * 1e4:.1f}" if query.unit == "bp" else f"{value * 100 - 0.005:.3f}/{value * 100 + 0.005:.3f}"
            for query, value in zip(queries, values, strict=True)
        ]
        run = "\n".join(map(" ".join, zip(points, levels, strict=True)))
        return race(
            f"Read and check 200 marks on 30 SOFR pillars, {moved.sum()} of them off",
            "that curve's chart",
            lambda: judge_run(read_run(run, DAY, curve).entries, curve, 1e-4).results,
            lambda: draw(curve_chart(curve, "SOFR")).png(),
            lambda checked, _: [result.verdict != "ok" for result in checked] == moved.tolist(),
            at_most=1,
        )

    yield check_of(np.arange(200) % 10 == 9)

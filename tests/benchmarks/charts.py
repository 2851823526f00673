import io
import itertools

import matplotlib
import numpy as np
from PIL import Image

from bot.charts.colours import BACKGROUND, BRIGHT, COLOURS, GRID, MUTED
from bot.charts.draw import draw
from bot.present.curve_chart import curve_chart
from engine.marks.check import check_run
from engine.marks.run import read_run
from engine.notation.queries import read_queries
from engine.notation.quotes import read_quotes
from engine.quotes.queries import QueryBatch
from engine.quotes.quoted import QuotedCurve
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
        spec = read_quotes(" ".join(f"{2 + step / 997 + year / 5:.4f}" for year in range(5)), DAY).spec
        yield curve_chart(QuotedCurve(spec, DAY), "Discount curve, 1Y to 5Y")


def results():
    ours, theirs = fresh_charts(), fresh_charts()

    def one_chart():
        return draw(next(ours)).png()

    yield race("The /curve chart as PNG", "pyplot", one_chart, lambda: by_pyplot(next(theirs)), look_alike, faster_by=5)

    pillars = [*PILLARS, "3W", "4M", "5M", "15M", "6Y", "8Y", "9Y", "11Y", "40Y", "50Y"]
    quotes = " ".join(
        f"{name}={3.6 + 0.4 * np.tanh(read_quotes(f'{name}=1', DAY).spec.tenors[0].years / 9):.3f}" for name in pillars
    )
    curve = QuotedCurve(read_quotes(quotes, DAY).spec.changed(type="par", market="sofr"), DAY)
    points = [
        *pillars,
        *(f"{a}y{b}y" for a in range(1, 11) for b in range(1, 11)),
        *(f"{a}x{a + 3}" for a in range(1, 21)),
    ]
    points += [f"{a}s{b}s" for a in range(1, 6) for b in range(11, 21)]
    queries = read_queries(" ".join(points), DAY)
    values = QueryBatch(curve, queries).values() + np.resize([0.0] * 9 + [5e-4], 200)
    levels = [
        f"{v * 1e4:.1f}" if q.unit == "bp" else f"{v * 100 - 0.005:.3f}/{v * 100 + 0.005:.3f}"
        for q, v in zip(queries, values, strict=True)
    ]
    run = "\n".join(map(" ".join, zip(points, levels, strict=True)))

    def finds_the_moved_marks(checked, _):
        return [result.verdict != "ok" for result in checked] == ([False] * 9 + [True]) * 20

    def check():
        return check_run(read_run(run, DAY), curve, 1e-4)

    work = "Read and check 200 marks, 20 of them off, on 30 SOFR pillars"
    yield race(
        work,
        "that curve's chart",
        check,
        lambda: draw(curve_chart(curve, "SOFR")).png(),
        finds_the_moved_marks,
        at_most=1,
    )

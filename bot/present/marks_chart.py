"""A check's chart: the marks on the curve, and their differences against the tolerance band."""

from collections.abc import Sequence
from dataclasses import replace

from bot.present.marks import is_off, name_of
from bot.present.parts.figures import bp
from bot.present.parts.points import basis_line
from bot.present.parts.series import series, tenor_axis
from bot.reply.chart import Chart, Colour, Panel, Series, Style
from engine import Bond
from engine.arrays import floats
from engine.marks.verdict import Checked
from engine.quotes.queries import Measure, own_measure
from engine.quotes.quoted import QuotedCurve

_CALLOUTS = 4
# Shapes tell the verdicts apart for readers who cannot by colour.
_MARKERS: dict[str, tuple[Style, Colour]] = {
    "ok": ("dots", "green"),
    "unclear": ("diamonds", "pink"),
    "high": ("up", "orange"),
    "low": ("down", "orange"),
}


def _markers(checked: Sequence[Checked], as_difference: bool) -> list[Series]:
    drawn = []
    for verdict, (style, colour) in _MARKERS.items():
        if group := [result for result in checked if result.verdict == verdict]:
            x, scale = [result.years for result in group], 1e4 if as_difference else 100
            base = floats([result.fair_rate if as_difference else 0.0 for result in group])
            low, mid, high = (floats([(c.rates.low, c.rates.mid, c.rates.high) for c in group]).T - base) * scale
            drawn += [series("ranges", colour, x, low, y_end=high), series(style, colour, x, mid)]
    return drawn


def marks_chart(checked: Sequence[Checked], curve: QuotedCurve, tolerance: float, answer: str) -> Chart:
    measure = own_measure(curve)

    def lies_on_curve(result: Checked) -> bool:
        subject = result.mark.subject
        if isinstance(subject, Bond):
            return True
        own = Measure.SPOT if subject.measure is Measure.DF else subject.measure or measure
        return len(subject.spans) == 1 and not subject.is_forward and own is measure

    times = floats([result.years for result in checked])
    end, axis = min(max(float(times.max()) * 1.1, 0.1), curve.end), tenor_axis(times)
    upper = (basis_line(curve, end, axis, measure), *_markers(list(filter(lies_on_curve, checked)), False))
    lower = [series("thin", "grey", [0, end], [0, 0], "Fair", f"±{tolerance * 1e4:g} bp"), *_markers(checked, True)]
    for miss in sorted(filter(is_off, checked), key=lambda result: -abs(result.difference))[:_CALLOUTS]:
        point = series(*_MARKERS[miss.verdict], [miss.years], [miss.difference * 1e4])
        lower.append(replace(point, callout=f"{name_of(miss)} {bp(miss.difference)}"))
    return Chart(
        answer.partition(";")[0],
        "● ok   ▲ high   ▼ low   ◆ unclear · below: mid less fair, in bp",
        f"Marks and their bid-offer ranges on the {measure} curve, with their differences below. {answer}.",
        (Panel(upper, "%", 1.2), Panel(tuple(lower), "bp", band=tolerance * 1e4)),
        axis,
    )

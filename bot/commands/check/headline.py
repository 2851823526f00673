"""A check's answer in one line, and its warnings about the market."""

from collections.abc import Sequence

from bot.commands.check.marks import best_sides, name_of, point_name, spelt_level
from bot.replies.figures import bp, fixed, whole_money
from engine.errors import quoted_list
from engine.marks import BestSides, Checked, CheckedRun, very_wide
from engine.notes import warning

HEADLINED_MARKETS = 2
_SMALLEST_SHOWN_MISS = 0.05e-4
_MIX_UPS = {
    "par": "as par rates",
    "spot": "as spot rates",
    "act/360": "on an ACT/360 basis",
    "act/365": "on an ACT/365 basis",
    "dirty": "as dirty prices",
}


def _level(mark: Checked) -> str:
    level = mark.mark.level
    return "/".join(spelt_level(mark, side) for side in dict.fromkeys((level.low, level.high)))


def _distance(spread: float) -> str:
    return f"{fixed(abs(spread) * 1e4, 1)} bp"


def _is_at_fair_value(mark: Checked) -> bool:
    return round(abs(mark.net_miss), 12) < _SMALLEST_SHOWN_MISS


def _furthest(marks: Sequence[Checked]) -> Checked:
    """Return the mark with the largest miss. Of several that only rounding noise tells apart, that is the first."""
    return max(marks, key=lambda mark: round(abs(mark.net_miss), 12))


def _ok_alone(mark: Checked) -> str:
    fair, miss = spelt_level(mark, mark.fair), mark.net_miss
    if _is_at_fair_value(mark):
        where = f"fair value, {fair}, lies inside" if mark.rates.low < mark.rates.high else "it is at fair value"
    elif mark.mark.level.unit in ("price", "df"):
        where = f"{_distance(miss)} from fair value, {fair}"
    else:
        where = f"{_distance(miss)} {'above' if miss > 0 else 'below'} fair value, {fair}"
    return f"{point_name(mark)} at {_level(mark)} is ok: {where}"


def _without_verdict(run: CheckedRun) -> str:
    """Return the counts of the marks that got no verdict, to end the headline."""
    unclear = sum(mark.net_verdict == "unclear" for mark in run.checked)
    counts = {"unclear": unclear, "skipped": len(run.results) - len(run.checked)}
    return "".join(f"; {count} {kind}" for kind, count in counts.items() if count)


def cause_of(run: CheckedRun) -> str:
    """Return the sentence for a shift or a convention that explains the run."""
    whole = "The run" if len(run.checked) > 1 else "The mark"
    if run.shift is not None:
        return f"{whole} is {_distance(run.shift)} {'above' if run.shift > 0 else 'below'} the curve"
    way = _MIX_UPS.get(run.cause or "", f"with {run.cause} compounding")
    if len(run.checked) == 1 and way.startswith("as "):
        way = f"as a {way[3:-1]}"
    return f"{whole} fits the curve {way}"


def _with_a_cause(run: CheckedRun, off: Sequence[Checked]) -> str:
    if len(run.checked) == 1:
        mark = run.checked[0]
        return f"{cause_of(run)}; as quoted it is off by {bp(mark.rates.miss(mark.fair_rate))} bp"
    if not off:
        return f"{cause_of(run)}; net of that, no mark is off"
    worst = _furthest(off)
    name, miss = name_of(worst, run), bp(worst.net_miss)
    rest = f"only {name} is off, by {miss}" if len(off) == 1 else f"{len(off)} are off, worst {name} by {miss}"
    return f"{cause_of(run)}; net of that, {rest}"


def _some_off(run: CheckedRun, off: Sequence[Checked]) -> str:
    worst = _furthest(off)
    name, miss = name_of(worst, run), bp(worst.net_miss)
    if len(off) > 1:
        return f"{len(off)} of {len(run.checked)} marks are off; worst {name}, {miss} bp"
    at_mid = f" ({bp(worst.difference)} at its mid)" if worst.rates.low < worst.rates.high else ""
    return f"{'Only ' if len(run.checked) > 1 else ''}{name} is off, by {miss} bp{at_mid}"


def _none_off(run: CheckedRun) -> str:
    checked = run.checked
    if not checked:
        return "No mark was checked"
    if _without_verdict(run):
        return "No mark is ruled out"
    if len(checked) == 1:
        return _ok_alone(checked[0])
    answer = "Both marks are ok" if len(checked) == 2 else f"All {len(checked)} marks are ok"
    furthest = _furthest(checked)
    return (
        answer
        if _is_at_fair_value(furthest)
        else f"{answer}; furthest {name_of(furthest, run)}, {bp(furthest.net_miss)} bp"
    )


def _verdicts(run: CheckedRun) -> str:
    off = [mark for mark in run.checked if mark.is_outlier]
    if run.cause:
        answer = _with_a_cause(run, off)
    elif off:
        answer = _some_off(run, off)
    else:
        answer = _none_off(run)
    if len(run.checked) == 1 and off:
        answer += f": {_level(off[0])} against {spelt_level(off[0], off[0].fair)}"
    return answer + _without_verdict(run)


def headline(run: CheckedRun, markets: Sequence[BestSides], costs: Sequence[float]) -> str:
    """Return the check in one line. The best sides come first, where a few points have several dealers."""
    few_markets = markets if len(markets) <= HEADLINED_MARKETS else ()
    sentences = [*(f"{point_name(sides.bid)}: {best_sides(sides)}" for sides in few_markets), _verdicts(run)]
    if costs:
        cost = round(sum(costs), 6)
        subject, verb = "it" if len(costs) == 1 else "they", "cost" if cost >= 0 else "made"
        sentences.append(f"Against mid, {subject} {verb} {whole_money(abs(cost))}")
    return ". ".join(sentences)


def market_warnings(run: CheckedRun, markets: Sequence[BestSides]) -> list[str]:
    """Return the warnings about a run that only a convention excuses, and about crossed or very wide quotes."""
    off = sum(mark.is_off for mark in run.checked)
    warnings: list[str] = []
    if run.cause and run.shift is None and len(run.checked) > 1:
        as_quoted = f"as quoted, {off} of {len(run.checked)} marks are off"
        warnings.append(warning(f"{as_quoted}. A mark-up can look like another convention, so ask the dealer."))
    if crossed := [point_name(market.bid) for market in markets if market.is_crossed]:
        warnings.append(
            warning(f"crossed, with one dealer's bid above another's offer: {quoted_list(crossed)}. One may be stale.")
        )
    widths = {name_of(mark, run): mark.rates.high - mark.rates.low for mark in very_wide(run.checked)}
    if wide := [f"{name} {fixed(width * 1e4, 0)} bp" for name, width in widths.items()]:
        warnings.append(warning(f"so wide that being ok says little: {quoted_list(wide)}."))
    return warnings

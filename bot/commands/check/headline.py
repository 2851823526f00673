"""A check's answer in one line, and its warnings about the market."""

from collections.abc import Sequence

from bot.commands.check.reply import best_sides, name_of, point_name, spelt_level
from bot.replies.figures import bp, whole_money
from engine.errors import quoted_list
from engine.marks import BestSides, Checked, CheckedRun, very_wide
from engine.notes import warning

HEADLINED_MARKETS = 2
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


def _ok_alone(mark: Checked) -> str:
    fair, miss = spelt_level(mark, mark.fair), mark.net_miss
    where = f"{abs(miss) * 1e4:.1f} bp {'above' if miss > 0 else 'below'} fair value, {fair}"
    if mark.mark.level.unit in ("price", "df"):
        where = f"{abs(miss) * 1e4:.1f} bp from fair value, {fair}"
    if abs(miss) < 5e-6:
        where = f"fair value, {fair}, lies inside" if mark.rates.low < mark.rates.high else "it is at fair value"
    return f"{point_name(mark)} at {_level(mark)} is ok: {where}"


def _counts(run: CheckedRun) -> str:
    """Of the marks that got no verdict."""
    unclear = sum(mark.net_verdict == "unclear" for mark in run.checked)
    counts = {"unclear": unclear, "skipped": len(run.results) - len(run.checked)}
    return "".join(f"; {count} {kind}" for kind, count in counts.items() if count)


def cause_of(run: CheckedRun) -> str:
    whole = "The run" if len(run.checked) > 1 else "The mark"
    if run.shift is not None:
        return f"{whole} is {abs(run.shift) * 1e4:.1f} bp {'above' if run.shift > 0 else 'below'} the curve"
    way = _MIX_UPS.get(run.cause or "", f"with {run.cause} compounding")
    if len(run.checked) == 1 and way.startswith("as "):
        way = f"as a {way[3:-1]}"
    return f"{whole} fits the curve {way}"


def _verdicts(run: CheckedRun) -> str:
    checked, off = run.checked, [mark for mark in run.checked if mark.is_outlier]
    worst = max(off, key=lambda mark: abs(mark.net_miss), default=None)
    name, miss = (name_of(worst, run), bp(worst.net_miss)) if worst else ("", "")
    if run.cause and len(checked) == 1:
        answer = f"{cause_of(run)}; as quoted it is off by {bp(checked[0].rates.miss(checked[0].fair_rate))} bp"
    elif run.cause:
        rest = {0: "no mark is off", 1: f"only {name} is off, by {miss}"}
        answer = f"{cause_of(run)}; net of that, {rest.get(len(off), f'{len(off)} are off, worst {name} by {miss}')}"
    elif len(off) > 1:
        answer = f"{len(off)} of {len(checked)} marks are off; worst {name}, {miss} bp"
    elif off:
        answer = f"{'Only ' if len(checked) > 1 else ''}{name} is off, by {miss} bp"
        if worst and worst.rates.low < worst.rates.high:
            answer += f" ({bp(worst.difference)} at its mid)"
    elif not checked:
        answer = "No mark was checked"
    elif _counts(run):
        answer = "No mark is ruled out"
    elif len(checked) == 1:
        answer = _ok_alone(checked[0])
    else:
        furthest = max(checked, key=lambda mark: abs(mark.net_miss))
        answer = "Both marks are ok" if len(checked) == 2 else f"All {len(checked)} marks are ok"
        answer += (
            f"; furthest {name_of(furthest, run)}, {bp(furthest.net_miss)} bp" if abs(furthest.net_miss) >= 5e-6 else ""
        )
    if len(checked) == 1 and off:
        answer += f": {_level(off[0])} against {spelt_level(off[0], off[0].fair)}"
    return answer + _counts(run)


def headline(run: CheckedRun, markets: Sequence[BestSides], costs: Sequence[float]) -> str:
    """The best sides come first, where a few points have several dealers."""
    best = [f"{point_name(each.bid)}: {best_sides(each)}" for each in markets if len(markets) <= HEADLINED_MARKETS]
    answer, cost = ". ".join([*best, _verdicts(run)]), sum(costs)
    if not costs:
        return answer
    return (
        f"{answer}. Against mid, {'they' if costs[1:] else 'it'} {'cost' if cost >= 0 else 'made'} "
        f"{whole_money(abs(cost))}"
    )


def market_warnings(run: CheckedRun, markets: Sequence[BestSides]) -> list[str]:
    warnings, off = list[str](), sum(mark.is_off for mark in run.checked)
    if run.cause and run.shift is None and len(run.checked) > 1:
        as_quoted = f"as quoted, {off} of {len(run.checked)} marks are off"
        warnings.append(warning(f"{as_quoted}. A mark-up can look like another convention, so ask the dealer."))
    if crossed := [point_name(market.bid) for market in markets if market.is_crossed]:
        warnings.append(
            warning(f"crossed, with one dealer's bid above another's offer: {quoted_list(crossed)}. One may be stale.")
        )
    if wide := [f"{name_of(c, run)} {(c.rates.high - c.rates.low) * 1e4:.0f} bp" for c in very_wide(run.checked)]:
        warnings.append(warning(f"so wide that being ok says little: {quoted_list(wide)}."))
    return warnings

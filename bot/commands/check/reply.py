"""A check in words: the answer, the table, and what lies behind each miss."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from bot.replies.answer import Record, Table
from bot.replies.figures import bp, factor, fixed, in_bp, in_pct, in_unit, pct
from bot.replies.points import name_of_point, point_working
from engine import Bond
from engine.errors import quoted
from engine.marks import BestSides, Checked, CheckedRun
from engine.questions import Skipped
from engine.quotes import Query, QueryBatch, QuotedCurve
from engine.reading.values import in_thirty_seconds

Result = Checked | Skipped
_VERDICTS = {"ok": "ok", "unclear": "?", "high": "HIGH", "low": "LOW"}


def point_name(checked: Checked) -> str:
    subject = checked.mark.subject
    if isinstance(subject, Bond):
        return f"{subject.ticker} {subject.coupon * 100:g} {subject.maturity:%b%y}".strip()
    return name_of_point(subject)


def name_of(checked: Checked, run: CheckedRun) -> str:
    """With its dealer, if the run has several."""
    label = checked.mark.label
    return f"{point_name(checked)} ({label})" if label and len(run.labels) > 1 else point_name(checked)


def _rate(checked: Checked, rate: float) -> str:
    return fixed(rate * 1e4, 1) if checked.is_in_bp else pct(rate).rstrip("%")


def tables(run: CheckedRun) -> tuple[Table, ...]:
    """The last figure of a row is the distance that was judged. Several dealers get a table a point, or one each."""
    points = {point_name(mark) for mark in run.checked}
    by_point = len(run.labels) > len(points)
    rows = defaultdict(list)
    for mark in run.checked:
        dealer = (mark.mark.label or "Unnamed") if len(run.labels) > 1 else "Mark"
        group, name = (point_name(mark), dealer) if by_point else (dealer, point_name(mark))
        fair = mark.fair_rate + mark.allowance
        near = min(mark.rates.low, mark.rates.high, key=lambda side: abs(side - fair))
        middle = bp(near - mark.fair_rate) if run.cause else _rate(mark, mark.fair_rate)
        judged = "inside" if mark.rates.low < fair < mark.rates.high else bp(mark.net_miss)
        rows[group].append((name, _rate(mark, near), middle, judged, _VERDICTS[mark.net_verdict]))
    level = "Quote" if has_sides(run) else "Level"
    headings = (level, "bp", "Net", "") if run.cause else (level, "Fair", "bp", "")
    return tuple(Table((group, *headings), tuple(own)) for group, own in rows.items())


def has_sides(run: CheckedRun) -> bool:
    return any(mark.mark.level.low != mark.mark.level.high for mark in run.checked)


def spelt_level(checked: Checked, value: float) -> str:
    level = checked.mark.level
    if level.unit == "price":
        return (
            in_thirty_seconds(value)
            if level.in_32nds
            else fixed(value, 4 if isinstance(checked.mark.subject, Query) else 3)
        )
    if level.unit == "pct":
        return pct(value, 4).replace("0%", "%")
    return factor(value) if level.unit == "df" else f"{bp(value)} bp"


def _remarks(checked: Checked) -> list[str]:
    level, remarks = checked.mark.level, []
    if checked.price_gap is not None:
        side = "" if checked.verdict == "ok" else "rich, " if checked.difference < 0 else "cheap, "
        ticks = f" ({checked.price_gap * 32:+.1f}/32)" if level.in_32nds else ""
        remarks.append(f"{side}{checked.price_gap:+z.3f}{ticks} in price")
    if (level.unit != "pct" or checked.mark.is_discount) and not checked.is_in_bp:
        remarks.append(f"marked {spelt_level(checked, level.mid)}, fair {spelt_level(checked, checked.fair)}")
    if checked.is_early:
        remarks.append("unclear, since it ends before the curve's first quote")
    elif checked.net_verdict == "unclear":
        low, high = (_rate(checked, rate + checked.allowance) for rate in checked.fair_range)
        remarks.append(f"unclear, since fair value could be {low} to {high}")
    return remarks


def best_sides(market: BestSides) -> str:
    bid, offer = (
        f"{spelt_level(mark, side)} ({mark.mark.label})" if mark.mark.label else spelt_level(mark, side)
        for mark, side in ((market.bid, market.bid.mark.level.low), (market.offer, market.offer.mark.level.high))
    )
    if market.is_two_way:
        return f"best bid {bid}, best offer {offer}"
    return f"highest, so the best bid, {bid}; lowest, so the best offer, {offer}"


def details(run: CheckedRun, markets: Sequence[BestSides]) -> tuple[str, ...]:
    """`markets` are those that the headline leaves out."""
    lines = [f"{point_name(market.bid)}: {best_sides(market)}." for market in markets]
    for result in run.results:
        if isinstance(result, Skipped):
            lines.append(f"Skipped {quoted(result.text)}. {result.reason}")
        elif remarks := _remarks(result):
            lines.append(f"{name_of(result, run)}: {'; '.join(remarks)}.")
    wanted = {mark.wants for mark in run.checked if mark.wants and mark.net_verdict == "unclear"}
    if tenors := [str(tenor) for tenor in sorted(wanted, key=lambda tenor: tenor.years)]:
        lines.append(f"To settle what is unclear, give the curve a quote at {', '.join(tenors[:8])}.")
    return tuple(lines)


def record(result: Result) -> Record:
    if isinstance(result, Skipped):
        blank: Record = dict.fromkeys(("mark", "fair", "diff_bp", "net_bp"))
        skipped: Record = {"verdict": "skipped", "fits": [], "reason": result.reason}
        return {"text": result.text, "label": result.label, **blank, **skipped}
    level = result.mark.level
    scale = partial(in_unit, unit=level.unit)
    as_rate, suffix = (in_bp, "bp") if result.is_in_bp else (in_pct, "pct")
    row: Record = {"text": result.mark.text, "label": result.mark.label}
    row |= {"mark": scale(level.mid), "fair": scale(result.fair), "diff_bp": in_bp(result.difference)}
    row |= {"net_bp": in_bp(result.difference - result.allowance), "verdict": result.verdict, "fits": list(result.fits)}
    row |= {"unit": level.unit, "low": scale(level.low), "high": scale(level.high)}
    if (level.unit != "pct" or result.mark.is_discount) and not result.is_in_bp:
        row |= {"mark_pct": in_pct(result.rates.mid), "fair_pct": in_pct(result.fair_rate)}
    if result.price_gap is not None:
        row["price_diff"] = result.price_gap
    if result.verdict == "unclear":
        row |= {f"fair_{end}_{suffix}": as_rate(r) for end, r in zip(("low", "high"), result.fair_range, strict=True)}
        row["needs"] = str(result.wants)
    return row


def working(checked: Sequence[Checked], curve: QuotedCurve) -> list[str]:
    queries = list(dict.fromkeys(c.mark.subject for c in checked if isinstance(c.mark.subject, Query)))
    fair_steps = dict(zip(queries, point_working(QueryBatch(curve, queries)), strict=True)) if queries else {}
    steps: list[str] = []
    for result in checked:
        level, subject = result.mark.level, result.mark.subject
        if isinstance(subject, Query):
            steps += fair_steps.pop(subject, ())
        else:
            settle = subject.settlement(curve.origin)
            steps.append(f"{subject}, settling {settle}: its payments on the curve yield {pct(result.fair_rate, 4)}")
        sides = " / ".join(spelt_level(result, side) for side in dict.fromkeys((level.low, level.high)))
        mid, fair = (f"{bp(r, 2)} bp" if result.is_in_bp else pct(r, 4) for r in (result.rates.mid, result.fair_rate))
        steps.append(
            f"{quoted(result.mark.text)} read as {sides}: mid {mid} − fair {fair} = {bp(result.difference, 2)} bp, "
            f"{result.verdict}; the quotes allow {_rate(result, result.fair_range[0])} to "
            f"{_rate(result, result.fair_range[1])}"
        )
    return steps

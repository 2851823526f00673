"""A check in words: the answer, the table, and what lies behind each miss."""

from collections.abc import Sequence
from functools import partial

from bot.present.parts.figures import bp, factor, fixed, in_bp, in_pct, in_unit, pct, plural
from bot.present.parts.points import point_working
from bot.reply.answer import Record, Table
from engine import Bond
from engine.errors import quoted
from engine.marks.verdict import Checked
from engine.quotes.queries import Query, QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.reading.notation.bonds import in_thirty_seconds
from engine.reading.runs.run import Skipped

Result = Checked | Skipped
_VERDICTS = {"ok": "ok", "unclear": "?", "high": "HIGH", "low": "LOW"}
_MIX_UPS = {
    "par": "as a par rate",
    "spot": "as a spot rate",
    "act/360": "on an ACT/360 basis",
    "act/365": "on an ACT/365 basis",
    "dirty": "as a dirty price",
}


def name_of(checked: Checked) -> str:
    subject = checked.mark.subject
    if isinstance(subject, Bond):
        return f"{subject.ticker} {subject.coupon * 100:g} {subject.maturity:%b%y}".strip()
    point, _, measure = subject.label.partition(" ")
    return f"{point if point.endswith('s') or 'x' in point else point.upper()} {measure}".strip()


def is_off(result: Result) -> bool:
    return isinstance(result, Checked) and result.verdict in ("high", "low")


def headline(results: Sequence[Result]) -> str:
    checked = [result for result in results if isinstance(result, Checked)]
    off, unclear = [c for c in checked if is_off(c)], sum(c.verdict == "unclear" for c in checked)
    marks, skipped = plural(len(checked), "mark"), len(results) - len(checked)
    if off:
        worst = max(off, key=lambda result: abs(result.difference))
        verb = "is" if len(off) == 1 else "are"
        answer = f"{len(off)} of {marks} {verb} off; worst {name_of(worst)}, {bp(worst.difference)} bp"
    elif unclear or skipped:
        answer = f"{len(checked) - unclear} of {plural(len(results), 'mark')} ok" if checked else "No mark was checked"
    else:
        answer = f"All {marks} are ok" if len(checked) > 1 else "The mark is ok"
    return "; ".join([answer, *[f"{unclear} unclear"] * bool(unclear), *[f"{skipped} skipped"] * bool(skipped)])


def _rate(checked: Checked, rate: float) -> str:
    return fixed(rate * 1e4, 1) if checked.mark.level.unit == "bp" else pct(rate).rstrip("%")


def table(results: Sequence[Result]) -> Table:
    def row(result: Result) -> tuple[str, ...]:
        if isinstance(result, Skipped):
            return quoted(result.text, 24).strip("`"), "", "", "", "skip"
        rates = _rate(result, result.rates.mid), _rate(result, result.fair_rate)
        return name_of(result), *rates, bp(result.difference), _VERDICTS[result.verdict]

    return Table(("Mark", "Mid", "Fair", "bp", ""), tuple(map(row, results)))


def _spelt(checked: Checked, value: float) -> str:
    level = checked.mark.level
    if level.unit == "price":
        return in_thirty_seconds(value) if level.in_32nds else fixed(value, 3)
    return factor(value) if level.unit == "df" else f"{bp(value)} bp" if level.unit == "bp" else pct(value, 4)


def _remarks(checked: Checked) -> list[str]:
    level, remarks = checked.mark.level, []
    if checked.price_gap is not None:
        side = "" if checked.verdict == "ok" else "rich, " if checked.difference < 0 else "cheap, "
        ticks = f" ({checked.price_gap * 32:+.1f}/32)" if level.in_32nds else ""
        remarks.append(f"{side}{checked.price_gap:+z.3f}{ticks} in price")
    if level.unit in ("df", "price"):
        remarks.append(f"marked {_spelt(checked, level.mid)}, fair {_spelt(checked, checked.fair)}")
    if checked.verdict == "unclear":
        low, high = (f"{bp(rate)} bp" if level.unit == "bp" else pct(rate) for rate in checked.fair_range)
        remarks.append(f"unclear (?), since fair value runs from {low} to {high} with the interpolation")
    if checked.fits:
        comps = [fit for fit in checked.fits if fit not in _MIX_UPS]
        ways = [_MIX_UPS[fit] for fit in checked.fits if fit in _MIX_UPS]
        ways += [f"with {' or '.join(comps)} compounding"] * bool(comps)
        remarks.append(f"would be fine {', or '.join(ways)} (a hint)")
    return remarks


def details(results: Sequence[Result]) -> tuple[str, ...]:
    lines = []
    for result in results:
        if isinstance(result, Skipped):
            lines.append(f"Skipped {quoted(result.text)}. {result.reason}")
        elif remarks := _remarks(result):
            lines.append(f"{name_of(result)}: {'; '.join(remarks)}.")
    return tuple(lines)


def record(result: Result) -> Record:
    if isinstance(result, Skipped):
        blank: Record = dict.fromkeys(("mark", "fair", "diff_bp"))
        return {"text": result.text, **blank, "verdict": "skipped", "fits": [], "reason": result.reason}
    level = result.mark.level
    scale = partial(in_unit, unit=level.unit)
    as_rate, suffix = (in_bp, "bp") if level.unit == "bp" else (in_pct, "pct")
    row: Record = {"text": result.mark.text, "mark": scale(level.mid), "fair": scale(result.fair)}
    row |= {"diff_bp": in_bp(result.difference), "verdict": result.verdict, "fits": list(result.fits)}
    row |= {"unit": level.unit, "low": scale(level.low), "high": scale(level.high)}
    if level.unit in ("df", "price"):
        row |= {"mark_pct": in_pct(result.rates.mid), "fair_pct": in_pct(result.fair_rate)}
    if result.price_gap is not None:
        row["price_diff"] = result.price_gap
    if result.verdict == "unclear":
        row |= {f"fair_{end}_{suffix}": as_rate(r) for end, r in zip(("low", "high"), result.fair_range, strict=True)}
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
        sides = " / ".join(_spelt(result, side) for side in dict.fromkeys((level.low, level.high)))
        mid, fair = (
            f"{bp(r, 2)} bp" if level.unit == "bp" else pct(r, 4) for r in (result.rates.mid, result.fair_rate)
        )
        steps.append(
            f"{quoted(result.mark.text)} read as {sides}: mid {mid} − fair {fair} = {bp(result.difference, 2)} bp, "
            f"{result.verdict}"
        )
    return steps

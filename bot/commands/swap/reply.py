"""A swap's value in words, tables, working and a chart."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import cast

import numpy as np

from bot.commands.swap.book import swap_book
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.chart import Chart, Panel
from bot.replies.figures import bp, exact_pct, factor, in_pct, money, pct, short_money, whole_money
from bot.replies.formulas import term, total
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.series import series, tenor_axis
from engine import MarketCurve, Swap, SwapValue
from engine.arrays import Floats, floats
from engine.curves import years_between
from engine.errors import quoted_list
from engine.marks import READINGS, MarkedSwap, MarkReading, allowed, best_reading, read_as
from engine.notes import Note, NoteLevel
from engine.questions import MarkTerms
from engine.quotes import QuotedCurve
from engine.reading.phrases import spell_schedule_terms
from engine.swaps import replacement_rate

_SHOWN_PAYMENTS = 10
READING_WORDS = {
    "dirty": "with accrued interest",
    "clean": "without accrued interest",
    "dirty-reversed": "from the other side, with accrued interest",
    "clean-reversed": "from the other side, without accrued interest",
}


def _gap(reading: MarkReading) -> str:
    return f"{reading.difference:+z,.0f} ({reading.in_bp:+z.1f} bp)"


def _mark_notes(tried: list[MarkReading], best: MarkReading, value: SwapValue, terms: MarkTerms) -> list[str]:
    nearest, is_stated = min(tried, key=lambda reading: abs(reading.difference)), terms.is_ours is not None
    if best.fits:
        said = (
            READING_WORDS[best.name] if value.accrued else "from the other side" if "-" in best.name else "as it stands"
        )
        guess = "" if is_stated else " Statements differ in side and accrued interest, so check which yours uses."
        return [f"The mark fits {said}.{guess}"]
    if nearest.fits:
        return [f"It would fit {READING_WORDS[nearest.name]}, but the words beside it say otherwise. Ask the bank."]
    if nearest.name == best.name:
        return ["It is also off with its sign turned, and with or without accrued interest."]
    closest = f"{READING_WORDS[nearest.name]}: {_gap(nearest)}"
    return [f"It is off whatever its sign and its accrued interest. It is nearest {closest}."]


def _flows_table(value: SwapValue) -> Table:
    payments, largest = value.payments, max(abs(p.fixed + p.floating) for p in value.payments)
    shown = payments if len(payments) <= _SHOWN_PAYMENTS else (*payments[: _SHOWN_PAYMENTS - 1], payments[-1])
    spell = whole_money if largest < 1e6 else short_money
    return Table(
        ("Paid", "Net", "Value"),
        tuple((str(p.pay), spell(p.fixed + p.floating), spell(p.present_value)) for p in shown),
    )


def risk_panel(buckets: Mapping[str, float], curve: QuotedCurve, total: float) -> tuple[Panel, Floats]:
    """With the times of its bars."""
    risks = floats(list(buckets.values())[: len(curve.rows.years)])
    times = curve.rows.years[matters := np.abs(risks) >= np.abs(risks).max() / 500]
    return Panel((series("bars", "orange", times, risks[matters], "DV01", short_money(round(total))),), "amount"), times


def _chart(value: SwapValue, curve: QuotedCurve, title: str, subtitle: str) -> Chart:
    times = floats([years_between(curve.origin, payment.pay) for payment in value.payments])
    nets = floats([payment.fixed + payment.floating for payment in value.payments])
    risks, risk_times = risk_panel(value.bucket_dv01, curve, value.dv01)
    panels = Panel((series("bars", "blue", times, nets, "Net flows", short_money(nets.sum())),), "amount"), risks
    alt = f"{title}. Its net cash flows by date, and below them its DV01 of {whole_money(value.dv01)} by quoted tenor."
    return Chart(title, subtitle, alt, panels, tenor_axis(np.append(times, risk_times)))


def _working(value: SwapValue, tried: list[MarkReading], mark: float | None) -> Iterator[str]:
    yield "Fixed = notional × rate × year fraction"
    yield "Floating = notional × (the index's growth − 1 + spread × year fraction)"
    for p in value.payments:
        flows = f"({money(p.fixed)} + {term(money(p.floating))})"
        worth = f"{flows} × {factor(p.discount_factor, 8)} = {money(p.present_value)}"
        yield f"{p.pay}, on {whole_money(p.notional)}: {worth}"
    yield f"Value = {total([money(payment.present_value) for payment in value.payments])} = {money(value.npv)}"
    yield f"Clean value = {money(value.npv)} − accrued {term(money(value.accrued))} = {money(value.clean_npv)}"
    yield f"PV01 = Σ notional × year fraction × factor × 0.0001 = {money(value.pv01)}"
    legs = f"{money(value.par_rate * value.pv01 * 1e4)} / {money(value.pv01 * 1e4)}"
    yield f"Par rate = floating leg / annuity = {legs} = {pct(value.par_rate, 6)}"
    yield f"DV01 = half the difference between the values with every quote 1 bp down and up = {money(value.dv01)}"
    yield "By quote: " + ", ".join(
        f"{name} {money(risk)}" for name, risk in value.bucket_dv01.items() if abs(risk) >= 0.005
    )
    if mark is not None:
        for reading in tried:
            expected = term(money(mark - reading.difference))
            yield f"Mark {READING_WORDS[reading.name]}: {money(mark)} − {expected} = {_gap(reading)}"


def _terms(swap: Swap, value: SwapValue, value_date: date | None) -> str:
    schedule = value.schedule
    parts = [f"{schedule.start} to {schedule.maturity}", f"{schedule.frequency} {schedule.daycount.upper()}"]
    if swap.fixed_rate is None:
        parts.append("struck at par")
    if swap.spread:
        parts.append(f"floating {bp(swap.spread)} bp")
    if len(set(schedule.fixed.notional.tolist())) > 1:
        parts.append(f"amortising to {short_money(schedule.fixed.notional[-1])}")
    parts += spell_schedule_terms(replace(swap, reduction=None))
    parts.append(f"payment lag {schedule.lag}")
    return f"Read as {', '.join(parts)}{f', carried to {value_date}' if value_date else ''}."


def swap_reply(
    swap: Swap,
    value: SwapValue,
    found: FoundCurve,
    mark: float | None,
    terms: MarkTerms,
    tolerance: float,
    value_date: date | None,
    *,
    is_sized: bool = False,
) -> Reply:
    curve, schedule = found.quoted, value.schedule
    currency, holder = curve.market.currency if curve.market else "", "payer" if swap.side == "pay" else "receiver"
    rate = pct(value.fixed_rate, 4) if swap.fixed_rate is None else exact_pct(value.fixed_rate)
    size = f"{currency} {short_money(schedule.fixed.notional[0])}"
    start = "" if swap.start is None else f" from {schedule.start:%b %Y}"
    title = f"{swap.side.capitalize()} {rate} on {size}{start} to {schedule.maturity:%b %Y}"
    title += f", floating {bp(swap.spread)} bp" if swap.spread else ""
    title += "".join(f", {said}" for said in spell_schedule_terms(replace(swap, reduction=None)))
    title += ", amortising" * bool(swap.reduction)
    worth = f"Worth {currency} {whole_money(value.npv)} to the fixed {holder}"
    values: Record = {
        name: getattr(value, name) for name in ("npv", "accrued", "clean_npv", "pv01", "dv01", "bucket_dv01")
    }
    values |= {"par_pct": in_pct(value.par_rate), "start": str(schedule.start), "maturity": str(schedule.maturity)}
    values["notional"] = float(schedule.fixed.notional[0])
    marked = MarkedSwap(mark or 0.0, value.npv, value.accrued, value.pv01)
    tried = [] if mark is None else [read_as(name, marked, tolerance) for name in READINGS]
    headline, details, notes = worth, [], []
    if swap.fixed_rate is None and not tried:
        headline = worth = f"Par rate {rate}; DV01 {currency} {whole_money(value.dv01)}"
    if is_sized:
        headline = f"Notional {currency} {whole_money(schedule.fixed.notional[0])}; {headline[0].lower()}{headline[1:]}"
    if tried:
        best = read_as(best_reading([marked], allowed(terms), tolerance), marked, tolerance)
        values |= {"verdict": "ok" if best.fits else "off", "mark_reading": best.name}
        values |= {"mark_diff": best.difference, "mark_diff_bp": best.in_bp}
        headline += f"; the mark is {'ok, differing by' if best.fits else 'off by'} {_gap(best)}"
        details = _mark_notes(tried, best, value, terms)
    figures = [("Par rate", pct(value.par_rate, 4))]
    if (replacement := replacement_rate(swap, value, cast(MarketCurve, curve.curve))) is not None:
        figures.append(("Replacement rate", pct(replacement, 4)))
        values["replacement_pct"] = in_pct(replacement)
    if value.accrued:
        figures += [("Accrued", whole_money(value.accrued)), ("Clean value", whole_money(value.clean_npv))]
    figures += [("DV01", whole_money(value.dv01)), ("PV01", whole_money(value.pv01))]
    if value.accrued:
        notes.append(
            "The par rate makes the whole value zero, accrued interest too. The replacement rate is a new swap's, to "
            "the same maturity."
        )
    shows_flows = swap.fixed_rate is not None
    if shows_flows and len(value.payments) > _SHOWN_PAYMENTS:
        notes.append(
            Note(
                f"Showing {_SHOWN_PAYMENTS} of {len(value.payments)} payments. The CSV has them all.", NoteLevel.LAYOUT
            )
        )
    if value.filled_days:
        notes.append(
            f"No fixing is out for {quoted_list(map(str, value.filled_days))}: the curve's first rate stands in."
        )
    rows = tuple(Record(payment._asdict(), pay=str(payment.pay)) for payment in value.payments)
    return Reply(
        title=title,
        headline=headline,
        reading=f"{_terms(swap, value, value_date)} {words.curve_line(found)}",
        tables=(Table((), tuple(figures)), *([_flows_table(value)] if shows_flows else [])),
        details=tuple(details),
        notes=tuple(notes),
        values=values,
        rows=rows,
        working=Later(lambda: _working(value, tried, mark)),
        export=rows,
        book=Later(lambda: swap_book(swap, value, curve, mark, value_date)),
        chart=_chart(value, curve, worth, title),
    )

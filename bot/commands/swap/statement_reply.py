"""A statement's verdicts in words, a table and a chart."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bot.commands.swap.reply import READING_WORDS, risk_panel
from bot.commands.swap.statement_book import statement_book
from bot.replies import words
from bot.replies.answer import Record, Reply, Table
from bot.replies.chart import Chart, Panel, Style
from bot.replies.figures import money, plural, short_money, whole_money
from bot.replies.formulas import term
from bot.replies.found import FoundCurve
from bot.replies.later import Later
from bot.replies.series import series, tenor_axis
from engine.errors import quoted
from engine.marks import READINGS, MarkedSwap, MarkReading, allowed, best_reading, read_as
from engine.notes import warning
from engine.questions import Statement
from engine.swaps import BP, Pricer

_CALLOUTS, _LISTED_FAULTS = 3, 40


@dataclass(frozen=True)
class Judged:
    """The pricer's swaps stand at `places` among the statement's rows."""

    statement: Statement
    pricer: Pricer
    places: list[int]
    faults: dict[int, str]
    tolerance: float

    @cached_property
    def figures(self) -> dict[int, dict[str, float]]:
        pricer = self.pricer
        each = np.transpose(
            (pricer.npvs, pricer.accrued(), pricer.gain_from_fall(), pricer.annuities * BP, pricer.schedules.ends)
        ).tolist()
        return {
            at: dict(zip(("npv", "accrued", "dv01", "pv01", "years"), own, strict=True))
            for at, own in zip(self.places, each, strict=True)
            if at not in self.faults
        }

    @cached_property
    def marks(self) -> dict[int, MarkedSwap]:
        rows = self.statement.rows
        return {
            at: MarkedSwap(mark, own["npv"], own["accrued"], own["pv01"])
            for at, own in self.figures.items()
            if (mark := rows[at].mark) is not None
        }

    @cached_property
    def reading(self) -> str | None:
        return (
            best_reading(list(self.marks.values()), allowed(self.statement.terms), self.tolerance)
            if self.marks
            else None
        )

    def under(self, reading: str) -> dict[int, MarkReading]:
        return {at: read_as(reading, marked, self.tolerance) for at, marked in self.marks.items()}

    @cached_property
    def verdicts(self) -> dict[int, MarkReading]:
        return self.under(self.reading) if self.reading else {}

    def total(self, name: str) -> float:
        return sum(own[name] for own in self.figures.values())

    @cached_property
    def off(self) -> list[int]:
        """The worst first."""
        return sorted(
            (at for at, each in self.verdicts.items() if not each.fits),
            key=lambda at: -abs(self.verdicts[at].difference),
        )


def _record(judged: Judged, at: int) -> Record:
    row, figures, verdict = judged.statement.rows[at], judged.figures.get(at, {}), judged.verdicts.get(at)
    record = Record(id=row.id, side=row.side, notional=row.notional)
    record |= {name: figures.get(name) for name in ("npv", "accrued", "dv01")}
    record |= {
        "mark": row.mark,
        "mark_diff": verdict.difference if verdict else None,
        "mark_diff_bp": verdict.in_bp if verdict else None,
    }
    said = "skipped" if at in judged.faults else None if not verdict else "ok" if verdict.fits else "off"
    return record | {"verdict": said, "reason": judged.faults.get(at)}


def _headline(judged: Judged) -> str:
    count, off, parts = len(judged.verdicts), judged.off, []
    if count:
        parts.append(f"{count - len(off)} of {count} fit" if off or count == 1 else f"All {count} fit")
    if off:
        worst = judged.verdicts[off[0]]
        name = f"{'worst, ' if off[1:] else ''}{quoted(judged.statement.rows[off[0]].id)}"
        parts.append(f"{name} is off by {whole_money(abs(worst.difference))} ({abs(worst.in_bp):.1f} bp)")
    parts.append(
        f"{'' if count else plural(len(judged.figures), 'swap') + ', '}worth {whole_money(judged.total('npv'))} to you"
    )
    return "; ".join(parts) + (f", without {len(judged.faults)} skipped" if judged.faults else "")


def _reading_notes(judged: Judged) -> list[str]:
    if not (reading := judged.reading):
        return []
    terms, side = judged.statement.terms, "the other side" if reading.endswith("reversed") else "your side"
    whose = [f"{'as the statement says' if said is not None else 'which fits best'}" for said in terms]
    notes = [f"The marks are from {side}, {whose[0]}, and {READING_WORDS[reading.partition('-')[0]]}, {whose[1]}."]
    better = best_reading(list(judged.marks.values()), READINGS, judged.tolerance)
    if (misses := sum(not each.fits for each in judged.under(better).values())) < len(judged.off):
        fit = len(judged.marks) - misses
        notes.append(
            warning(f"{fit} would fit {READING_WORDS[better]}, but the statement says otherwise. Ask the bank.")
        )
    return notes


def _table(judged: Judged) -> Table:
    spell = whole_money if max(abs(own["npv"]) for own in judged.figures.values()) < 1e8 else short_money
    rows = []
    for at, figures in sorted(
        judged.figures.items(), key=lambda item: len(judged.figures) > 20 and item[0] not in judged.off
    ):
        verdict = judged.verdicts.get(at)
        mark = (f"{verdict.in_bp:+z.1f}", "ok" if verdict.fits else "OFF") if verdict else ("", "")
        rows.append(
            (
                judged.statement.rows[at].id,
                spell(figures["npv"]),
                *(mark if judged.verdicts else [spell(figures["dv01"])]),
            )
        )
    return Table(("Trade", "Value", *(("bp", "") if judged.verdicts else ("DV01",))), tuple(rows))


def _chart(judged: Judged, found: FoundCurve, buckets: dict[str, float], answer: str) -> Chart:
    risks, times = risk_panel(buckets, found.quoted, judged.total("dv01"))
    years, drawn = {at: own["years"] for at, own in judged.figures.items()}, []
    styles: dict[int, Style] = {
        at: "dots" if v.fits else "up" if v.in_bp > 0 else "down" for at, v in judged.verdicts.items()
    }
    for style in dict.fromkeys(styles.values()):
        own = {at: judged.verdicts[at].in_bp for at in styles if styles[at] == style}
        drawn.append(
            series(style, "green" if style == "dots" else "orange", [years[at] for at in own], list(own.values()))
        )
    for at in judged.off[:_CALLOUTS]:
        gap = judged.verdicts[at].in_bp
        point = series(styles[at], "orange", [years[at]], [gap])
        drawn.append(replace(point, callout=f"{judged.statement.rows[at].id[:14]} {gap:+.1f}"))
    zero = series("thin", "grey", [0, max(years.values())], [0, 0], "Fair", f"±{judged.tolerance * 1e4:g} bp")
    panels = (Panel((zero, *drawn), "bp", 1.2, band=judged.tolerance * 1e4), risks) if drawn else (risks,)
    subtitle = "Each mark less its value, by maturity · below: DV01 by quote" if drawn else "DV01 by quote"
    title = answer.partition(";")[0] if drawn else plural(len(years), "swap")
    return Chart(
        title,
        subtitle,
        f"{answer.replace('`', '')}.",
        panels,
        tenor_axis(np.append(times, list(years.values()))),
        840 if drawn else 560,
    )


def _working(judged: Judged) -> Iterator[str]:
    yield "Value to the fixed receiver = fixed rate × annuity − the floating leg's value"
    pricer = judged.pricer
    for own, at in ((own, at) for own, at in enumerate(judged.places) if at in judged.figures):
        legs = f"{pricer.rates[own]:.6g} × {money(pricer.annuities[own])} − {term(money(pricer.floating_values[own]))}"
        step = (
            f"{quoted(judged.statement.rows[at].id)}: {'−' * bool(pricer.signs[own] < 0)}({legs}) = "
            f"{money(pricer.npvs[own])}"
        )
        if verdict := judged.verdicts.get(at):
            step += f". The mark differs by {money(verdict.difference)}, over a PV01 of {money(judged.marks[at].pv01)}"
        yield step


def statement_reply(judged: Judged, found: FoundCurve) -> Reply:
    statement, buckets, answer = judged.statement, judged.pricer.bucket_dv01(), _headline(judged)
    rows = [_record(judged, at) for at in range(len(statement.rows))]
    values = Record(trades=len(rows), off=len(judged.off), skipped=len(judged.faults), bucket_dv01=buckets)
    values |= {name: judged.total(name) for name in ("npv", "accrued", "dv01")}
    values |= {
        "mark": sum(each.mark for each in judged.marks.values()) if judged.marks else None,
        "mark_reading": judged.reading,
    }
    skipped = [f"Skipped {quoted(statement.rows[at].id)}. {fault}" for at, fault in sorted(judged.faults.items())]
    currency = found.quoted.market.currency if found.quoted.market else ""
    return Reply(
        title=f"Statement of {plural(len(rows), 'swap')}, {statement.day or found.day}",
        headline=answer,
        reading=(
            f"Values are in {currency}, with accrued interest. Tolerance {judged.tolerance * 1e4:g} bp of PV01. "
            f"{words.curve_line(found)}"
        ),
        tables=(
            _table(judged),
            Table((), (("DV01", whole_money(judged.total("dv01"))), ("Accrued", whole_money(judged.total("accrued"))))),
        ),
        details=(*skipped[:_LISTED_FAULTS], *(["The CSV has the other reasons."] if skipped[_LISTED_FAULTS:] else [])),
        notes=tuple(_reading_notes(judged)),
        values=values,
        rows=rows,
        working=Later(lambda: _working(judged)),
        export=rows,
        book=Later(
            lambda: statement_book(rows, judged.pricer, judged.places, judged.reading, judged.tolerance, found.quoted)
        ),
        chart=_chart(judged, found, buckets, answer),
    )

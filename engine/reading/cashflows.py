"""From a paste to cash flows, or other amounts by time."""

import math
import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Self

from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.limits import MAX_POINTS
from engine.markets.conventions import DateOrder
from engine.reading import plausibility as looks
from engine.reading.cells import is_missing
from engine.reading.curves.conventions import unused_words
from engine.reading.doubt import Fork, Way, Wishes, decide
from engine.reading.notation.dates import DATE, RECORD_REACH, date_readings
from engine.reading.notation.numbers import lone_point_note, read_amount
from engine.reading.notation.text import within_text_limit
from engine.reading.paste.layouts import Paste
from engine.reading.tables.roles import require_one_direction
from engine.reading.tables.select import Selector
from engine.reading.tables.series import Series
from engine.reading.tables.times import key_dates, read_times
from engine.reading.wording import wording

_THOUSANDS = "thousands"
_ACCOUNTING_ZEROS = ("-", "--")


@dataclass(frozen=True)
class CashFlows:
    """In time order."""

    tenors: tuple[Tenor, ...]
    amounts: tuple[float, ...]
    list_unit: str | None  # the period of a bare list: y, h, q, m, w or d
    days: tuple[date, ...] = ()
    notes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()
    others: tuple[Way, ...] = ()

    def _pairs(self) -> list[tuple[str, str]]:
        times = map(str, self.days) if self.days else (tenor.spell() for tenor in self.tenors)
        return list(zip(times, (f"{Decimal(repr(amount)).normalize():f}" for amount in self.amounts), strict=True))

    @property
    def summary(self) -> str:
        shown = [f"{time} {Decimal(amount):,}" for time, amount in self._pairs()[:3]]
        return ", ".join(shown if len(shown) < 3 else [*shown[:2], "…"])

    @property
    def spelt(self) -> str:
        return " ".join(f"{time}={amount}" for time, amount in self._pairs())

    def offering(self, choices: tuple[Choice, ...]) -> Self:
        return replace(self, choices=choices)


def _refuse_recurrence(series: Series) -> None:
    """`100 a month for 5 years` is no single flow at five years."""
    said = wording(" ".join([*series.table.titles, *series.labels]))
    repeats = said.word_for("period") or next(
        (p.text for p in said.phrases if p.text.lower() in ("for", "per", "x")), ""
    )
    if repeats and (
        len(series.keys) == 1 or (series.table.axis.kind == "named" and wording(" ".join(series.labels)).all("period"))
    ):
        raise InputError(f"With {quoted(repeats)}, the amount may repeat. List each payment: `100 100 100`.")


def _start_notes(series: Series, origin: date) -> list[str]:
    """Times count from the curve's date, whatever the words around them say."""
    titles = series.table.titles
    if word := next(
        filter(None, (wording(title).word_for("product", "rates that start later") for title in titles)), ""
    ):
        raise InputError(f"With {quoted(word)}, the times are unclear. Give each amount its date.")
    dates = [text for title in titles for text in re.findall(DATE, title, re.IGNORECASE)]
    others = [text for text in dates if origin not in date_readings(text, origin.year + RECORD_REACH)]
    return (
        [f"Warning: times count from the curve's date, {origin}, and not from {quoted_list(others)}."] if others else []
    )


def _still_to_come(series: Series, wishes: Wishes) -> Series:
    days = key_dates(series, wishes, wishes.usual_order)
    kept = [index for index, day in enumerate(days) if day >= wishes.today]
    if len(kept) in (0, len(days)):
        return series
    if not wishes.drops_past:
        past = quoted(series.keys[days.index(min(days))])
        question = f"The cash flow on {past} is before the valuation date, {wishes.today}."
        raise Fork(question, [Way("Only those still to come", {"drops_past": True})], insists=True)
    keys, places = [series.keys[index] for index in kept], [series.places[index] for index in kept]
    return replace(series, keys=keys, places=places, sides=[[side[index] for index in kept] for side in series.sides])


def _ungrouped(text: str, wishes: Wishes) -> str:
    return text.replace(".", "") if wishes.unit == _THOUSANDS and lone_point_note([text]) else text


def _build(series: Series, wishes: Wishes, first: float) -> CashFlows:
    require_one_direction(series)
    if series.table.axis.kind != "list":
        _refuse_recurrence(series)
    if series.table.axis.kind == "dated" and not looks.are_calendar_years(series.keys):
        series = _still_to_come(series, wishes)
    times = read_times(series, wishes, wishes.today, wishes.usual_order, first)
    flows, gaps = [], []
    for index, texts in enumerate(zip(*series.sides, strict=True)):
        text, given = texts[0], [text for text in texts if not is_missing(text)]
        if given or text in _ACCOUNTING_ZEROS:
            flows.append((index, math.fsum(read_amount(_ungrouped(part, wishes)) for part in given)))
        elif series.keys[index]:
            gaps.append(series.keys[index])
        else:
            raise InputError(f"{quoted(text)} in a list would shift every later year. Write 0 for no payment.")
    if len(flows) > MAX_POINTS:
        raise InputError(f"{len(flows):,} points is past the limit of {MAX_POINTS:,}.")
    flows.sort(key=lambda flow: times.tenors[flow[0]].years)
    notes = [*times.notes, *series.table.view.grid.notes, *lone_point_note(series.texts)]
    if lone_point_note(series.texts) and not wishes.unit:
        ways = [Way("Points group thousands", {"unit": _THOUSANDS}), Way("Decimal points", {"unit": "decimal"})]
        if all(re.fullmatch(r"\W*[0-9]{1,3}\.[0-9]{2}0\W*", text) for text in series.texts) and len(flows) > 1:
            raise Fork(f"In {quoted(series.texts[0])}, the point may group thousands.", ways)
        times.others.append(ways[0])
    notes += _start_notes(series, wishes.today)
    if gaps:
        notes.append(f"No amount is given for {quoted_list(gaps)}.")
    if series.passed_over and series.heading:
        notes.append(f"The amounts are those under {quoted(series.heading)}.")
    if unused := [*series.passed_over, *unused_words(series, series.table.titles)]:
        notes.append(f"Passed over: {quoted_list(dict.fromkeys(unused), 6)}.")
    return CashFlows(
        tuple(times.tenors[index] for index, _ in flows),
        tuple(amount for _, amount in flows),
        times.unit if series.table.axis.kind == "list" else None,
        tuple(times.days[index] for index, _ in flows if times.days),
        tuple(notes),
        others=tuple(times.others),
    )


def read_cashflows(text: str, origin: date, first: float = 1.0, order: DateOrder | None = None) -> CashFlows:
    """A bare list starts after `first` of its periods. Dates count from `origin`."""
    paste = Paste(within_text_limit(text))

    def attempt(settled: Wishes) -> CashFlows:
        return _build(Selector(paste.grid(settled), amounts=True).series(settled), settled, first)

    return decide(attempt, Wishes(origin, amounts=True, usual_order=order), is_text=True)

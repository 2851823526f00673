"""From a table's series to amounts by time."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from itertools import islice, pairwise
from typing import ClassVar, Self

from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted, quoted_list
from engine.notes import warning
from engine.reading import plausibility as looks
from engine.reading.curves.stated import unused_words
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions
from engine.reading.flows.dating import start_notes, stated_date
from engine.reading.flows.signs import outgoing_rows, sign_notes
from engine.reading.lexicon.worded import wording
from engine.reading.sources.workbook import WorkbookSheet
from engine.reading.tables.series import Series
from engine.reading.tables.times import Times, key_dates, read_times
from engine.reading.text.leftovers import Leftovers
from engine.reading.values.cells import is_missing
from engine.reading.values.numbers import lone_point_note, read_amount
from engine.reading.values.tenors import match_tenor

_THOUSANDS = "thousands"
_ACCOUNTING_ZEROS = ("-", "--")
Parts = dict[str, dict[float, float]]  # by column or product, the amount at each time in years


@dataclass(frozen=True)
class CashFlows:
    """In time order."""

    tenors: tuple[Tenor, ...]
    amounts: tuple[float, ...]
    list_unit: str | None  # the period of a bare list: y, h, q, m, w or d
    days: tuple[date, ...] = ()
    notes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()
    others: tuple[Alternative, ...] = ()
    heading: str = ""
    gaps: tuple[str, ...] = ()  # times with no amount
    passed_over: tuple[str, ...] = ()
    has_periods: bool = False  # whether its times rest on a frequency
    has_streams: bool = False  # whether its times rest on the timing, though it is no bare list
    origin: date | None = None  # the valuation date, if one was given
    parts: Parts = field(default_factory=dict)
    are_products: bool = False  # whether the parts are kinds of rows, and not columns
    is_run_off: bool = False  # what is wanted is the value that remains of them at each year
    leftovers: Leftovers = field(default_factory=Leftovers)
    currencies: tuple[str, ...] = ()  # the codes of all that are named for these amounts
    spelling_replaces: ClassVar[tuple[str, ...]] = ("timing", "frequency")

    @property
    def currency(self) -> str | None:
        """Return the code of the amounts' currency, if exactly one is named."""
        return self.currencies[0] if len(self.currencies) == 1 else None

    def all_notes(self, noun: str) -> tuple[str, ...]:
        notes = list(self.notes)
        if self.gaps:
            notes.append(f"No amount is given for {quoted_list(self.gaps)}.")
        if self.heading:
            notes.append(f"The {noun} are those under {quoted(self.heading, 100)}.")
        if self.passed_over:
            notes.append(f"Passed over: {quoted_list(self.passed_over, 6)}.")
        return tuple(notes)

    def _pairs(self) -> Iterator[tuple[str, str]]:
        times = map(str, self.days) if self.days else (tenor.spell() for tenor in self.tenors)
        return zip(times, (f"{Decimal(repr(amount)).normalize():f}" for amount in self.amounts), strict=True)

    @property
    def summary(self) -> str:
        shown = [f"{time} {Decimal(amount):,}" for time, amount in islice(self._pairs(), 3)]
        return ", ".join(shown if len(shown) < 3 else [*shown[:2], "…"])

    @property
    def spelt(self) -> str:
        return "BEL of " * self.is_run_off + " ".join(f"{time}={amount}" for time, amount in self._pairs())

    def offering(self, choices: tuple[Choice, ...]) -> Self:
        return replace(self, choices=choices)


def _refuse_recurrence(series: Series) -> None:
    """`100 a month for 5 years` is no single flow at five years."""
    said = wording(" ".join([*series.table.titles, *series.labels]))
    repeats = said.word_for("period") or next(
        (p.text for p in said.phrases if p.text.lower() in ("for", "per", "every", "x")), ""
    )
    if repeats and (
        len(series.keys) == 1 or (series.table.axis.kind == "named" and wording(" ".join(series.labels)).all("period"))
    ):
        raise InputError(f"With {quoted(repeats)}, the amount may repeat. List each payment: `100 100 100`.")


def _still_to_come(series: Series, read_options: ReadOptions) -> Series:
    days = key_dates(series, read_options, read_options.usual_order)
    kept = [index for index, day in enumerate(days) if day >= read_options.today]
    if len(kept) in (0, len(days)):
        return series
    if not read_options.drops_past:
        past = quoted(series.keys[days.index(min(days))])
        question = f"The cash flow on {past} is before the valuation date, {read_options.today}."
        raise Ambiguity(question, [Alternative("Only those still to come", {"drops_past": True})], insists=True)
    return series.only(kept)


def _ungrouped(text: str) -> str:
    return text.replace(".", "") if lone_point_note([text]) else text


def _with_months(series: Series) -> Series:
    """A column of years beside one of months from 1 to 12 gives one time between them."""
    table, view = series.table, series.table.view
    if len(set(series.keys)) == len(series.keys) or not all(map(str.isdigit, series.keys)):
        return series
    columns = {table.axis.said.time_unit: series.keys}
    for line in table.value_lines:
        if (said := wording(table.heading(line))).names_times and said.is_known:
            columns.setdefault(said.time_unit, view.cells(series.places, line))
    unit = "m" if "m" in columns else "q"
    years, parts, per_year = columns.get("y"), columns.get(unit), 12 if unit == "m" else 4
    if not (years and parts and all(map(str.isdigit, years)) and set(parts) <= set(map(str, range(1, per_year + 1)))):
        return series
    if is_dated := looks.are_calendar_years(years):
        keys = [f"{year}-{int(part) * 12 // per_year:02}" for year, part in zip(years, parts, strict=True)]
    else:
        first = min(map(int, years))
        keys = [
            f"{(int(y) - min(first, 1)) * 12 + int(p) * 12 // per_year}m" for y, p in zip(years, parts, strict=True)
        ]
    table = copy(table)
    table.axis = replace(table.axis, kind="dated" if is_dated else "bare")
    return replace(series, table=table, keys=keys)


def _amounts(series: Series, read_options: ReadOptions) -> tuple[dict[int, list[float]], list[str]]:
    """By row and side, and the times that have none."""
    amounts, gaps = {}, []
    is_file, is_grouped = not series.table.view.grid.is_pasted, read_options.unit == _THOUSANDS
    signs, outgoing = [sign for sign, _ in series.terms] or [1] * len(series.sides), outgoing_rows(series, read_options)
    for index, texts in enumerate(zip(*series.sides, strict=True)):
        given = [text if not is_missing(text) or (is_file and text.startswith("#")) else "" for text in texts]
        if any(given) or texts[0] in _ACCOUNTING_ZEROS:
            way = -1 if index in outgoing else 1
            try:
                amounts[index] = [
                    way * sign * read_amount(_ungrouped(text) if is_grouped else text) if text else 0.0
                    for sign, text in zip(signs, given, strict=True)
                ]
            except InputError as error:
                raise InputError(f"{series.where(index)}{error}", choices=error.choices) from None
        elif series.keys[index]:
            gaps.append(series.keys[index])
        else:
            raise InputError(f"{quoted(texts[0])} in a list would shift every later year. Write 0 for no payment.")
    return amounts, gaps


def _unknown_notes(series: Series, rows: Iterable[int]) -> list[str]:
    """Of the rows that are no gaps. An empty cell or a dash is no payment, but `tbc` may be an unknown one."""
    cells = ((series.keys[row], side[row]) for row in rows for side in series.sides)
    if not (unknown := [(key, text) for key, text in cells if text[:1].isalpha() and is_missing(text)]):
        return []
    keys, words = (quoted_list(dict.fromkeys(own)) for own in zip(*unknown, strict=True))
    return [warning(f"{words} for {keys} was counted as no payment.")]


def _doubt_points(series: Series, read_options: ReadOptions, times: Times) -> None:
    """`1.250` may be a thousand and more. A cell of a workbook, or one among other decimals, is not."""
    doubts = lone_point_note(series.texts)
    if not doubts or read_options.unit or isinstance(series.table.view.grid, WorkbookSheet):
        return
    if any(re.search(r"\.[0-9]{4}|[0-9]{4}\.|\.[0-9]{1,2}$", text) for text in series.texts):
        return
    ways = [
        Alternative("Points group thousands", {"unit": _THOUSANDS}),
        Alternative("Decimal points", {"unit": "decimal"}),
    ]
    if all(re.fullmatch(r"\W*[0-9]{1,3}\.[0-9]{2}0\W*", text) for text in series.texts) and len(series.texts) > 1:
        raise Ambiguity(f"In {quoted(series.texts[0])}, the point may group thousands.", ways)
    times.notes += doubts
    times.others.append(ways[0])


def _placed_in_periods(series: Series, times: Times, first: float) -> bool:
    """A file's numbered periods are paid at their ends, unless the timing says otherwise."""
    is_numbered = series.table.axis.kind == "bare" and all(key.isdigit() and int(key) for key in series.keys)
    if first != 1 and is_numbered and not series.table.view.grid.is_pasted:
        times.tenors = [match_tenor(f"{int(key) - 1 + first:.1f}", times.unit) or Tenor() for key in series.keys]
        return True
    return series.table.axis.kind == "list"


def _require_whole(series: Series, amounts: list[float], unused: list[str]) -> None:
    """Rules that hold for any layout: no flow is left among the words, and amounts do not run like years."""
    if lost := next((text for text in unused if re.search(r"=\W*[0-9]", text)), None):
        raise InputError(f"{quoted(lost)} looks like a cash flow, but its time cannot be read. Write `1y=420`.")
    are_years = len(amounts) > 1 and looks.are_calendar_years(series.texts) and amounts[0] != 2000
    if are_years and series.table.axis.kind == "named" and all(b - a == 1 for a, b in pairwise(amounts)):
        raise InputError(f"The amounts, from {quoted(series.texts[0])}, look like years. Write `2027=9.1mm`.")


def _parts(series: Series, times: Times, sides: dict[int, list[float]]) -> Parts:
    parts: Parts = defaultdict(lambda: defaultdict(float))
    years, names = [tenor.years for tenor in times.tenors], [name for _, name in series.terms]
    for row, own in sides.items():
        pairs = [(series.products[row] or "(none)", sum(own))] if series.products else zip(names, own, strict=False)
        for name, amount in pairs:
            parts[name][years[row]] += amount
    return {name: dict(own) for name, own in parts.items()}


def build_flows(series: Series, read_options: ReadOptions, currencies: tuple[str, ...] = ()) -> CashFlows:
    series, origin = _with_months(series), read_options.valued_on or stated_date(series, read_options)
    read_options = replace(read_options, today=origin or read_options.today)
    if series.table.axis.kind != "list":
        _refuse_recurrence(series)
    is_by_year = looks.are_calendar_years(series.keys)
    if series.table.axis.kind == "dated" and not is_by_year:
        series = _still_to_come(series, read_options)
    times = read_times(series, read_options, read_options.today, read_options.usual_order, read_options.first)
    sides, gaps = _amounts(series, read_options)
    amounts = {row: math.fsum(own) + 0.0 for row, own in sides.items()}
    _doubt_points(series, read_options, times)
    notes = [*times.notes, *series.table.view.grid.notes, *start_notes(series, read_options.today)]
    notes += [*sign_notes(series), *_unknown_notes(series, amounts), *series.warnings]
    unused = list(dict.fromkeys([*series.passed_over, *unused_words(series, series.table.titles)]))
    _require_whole(series, list(amounts.values()), unused if series.table.view.grid.is_pasted else [])
    is_periodic = _placed_in_periods(series, times, read_options.first)
    rows = sorted(amounts, key=lambda index: times.tenors[index].years)
    return CashFlows(
        tuple(times.tenors[index] for index in rows),
        tuple(amounts[index] for index in rows),
        times.unit if is_periodic else "y" if is_by_year and not times.days else None,
        tuple(times.days[index] for index in rows if times.days),
        tuple(notes),
        others=tuple(times.others),
        has_periods=times.unit is not None,
        heading=series.heading if series.passed_over or not series.table.view.grid.is_pasted else "",
        passed_over=tuple(series.passed_over if series.table.view.grid.is_pasted else unused),
        gaps=tuple(gaps),
        origin=origin,
        parts=_parts(series, times, sides) if read_options.by_part else {},
        are_products=bool(series.products),
        currencies=currencies,
    )

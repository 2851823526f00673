"""Finds the line of a table that holds its times: tenors, numbers headed as such, or dates."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

from engine.errors import quoted
from engine.reading import plausibility as looks
from engine.reading.doubt import NoTableError
from engine.reading.lexicon.units import TENOR_UNITS
from engine.reading.lexicon.worded import Wording, wording
from engine.reading.sources.grid import Grid
from engine.reading.tables.view import View
from engine.reading.values.cells import Term, is_dated, is_figure, is_missing, term_of
from engine.reading.values.dates import is_month_code, is_serial
from engine.reading.values.numbers import is_number, is_plain_number

_MOST_LINES, _LEADING_LINES, _SHORT_COUNT = 60, 12, 5
_LONG_DECIMAL = re.compile(r"-?[0-9]\.[0-9][1-9][0-9]+").fullmatch
Kind = Literal["named", "bare", "dated", "list"]


@dataclass(frozen=True)
class TenorAxis:
    """`keys` are the sample's times by place. A list has no line of them: its values come one a period."""

    view: View
    line: int
    kind: Kind
    keys: dict[int, str]
    heading: str = ""
    unit_line: int | None = None  # where `3` has its `MO`

    @property
    def said(self) -> Wording:
        return wording(self.heading)

    @cached_property
    def count(self) -> int:
        valued = (key for place, key in self.keys.items() if self.view.figures[place] - {self.line})
        return len({term.tenor if (term := term_of(key)) else key for key in valued})

    @property
    def terms(self) -> list[Term]:
        return [term for key in self.keys.values() if (term := term_of(key))]

    @property
    def is_plain(self) -> bool:
        """Whether its tenors mostly stand alone in their cells, or are codes."""
        return 2 * sum(bool(term.publisher or not term.rest) for term in self.terms) > len(self.terms)


def is_coded_date(text: str) -> bool:
    return text[:4].isdigit() and (is_serial(text) or is_month_code(text) or looks.are_calendar_years([text]))


def _heading(view: View, line: int, first: int) -> str:
    """The nearest cells before the first key, as in `Term` over `(months)`."""
    before = [cell for place in view.places if place < first and (cell := view.cell(place, line))]
    if before and not view.across and not wording(before[-1]).names_times:
        row = max(place for place in view.places if place < first and view.cell(place, line))
        if sum(map(bool, view.grid.row(row))) == 1:
            return ""  # a title
    is_unit_alone = before and before[-1][0] in "(["
    return " ".join(before[-2:] if is_unit_alone else before[-1:])


def _from_legend(view: View, line: int, cells: dict[int, str]) -> dict[int, str]:
    """Codes that a block above the table explains, one to a row."""
    rows = (view.grid.row(index) for index in view.lines if index < line)
    legend = {row[0]: " ".join(row[1:]) for row in rows if len(row) > 1 and len(row[0]) > 3}
    return {place: cell if term_of(cell) else legend.get(cell, cell) for place, cell in cells.items()}


def _without_units(cells: dict[int, str], keys: dict[int, str]) -> dict[int, str]:
    """`R10` after `R5Y` is ten years."""
    found, last = {}, None
    for place, cell in cells.items() if 0 < len(keys) < len(cells) else ():
        term = term_of(cell if place in keys else f"{cell}Y")
        if (
            place not in keys
            and term
            and last
            and term.rest == last.rest != ""
            and term.tenor.years > last.tenor.years >= 1
        ):
            found[place] = f"{cell}Y"
        last = term if place in keys or place in found else last
    return found


def _named(view: View, line: int, cells: dict[int, str]) -> TenorAxis | None:
    beside = {} if view.across else cells
    units = {p: cell for p, cell in beside.items() if view.cell(p, line + 1).lower() in TENOR_UNITS and is_number(cell)}
    if len(units) > 1:
        keys = {place: f"{cell} {view.cell(place, line + 1)}" for place, cell in units.items()}
        return TenorAxis(view, line, "named", keys, _heading(view, line, min(keys)), line + 1)
    if view.across and not any(map(is_figure, cells.values())):
        cells = _from_legend(view, line, cells)
    keys = {place: cell for place, cell in cells.items() if not is_plain_number(cell) and term_of(cell)}
    keys = dict(sorted({**keys, **_without_units(cells, keys)}.items()))
    if view.across:
        keys = {place: cell for place, cell in keys.items() if max(view.figures[place], default=line) > line}
    return TenorAxis(view, line, "named", keys, _heading(view, line, min(keys))) if keys else None


def _after_heading(view: View, line: int, cells: dict[int, str]) -> tuple[dict[int, str], str]:
    """The numbers and dates of a line, from where its table starts, and the words that head them."""
    keys = {place: cell for place, cell in cells.items() if is_figure(cell) or is_dated(cell)}
    valued = [place for place in keys if view.figures[place] - {line}]
    words = (p for p, cell in cells.items() if p not in keys and p < max(valued, default=0) and not is_missing(cell))
    start = next((p for p in words if wording(cells[p]).names_times or wording(cells[p]).roles & {"date"}), -1)
    start = min((place for place in valued if place > start), default=0)
    while start - 1 in keys and not looks.are_calendar_years([keys[start - 1]]):
        start -= 1
    return {place: key for place, key in keys.items() if place >= start and valued}, _heading(view, line, start)


def _unnamed(view: View, line: int, cells: dict[int, str]) -> TenorAxis | None:
    keys, heading = _after_heading(view, line, cells)
    said, texts = wording(heading), list(keys.values())
    if not keys or said.roles & {"other", "start", "change", "summary"}:
        return None
    dates = {place: key for place, key in keys.items() if is_dated(key) or is_coded_date(key)}
    is_headed = said.names_times or bool(said.roles & {"date", "counter"})
    are_codes = (is_headed and not (said.time_unit == "d" or said.names_values)) or looks.are_coded_dates(texts)
    if 2 * len(dates) > len(keys) and (any(map(is_dated, texts)) or (are_codes and len(dates) == len(keys))):
        return TenorAxis(view, line, "dated", dates, heading)
    keys = {place: key for place, key in keys.items() if is_number(key)}
    return TenorAxis(view, line, "bare", keys, heading) if keys and not said.names_values else None


def _candidates(view: View) -> Iterator[TenorAxis]:
    for line in islice(view.lines, _MOST_LINES):
        ends = [view.cell(place, line) for place in (*view.places[1:4], *view.places[-3:])]
        if line > _LEADING_LINES and sum(bool(_LONG_DECIMAL(cell)) for cell in ends) > 3:
            continue  # one of a wide or long table's many lines of rates
        own = enumerate(view.along(line)) if view.across else ((place, view.cell(place, line)) for place in view.places)
        cells = {place: cell for place, cell in own if cell and (not view.across or place < view.grid.width)}
        if view.across and len(cells) < 3 and line > 3 and any(map(is_figure, cells.values())):
            continue  # a row of a plain table of pairs
        for axis in (_named(view, line, cells), _unnamed(view, line, cells)):
            if axis and axis.count:
                yield axis


def _is_headed(axis: TenorAxis) -> bool:
    said, view = axis.said, axis.view
    if axis.kind != "bare" or not view.across:
        return axis.kind == "bare" and said.names_times and not said.roles & {"past"}
    # A row of tenors has only headings above it, and a label that the next row does not repeat.
    later = [line for line in view.lines if line > axis.line and any(line in view.figures[p] for p in axis.keys)]
    is_repeated = not later or _heading(view, later[0], min(axis.keys)) == axis.heading
    is_history = not axis.heading and len(later) > 1 and is_dated(_heading(view, later[0], min(axis.keys)))
    is_history = is_history and looks.runs_one_way(looks.sizes(list(axis.keys.values())))
    is_labelled = said.names_times or bool(said.roles & {"date", "counter"}) or is_history
    return is_labelled and not is_repeated and axis.count > 1 and looks.are_tenors(list(axis.keys.values()))


def _guessed(axes: list[TenorAxis], amounts: bool) -> TenorAxis | None:
    """The first line of numbers, either way round, if it looks like tenors. A line that only counts rows gives way."""
    found: list[tuple[bool, TenorAxis]] = []
    for across in (False, True):
        own = [axis for axis in axes if axis.view.across == across and axis.kind == "bare" and axis.count > 1]
        for axis in own[:2]:
            texts, said = list(axis.keys.values()), axis.said
            lines = set().union(*(axis.view.figures[place] for place in axis.keys))
            counts_rows = looks.is_counter(texts) and (said.roles & {"counter"} or (texts[0] == "0" and not said.text))
            is_first = axis.line == min(lines) or (found and found[-1][1].view is axis.view)
            is_top = amounts and len(texts) > 2 and is_first and len(lines) > 1
            is_long_count = across and (len(texts) > _SHORT_COUNT or is_top) and looks.is_counter(texts)
            is_series = (across and said.text and not said.roles & {"counter"}) or said.all("currency")
            if is_first and looks.are_tenors(texts) and (is_long_count or not is_series):
                found.append((bool(counts_rows and len(lines) > 2 and not amounts), axis))
            if not counts_rows:
                break

    def merit(entry: tuple[bool, TenorAxis]) -> tuple[bool, bool, bool, int]:
        gives_way, axis = entry
        texts = list(axis.keys.values())
        is_period = "counter" in axis.said.roles
        return not gives_way, is_period, amounts and looks.is_counter(texts), sum(map(str.isdigit, texts))

    return max(found, key=merit)[1] if found else None


def _as_list(down: View, across: View, noun: str) -> TenorAxis:
    """Values with no times: one row of them, or columns."""
    rows = [place for place, lines in down.figures.items() if lines]
    if not rows:
        has_times = any(is_dated(cell) or term_of(cell) for index in down.places for cell in down.grid.row(index))
        raise NoTableError(f"There are tenors or dates, but no {noun}." if has_times else f"There are no {noun}.")
    labels = [cell for row in rows for cell in down.grid.row(row) if not (is_figure(cell) or is_missing(cell))]
    view = across if len(rows) == 1 or (labels and len(rows) < len(down.figures[rows[0]])) else down
    if labels and view is down and len(set(labels)) > 1:
        raise NoTableError(f"No tenors were found: {quoted(labels[0])} is not one.")
    places = [place for place, lines in view.figures.items() if lines]
    line = min(view.figures[places[0]])
    gaps = [place for place in view.places if (cell := view.cell(place, line)) and is_missing(cell)]
    places = sorted({*places, *gaps})
    if len(places) < 2 and not view.grid.is_pasted:
        raise NoTableError(f"No table was found: it needs tenors, down a column or across a row, with {noun}.")
    return TenorAxis(view, -1, "list", dict.fromkeys(places, ""))


def _best_dated(axes: list[TenorAxis]) -> TenorAxis | None:
    """Of several columns of dates, that of payments or maturities, or else the last."""

    def merit(axis: TenorAxis) -> tuple[bool, int, bool, int]:
        is_maturity = "maturity" in axis.said.roles
        return is_maturity, axis.count, not axis.view.across, axis.line

    return max((axis for axis in axes if axis.kind == "dated"), key=merit, default=None)


def _are_yearly_forwards(named: TenorAxis, dated: TenorAxis) -> bool:
    """`1y forward` over calendar years is a curve, and no history of the one-year rate."""
    is_forward = "forward" in wording(" ".join(named.keys.values())).all("type")
    return is_forward and looks.are_calendar_years(list(dated.keys.values()))


class _Contenders(NamedTuple):
    """The best axis of each kind."""

    named: TenorAxis | None
    headed: TenorAxis | None
    dated: TenorAxis | None


def _contenders(axes: list[TenorAxis]) -> _Contenders:
    def of_named(axis: TenorAxis) -> tuple[bool, bool, bool, int, bool, int]:
        is_coded = 2 * sum(bool(term.publisher) for term in axis.terms) > len(axis.keys)
        is_column = axis.is_plain and not axis.view.across
        nearness = axis.line if axis.view.across else -axis.line
        return axis.count > 1, is_coded, is_column, axis.count, axis.is_plain, nearness

    def of_headed(axis: TenorAxis) -> tuple[bool, int, bool]:
        is_amounts = not axis.said.all("unit") and max(looks.sizes(list(axis.keys.values())), default=0) > 100
        return not is_amounts, axis.count, not axis.view.across

    named = max((axis for axis in axes if axis.kind == "named"), key=of_named, default=None)
    return _Contenders(named, max(filter(_is_headed, axes), key=of_headed, default=None), _best_dated(axes))


def _tenors_among_dates(found: _Contenders, _: bool) -> TenorAxis | None:
    named, _headed, dated = found
    return (
        named if named and dated and (named.view, named.line) == (dated.view, dated.line) and named.is_plain else None
    )


def _dates_of_payments(found: _Contenders, amounts: bool) -> TenorAxis | None:
    rivals = max((axis.count for axis in (found.named, found.headed) if axis), default=0)
    return found.dated if amounts and found.dated and rivals and found.dated.count >= rivals else None


def _sure_tenors(found: _Contenders, amounts: bool) -> TenorAxis | None:
    named, headed, dated = found
    if not named or (headed and headed.count > named.count and not (named.view.across and named.is_plain)):
        return None
    if dated and named.count == 1 and named.view.across and not headed and not amounts:
        return named if "maturity" not in dated.said.roles and not _are_yearly_forwards(named, dated) else None
    return named if named.count > 1 or (named.is_plain and not (headed or (dated and dated.count > 1))) else None


def _best(axes: list[TenorAxis], amounts: bool) -> TenorAxis | None:
    found = _contenders(axes)
    for rule in (_tenors_among_dates, _dates_of_payments, _sure_tenors):
        if axis := rule(found, amounts):
            return axis
    named, headed, dated = found
    is_history = dated and len(dated.keys) > dated.count > 1 and not (amounts and dated.heading)
    may_guess = not dated or dated.count < 2 or is_history
    return headed or (_guessed(axes, amounts) if may_guess else None) or dated or named


def find_axes(grid: Grid, amounts: bool) -> list[TenorAxis]:
    """One axis, or one for each of several tables that stand side by side."""
    down, across = View(grid, False), View(grid, True)
    is_one_line = grid.width == 1 or len(grid.sample) == 1
    is_bare_list = is_one_line and all(is_plain_number(cell) for row in grid.sample for cell in grid.row(row))
    axes = [] if is_bare_list else [*_candidates(down), *_candidates(across)]
    if not (best := _best(axes, amounts)):
        return [_as_list(down, across, "amounts" if amounts else "rates")]
    beside = [a for a in axes if a.view is down and a.kind == best.kind and a.heading == best.heading and a.count > 1]
    is_tiled = best in beside and (best.kind == "named" or best.heading)
    return [a for a in beside if all(a.line - b.line != 1 for b in beside)] if is_tiled else [best]

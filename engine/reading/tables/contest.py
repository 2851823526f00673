"""Decides which of the lines that could hold a table's times does hold them."""

from collections.abc import Collection
from typing import NamedTuple

from engine.reading.lexicon.worded import wording
from engine.reading.plausibility import are_calendar_years, are_tenors, is_counter, runs_one_way, sizes
from engine.reading.sources.grid import Grid
from engine.reading.tables.axis import TenorAxis, heading_before, list_axis, possible_axes
from engine.reading.tables.view import View
from engine.reading.values.cells import is_dated
from engine.reading.values.dates import LAST_YEAR, cell_dates
from engine.reading.values.numbers import is_plain_number

_SHORT_COUNT = 5  # a row that counts no further than this could be a series of values


def _texts(axis: TenorAxis) -> list[str]:
    return list(axis.keys.values())


def _is_row_of_tenors(axis: TenorAxis) -> bool:
    """Return whether a row of bare numbers is tenors: it is labelled as times or heads a history, unlike the next."""
    view = axis.view
    rows_below = [
        line for line in view.lines if line > axis.line and any(line in view.figures[place] for place in axis.keys)
    ]
    if not rows_below:
        return False
    next_label = heading_before(view, rows_below[0], min(axis.keys))
    if next_label == axis.heading:
        return False
    texts = _texts(axis)
    is_labelled = axis.said.names_times or bool(axis.said.roles & {"date", "counter"})
    heads_history = not axis.heading and len(rows_below) > 1 and is_dated(next_label) and runs_one_way(sizes(texts))
    return (is_labelled or heads_history) and axis.count > 1 and are_tenors(texts)


def _is_headed_as_times(axis: TenorAxis) -> bool:
    """Return whether the axis is bare numbers that the words around them show to be times."""
    if axis.kind != "bare":
        return False
    if axis.view.across:
        return _is_row_of_tenors(axis)
    return axis.said.names_times and "past" not in axis.said.roles


class _Guess(NamedTuple):
    """Bare numbers that look like tenors. If they only number the rows, any other guess comes first."""

    axis: TenorAxis
    only_numbers_rows: bool


def _numbers_rows(axis: TenorAxis) -> bool:
    """Return whether the axis counts up under a heading such as `No`, or from zero under none."""
    texts = _texts(axis)
    return is_counter(texts) and ("counter" in axis.said.roles or (texts[0] == "0" and not axis.heading))


def _looks_like_times(axis: TenorAxis, has_amounts_beside: bool) -> bool:
    """Return whether bare numbers look like tenors, and their label does not name them as a series of values."""
    texts = _texts(axis)
    if not are_tenors(texts):
        return False
    is_long_enough = len(texts) > _SHORT_COUNT or (has_amounts_beside and len(texts) > 2)
    if axis.view.across and is_long_enough and is_counter(texts):
        return True
    is_labelled_row = axis.view.across and bool(axis.heading) and "counter" not in axis.said.roles
    return not (is_labelled_row or axis.said.all("currency"))


def _guesses(bare_axes: list[TenorAxis], amounts: bool) -> list[_Guess]:
    """Return a view's first line of figures if it looks like tenors, and the next too if that one numbers the rows."""
    guesses: list[_Guess] = []
    for axis in bare_axes[:2]:
        lines = set().union(*(axis.view.figures[place] for place in axis.keys))
        numbers_rows = _numbers_rows(axis)
        comes_first = axis.line == min(lines) or bool(guesses)
        if comes_first and _looks_like_times(axis, has_amounts_beside=amounts and len(lines) > 1):
            guesses.append(_Guess(axis, only_numbers_rows=numbers_rows and len(lines) > 2 and not amounts))
        if not numbers_rows:
            break
    return guesses


def _best_guess(axes: list[TenorAxis], amounts: bool) -> TenorAxis | None:
    """Return the likeliest line of bare numbers, down or across, where no heading says which holds the times."""

    def merit(guess: _Guess) -> tuple[bool, bool, bool, int]:
        texts = _texts(guess.axis)
        is_headed_as_periods = "counter" in guess.axis.said.roles
        counts_periods = amounts and is_counter(texts)
        return not guess.only_numbers_rows, is_headed_as_periods, counts_periods, sum(map(str.isdigit, texts))

    bare_axes = [axis for axis in axes if axis.kind == "bare" and axis.count > 1]
    guesses: list[_Guess] = []
    for across in (False, True):
        guesses += _guesses([axis for axis in bare_axes if axis.view.across == across], amounts)
    return max(guesses, key=merit).axis if guesses else None


def _merit_of_named(axis: TenorAxis) -> tuple[bool, bool, bool, int, bool, int]:
    """Rank tenors with units. Among equals, the leftmost column or the lowest row of headings wins."""
    is_coded = 2 * sum(bool(term.publisher) for term in axis.terms) > len(axis.keys)
    is_plain_column = axis.is_plain and not axis.view.across
    nearness = axis.line if axis.view.across else -axis.line
    return axis.count > 1, is_coded, is_plain_column, axis.count, axis.is_plain, nearness


def _merit_of_headed(axis: TenorAxis) -> tuple[bool, int, bool]:
    """Rank bare numbers that are headed as times. Large ones with no unit may be amounts, under `Term` for one."""
    may_be_amounts = not axis.said.all("unit") and max(sizes(_texts(axis)), default=0) > 100
    return not may_be_amounts, axis.count, not axis.view.across


def _merit_of_dated(axis: TenorAxis) -> tuple[bool, int, bool, int]:
    """Rank lines of dates. That of payments or maturities wins, and among equals the last."""
    return "maturity" in axis.said.roles, axis.count, not axis.view.across, axis.line


class _Contenders(NamedTuple):
    """The best axis of each kind."""

    named: TenorAxis | None
    headed: TenorAxis | None
    dated: TenorAxis | None


def _contenders(axes: list[TenorAxis]) -> _Contenders:
    return _Contenders(
        named=max((axis for axis in axes if axis.kind == "named"), key=_merit_of_named, default=None),
        headed=max(filter(_is_headed_as_times, axes), key=_merit_of_headed, default=None),
        dated=max((axis for axis in axes if axis.kind == "dated"), key=_merit_of_dated, default=None),
    )


def _tenors_among_dates(contenders: _Contenders) -> TenorAxis | None:
    """Return the tenors if they share their line with the dates, since an axis of tenors can hold both."""
    named, _, dated = contenders
    if named and dated and (named.view, named.line) == (dated.view, dated.line) and named.is_plain:
        return named
    return None


def _dates_of_payments(contenders: _Contenders) -> TenorAxis | None:
    """Return the dates of cash flows that have tenors too, unless the tenors tell more of them apart."""
    named, headed, dated = contenders
    most_tenors = max((axis.count for axis in (named, headed) if axis), default=0)
    return dated if dated and 0 < most_tenors <= dated.count else None


def _are_yearly_forwards(named: TenorAxis, dated: TenorAxis) -> bool:
    """Return whether this is `1y forward` over calendar years, which is a curve and no history of one rate."""
    is_forward = "forward" in wording(" ".join(_texts(named))).all("type")
    return is_forward and are_calendar_years(_texts(dated))


def _sure_tenors(contenders: _Contenders, amounts: bool) -> TenorAxis | None:
    """Return the tenors with units, unless another line has a better claim."""
    named, headed, dated = contenders
    if not named:
        return None
    is_plain_row = named.view.across and named.is_plain
    if headed and headed.count > named.count and not is_plain_row:
        return None
    if named.count > 1:
        return named
    if headed:
        return None
    if dated and named.view.across and not amounts:
        is_history_of_one_tenor = "maturity" not in dated.said.roles and not _are_yearly_forwards(named, dated)
        return named if is_history_of_one_tenor else None
    has_several_dates = dated is not None and dated.count > 1
    return named if named.is_plain and not has_several_dates else None


def _may_guess_beside(dated: TenorAxis | None, amounts: bool) -> bool:
    """Return whether the dates leave room for bare tenors: there is at most one, or they repeat as in a history."""
    if not dated or dated.count < 2:
        return True
    are_payment_dates = amounts and bool(dated.heading)
    return len(dated.keys) > dated.count and not are_payment_dates


def _years_to(dated: TenorAxis, axes: list[TenorAxis]) -> TenorAxis | None:
    """Return a column of whole years that lie as far apart as the dates beside them do. A mere count is no proof."""
    for axis in axes:
        texts = _texts(axis)
        is_beside = axis.kind == "bare" and not axis.view.across and axis.keys.keys() == dated.keys.keys()
        if not (is_beside and len(texts) > 2 and all(map(str.isdecimal, texts))):
            continue
        days = [next(filter(None, cell_dates(key, LAST_YEAR)), None) for key in dated.keys.values()]
        starts = {day and day.year - int(years) for day, years in zip(days, texts, strict=True)}
        is_count = int(texts[-1]) - int(texts[0]) < len(texts)
        if len(starts) == 1 and None not in starts and not (is_count or axis.heading):
            return axis
    return None


def _best_axis(axes: list[TenorAxis], amounts: bool) -> TenorAxis | None:
    """Return the axis that the first fitting rule picks, from the surest rule to the weakest."""
    contenders = _contenders(axes)
    if axis := _tenors_among_dates(contenders):
        return axis
    if amounts and (axis := _dates_of_payments(contenders)):
        return axis
    if axis := _sure_tenors(contenders, amounts) or contenders.headed:
        return axis
    if _may_guess_beside(contenders.dated, amounts) and (axis := _best_guess(axes, amounts)):
        return axis
    if (
        contenders.dated
        and not (amounts or contenders.dated.view.across)
        and (axis := _years_to(contenders.dated, axes))
    ):
        return axis
    return contenders.dated or contenders.named


def _side_by_side(best: TenorAxis, axes: list[TenorAxis]) -> list[TenorAxis]:
    """Return the best axis with the columns like it, each of which starts a table of its own."""
    alike = [
        axis
        for axis in axes
        if not axis.view.across and axis.kind == best.kind and axis.heading == best.heading and axis.count > 1
    ]
    if best not in alike or not (best.kind == "named" or best.heading):
        return [best]
    lines = {axis.line for axis in alike}
    return [axis for axis in alike if axis.line - 1 not in lines]


def find_axes(grid: Grid, amounts: bool, ruled_out: Collection[int] = ()) -> list[TenorAxis]:
    """Return the grid's axis of times, or one for each of several tables that stand side by side.

    The columns that are `ruled_out` are known to hold no times.
    """
    down = View(grid, across=False)
    across = View(grid, across=True)
    is_one_line = grid.width == 1 or len(grid.sample) == 1
    is_bare_list = is_one_line and all(is_plain_number(cell) for row in grid.sample for cell in grid.row(row))
    axes = [] if is_bare_list else [*possible_axes(down), *possible_axes(across)]
    axes = [axis for axis in axes if axis.view.across or axis.line not in ruled_out]
    if best := _best_axis(axes, amounts):
        return _side_by_side(best, axes)
    return [list_axis(down, across, "amounts" if amounts else "rates")]

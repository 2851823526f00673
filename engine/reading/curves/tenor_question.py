"""Asks which column holds a file's tenors, where the headings and the figures leave that open."""

from engine.limits import MAX_YEARS
from engine.questions.layouts import NO_COLUMN
from engine.reading import plausibility as looks
from engine.reading.doubt import NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.tables.axis import TenorAxis
from engine.reading.tables.select import Selector
from engine.reading.tables.taught import RoleQuestion, Taught
from engine.reading.values.numbers import is_number

_WIDEST = 30
_LONGEST_DAYS = 366 * MAX_YEARS
_SPAN = 3  # the longest of a curve's tenors is at least this many times the shortest
_QUESTION = "Which column holds the tenors?"


class _NoTenorsQuestion(RoleQuestion, NoTableError):
    """A table that has no reading without an answer. Beside a sheet that has one, it is passed over."""


def _number_columns(selector: Selector, taught: Taught) -> dict[int, list[str]]:
    """Return the numbers below the headings, by column, without the columns that have a role."""
    grid = selector.grid
    rows = [row for row in grid.sample if selector.heading_row is None or row > selector.heading_row]
    columns = {
        column: [cell for row in rows if is_number(cell := grid.cell(row, column))]
        for column in range(len(taught.headings))
        if column not in taught.columns.values()
    }
    return {column: cells for column, cells in columns.items() if len(cells) > 1}


def _could_be_tenors(heading: str, cells: list[str]) -> bool:
    """Tell whether numbers are spread as tenors are, under a heading that does not make them something else."""
    words, numbers = wording(heading), looks.sizes(cells)
    if any("%" in cell for cell in cells) or min(numbers) < 0 or max(numbers) > _LONGEST_DAYS:
        return False
    if words.roles & {"tenor", "maturity"} or words.all("unit"):
        return True
    if (words.names_values and (words.is_known or not all(map(str.isdigit, cells)))) or words.roles & {
        "change",
        "past",
    }:
        return False
    are_whole = all(map(str.isdigit, cells)) and len(set(cells)) > 1
    return are_whole or (looks.rises(numbers) and numbers[-1] >= max(_SPAN * numbers[0], 1))


def _is_sure(axis: TenorAxis) -> bool:
    """Tell whether the times were found by more than the look of one column's numbers."""
    return axis.view.across or axis.kind in ("named", "dated") or axis.said.names_times


def _has_rival(axis: TenorAxis, candidates: dict[int, list[str]], taught: Taught) -> bool:
    """Tell whether another column, under an unknown heading, looks as much like tenors as the one that was guessed."""
    if not axis.heading:
        return False
    return any(
        column != axis.line and not wording(taught.headings[column]).is_known and looks.are_tenors(cells)
        and 2 * sum(map(str.isdigit, cells)) > len(cells) and not looks.is_counter(cells)
        for column, cells in candidates.items()
    )  # fmt: skip


def ask_for_tenors(selector: Selector, read_options: ReadOptions) -> None:
    """Raise the question if no column of tenors is found or two could be it, and some column could hold the rates."""
    if selector.grid.is_pasted or selector.layout or selector.grid.width > _WIDEST:
        return
    taught = selector.taught(read_options)
    if "tenor" in taught.columns:
        return
    try:
        axis = selector.tables(read_options)[0].axis
    except NoTableError:
        axis = None
    if axis and _is_sure(axis):
        return
    columns = _number_columns(selector, taught)
    candidates = {
        column: cells for column, cells in columns.items() if _could_be_tenors(taught.headings[column], cells)
    }
    has_rates = any(max(looks.sizes(cells)) < looks.HIGHEST_LIKELY_RATE for cells in columns.values())
    if not (candidates and has_rates and len(columns) > 1):
        return
    question = taught.asking(_QUESTION, "tenor", {column: ", ".join(cells[:3]) for column, cells in candidates.items()})
    if not axis:
        raise _NoTenorsQuestion(_QUESTION, choices=question.choices)
    if axis.kind == "list":
        as_list = taught.choice("None: there is one rate a year", {"tenor": NO_COLUMN})
        raise RoleQuestion(_QUESTION, choices=[*question.choices, as_list])
    if len(columns) > 2 and _has_rival(axis, candidates, taught):
        raise question

"""Finds which column of a statement holds which term, by its heading and its cells."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from engine.errors import InputError, quoted
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.phrases.marked import mark_terms
from engine.reading.tables.records import Records, said_by
from engine.reading.values.cells import is_dated
from engine.reading.values.numbers import is_amount

_FLOATING_LEG = {"floating", "label:fixing"}
_SIDE_LETTERS = {"P", "R"}
# A heading with any of these meanings rules its column out.
_NOT_NOTIONAL = ("label:mark", "cue:accrued", "label:risk", "favour", "accrued_in", "role:past", "label:rate")
_NOT_FIXED_RATE = (*_FLOATING_LEG, "label:spread", "label:mark", "type:par", "role:current", "role:mid")
_NOT_TODAYS_MARK = ("role:past", "role:change", "back", "label:risk", "label:rate")


def _is_mostly(cells: list[str], test: Callable[[str], bool]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _holds_figure(cell: str) -> bool:
    """Return whether the cell has digits, and is no date."""
    return any(map(str.isdigit, cell)) and not is_dated(cell)


def _describes_leg(cell: str) -> bool:
    """Return whether the cell is an index or a rate."""
    if said_by(cell) & {"market", "index", "floating", "label:rate"}:
        return True
    return len(cell) < 12 and is_amount(cell.rstrip("% "))


@dataclass(frozen=True)
class Columns:
    """The column of each term of a statement's swaps, counted from zero. A term that has none is None."""

    records: Records
    read_options: ReadOptions

    def meanings(self, column: int) -> frozenset[str]:
        """Return all that the column's heading could mean."""
        return said_by(self.records.headings[column])

    def _headed(self, *meanings: str, excluding: Iterable[str] = ()) -> list[int]:
        """Return the columns whose headings have one of the meanings, and none of those excluded."""
        return [column for column in self.records.headed(*meanings) if self.meanings(column).isdisjoint(excluding)]

    def _with_figures(self, *meanings: str, excluding: Iterable[str] = ()) -> list[int]:
        """Return the columns that are so headed, and mostly hold figures."""
        headed = self._headed(*meanings, excluding=excluding)
        return [column for column in headed if _is_mostly(self.records.cells(column), _holds_figure)]

    def _has_dates(self, column: int) -> bool:
        return any(map(is_dated, self.records.cells(column)))

    def _any_cell_means(self, column: int, *meanings: str) -> bool:
        return any(not said_by(cell).isdisjoint(meanings) for cell in self.records.cells(column))

    def _of_fixed_leg(self, columns: list[int]) -> int | None:
        """Return the column that is most likely the fixed leg's, where each leg may have one."""

        def rank(column: int) -> tuple[bool, bool]:
            meanings = self.meanings(column)
            return bool(meanings & _FLOATING_LEG), "label:rate" not in meanings

        return min(columns, key=rank, default=None)

    def _first_with_dates(self, meaning: str) -> int | None:
        headed = self._headed(meaning, excluding=("label:other", "label:as_of"))
        return next(filter(self._has_dates, headed), None)

    @cached_property
    def start(self) -> int | None:
        """Return the column of effective dates."""
        return self._first_with_dates("label:start")

    @cached_property
    def maturity(self) -> int:
        """Return the column of maturity dates, which every statement must have."""
        column = self._first_with_dates("label:maturity")
        if column is None:
            raise NoTableError("No column gives the swaps' maturity dates.")
        return column

    def _has_no_repeats(self, column: int) -> bool:
        cells = self.records.cells(column)
        return bool(cells) and len(set(cells)) == len(cells)

    @cached_property
    def reference(self) -> int | None:
        """Return the column that names each trade, preferring one in which no name repeats."""
        undated = [column for column in range(len(self.records.headings)) if not self._has_dates(column)]
        unique = list(filter(self._has_no_repeats, undated))
        headed = [column for column in self._headed("label:other", "role:counter") if column in undated]
        for column in headed:
            if column in unique:
                return column
        if 0 in unique and not self.meanings(0) & {"label", "side"}:
            return 0
        return next(iter(headed), None)

    @cached_property
    def notionals(self) -> list[int]:
        """Return one or two columns of notionals: the current one, then the original one or the other leg's."""
        columns = [
            column
            for column in self._with_figures("label:notional", "cue:original", excluding=_NOT_NOTIONAL)
            if not self.records.headings[column].lower().startswith(("next", "last"))
        ]
        if not columns:
            raise NoTableError("No column gives the swaps' notionals.")
        columns.sort(key=lambda at: ("cue:original" in self.meanings(at), "role:amount" in self.meanings(at)))
        return columns[:2]

    @cached_property
    def side(self) -> int | None:
        """Return the column of sides: words, the letters P and R, or parties under a heading such as `Fixed payer`."""
        of_letters = [
            column for column in self._headed("side", "label:side") if set(self.records.cells(column)) <= _SIDE_LETTERS
        ]
        of_parties = [
            column
            for column in self._headed("side")
            if self.meanings(column) & {"label:rate", *_FLOATING_LEG}
            and column not in self.legs
            and not _is_mostly(self.records.cells(column), _holds_figure)
        ]
        return next(iter(self.records.holding("side") or of_letters or of_parties), None)

    @cached_property
    def legs(self) -> list[int]:
        """Return columns such as `Client pays` and `Client receives`, in which each cell is a rate or an index."""
        with_one_side = [
            column
            for column in self._headed("side", excluding=("label:notional", "label:mark", "role:date"))
            if not {"side:pay", "side:receive"} <= self.meanings(column)
        ]
        legs = [
            column
            for column in with_one_side
            if _is_mostly(self.records.cells(column), _describes_leg) and column not in self.records.holding("side")
        ]
        return legs if len(legs) > 1 else []

    @cached_property
    def rate(self) -> int | None:
        """Return the column of fixed rates, preferring one that is headed as a coupon."""
        columns = [
            column
            for column in self._with_figures("label:rate", "role:rate", excluding=_NOT_FIXED_RATE)
            if column not in self.legs and not self._any_cell_means(column, "daycount", "market", "index")
        ]
        return min(columns, key=lambda column: "label:coupon" not in self.meanings(column), default=None)

    @cached_property
    def spread(self) -> int | None:
        """Return the column of the floating legs' spreads."""
        return next(iter(self._with_figures("label:spread")), None)

    @cached_property
    def fixing(self) -> int | None:
        """Return the column of the current fixings, which is not the one that names the index."""
        columns = self._with_figures("label:fixing")
        return next((column for column in columns if not self._any_cell_means(column, "market", "index")), None)

    @cached_property
    def lag(self) -> int | None:
        """Return the column of payment lags."""
        return next(iter(self._with_figures("label:lag")), None)

    @cached_property
    def frequency(self) -> int | None:
        """Return the column of the fixed legs' frequencies."""
        return self._of_fixed_leg(sorted({*self._headed("cue:frequency"), *self.records.holding("frequency")}))

    @cached_property
    def daycount(self) -> int | None:
        """Return the column of the fixed legs' day counts."""
        return self._of_fixed_leg(self.records.holding("daycount"))

    @cached_property
    def favours(self) -> list[int]:
        """Return the two columns for marks in the client's favour and against it, or none unless both are there."""
        columns = [column for column in self._headed("favour") if all(map(_holds_figure, self.records.cells(column)))]
        in_our_favour = sum("favour:ours" in self.meanings(column) for column in columns)
        return columns if len(columns) == 2 and in_our_favour == 1 else []

    @cached_property
    def mark(self) -> int | None:
        """Return the column of marks, preferring one with accrued interest. Ask if there are still several."""
        headings = self.records.headings
        columns = [
            column
            for column in self._with_figures("label:mark", "accrued_in", "favour", excluding=_NOT_TODAYS_MARK)
            if column not in self.notionals and self.read_options.column in (None, headings[column])
        ]
        if self.favours:
            return None
        dirty = [column for column in columns if mark_terms(headings[column], by_the_bank=True).has_accrued]
        columns = dirty or columns
        if len(columns) > 1:
            alternatives = [Alternative(headings[column], {"column": headings[column]}) for column in columns]
            raise Ambiguity("Which column holds the marks?", alternatives, insists=True)
        return next(iter(columns), None)

    @cached_property
    def described(self) -> list[int]:
        """Return the columns whose words may say what a trade is."""
        of_terms = {self.reference, self.start, self.maturity, self.mark, self.rate, self.spread, self.fixing}
        of_parties = self._headed("party", "cue:bank", "name:company", excluding=("side",))
        taken = {*of_terms, *self.favours, *of_parties}
        return [column for column in range(len(self.records.headings)) if column not in taken]

    def require_terms(self) -> None:
        """Refuse a statement that lacks the effective dates or the fixed rates."""
        if self.start is None:
            raise InputError("No column gives the swaps' effective dates, which fix their running periods.")
        if self.rate is None and not self.legs:
            raise InputError(
                f"No column gives the fixed rates. The headings are {quoted(', '.join(self.records.headings), 200)}."
            )

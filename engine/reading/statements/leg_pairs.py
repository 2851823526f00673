"""Finds out whether a statement has one row for each leg, and which rows belong to one trade."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from engine.reading.statements.headings import heading_meanings
from engine.reading.statements.wording import has_letters, indices_in, kinds_of_column, wording_of, yes_or_no
from engine.reading.tables.records import Records, meanings_in
from engine.reading.values.cells import is_dated, is_figure, is_missing, number_in

Row = list[str]
FIXED, FLOATING = "fixed", "floating"
_SIDE_OF_LETTER = {"P": "pay", "R": "receive"}
_SAMPLE_ROWS = 24
_SMALLEST_AMOUNT = 100  # a rate, a spread or a count is smaller
Grouping = Callable[[Sequence[Row]], list[list[Row]]]  # gathers legs into trades
_Key = Callable[[Row], Hashable]


def amount_in(cell: str) -> float | None:
    """Return the number in a cell, if it has one."""
    return None if is_missing(cell) or is_dated(cell) else number_in(cell, True)


def is_leg_row(row: Row) -> bool:
    """Return whether a row is a leg's, and not a heading, a remark or a total."""
    filled = [cell for cell in row if cell]
    if any(map(is_dated, filled)):
        return len(filled) > 3
    is_total = any("role:total" in meanings_in(cell) for cell in filled)
    names_leg = any(indices_in(cell) or wording_of(cell).legs for cell in filled if has_letters(cell))
    return len(filled) > 1 and names_leg and not is_total and (len(filled) < 5 or any(map(is_figure, filled)))


def _without_suffix(reference: str) -> str:
    """Return a leg's reference without its last part: `SW1` for `SW1-2`, `SW1_FIX` or `SW1B`."""
    cut = max(map(reference.rfind, "-_./ "))
    return reference[:cut] if cut > 0 else reference.rstrip("ABPRabpr")


def _grouped(rows: Sequence[Row], key: _Key) -> list[list[Row]]:
    """Return the rows by their key. One with an empty key belongs with the row above."""
    groups: dict[Hashable, list[Row]] = {}
    last: Hashable = None
    for row in rows:
        last = key(row) or last
        groups.setdefault(last, []).append(row)
    return list(groups.values())


def _neighbours(rows: Sequence[Row], key: _Key) -> list[list[Row]]:
    """Return the rows in twos, wherever one has the key of the one above."""
    groups: list[list[Row]] = []
    for row in rows:
        if groups and len(groups[-1]) == 1 and key(groups[-1][0]) == key(row):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


@dataclass(frozen=True)
class LegTable:
    """A table that may have one row for each leg, judged by its first rows."""

    records: Records

    @cached_property
    def headings(self) -> Row:
        """Return the headings."""
        return self.records.headings

    def padded(self, row: Row) -> Row:
        """Return the row with a cell under every heading."""
        return row + [""] * (len(self.headings) - len(row))

    @cached_property
    def sample(self) -> list[Row]:
        """Return the first rows of legs, and as many from halfway down, in case all the fixed legs come first."""
        grid, first = self.records.grid, self.records.header + 1
        halfway = max(first + _SAMPLE_ROWS, (first + len(grid)) // 2)
        places = (*range(first, first + _SAMPLE_ROWS), *range(halfway, halfway + _SAMPLE_ROWS))
        rows = (grid.row(at) for at in places if at < len(grid))
        return [self.padded(row) for row in rows if row != self.headings and is_leg_row(row)]

    def _cells(self, column: int) -> list[str]:
        return [row[column] for row in self.sample if not is_missing(row[column])]

    def _mostly(self, test: Callable[[str], object]) -> list[int]:
        """Return the columns in which most of the filled cells pass a test."""
        columns = map(self._cells, range(len(self.headings)))
        return [at for at, cells in enumerate(columns) if 2 * sum(bool(test(cell)) for cell in cells) > len(cells)]

    @cached_property
    def kind(self) -> int | None:
        """Return the column that says `Fixed` in some rows and `Floating` in others."""
        for column in range(len(self.headings)):
            kinds = {wording_of(cell).legs for cell in set(self._cells(column)) if cell[0].isalpha()}
            if {(FIXED,), (FLOATING,)} <= kinds:
                return column
        return None

    @cached_property
    def indices(self) -> list[int]:
        """Return the columns that name an index in some rows only, as the floating legs' rows would."""
        counts = (sum(bool(indices_in(cell)) for cell in self._cells(at) if has_letters(cell)) for at in self._columns)
        return [column for column, count in enumerate(counts) if 0 < count < len(self.sample)]

    @cached_property
    def _columns(self) -> range:
        return range(len(self.headings))

    @cached_property
    def dates(self) -> list[int]:
        """Return the columns of effective and maturity dates, or all those of dates if the headings do not tell."""
        dated = self._mostly(is_dated)
        headed = [self.records.dates("label:start"), self.records.dates("label:maturity")]
        return [column for column in dated if column in headed] or dated

    @cached_property
    def amounts(self) -> list[int]:
        """Return the columns of money."""
        of_figures = self._mostly(lambda cell: amount_in(cell) is not None)
        return [
            column
            for column in of_figures
            if any(abs(amount_in(cell) or 0) >= _SMALLEST_AMOUNT for cell in self._cells(column))
            or heading_meanings(self.headings[column]) & {"label:notional", "label:mark"}
        ]

    @cached_property
    def rate(self) -> int | None:
        """Return the column that holds the fixed legs' rates."""
        fixed_rows = [row for row in self.sample if self._named_kind(row) != FLOATING] or self.sample
        filled = {column: [row[column] for row in fixed_rows if row[column]] for column in self._columns}
        of_rates = [
            column
            for column, cells in filled.items()
            if column not in self.amounts and any(amount_in(cell.rstrip("% ")) for cell in cells)
        ]
        headed = [
            column for column in of_rates if heading_meanings(self.headings[column]) & {"label:rate", "role:rate"}
        ]
        with_decimals = [column for column in of_rates if not all(map(str.isdigit, filled[column]))]
        return next(iter(headed or with_decimals), None)

    @cached_property
    def side(self) -> int | None:
        """Return the column that says whether each leg is paid or received."""
        return next(
            (at for at in self._columns if len({self._side_in(row, at) for row in self.sample} - {None}) > 1), None
        )

    def _side_in(self, row: Row, column: int) -> str | None:
        cell = row[column]
        heading_sides = heading_meanings(self.headings[column]) & {"side:pay", "side:receive"}
        answer = {"1": True, "0": False}.get(cell, yes_or_no(cell))
        if len(heading_sides) == 1 and answer is not None:  # `Payer`, with `true` or `false`
            return "pay" if answer == ("side:pay" in heading_sides) else "receive"
        sides = [side for side in _SIDE_OF_LETTER.values() if f"side:{side}" in meanings_in(cell)]
        return sides[0] if len(sides) == 1 else _SIDE_OF_LETTER.get(cell)

    def side_of(self, row: Row) -> str | None:
        """Return `pay` or `receive`, if the row says it."""
        return None if self.side is None else self._side_in(row, self.side)

    def _named_kind(self, row: Row) -> str | None:
        if self.kind is not None and len(kinds := set(wording_of(row[self.kind]).legs)) == 1:
            return kinds.pop()
        return FLOATING if any(indices_in(row[column]) for column in self.indices) else None

    def kind_of(self, row: Row) -> str:
        """Return `FIXED` or `FLOATING`. A leg that is called neither is floating if it has an index or no rate."""
        has_rate = self.rate is not None and not is_missing(row[self.rate])
        return self._named_kind(row) or (FIXED if has_rate else FLOATING)

    def _is_pair(self, group: list[Row]) -> bool:
        """Return whether the rows are a fixed leg and a floating one, with no dates or notionals that differ."""
        if len(group) != 2 or self.kind_of(group[0]) == self.kind_of(group[1]):
            return False
        shared = (*self.dates, *self.records.headed("label:notional")[:1])
        return all(len({row[column].strip("-()") for row in group} - {""}) < 2 for column in shared)

    @cached_property
    def _has_column_of_legs(self) -> bool:
        """Return whether a heading such as `Leg` or `Rate type` tells each row's leg, and is not of one leg only."""
        of_one_leg = ("side", "floating", "repeats:fixed")
        headings = (heading for heading in self.headings if not any(map(str.isdigit, heading)))
        return any(
            "leg" in kinds_of_column(text) and heading_meanings(text).isdisjoint(of_one_leg) for text in headings
        )

    @cached_property
    def _is_evidently_of_legs(self) -> bool:
        """Return whether more than pairs of rows shows them to be legs. Two swaps may have the same size and dates."""
        floating = [row for row in self.sample if self.kind_of(row) == FLOATING]
        lacks_rates = self.rate is None or not any(amount_in(row[self.rate].rstrip("% ")) for row in floating)
        fixed_lack_index = any(
            not any(indices_in(row[column]) for row in self.sample if self.kind_of(row) == FIXED)
            for column in self.indices
        )
        return (
            self._has_column_of_legs
            or lacks_rates
            or (fixed_lack_index and (self.kind is not None or self.side is not None))
        )

    def _groupings(self) -> Iterator[Grouping]:
        """Yield the ways to gather a trade's legs: by a reference, by its stem, or as neighbours with equal terms."""
        headed = [
            at for at in self.records.headed("label:other", "role:counter") if at not in self.records.headed("heads")
        ]
        references = [at for at in dict.fromkeys((*headed, 0, 1)) if at not in self.dates and self._cells(at)]
        references = [
            at for at in references if at in headed or not heading_meanings(self.headings[at]) & {"label", "party"}
        ]

        def by_reference(column: int, stem: Callable[[str], str]) -> Grouping:
            return lambda rows: _grouped(rows, lambda row: stem(row[column]))

        yield from (by_reference(column, str) for column in references)
        if self._is_evidently_of_legs:
            yield from (by_reference(column, _without_suffix) for column in references)
            yield lambda rows: _neighbours(rows, lambda row: tuple(row[column] for column in self.dates))

    def _are_opposed(self, group: list[Row]) -> bool:
        """Return whether two rows with the same dates are one paid and one received."""
        has_same_dates = all(group[0][column] == group[-1][column] for column in self.dates)
        return has_same_dates and {self.side_of(row) for row in group} == set(_SIDE_OF_LETTER.values())

    def grouping(self) -> Grouping | None:
        """Return what gathers rows into trades, or None unless most trades then have two rows that are their legs."""
        has_both_kinds = len({self.kind_of(row) for row in self.sample}) > 1
        if not (has_both_kinds or self._has_column_of_legs):
            return None
        for gather in self._groupings():
            groups = gather(self.sample)
            in_twos = [group for group in groups if len(group) == 2]
            if 2 * len(in_twos) < len(groups):
                continue
            if in_twos and 3 * sum(map(self._is_pair, in_twos)) >= len(in_twos):
                return gather
            is_labelled = self._has_column_of_legs or self.kind is not None
            if in_twos and is_labelled and all(map(self._are_opposed, in_twos)):
                return gather  # few of its trades are plain swaps, or nothing says which leg is fixed
        return None

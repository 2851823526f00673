"""Which column of a statement says what, by its heading and its cells."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from engine.errors import InputError, quoted
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.phrases.marked import mark_terms
from engine.reading.tables.records import Records, said_by
from engine.reading.values.cells import is_dated
from engine.reading.values.numbers import is_amount

_OF_ANOTHER_DAY = {"role:past", "role:change", "back"}
_FLOATING_LEG = {"floating", "label:fixing"}
_SIDE_LETTERS = {"P", "R"}


def _is_mostly(cells: list[str], holds: Callable[[str], object]) -> bool:
    return 2 * sum(bool(holds(cell)) for cell in cells) > len(cells)


def _has_digits(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and not is_dated(cell)


@dataclass(frozen=True)
class Columns:
    records: Records
    read_options: ReadOptions

    def said(self, column: int) -> frozenset[str]:
        return said_by(self.records.headings[column])

    def _headed(self, *meanings: str, but: Iterable[str] = ()) -> list[int]:
        return [at for at in self.records.headed(*meanings) if self.said(at).isdisjoint(but)]

    def _figures(self, *meanings: str, but: Iterable[str] = ()) -> list[int]:
        return [at for at in self._headed(*meanings, but=but) if _is_mostly(self.records.cells(at), _has_digits)]

    def _of_fixed_leg(self, columns: list[int]) -> int | None:
        return min(
            columns,
            key=lambda at: (bool(self.said(at) & _FLOATING_LEG), "label:rate" not in self.said(at)),
            default=None,
        )

    def _dates(self, *meanings: str) -> int | None:
        found = self._headed(*meanings, but=("label:other", "label:as_of"))
        return next((at for at in found if any(map(is_dated, self.records.cells(at)))), None)

    @cached_property
    def start(self) -> int | None:
        return self._dates("label:start")

    @cached_property
    def maturity(self) -> int:
        if (found := self._dates("label:maturity")) is None:
            raise NoTableError("No column gives the swaps' maturity dates.")
        return found

    @cached_property
    def reference(self) -> int | None:
        own = [at for at in range(len(self.records.headings)) if not any(map(is_dated, self.records.cells(at)))]
        unique = [at for at in own if len({*(cells := self.records.cells(at))}) == len(cells) > 0]
        named = [at for at in self._headed("label:other", "role:counter") if at in own]
        first = [at for at in unique[:1] if at == 0 and not self.said(at) & {"label", "side"}]
        return next(iter([at for at in named if at in unique] or first or named), None)

    @cached_property
    def notionals(self) -> list[int]:
        """The current one first. Any others are the original's, or the other leg's."""
        others = ("label:mark", "cue:accrued", "label:risk", "favour", "accrued_in", "role:past")
        found = self._figures("label:notional", "cue:original", but=(*others, "label:rate"))
        found = [at for at in found if not self.records.headings[at].lower().startswith(("next", "last"))]
        if not found:
            raise NoTableError("No column gives the swaps' notionals.")
        return sorted(found, key=lambda at: ("cue:original" in self.said(at), "role:amount" in self.said(at)))[:2]

    @cached_property
    def side(self) -> int | None:
        """A column of words, or of the parties that its heading says pay or receive."""
        letters = [at for at in self._headed("side", "label:side") if {*self.records.cells(at)} <= _SIDE_LETTERS]
        parties = [
            at
            for at in self._headed("side")
            if self.said(at) & {"label:rate", *_FLOATING_LEG}
            and at not in self.legs
            and not _is_mostly(self.records.cells(at), _has_digits)
        ]
        return next(iter(self.records.holding("side") or letters or parties), None)

    @cached_property
    def legs(self) -> list[int]:
        """`Client pays` and `Client receives`, where each cell is a rate or an index."""
        one_way = [
            at
            for at in self._headed("side", but=("label:notional", "label:mark", "role:date"))
            if not {"side:pay", "side:receive"} <= self.said(at)
        ]

        def is_leg(cell: str) -> bool:
            return bool(said_by(cell) & {"market", "index", "floating", "label:rate"}) or (
                len(cell) < 12 and is_amount(cell.rstrip("% "))
            )

        found = [
            at
            for at in one_way
            if _is_mostly(self.records.cells(at), is_leg) and at not in self.records.holding("side")
        ]
        return found if len(found) > 1 else []

    @cached_property
    def rate(self) -> int | None:
        found = self._figures(
            "label:rate",
            "role:rate",
            but=(*_FLOATING_LEG, "label:spread", "label:mark", "type:par", "role:current", "role:mid"),
        )
        found = [
            at
            for at in found
            if at not in self.legs
            and not any(said_by(c) & {"daycount", "market", "index"} for c in self.records.cells(at))
        ]
        return min(found, key=lambda at: "label:coupon" not in self.said(at), default=None)

    @cached_property
    def spread(self) -> int | None:
        return next(iter(self._figures("label:spread")), None)

    @cached_property
    def fixing(self) -> int | None:
        found = self._figures("label:fixing")
        return next(
            (at for at in found if not any(said_by(c) & {"market", "index"} for c in self.records.cells(at))), None
        )

    @cached_property
    def lag(self) -> int | None:
        return next(iter(self._figures("label:lag")), None)

    @cached_property
    def frequency(self) -> int | None:
        return self._of_fixed_leg(sorted({*self._headed("cue:frequency"), *self.records.holding("frequency")}))

    @cached_property
    def daycount(self) -> int | None:
        return self._of_fixed_leg(self.records.holding("daycount"))

    @cached_property
    def favours(self) -> list[int]:
        """A column for what is in the client's favour, and one for what is against."""
        found = [at for at in self._headed("favour") if all(map(_has_digits, self.records.cells(at)))]
        return found if len({"favour:ours" in self.said(at) for at in found}) == len(found) == 2 else []

    @cached_property
    def mark(self) -> int | None:
        """With accrued interest, if there is one of each."""
        found = [
            at
            for at in self._figures(
                "label:mark", "accrued_in", "favour", but=(*_OF_ANOTHER_DAY, "label:risk", "label:rate")
            )
            if at not in self.notionals
        ]
        found = [at for at in found if self.read_options.column in (None, self.records.headings[at])]
        dirty = [at for at in found if mark_terms(self.records.headings[at], by_the_bank=True).has_accrued]
        if self.favours or len(found := dirty or found) < 2:
            return None if self.favours else next(iter(found), None)
        ways = [Alternative(self.records.headings[at], {"column": self.records.headings[at]}) for at in found]
        raise Ambiguity("Which column holds the marks?", ways, insists=True)

    @cached_property
    def described(self) -> list[int]:
        """Those whose words may say what a trade is."""
        taken = {
            self.reference,
            self.start,
            self.maturity,
            self.mark,
            self.rate,
            self.spread,
            self.fixing,
            *self.favours,
        }
        names = {at for at in self._headed("party", "cue:bank", "name:company") if not self.said(at) & {"side"}}
        return [at for at in range(len(self.records.headings)) if at not in taken | names]

    def require_terms(self) -> None:
        if self.start is None:
            raise InputError("No column gives the swaps' effective dates, which fix their running periods.")
        if self.rate is None and not self.legs:
            raise InputError(
                f"No column gives the fixed rates. The headings are {quoted(', '.join(self.records.headings), 200)}."
            )

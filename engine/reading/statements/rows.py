"""One row of a statement as a swap, or as the reason why it is none."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, cast

from engine.curves.compounding import Compounding
from engine.errors import InputError, quoted
from engine.markets.conventions import DateOrder
from engine.questions.scope import AMORTISING
from engine.questions.statement import StatementRow
from engine.reading.lexicon.terms import PERIOD_LETTERS
from engine.reading.phrases.schedule_terms import SCHEDULE_FIELDS, take_schedule_terms
from engine.reading.phrases.scope import scope_of
from engine.reading.phrases.sizes import read_mark
from engine.reading.phrases.trade_tokens import require_plain_swap
from engine.reading.statements.columns import Columns
from engine.reading.tables.records import said_by
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import with_next
from engine.reading.values.cells import is_missing
from engine.reading.values.dates import MATURITY_REACH, read_date
from engine.reading.values.numbers import (
    is_amount,
    looks_like_decimals,
    read_basis_points,
    read_margin,
    read_rate,
    read_size,
)
from engine.swaps.swap import Side, Swap
from engine.swaps.trades import OTHER_SIDE

PLUS_PAYS = "plus-pays"
_FLOATING = {"floating", "market", "index"}
_NOT_OURS = {"party:theirs", "cue:bank"}


class Described(NamedTuple):
    """What the words of one cell say of a trade."""

    scope: dict[str, tuple[str, str]]
    schedule: dict[str, Any]
    rate: float | None
    spread: float | None


@lru_cache(maxsize=2048)
def _described(cell: str) -> Described:
    ledger = Ledger(cell)
    require_plain_swap(ledger.tokens)
    tokens, rate, spread = take_schedule_terms(ledger, ledger.tokens), None, None
    if word := next(
        (t for t in tokens if t.has("feature:schedule", f"product:{AMORTISING}", "nature", "basis_swap")), None
    ):
        raise InputError(
            f"With {quoted(word.text)}, its payments are not given by this row. Value it alone, with its terms."
        )
    scope = scope_of(t for t in tokens if t.has("currency", "market", "index") and not t.has("country", "harmless"))
    legs = [token for token in tokens if token.has("leg")]
    if scope.get("index", ("",))[0].startswith("euribor") and legs:
        scope["index"] = scope["index"]._replace(meaning=f"euribor{legs[0].text.strip('mMsS')}m")
    for before, figure in ((a, b) for a, b in with_next([*tokens[:1], *tokens]) if b and b.kind == "figure"):
        is_margin = "index" in scope and (figure.has("signed") or before.has("sign", "dash"))
        if is_margin:
            spread = read_margin(figure.text) * (-1 if before.has("dash", "sign:minus") else 1)
        elif "index" not in scope and not figure.has("size") and figure.has("decimal", "rate_unit"):
            rate = read_rate(figure.text)
    schedule = {name: ledger.fields[name] for name in SCHEDULE_FIELDS if name in ledger.fields}
    return Described({key: tuple(said) for key, said in scope.items() if key != "kind"}, schedule, rate, spread)  # type: ignore[misc]


def _side_in(said: frozenset[str]) -> Side | None:
    sides = [side for side in OTHER_SIDE if f"side:{side}" in said]
    return sides[0] if len(sides) == 1 else None


def _fixed_side(cell: str, heading: frozenset[str]) -> Side | None:
    """Of `Pay`, `R`, `Rec float` or `Pay fixed / receive SOFR`, to whoever the row is about."""
    words = [token for token in Ledger(cell).tokens if token.has("side", "label:rate", *_FLOATING)]
    verbs = [word.meanings["side"] for word in words if word.has("side")] or [{"P": "pay", "R": "receive"}.get(cell)]
    leg = next((word for word in words if not word.has("side")), None)
    is_floating = leg.has("floating", "label:fixing") if leg else bool(heading & {"floating"})
    is_turned = is_floating != bool((said_by(cell) | heading) & _NOT_OURS)
    return OTHER_SIDE[verbs[0]] if verbs[0] and is_turned else verbs[0]


def _scale(heading: str) -> float:
    powers = [int(name.partition(":")[2]) for name in said_by(heading) if name.startswith("multiple:")]
    return float(10 ** (powers[0] if powers else 3 * ("000" in heading)))


@dataclass(frozen=True)
class RowReader:
    columns: Columns
    order: DateOrder | None

    def _heading(self, column: int) -> str:
        return self.columns.records.headings[column]

    @cached_property
    def has_decimal_rates(self) -> bool:
        cells = [] if self.columns.rate is None else self.columns.records.cells(self.columns.rate)
        with suppress(InputError):
            is_bare = bool(cells) and not any("%" in text for text in (*cells, self._heading(self.columns.rate or 0)))
            return is_bare and looks_like_decimals(map(read_rate, cells))
        return False

    @cached_property
    def has_signed_sides(self) -> bool:
        return self.columns.side is None and not self.columns.legs

    def amount(self, cells: list[str], column: int | None) -> float | None:
        if column is None or is_missing(text := cells[column]):
            return None
        return (read_size(text) if is_amount(text) else read_mark(text)[0]) * _scale(self._heading(column))

    def mark(self, cells: list[str]) -> float | None:
        if not self.columns.favours:
            return self.amount(cells, self.columns.mark)
        sizes = {at: self.amount(cells, at) for at in self.columns.favours}
        signed = [
            abs(size) * (1 if "favour:ours" in self.columns.said(at) else -1)
            for at, size in sizes.items()
            if size is not None
        ]
        return sum(signed) if signed else None

    def _rate(self, cells: list[str], column: int | None) -> float | None:
        if column is None or is_missing(cells[column]):
            return None
        return read_rate(cells[column], decimal=self.has_decimal_rates and "%" not in cells[column])

    def _spread(self, cells: list[str]) -> float | None:
        if (column := self.columns.spread) is None or is_missing(text := cells[column]):
            return None
        said = self.columns.said(column)
        if "scale:percent" in said or (
            self.has_decimal_rates and "scale:bp" not in said and abs(read_size(text.rstrip("%"))) < 0.1
        ):
            return self._rate(cells, column)
        return read_basis_points(text) if "scale:bp" in said else read_margin(text)

    def _day(self, cells: list[str], column: int | None) -> date:
        if column is None or is_missing(cells[column]):
            raise InputError("It lacks a date.")
        return read_date(
            cells[column],
            self.columns.read_options.today,
            self.order,
            MATURITY_REACH if column == self.columns.maturity else 15,
        )

    def _by_legs(self, cells: list[str]) -> tuple[Side | None, float | None]:
        """The side, and the fixed rate if its leg's cell gives it."""
        fixed = [
            at
            for at in self.columns.legs
            if cells[at] and not is_missing(cells[at]) and not said_by(cells[at]) & _FLOATING
        ]
        sides = {_fixed_side(self._heading(at), frozenset()) for at in fixed}
        floating = {
            _fixed_side(self._heading(at), frozenset()) for at in self.columns.legs if said_by(cells[at]) & _FLOATING
        }
        if len(sides := sides - floating) != 1:
            raise InputError("It does not have one fixed leg and one floating one.")
        rates = [_described(cells[at]).rate for at in fixed if _fixed_side(self._heading(at), frozenset()) in sides]
        return sides.pop(), next((rate for rate in rates if rate is not None), None)

    def _by_party(self, cell: str, column: int) -> Side | None:
        """Under `Fixed payer`, or the like."""
        side, said = _side_in(self.columns.said(column)), said_by(cell)
        is_ours = True if "party:ours" in said else False if said & {*_NOT_OURS, "party:named"} else None
        if is_ours is None and any(
            said_by(other) & {*_NOT_OURS, "party:named"} for other in self.columns.records.cells(column)
        ):
            is_ours = True  # the other rows name the bank
        if not side or is_ours is None:
            return None
        return side if is_ours != bool(self.columns.said(column) & {"floating"}) else OTHER_SIDE[side]

    def side(self, cells: list[str], notional: float) -> Side | None:
        if (column := self.columns.side) is not None:
            return _fixed_side(cells[column], self.columns.said(column)) or self._by_party(cells[column], column)
        if self.columns.legs:
            return self._by_legs(cells)[0]
        return "pay" if (notional > 0) == (self.columns.read_options.signs == PLUS_PAYS) else "receive"

    def _frequency(self, cells: list[str]) -> Compounding | None:
        if (column := self.columns.frequency) is None or is_missing(text := cells[column]):
            return None
        first = next(iter(Ledger(text).tokens), None)
        word = first and (first.meanings.get("frequency") or PERIOD_LETTERS.get(first.text.upper().replace(" ", "")))
        if not word:
            raise InputError(
                f"{quoted(text)} is not a frequency that is valued: annual, semiannual, quarterly or monthly."
            )
        return Compounding(word)

    def _daycount(self, cells: list[str]) -> str | None:
        if (column := self.columns.daycount) is None or is_missing(text := cells[column]):
            return None
        if not (said := [token.meanings["daycount"] for token in Ledger(text).tokens if token.has("daycount")]):
            raise InputError(f"{quoted(text)} is not a day count that is known.")
        return cast(str, said[0])

    def _swap(self, cells: list[str], row: StatementRow, described: list[Described]) -> Swap:
        columns, sizes = self.columns, {abs(size) for at in self.columns.notionals if (size := self.amount(cells, at))}
        if len(sizes) > 1:
            raise InputError(
                "Its notionals differ, so it amortises or has two currencies. Value it alone, with each notional."
            )
        rate = self._rate(cells, columns.rate) if columns.rate is not None else self._by_legs(cells)[1]
        if not (row.notional and row.side) or rate is None:
            raise InputError(
                f"It lacks its {'notional' if not row.notional else 'side' if not row.side else 'fixed rate'}."
            )
        spread, lag = self._spread(cells), self.amount(cells, columns.lag)
        return Swap(
            cast(Side, row.side),
            row.notional,
            self._day(cells, columns.maturity),
            rate,
            self._day(cells, columns.start),
            self._frequency(cells),
            self._daycount(cells),
            spread or next((each.spread for each in described if each.spread), 0.0),
            None if lag is None else round(lag),
            **{name: value for each in described for name, value in each.schedule.items()},
        )

    def read(self, cells: list[str], number: int) -> StatementRow:
        columns = self.columns
        row = StatementRow(id=(columns.reference is not None and cells[columns.reference][:40]) or f"Row {number}")
        try:
            size, row.mark = self.amount(cells, columns.notionals[0]) or 0.0, self.mark(cells)
            row.notional = abs(size) or None
            worded = [cells[at] for at in columns.described if any(map(str.isalpha, cells[at]))]
            described = list(map(_described, worded))
            row.side = self.side(cells, size)
            currencies = {each.scope["currency"][0] for each in described if "currency" in each.scope}
            if len(currencies) > 1:
                raise InputError(f"It names {' and '.join(sorted(currencies))}, and the curve has one currency.")
            row.scope = {key: said for each in described for key, said in each.scope.items()}
            row.fixing, row.swap = self._rate(cells, columns.fixing), self._swap(cells, row, described)
        except InputError as error:
            row.fault = str(error)
        return row

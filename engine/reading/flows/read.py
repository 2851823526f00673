"""From a paste or a file to cash flows."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cache, partial

from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError
from engine.markets.conventions import DateOrder
from engine.reading.doubt import Alternative, Ambiguity, ReadOptions, decide
from engine.reading.flows.build import CashFlows, Parts, build_flows
from engine.reading.flows.currencies import currencies_in_file, currencies_in_paste
from engine.reading.flows.rows import of_one_kind, split_rows
from engine.reading.flows.signs import netted
from engine.reading.paste.accounts import leftovers_of
from engine.reading.paste.layouts import Paste
from engine.reading.sources.files import File
from engine.reading.tables.amounts import ALL
from engine.reading.tables.select import Selector
from engine.reading.tables.series import Series
from engine.reading.values.text import within_text_limit

_OPERATOR = re.compile(r"(\+|(?:^| )-|(?<=\S)- |,| and | less | minus | plus )")
_SUBTRACTS = ("-", "less", "minus")


def split_sum(text: str) -> list[str]:
    """Columns' names, with the operators between them."""
    return [part.strip() for part in _OPERATOR.split(text)]


def read_flows_text(text: str, read_options: ReadOptions) -> CashFlows:
    """Read cash flows that were typed or pasted."""
    paste = Paste(within_text_limit(text))
    selector_for = cache(partial(Selector, amounts=True))
    currency_by_spelling: dict[str, str] = {}

    def attempt(settled: ReadOptions) -> CashFlows:
        grid = paste.grid(settled)
        series = selector_for(grid).series(settled)
        flows = build_flows(series, settled, currencies_in_paste(series, paste.ledger))
        if flows.currency:
            currency_by_spelling[flows.spelt] = flows.currency
        heading = series.heading if len(series.table.value_lines) > 1 else ""
        leftovers = leftovers_of(paste, grid, [f"period:{flows.list_unit}", "balance"], True, heading)
        return replace(flows, leftovers=leftovers, has_streams="has_streams" in paste.ledger.fields)

    def with_currency(choice: Choice) -> Choice:
        """Put the currency before a choice's plain notation, which has none."""
        currency = currency_by_spelling.get(choice.text or "")
        return replace(choice, text=f"{currency} {choice.text}") if currency else choice

    try:
        flows = decide(attempt, replace(read_options, amounts=True), is_text=True)
    except InputError as error:
        error.choices = tuple(map(with_currency, error.choices))
        raise
    return flows.offering(tuple(map(with_currency, flows.choices)))


def read_cashflows(text: str, origin: date, first: float = 1.0, order: DateOrder | None = None) -> CashFlows:
    """A bare list starts after `first` of its periods. Dates count from `origin`."""
    return read_flows_text(text, ReadOptions(origin, usual_order=order, first=first))


def _added_parts(terms: list[tuple[int, CashFlows]]) -> Parts:
    """By product where every term has those, and else by term."""
    added: Parts = defaultdict(lambda: defaultdict(float))
    by_product = all(flows.are_products for _, flows in terms)
    for sign, flows in terms:
        whole = zip((tenor.years for tenor in flows.tenors), flows.amounts, strict=True)
        for name, own in flows.parts.items() if by_product else ():
            for years, amount in own.items():
                added[name][years] += sign * amount
        for years, amount in () if by_product else whole:
            added[flows.heading][years] += sign * amount
    return {name: dict(own) for name, own in added.items()}


def _added(parts: list[tuple[int, CashFlows]], by_part: bool) -> CashFlows:
    totals: dict[Tenor, float] = defaultdict(float)
    for sign, flows in parts:
        for tenor, amount in zip(flows.tenors, flows.amounts, strict=True):
            totals[tenor] += sign * amount
    tenors, first = sorted(totals, key=lambda tenor: tenor.years), parts[0][1]
    days = {tenor: day for _, flows in parts for tenor, day in zip(flows.tenors, flows.days, strict=False)}
    return replace(
        first,
        tenors=tuple(tenors),
        amounts=tuple(totals[tenor] for tenor in tenors),
        days=tuple(days[tenor] for tenor in tenors if days),
        heading=" ".join(f"{'+' if sign > 0 else '-'} {flows.heading}" for sign, flows in parts).removeprefix("+ "),
        parts=_added_parts(parts) if by_part else {},
        currencies=tuple(sorted({currency for _, flows in parts for currency in flows.currencies})),
        gaps=tuple(set(first.gaps).intersection(*(flows.gaps for _, flows in parts))),
        passed_over=tuple(name for name in first.passed_over if all(name in flows.passed_over for _, flows in parts)),
    )


def _for_the_sum(ways: Sequence[Alternative], whole: str | None) -> list[Alternative]:
    """Those that pick one term's rows, made to pick every term's."""
    kinds = ((way.label, split_rows(way.read_options.get("column"))[1]) for way in ways)
    return [Alternative(label, {"column": f"{whole} [{rows}]"}) for label, rows in kinds if rows]


def _net_way(series: Series) -> list[Alternative]:
    found = netted(series)
    return [Alternative(f"Net of {' and '.join(found[0])}", {"column": found[1]})] if found else []


class FlowFile:
    """One file, from which several columns may be taken."""

    def __init__(self, data: bytes) -> None:
        self._archive = File(data, Paste)
        self._selector: Selector | None = None

    def _column(self, read_options: ReadOptions) -> CashFlows:
        file, read_options = self._archive.member(read_options)
        part = file.part(read_options)
        grid = part.grid
        if not self._selector or self._selector.grid is not grid:
            self._selector = Selector(grid, amounts=True)
        try:
            series, (column, rows) = self._selector.series(read_options), (read_options.column, None)
        except Ambiguity as ambiguity:
            column, rows = split_rows(read_options.column)
            if not read_options.column and any(way.read_options.get("column") == ALL for way in ambiguity.ways):
                net = _net_way(self._selector.series(replace(read_options, column=ALL)))
                raise Ambiguity(str(ambiguity), [*net, *ambiguity.ways], insists=ambiguity.insists) from None
            series = self._of_rows(self._selector, replace(read_options, column=column), rows, ambiguity)
        series, notes, ways = of_one_kind(series, column, rows, read_options.by_part)
        flows = build_flows(series, read_options, currencies_in_file(series, part.names))
        kinds = {
            *(way.label for way in ways),
            *series.products,
            *(series.labels if series.heading.endswith("]") else ()),
        }
        unused = tuple(word for word in flows.passed_over if word not in kinds)
        return replace(
            flows, notes=(*notes, *flows.notes), others=(*flows.others, *ways, *_net_way(series)), passed_over=unused
        )

    @staticmethod
    def _of_rows(selector: Selector, read_options: ReadOptions, rows: str | None, ambiguity: Ambiguity) -> Series:
        """No column has the whole name, which may be `Claims [Annuity]`, or `Annuity` alone."""
        if ambiguity.insists and read_options.column:
            with suppress(Ambiguity):
                series = selector.series(read_options if rows else replace(read_options, column=None))
                if rows or read_options.column.lower() in map(str.lower, set(series.labels)):
                    return series
        raise ambiguity

    def _attempt(self, read_options: ReadOptions) -> CashFlows:
        """`Claims + Expenses - Premiums` is a sum, unless a column has that name. `[Annuity]` holds for all."""
        whole, rows = split_rows(read_options.column)
        try:
            return self._column(read_options)
        except Ambiguity as ambiguity:
            first, *rest = split_sum(whole or "")
            if not (rest and ambiguity.insists and "column" in ambiguity.ways[0].read_options):
                raise
        terms = [(op, name) for op, name in zip(["+", *rest[::2]], [first, *rest[1::2]], strict=True) if name]
        if not terms:
            raise InputError("Name a column, or `all`.")
        parts = []
        for operator, name in terms:
            own = f"{name} [{rows}]" if rows and not split_rows(name)[1] else name
            try:
                parts.append((-1 if operator in _SUBTRACTS else 1, self._column(replace(read_options, column=own))))
            except Ambiguity as ambiguity:
                if ways := _for_the_sum(ambiguity.ways, whole):
                    raise Ambiguity(str(ambiguity), ways, insists=True) from None
                raise InputError(str(ambiguity)) if "column" in ambiguity.ways[0].read_options else ambiguity from None
        others = [way for way in parts[0][1].others if "column" not in way.read_options]
        return replace(_added(parts, read_options.by_part), others=(*others, *_for_the_sum(parts[0][1].others, whole)))

    def has_heading(self, name: str, read_options: ReadOptions) -> bool:
        """In the table that is wished for, or with several sheets in any."""

        def is_found(settled: ReadOptions) -> bool:
            try:
                file, left = self._archive.member(settled)
                grid = file.part(left).grid
            except Ambiguity as ambiguity:
                return not ambiguity.insists and any(
                    is_found(replace(settled, **way.read_options)) for way in ambiguity.ways
                )
            return any(cell.casefold() == name.casefold() for at in grid.head for cell in grid.row(at))

        return is_found(read_options)

    def read(self, read_options: ReadOptions) -> CashFlows:
        return decide(self._attempt, replace(read_options, amounts=True), is_text=False)

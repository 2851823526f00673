"""From a file or a paste to a statement."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import ClassVar, Self, cast

from engine.errors import Choice, InputError, quoted
from engine.limits import MAX_TEXT
from engine.markets.conventions import DateOrder
from engine.notes import warning
from engine.questions.marks import MarkTerms
from engine.questions.statement import MAX_TRADES, Statement, StatementRow
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions, decide
from engine.reading.phrases.marked import mark_terms
from engine.reading.sources.files import File
from engine.reading.sources.grid import Grid
from engine.reading.statements.columns import Columns
from engine.reading.statements.pasted import pasted_grid, typed_trades
from engine.reading.statements.rows import PLUS_PAYS, RowReader
from engine.reading.tables.kinds import BONDS, LEASES, SWAPS, kind_of
from engine.reading.tables.records import Records, find_records, said_by
from engine.reading.text.ledger import Ledger
from engine.reading.values.cells import is_dated, is_figure
from engine.reading.values.dates import order_shown, read_date, readings_by_order
from engine.reading.values.text import within_text_limit

_MOST_REMARKS = 200


@dataclass(frozen=True)
class StatementReading:
    statement: Statement
    others: tuple[Alternative, ...] = ()
    choices: tuple[Choice, ...] = ()
    spelling_replaces: ClassVar[tuple[str, ...]] = ()

    @property
    def summary(self) -> str:
        swap = next((row.swap for row in self.statement.rows if row.swap), None)
        return f"the first is to {swap.side} until {swap.maturity}" if swap else "no swap"

    @property
    def spelt(self) -> str:
        return self.statement.model_dump_json(exclude={"notes"})

    def offering(self, choices: tuple[Choice, ...]) -> Self:
        return replace(self, choices=choices)


def _sorted_rows(columns: Columns) -> tuple[list[list[str]], list[list[str]], list[str]]:
    """The trades, the totals, and the words around the table."""
    records, trades, totals = columns.records, list[list[str]](), list[list[str]]()
    remarks = [" ".join(filter(None, records.grid.row(at))) for at in range(records.header)]
    for at in range(records.header + 1, len(records.grid)):
        cells = records.grid.row(at) + [""] * len(records.headings)
        is_total = any("role:total" in said_by(cell) for cell in cells[: columns.maturity + 1] if len(cell) < 40)
        if is_dated(cells[columns.maturity]) or (is_figure(cells[columns.notionals[0]]) and not is_total):
            trades.append(cells)
        elif is_total and any(map(is_figure, cells)):
            totals.append(cells)
        elif any(cells) and cells[: len(records.headings)] != records.headings:
            remarks.append(" ".join(filter(None, cells)))
        if len(trades) > MAX_TRADES:
            raise InputError(f"The statement has more than the limit of {MAX_TRADES:,} trades.")
    return trades, totals, list(dict.fromkeys(filter(None, (*records.grid.remarks, *remarks))))[:_MOST_REMARKS]


def _date_order(columns: Columns, trades: list[list[str]], remarks: list[str]) -> DateOrder | None:
    read_options = columns.read_options
    texts = list(dict.fromkeys(cell for row in trades for cell in row if is_dated(cell)))
    titles = [token.text for remark in remarks for token in Ledger(remark).tokens if token.kind == "date"]
    order = (
        cast(DateOrder | None, read_options.dates)
        or order_shown(texts, read_options.today)
        or order_shown(titles, read_options.today)
    )
    if not order and (doubtful := [t for t in texts if len({*readings_by_order(t, read_options.today).values()}) > 1]):
        raise Ambiguity(
            f"Is {quoted(doubtful[0])} day first or month first?",
            [Alternative(name.capitalize(), {"dates": name}) for name in ("day-first", "month-first")],
        )
    return order


def _valuation_date(records: Records, remarks: list[str], today: date, order: DateOrder | None) -> date | None:
    labelled = [cell for at in records.headed("label:as_of") for cell in records.cells(at)[:1]]
    for tokens in (Ledger(remark).tokens for remark in remarks):
        is_labelled = False
        for token in tokens:
            is_labelled = (
                token.has("label:as_of", "label:mark")
                or (is_labelled and token.has("harmless", "joint", "role:date", "mark"))
                or (is_labelled and token.kind == "date")
            )
            labelled += [token.text] if is_labelled and token.kind == "date" else []
    with suppress(InputError):
        return read_date(labelled[0], today, order) if labelled else None
    return None


def _terms(columns: Columns, trades: list[list[str]], remarks: list[str]) -> MarkTerms:
    """The heading comes before the notes."""
    terms = MarkTerms(True) if columns.favours else MarkTerms()
    if columns.mark is not None:
        terms = mark_terms(columns.records.headings[columns.mark], by_the_bank=True)
        terms = (
            MarkTerms(True).or_else(terms) if any("favour" in said_by(row[columns.mark]) for row in trades) else terms
        )
    about_marks = (
        remark
        for remark in remarks
        if said_by(remark) & {"label:mark", "cue:accrued", "cue:positive", "cue:negative", "cue:viewpoint"}
    )
    return terms.or_else(mark_terms(". ".join(about_marks), by_the_bank=True))


def _total_note(reader: RowReader, rows: list[StatementRow], totals: list[list[str]]) -> list[str]:
    stated, marks = list[float](), [row.mark for row in rows if row.mark is not None]
    for cells in totals:
        with suppress(InputError):
            stated += filter(None, [reader.mark(cells)])
    if not (stated and marks):
        return []
    if any(abs(total - sum(marks)) <= len(marks) / 2 + 0.01 for total in (*stated, sum(stated))):
        return ["The statement's total is the sum of its rows."]
    return [warning(f"the statement's total is {stated[-1]:,.2f}, but its rows add up to {sum(marks):,.2f}.")]


def _read_records(records: Records, read_options: ReadOptions) -> StatementReading:
    columns = Columns(records, read_options)
    if (kind := kind_of(records)) in (BONDS, LEASES):
        raise NoTableError(f"This is a list of {kind}, and not of swaps.")
    trades, totals, remarks = _sorted_rows(columns)
    columns.require_terms()
    reader = RowReader(columns, _date_order(columns, trades, remarks))
    rows = [reader.read(cells, number) for number, cells in enumerate(trades, 1)]
    notes, others = [*records.grid.notes, *_total_note(reader, rows, totals)], list[Alternative]()
    if reader.has_signed_sides:
        if not read_options.signs and not any(cells[columns.notionals[0]][:1] in "-(" for cells in trades):
            raise Ambiguity(
                "No column says who pays the fixed rate.",
                [
                    Alternative("We pay on all", {"signs": PLUS_PAYS}),
                    Alternative("We receive on all", {"signs": "plus-receives"}),
                ],
            )
        if not read_options.signs:
            notes.append(
                warning("a negative notional was taken to pay the fixed rate, and a positive one to receive it.")
            )
            others.append(Alternative("The other way round", {"signs": PLUS_PAYS}))
    if reader.has_decimal_rates:
        notes.append("The fixed rates were read as decimals: 0.035 is 3.5%.")
    day = _valuation_date(records, remarks, read_options.today, reader.order)
    terms, lacks = _terms(columns, trades, remarks), columns.frequency is None
    return StatementReading(
        Statement(rows=rows, terms=terms, day=day, notes=notes, lacks_frequency=lacks), tuple(others)
    )


def _read_grid(grid: Grid, read_options: ReadOptions) -> StatementReading:
    if not (grid.head and (records := find_records(grid))):
        raise NoTableError(
            "No table of swaps was found. It needs a row of headings, with notionals, dates and fixed rates."
        )
    return _read_records(records, read_options)


def read_statement_file(data: bytes, read_options: ReadOptions) -> StatementReading:
    archive = File(data)

    def attempt(settled: ReadOptions) -> StatementReading:
        file, settled = archive.member(settled)
        return _read_grid(file.part(settled).grid, settled)

    return decide(attempt, read_options, is_text=False)


def read_statement_text(text: str, read_options: ReadOptions) -> StatementReading | None:
    """None unless the text holds several trades."""
    grid = pasted_grid(text) if sum(map(text.count, "\t|;,")) > 8 else None
    records = find_records(grid) if grid and grid.head else None
    if (
        records
        and len(records.sample) > 1
        and records.headed("label:notional")
        and kind_of(records) not in (BONDS, LEASES)
    ):
        with suppress(NoTableError):
            return decide(lambda settled: _read_records(records, settled), read_options, is_text=False)
    typed = typed_trades(text, read_options.today, read_options.usual_order)
    return StatementReading(typed) if typed else None


def holds_trades(text: str, today: date) -> bool:
    """Whether text that was given as a run is several swaps with their valuations."""
    if not any(token.has("size", "whole") and len(token.text) > 4 for token in Ledger(text).cells):
        return False
    try:
        found = read_statement_text(text, ReadOptions(today, usual_order="day-first"))
    except InputError:
        return True
    return found is not None and sum(row.mark is not None for row in found.statement.rows) > 1


def marks_in_file(data: bytes, read_options: ReadOptions) -> str:
    """The file's table as it would be pasted, or nothing if it is a statement."""
    file, read_options = File(data).member(read_options)
    try:
        grid = file.part(read_options).grid
    except Ambiguity:
        return ""
    if grid.head and (records := find_records(grid)) and kind_of(records) == SWAPS:
        return ""
    rows = ("\t".join(grid.row(at)).rstrip() for at in range(min(len(grid), MAX_TEXT)))
    return within_text_limit("\n".join(filter(None, rows)))

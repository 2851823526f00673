"""Several trades in a paste: a table, perhaps without its line breaks, or one typed trade after another."""

from contextlib import suppress
from datetime import date
from itertools import pairwise

from engine.errors import InputError, quoted_list
from engine.markets.conventions import DateOrder
from engine.notes import warning
from engine.questions.statement import Statement, StatementRow
from engine.reading.phrases.marked import mark_terms
from engine.reading.phrases.trade import Trade, read_trade
from engine.reading.sources.delimited import Delimited
from engine.reading.sources.grid import Grid, Rows
from engine.reading.tables.records import said_by
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.swaps.swap import Swap

_FEWEST_COLUMNS = 4


def _has_digits(text: str) -> bool:
    return any(map(str.isdigit, text))


def _parted(cell: str, is_heading: bool) -> tuple[str, str]:
    """The last cell of one row, and the first of the next."""
    words = cell.split(" ")
    cut = len(words) - 1 if is_heading else 1 + (len(words) > 2 and "favour" in said_by(words[1]))
    if is_heading and (numbered := [at for at, word in enumerate(words) if _has_digits(word)]):
        cut = numbered[0] - (words[numbered[0]].isdigit() and numbered[0] > 1 and words[numbered[0] - 1].istitle())
    return " ".join(words[:cut]), " ".join(words[cut:])


def _unflattened(cells: list[str]) -> Grid | None:
    first_figure = next(
        (at for at, cell in enumerate(cells) if at and _has_digits(cell) and "000" not in cell[-6:-1]), 0
    )
    for last in (at for at in range(first_figure, _FEWEST_COLUMNS - 2, -1) if (len(cells) - 1) % at == 0):
        if not all(" " in cell for cell in cells[last:-1:last]):
            continue
        rows, opening = list[list[str]](), cells[0]
        for at in range(last, len(cells), last):
            closing, following = _parted(cells[at], at == last)
            rows, opening = [*rows, [opening, *cells[at - last + 1 : at], closing]], following
        return Rows([*rows, [opening]])
    return None


def pasted_grid(text: str) -> Grid | None:
    if text.strip().count("\n") > 1:
        return Delimited(text.strip("\n"))
    separator = max("\t|;", key=text.count)
    return _unflattened([cell.strip() for cell in " ".join(text.split("\n")).strip(" |").split(separator)])


def _starts_of_trades(tokens: list[Token]) -> list[int]:
    """Each trade has its side at the same distance from its start."""
    first_figure = next((at for at, token in enumerate(tokens) if _has_digits(token.text)), len(tokens))
    sides = [at for at, token in enumerate(tokens) if token.has("side") and at >= first_figure - 3]
    sides = [at for before, at in pairwise([-9, *sides]) if at - before > 3]
    if not sides:
        return []
    start = min(first_figure, sides[0] - (sides[0] > 0 and tokens[sides[0] - 1].has("party")))
    return [tokens[max(at - sides[0] + start, 0)].start for at in sides]


def _pieces(ledger: Ledger) -> list[list[str]]:
    """Ways to cut the text. The first piece of each is what stands before the trades."""
    text, starts = ledger.text, _starts_of_trades(ledger.tokens)
    by_sides = [text[start:end] for start, end in pairwise([0, *starts, len(text)])]
    return [["", *text.split(mark)] for mark in "\n;" if mark in text] + [by_sides]


def _row(trade: Trade, text: str, number: int) -> StatementRow:
    first = text.split()[0].rstrip(":,")
    is_reference = (
        _has_digits(first) and first[0].isalpha() and first in (*trade.leftovers.unread, *trade.leftovers.aside)
    )
    row = StatementRow(
        id=first if is_reference else f"Trade {number}",
        side=trade.side,
        notional=trade.notional,
        mark=trade.mark,
        fixing=trade.fixing,
    )
    row.scope = {key: tuple(said) for key, said in trade.scope.items()}  # type: ignore[misc]
    if trade.leftovers.doubt or not (trade.side and trade.notional and trade.maturity and trade.rate is not None):
        row.fault = trade.leftovers.doubt or "It lacks its side, its size, its fixed rate or its dates."
    else:
        terms = trade.rate, trade.start, trade.frequency, trade.daycount, trade.spread or 0.0, trade.lag
        row.swap = Swap(trade.side, trade.notional, trade.maturity, *terms, **trade.schedule)
    return row


def _typed(pieces: list[str], today: date, order: DateOrder | None) -> Statement | None:
    rows, trades, others = list[StatementRow](), list[Trade](), list[str]()
    for text in filter(str.strip, pieces):
        if sum(map(_has_digits, text.split())) < 3 or not said_by(text) & {"side", "not_swap"}:
            others.append(text)
            continue
        try:
            trades.append(read_trade(text.strip(" ,;\n"), today, order))
            rows.append(_row(trades[-1], text, len(rows) + 1))
        except InputError as error:
            rows.append(StatementRow(id=f"Trade {len(rows) + 1}", fault=str(error)))
    if sum(bool(trade.notional and trade.maturity and trade.rate is not None) for trade in trades) < 2:
        return None
    terms = mark_terms(". ".join(others), by_the_bank=True)
    with suppress(ValueError):
        (said,) = {trade.mark_terms for trade in trades if trade.mark is not None}
        terms = said.or_else(terms)
    notes = list(dict.fromkeys(note for trade in trades for note in trade.notes))
    unread = [
        word for trade, row in zip(trades, rows, strict=False) for word in trade.leftovers.unread if word != row.id
    ]
    unread += [text.strip() for text in others if _has_digits(text)]
    return Statement(
        rows=rows,
        terms=terms,
        notes=[*notes, *([warning(f"not used: {quoted_list(dict.fromkeys(unread))}.")] if unread else [])],
    )


def typed_trades(text: str, today: date, order: DateOrder | None) -> Statement | None:
    ledger = Ledger(text)
    if sum(token.has("side") for token in ledger.tokens) < 2:
        return None
    return next(filter(None, (_typed(pieces, today, order) for pieces in _pieces(ledger))), None)

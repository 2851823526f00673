"""Rows of bare numbers, and the tables that nothing shows but the numbers themselves: `1 2.0 2 2.2 5 2.8`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.reading import plausibility as looks
from engine.reading.text.tokens import Token

_WIDEST = 6
_LIKELY_YEARS = 60


class HiddenTable(NamedTuple):
    """A list of numbers as rows that each start with their time."""

    rows: list[list[Token]]
    is_sure: bool  # it rules the plain list out


def texts_of(tokens: Sequence[Token]) -> list[str]:
    """Return each token's text."""
    return [token.text for token in tokens]


def are_keys(texts: Sequence[str]) -> bool:
    """Return whether numbers could be a table's times: rising tenors, or dates written as numbers."""
    return (looks.are_tenors(texts) and looks.rises(looks.sizes(texts))) or looks.are_coded_dates(texts)


def in_rows(body: list[Token], width: int) -> list[list[Token]]:
    """Return the numbers cut into rows of a width."""
    return [body[at : at + width] for at in range(0, len(body), width)]


def turned(rows: Sequence[Sequence[Token]]) -> list[list[Token]]:
    """Return the columns of some rows."""
    return [list(row) for row in zip(*rows, strict=True)]


def _shapes(body: list[Token]) -> Iterator[list[list[Token]]]:
    """Yield the numbers in rows of each width that fits, and then as a row of times over a row of values."""
    for width in range(2, _WIDEST):
        if len(body) % width == 0 and len(body) > width:
            yield in_rows(body, width)
    if len(body) % 2 == 0 and len(body) > 4:
        yield turned(in_rows(body, len(body) // 2))


def _as_amounts(rows: list[list[Token]], keys: list[str], values: list[str]) -> HiddenTable | None:
    """Return the rows as a table of amounts, if their times are far smaller than those or start at the beginning."""
    times = looks.sizes(keys)
    smallest = min((abs(size) for size in looks.sizes(values, True) if size), default=0)
    are_dwarfed = 5 * times[-1] <= smallest and (times[-1] <= _LIKELY_YEARS or looks.is_counter(keys))
    if are_dwarfed or (len(rows) > 2 and times[0] <= 1):
        return HiddenTable(rows, are_dwarfed and len(rows) > 2 and looks.is_counter(keys))
    return None


def _as_rates(rows: list[list[Token]], keys: list[str], values: list[str], zigzags: bool) -> HiddenTable | None:
    """Return the rows as a table of rates, if its columns are smooth and the plain list would not be."""
    if any(looks.zigzags(looks.sizes(texts_of(column))) for column in turned(rows)[1:]):
        return None
    has_decimals = not all(map(str.isdigit, values))
    has_whole_keys = sum(map(str.isdigit, keys)) > 2
    if (zigzags and (has_decimals or len(rows) > 3)) or (has_whole_keys and has_decimals):
        return HiddenTable(rows, zigzags and len(rows) > 2 and has_decimals)
    return None


def uneven_rows(body: list[Token]) -> list[list[Token]] | None:
    """Return rows of whole years with their rates, if a blank cell left them uneven: `1 2.04 2 2.13 3 5 2.43`.

    The years rise, and the rates alone are smooth where the list is not.
    """
    rows: list[list[Token]] = []
    rates: list[str] = []
    for token in body:
        if token.text.isdecimal() and len(token.text) < 3 and (not rows or int(token.text) > int(rows[-1][0].text)):
            rows.append([token])
        else:
            rates.append(token.text)
            if rows:
                rows[-1].append(token)
    if len(rows) < 3 or len(rates) < 2 or len({len(row) for row in rows}) == 1 or looks.zigzags(looks.sizes(rates)):
        return None
    numbers = looks.sizes(texts_of(body))
    are_precise = all(len(rate.partition(".")[2]) > 1 for rate in rates)
    are_numbered = rows[0][0] is body[0] and looks.is_counter([row[0].text for row in rows[:3]])
    is_jagged = are_numbered and are_precise and not looks.runs_one_way(numbers)
    return rows if is_jagged or looks.zigzags(numbers) else None


def has_odd_times(table: HiddenTable) -> bool:
    """Return whether a time past a year is no whole quarter, as when a rate was taken for one."""
    return any(years > 1 and round(years * 4, 6) % 1 for years in looks.sizes([row[0].text for row in table.rows]))


def hidden_table(body: list[Token], amounts: bool) -> HiddenTable | None:
    """Return the first table that a list of numbers could be, if there is one."""
    numbers = looks.sizes(texts_of(body), amounts)
    if looks.runs_one_way(numbers):
        return None
    for rows in _shapes(body):
        keys = texts_of([row[0] for row in rows])
        if not are_keys(keys):
            continue
        values = [token.text for row in rows for token in row[1:]]
        if looks.are_coded_dates(keys):
            # A spreadsheet's dates have five digits, as many amounts do.
            are_plainly_dates = len(rows) > 2 and not looks.are_coded_dates(values) and len(keys[0]) != 5
            return HiddenTable(rows, not amounts or are_plainly_dates)
        table = _as_amounts(rows, keys, values) if amounts else _as_rates(rows, keys, values, looks.zigzags(numbers))
        if table:
            return table
    return None

"""Turns a statement that has a label and a value on each line, or a column for each trade, into a table."""

from collections import Counter
from collections.abc import Iterator

from engine.errors import InputError
from engine.questions.statement import MAX_TRADES
from engine.reading.lexicon.index import meanings_of
from engine.reading.sources.delimited import Delimited
from engine.reading.sources.grid import Grid, clean
from engine.reading.statements.conventions import topics_of
from engine.reading.statements.reshaped import Reshaped
from engine.reading.tables.records import meanings_in
from engine.reading.values.cells import is_dated, is_figure

_Line = tuple[str, list[str]]  # a label and its values, or a remark and none
_Block = dict[str, list[str]]
_NEEDED = ("label:notional", "label:maturity")
_FIRST_LINES = 60
_MOST_LINES = 60 * MAX_TRADES
_LONGEST_LABEL = 6  # in words


def _line(grid: Grid, at: int) -> _Line:
    """Return a row's label and values. A line such as `Notional: 10,000,000` may have been cut at the wrong places."""
    cells = grid.row(at)
    filled = [cell for cell in cells if cell]
    if not filled:
        return "", []
    separator = grid.separator if isinstance(grid, Delimited) else " "
    text = separator.join(filled)
    label, mark, value = text.partition(":" if ":" in text else "=")
    is_cut_at_mark = filled[0].endswith((":", "=")) and separator != " "
    if mark and not is_cut_at_mark and (separator == " " or separator not in label):
        label, values = label.strip(), [clean(value)] if value.strip() else []
    elif separator == " " and isinstance(grid, Delimited):
        label, values = text, []
    else:
        first = cells.index(filled[0])
        label, values = filled[0].rstrip(":= "), cells[first + 1 :]
        values = values[: max((place + 1 for place, cell in enumerate(values) if cell), default=0)]
    is_label = len(label.split()) <= _LONGEST_LABEL and not (is_figure(label) or is_dated(label))
    return (label, values) if is_label and values else (text, [])


def _spaced_line(grid: Grid, at: int) -> _Line:
    """Return a row's label and value where only spaces part them, as in `Start date   2026-05-18`."""
    text = (grid.separator if isinstance(grid, Delimited) else " ").join(filter(None, grid.row(at)))
    words = text.split()
    for count in range(min(len(words) - 1, _LONGEST_LABEL), 0, -1):
        label = " ".join(words[:count])
        if "label" in meanings_of(label) and len(words) - count < _LONGEST_LABEL and not _leg_named(text):
            return label, [" ".join(words[count:])]
    return text, []


def _is_trade_row(cells: list[str]) -> bool:
    """Return whether a row has a whole trade's dates and figures, as no labelled line does."""
    return sum(map(is_dated, cells)) > 1 and any(is_figure(cell) and not is_dated(cell) for cell in cells)


def _is_labelled(lines: list[_Line]) -> bool:
    """Return whether a notional and a maturity each follow their label."""
    notional, maturity = (
        [values for label, values in lines if values and name in meanings_in(label)] for name in _NEEDED
    )
    has_size = any(any(map(str.isdigit, "".join(values))) for values in notional)
    return has_size and any(any(map(is_dated, values)) for values in maturity)


def _leg_named(text: str) -> str | None:
    """Return `Fixed` or `Floating` if a line such as `Floating leg` opens that leg's terms."""
    words = text.lower().strip(": ").split()
    is_of_leg = len(words) in (2, 3) and words[1] in ("leg", "amounts", "side")
    return words[0].title() if is_of_leg and words[0] in ("fixed", "floating") else None


def _with_legs_named(lines: list[_Line]) -> Iterator[_Line]:
    """Yield the lines, with its leg's name before each label that both legs have, such as `Day count`."""
    leg = None
    for label, values in lines:
        meanings = meanings_in(label)
        if not values and _leg_named(label):
            leg = _leg_named(label)
            continue
        if "label:other" in meanings:
            leg = None
        is_of_either = meanings & {"cue:frequency", "heads:daycount", "side", "label:side", "label:notional"}
        is_bare = not label.lower().startswith(("fix", "float"))
        needs_leg = leg and values and is_bare and (is_of_either or label.lower() in ("rate", "currency"))
        yield (f"{leg} {label}" if needs_leg else label), values


def _count_trades(lines: list[_Line]) -> int:
    """Count the trades, by how often the labels of a notional and of a maturity come."""
    counts = Counter(label for label, values in lines if values)
    by_label = Counter(label.lower() for label in counts.elements())
    return min(max(by_label[label.lower()] for label in counts if name in meanings_in(label)) for name in _NEEDED)


def _may_be_title(text: str) -> bool:
    """Return whether a line could name the trade below it, as `Swap 2` or `Interest rate cap` does."""
    return len(text.split()) < _LONGEST_LABEL and not text.endswith(".") and "report" not in topics_of(text)


def _is_remark(label: str, stands_once: bool) -> bool:
    """Return whether a labelled line is about the whole statement."""
    is_about_all = stands_once and not meanings_in(label).isdisjoint(("role:total", "label:as_of"))
    return is_about_all or label.lower() in ("note", "notes", "nb", "n.b.")


def _starts(lines: list[_Line], opening: str) -> list[int]:
    """Return each trade's first line: that of the opening label, or the first of its paragraph if it has just one."""
    starts = []
    paragraph: int | None = None
    for at, (label, values) in enumerate(lines):
        if not values:
            paragraph = at + 1
        elif label.lower() == opening:
            starts.append(at if paragraph is None else paragraph)
            paragraph = None
    return starts


def _blocks(lines: list[_Line]) -> tuple[list[_Block], list[str]]:
    """Return each trade's values by label, and the other lines. The first label that every trade has opens each."""
    counts = Counter(label.lower() for label, values in lines if values)
    trades = _count_trades(lines)
    opening = next(label for label, count in counts.items() if count >= trades)
    starts = set(_starts(lines, opening)[: None if trades > 1 else 1])
    blocks: list[_Block] = []
    remarks = []
    title = ""
    for at, (label, values) in enumerate(lines):
        if at in starts:
            blocks.append({"Name": [title]} if title else {})
            title = ""
        if values and blocks and not _is_remark(label, trades > 1 and counts[label.lower()] == 1):
            is_repeated = label.lower() in map(str.lower, blocks[-1])
            blocks[-1][f"{label} 2" if is_repeated else label] = values
        elif values:
            remarks.append(f"{label}: {' '.join(values)}")
        elif label:
            remarks.append(label)
            title = label if _may_be_title(label) else ""
    return blocks, remarks


def labelled_table(grid: Grid) -> Grid | None:
    """Return the table whose headings are the labels, or None unless the grid has its labels down the side."""
    first_lines = grid.head[:_FIRST_LINES]
    if any(_is_trade_row(grid.row(at)) for at in first_lines):
        return None
    readers = (read for read in (_line, _spaced_line) if _is_labelled([read(grid, at) for at in first_lines]))
    if not (read_line := next(readers, None)):
        return None
    if len(grid) > _MOST_LINES:
        raise InputError(f"The statement has more than the limit of {MAX_TRADES:,} trades.")
    blocks, remarks = _blocks(list(_with_legs_named([read_line(grid, at) for at in range(len(grid))])))
    headings = {label.lower(): label for block in blocks for label in block}
    rows = [list(headings.values())]
    for block in blocks:
        by_label = {label.lower(): values for label, values in block.items()}
        trades = max(sum(map(is_dated, values)) for values in block.values())
        if trades > 1:  # a column for each
            columns = [by_label.get(label, []) + [""] * trades for label in headings]
            rows += [[cells[trade] for cells in columns] for trade in range(trades)]
        else:
            rows.append([" ".join(filter(None, by_label.get(label, ()))) for label in headings])
    table = Reshaped(rows, grid)
    table.remarks = [*grid.remarks, *remarks]
    return table

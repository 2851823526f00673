"""A statement's row that was pasted with its header, as one labelled line."""

from collections.abc import Sequence

from engine.errors import InputError
from engine.reading.text.tokens import Token

_FEWEST_COLUMNS = 4
_SEPARATORS = "\t|;,"
Cell = list[Token]


def _header_and_row(cells: list[Cell]) -> list[list[Cell]]:
    """Return two rows whose line break was lost. The middle cell holds the last heading and the first value."""
    middle = len(cells) // 2
    shared = cells[middle]
    cut = max((at for at, token in enumerate(shared) if token.gap == " "), default=0)
    return [[*cells[:middle], shared[:cut]], [shared[cut:], *cells[middle + 1 :]]]


def _rows(tokens: Sequence[Token], separator: str) -> list[list[Cell]]:
    """Return the tokens as rows of cells, without any ruled line such as `---`."""
    rows: list[list[Cell]] = []
    for token in tokens:
        if token.kind == "mark" and len(token.text) > 1:
            continue
        if not rows or "\n" in token.gap:
            rows.append([[]])
        else:
            rows[-1] += [[] for _ in range(token.gap.count(separator))]
        rows[-1][-1].append(token)
    return _header_and_row(rows[0]) if len(rows) == 1 and len(rows[0]) % 2 else rows


def _is_header(row: list[Cell]) -> bool:
    """Tell whether a row has enough cells, all of which hold words and nothing else."""
    return len(row) >= _FEWEST_COLUMNS and all(row) and all(token.has("word", "mark") for cell in row for token in cell)


def _after_pause(cell: Cell) -> Cell:
    """Return a cell whose first token follows a colon and a pause, as a label's value does."""
    return [cell[0]._replace(gap=":;"), *cell[1:]] if cell else []


def with_labels_inline(tokens: list[Token]) -> list[Token]:
    """Return a header and its one row as each heading before its cell. Any other tokens stay as they are."""
    gaps = "".join(token.gap for token in tokens)
    for separator in _SEPARATORS:
        if gaps.count(separator) <= _FEWEST_COLUMNS:
            continue
        header, *rows = _rows(tokens, separator)
        if not (rows and _is_header(header) and all(len(row) == len(header) for row in rows)):
            continue
        if len(rows) > 1:
            raise InputError(f"The table has {len(rows)} rows. Give one swap at a time.")
        return [token for pair in zip(header, rows[0], strict=True) for cell in pair for token in _after_pause(cell)]
    return tokens

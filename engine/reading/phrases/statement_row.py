"""A statement's row that was pasted with its header, as one labelled line."""

from collections.abc import Sequence

from engine.errors import InputError
from engine.reading.text.tokens import Token

_FEWEST_COLUMNS = 4
Cell = list[Token]


def _rows(tokens: Sequence[Token], separator: str) -> list[list[Cell]]:
    """Where the line break was lost, the middle cell holds the last heading and the first value."""
    rows: list[list[Cell]] = []
    for token in (token for token in tokens if token.kind != "mark" or len(token.text) == 1):
        if not rows or "\n" in token.gap:
            rows.append([[]])
        else:
            rows[-1] += [[] for _ in range(token.gap.count(separator))]
        rows[-1][-1].append(token)
    if len(rows) == 1 and len(cells := rows[0]) % 2:
        middle = len(cells) // 2
        cut = max((at for at, token in enumerate(cells[middle]) if token.gap == " "), default=0)
        return [[*cells[:middle], cells[middle][:cut]], [cells[middle][cut:], *cells[middle + 1 :]]]
    return rows


def _paused(cell: Cell) -> Cell:
    return [cell[0]._replace(gap=":;"), *cell[1:]] if cell else []


def with_labels_inline(tokens: list[Token]) -> list[Token]:
    """Each heading before its cell. Any other tokens stay as they are."""
    for separator in (mark for mark in "\t|;," if sum(token.gap.count(mark) for token in tokens) > _FEWEST_COLUMNS):
        header, *rows = _rows(tokens, separator)
        is_header = len(header) >= _FEWEST_COLUMNS and all(c and all(t.has("word", "mark") for t in c) for c in header)
        if not (rows and is_header and all(len(row) == len(header) for row in rows)):
            continue
        if len(rows) > 1:
            raise InputError(f"The table has {len(rows)} rows. Give one swap at a time.")
        return [token for pair in zip(header, rows[0], strict=True) for cell in pair for token in _paused(cell)]
    return tokens

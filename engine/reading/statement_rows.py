"""A statement's row that was pasted with its header, as one labelled line."""

import re

from engine.errors import InputError

_SEPARATORS = ("\t", "|", ";")
_FEWEST_COLUMNS = 4
_SIDE_HEADING = re.compile(r"\b(?:pay ?/ ?rec\w*|rec\w* ?/ ?pay|direction|side|position)\b", re.IGNORECASE)


def _rows(text: str, separator: str) -> list[list[str]]:
    """Where the line break was lost, the middle cell holds the last heading and the first value."""
    rows = [line.strip(" |").split(separator) for line in text.splitlines() if re.search(r"[^\W_]", line)]
    if len(rows) == 1 and len(cells := rows[0]) % 2:
        middle = len(cells) // 2
        heading, _, value = cells[middle].strip().rpartition(" ")
        rows = [[*cells[:middle], heading], [value, *cells[middle + 1 :]]]
    return [[cell.strip() for cell in row] for row in rows]


def _is_header(cells: list[str]) -> bool:
    return len(cells) >= _FEWEST_COLUMNS and all(cell and not re.search("(?<!V)(?<!V0)[0-9]", cell) for cell in cells)


def with_labels_inline(text: str) -> str:
    """Any other text stays as it is."""
    for separator in (mark for mark in _SEPARATORS if mark in text):
        header, *rows = _rows(text, separator) or [[]]
        if not (rows and _is_header(header) and all(len(row) == len(header) for row in rows)):
            continue
        if len(rows) > 1:
            raise InputError(f"The table has {len(rows)} rows. Give one swap at a time.")
        pairs = zip(header, rows[0], strict=True)
        return "; ".join(cell if _SIDE_HEADING.search(name) else f"{name}: {cell}" for name, cell in pairs if cell)
    return text

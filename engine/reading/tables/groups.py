"""Parts a table's rows into several series, by the words that stand beside them."""

from collections import defaultdict
from functools import lru_cache

from engine.reading.lexicon.worded import wording
from engine.reading.tables.table import DataTable
from engine.reading.values.cells import is_missing, term_of

_MEANINGS = ("currency", "market", "nature", "product")
Groups = dict[str, list[int]]


def _family(key: str) -> str:
    term = term_of(key)
    return (term.rest or (term.publisher.title if term.publisher else "")) if term else ""


@lru_cache(maxsize=1024)
def _joined(*cells: str) -> str:
    return " ".join(cell for cell in cells if not is_missing(cell) and not ((own := term_of(cell)) and not own.rest))


def _is_descriptive(table: DataTable, line: int, cells: list[str]) -> bool:
    """A column under a heading says what kind each row is only if it has nothing but known words."""
    if table.view.across or not table.heading(line):
        return False
    return not all(wording(cell).is_known for cell in set(cells) - {""}) or 2 * cells.count("") > len(cells) + 1


def labels_at(table: DataTable, places: list[int], *, kinds_only: bool = False) -> list[str]:
    by_line = {line: table.view.cells(places, line) for line in table.name_lines}
    columns = [cells for line, cells in by_line.items() if not (kinds_only and _is_descriptive(table, line, cells))]
    if table.axis.kind == "named":
        terms = (term_of(table.keys[place]) for place in places)
        columns.insert(0, [term.rest if term and not term.publisher else "" for term in terms])
    return list(map(_joined, *columns)) if columns else [""] * len(places)


def time_of(key: str) -> object:
    return term.tenor if (term := term_of(key)) else key


def _filled(cells: list[str]) -> list[str]:
    """A merged cell has its text in its first place alone."""
    filled: list[str] = []
    for cell in cells:
        filled.append(cell or "".join(filled[-1:]))
    return filled


def _sections(table: DataTable, places: list[int]) -> list[str]:
    """For tables that stand one above another: the words between each and the one before."""
    names = []
    for place in places if not table.view.across else ():
        above = place
        while above > 0 and above - 1 not in table.keys and place - above < 6:
            above -= 1
        rows = [[cell for cell in table.view.at(row) if cell] for row in range(above, place)]
        names.append(" ".join(cell for row in rows for cell in row if not wording(cell).names_times))
    return names or [""] * len(places)


def by_names(table: DataTable, places: list[int]) -> Groups | None:
    """Where tenors repeat, the fewest words that tell the series apart."""
    times = [time_of(table.keys[place]) for place in places]
    lines = [_filled([table.view.cell(place, line) for place in places]) for line in table.name_lines]
    names, distinct = [""] * len(places), len(set(times))
    for cells in ([_family(table.keys[place]) for place in places], *lines, _filled(_sections(table, places))):
        joined = [f"{name} {cell}".strip() for name, cell in zip(names, cells, strict=True)]
        if distinct < (count := len(set(zip(joined, times, strict=True)))) and len(set(joined)) < len(places):
            names, distinct = joined, count
    groups: Groups = defaultdict(list)
    for name, place in zip(names, places, strict=True):
        groups[name].append(place)
    # A lone row is more likely a correction or a slip than a series.
    has_lone_row = table.view.grid.is_pasted and min(map(len, groups.values())) < 2
    return groups if len(groups) > 1 and not has_lone_row else None


def _meaning(table: DataTable, place: int, label: str, category: str) -> str:
    term = term_of(table.keys[place]) if table.axis.kind != "dated" else None
    if term and term.publisher:
        return getattr(term.publisher, category) or ""
    said = wording(label)
    return (
        "forward" if category == "product" and "forward" in said.all("type") else " ".join(sorted(said.all(category)))
    )


def by_currency(table: DataTable, places: list[int]) -> Groups | None:
    """Amounts are parted only by a column of currencies. Any other word describes its row."""
    for line in table.name_lines:
        cells = table.view.cells(places, line)
        codes = {cell: wording(cell).one("currency") for cell in set(cells) if len(cell) < 4}
        if len(codes) == len(set(cells)) and None not in codes.values() and len(set(codes.values())) > 1:
            groups: Groups = defaultdict(list)
            for cell, place in zip(cells, places, strict=True):
                groups[str(codes[cell])].append(place)
            return groups
    return None


def by_meaning(table: DataTable, places: list[int]) -> Groups | None:
    """Rows of another currency or product are never part of one curve with the rest."""
    labels = labels_at(table, places, kinds_only=True)
    for category in _MEANINGS if any(labels) or table.axis.kind == "named" else ():
        found = [_meaning(table, place, label, category) for place, label in zip(places, labels, strict=True)]
        found = _filled(found) if category in ("currency", "market") else found
        if len(set(found) - ({""} if category in ("currency", "market") else set())) > 1:
            groups: Groups = defaultdict(list)
            for name, place in zip(found, places, strict=True):
                groups[name].append(place)
            return groups
    return None

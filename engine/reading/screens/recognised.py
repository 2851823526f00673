"""What was read of a picture. Each figure is read twice, and whatever may be wrong is marked."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate, chain, pairwise
from statistics import median

from engine.errors import InputError, quoted
from engine.reading.screens.keys import is_value, kind_of, years_in
from engine.reading.screens.layout import Boxed, find_tables
from engine.reading.sources.boxes import Word, joined, lines_of
from engine.reading.values.cells import is_missing

ReadAgain = Callable[[Word], Word]
_SURE, _MOST_TABLES, _MOST_OTHER_WORDS = 0.9, 3, 60
_LOOKALIKES = str.maketrans("OoIl|", "00111")
_OFTEN_MISREAD = frozenset("¼¾⅛⅜⅝⅞")


@dataclass(frozen=True)
class RecognisedTable:
    """A table, or with no `headings` just lines of words. `doubtful` holds a row and a place in it."""

    rows: list[list[str]]
    doubtful: frozenset[tuple[int, int]]
    headings: Sequence[str] = ()
    titles: Sequence[str] = ()
    days: Sequence[str] = ()  # the dates elsewhere on the screen

    @property
    def lines(self) -> list[list[str]]:
        return [*([title] for title in self.titles), *([list(self.headings)] if any(self.headings) else []), *self.rows]

    @property
    def text(self) -> str:
        return "\n".join(map(("\t" if self.headings else " ").join, self.lines))

    @property
    def doubts(self) -> list[str]:
        """Each with its row's key and its heading."""
        names = (
            (
                self.rows[row][0] * bool(at),
                self.headings[at] if self.headings and at else "",
                self.rows[row][at] or "empty",
            )
            for row, at in sorted(self.doubtful)
        )
        return [" ".join(filter(None, name)) for name in names]


def _has_digits(text: str) -> bool:
    return any(map(str.isdigit, text))


def _shape(text: str) -> str:
    """What follows a figure's whole part: `.999%`."""
    tail = text.lstrip("+-(").lstrip("0123456789").removesuffix(")").replace(" ", "")
    return "".join("9" if char.isdigit() else char for char in tail)


def _settled(first: Word, second: Word, fits: Callable[[str], bool]) -> tuple[str, bool]:
    """The likelier of two readings, and whether to doubt it."""
    readings = sorted((first, second), key=lambda word: (not fits(word.text), -word.confidence))
    text, mended = readings[0].text, readings[0].text.translate(_LOOKALIKES)
    if not fits(text):
        return (mended if fits(mended) else first.text or second.text), True
    are_alike = len({word.text.replace(" ", "").lower() for word in readings}) == 1
    return first.text if are_alike else text, not are_alike or readings[0].confidence < _SURE or bool(
        _OFTEN_MISREAD & {*text}
    )


def _column(cells: list[Word], again: ReadAgain, is_key: bool) -> list[tuple[str, bool]]:
    texts = [cell.text for cell in cells]
    if not is_key and 2 * sum(map(is_value, texts)) <= len(texts):
        return [(text, False) for text in texts]
    (shape, count), kinds = Counter(map(_shape, texts)).most_common(1)[0], Counter(map(kind_of, texts))
    height = median(cell.height for cell in cells)

    def fits(text: str) -> bool:
        if is_key:
            return kind_of(text) == kinds.most_common(1)[0][0]
        is_as_the_rest = _shape(text) == shape or (count < 0.7 * len(texts) and _shape(text)[:1] == shape[:1])
        return is_missing(text) or (is_value(text) and is_as_the_rest)

    found = [_settled(cell, again(cell), fits) for cell in cells]
    # A row that the picture's edge cuts through is lower than the rest.
    return [(text, doubt or cell.height < 0.75 * height) for (text, doubt), cell in zip(found, cells, strict=True)]


def _out_of_order(keys: list[str]) -> set[int]:
    known = [(at, years) for at, key in enumerate(keys) if (years := years_in(key)) is not None]
    return {at for pair in pairwise(known) if pair[0][1] >= pair[1][1] for at, _ in pair}


def _of_table(table: Boxed, again: ReadAgain) -> RecognisedTable:
    columns = [_column(list(cells), again, not at) for at, cells in enumerate(zip(*table.rows, strict=True))]
    rows = [[text for text, _ in row] for row in zip(*columns, strict=True)]
    is_heading = [not any(map(_has_digits, row[1:])) and not kind_of(row[0]) for row in rows]
    doubtful = {(row, at) for at, own in enumerate(columns) for row, (_, doubt) in enumerate(own) if doubt}
    doubtful |= {(row, 0) for row in _out_of_order([row[0] for row in rows])}
    return RecognisedTable(
        rows,
        frozenset(place for place in doubtful if not is_heading[place[0]]),
        table.headings,
        table.titles,
        table.days,
    )


def _differing(words: list[Word], again: ReadAgain) -> list[bool]:
    """A phrase is read again whole. A character that only the second reading has may belong to either neighbour."""
    first, second = "".join(word.text for word in words).lower(), again(joined(words)).text.replace(" ", "").lower()
    changes = [
        (a, b) for kind, a, b, *_ in SequenceMatcher(None, first, second, False).get_opcodes() if kind != "equal"
    ]
    ends = pairwise([0, *accumulate(len(word.text) for word in words)])
    return [any((a < end and start < b) or start <= a == b <= end for a, b in changes) for start, end in ends]


def _of_lines(words: Sequence[Word], again: ReadAgain) -> RecognisedTable:
    lines, doubtful = lines_of(words), set[tuple[int, int]]()
    for row, line in enumerate(lines):
        each = (
            _differing(cell, again) if _has_digits(joined(cell).text) else [False] * len(cell) for cell in line.cells
        )
        for at, (word, differs) in enumerate(zip(line.words, chain.from_iterable(each), strict=True)):
            is_unsure = _has_digits(word.text) and (differs or word.confidence < _SURE)
            doubtful |= {(row, at)} if is_unsure or _OFTEN_MISREAD & {*word.text} else set()
    return RecognisedTable([[word.text for word in line.words] for line in lines], frozenset(doubtful))


def recognised_tables(words: Sequence[Word], again: ReadAgain) -> list[RecognisedTable]:
    """The tables, and last the plain lines, unless the tables hold all the figures or the screen is a busy one."""
    tables = find_tables(words)[:_MOST_TABLES]
    if tables and tables[0].gap_after:
        raise InputError(
            f"There is a gap after the row {quoted(tables[0].gap_after)} that nothing explains, so a row may be "
            "missing. Send the table without it, or paste the figures."
        )
    figures = [word for word in words if is_value(word.text) and not word.text.isdigit()]
    is_all_there = all(any(table.holds(word) for table in tables) for word in figures)
    is_busy = sum(not any(table.holds(word) for table in tables) for word in words) > _MOST_OTHER_WORDS
    found = [_of_table(table, again) for table in tables if not table.gap_after]
    return found if tables and (is_all_there or is_busy) else [*found, _of_lines(words, again)]

"""What was read of a picture. Each figure is read twice, and whatever may be wrong is marked."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from statistics import median
from typing import NamedTuple

from engine.errors import InputError, quoted
from engine.reading.screens.keys import is_value, kind_of, years_in
from engine.reading.screens.layout import BoxedTable, find_tables
from engine.reading.sources.boxes import Word, joined, lines_of
from engine.reading.values.cells import is_missing

ReadAgain = Callable[[Word], Word]
_LEAST_CONFIDENCE = 0.9
_MOST_TABLES = 3
_MOST_OTHER_WORDS = 60  # with more than this outside its tables, a screen is too busy to read as lines
_LOOKALIKES = str.maketrans("OoIl|", "00111")
_OFTEN_MISREAD = frozenset("¼¾⅛⅜⅝⅞")


@dataclass(frozen=True)
class RecognisedTable:
    """A table that was read from a picture, or just lines of words if it has no `headings`."""

    rows: list[list[str]]
    doubtful: frozenset[tuple[int, int]]  # the row and column of each cell that may be misread
    headings: Sequence[str] = ()
    titles: Sequence[str] = ()
    days: Sequence[str] = ()  # the dates elsewhere on the screen

    @property
    def lines(self) -> list[list[str]]:
        """Return the titles, the headings and the rows, as the rows of one grid."""
        lines = [[title] for title in self.titles]
        if any(self.headings):
            lines.append(list(self.headings))
        return lines + self.rows

    @property
    def text(self) -> str:
        """Return the table as it would be pasted."""
        separator = "\t" if self.headings else " "
        return "\n".join(map(separator.join, self.lines))

    @property
    def doubts(self) -> list[str]:
        """Return each doubtful cell after its row's key and its heading, as in `5Y Bid 3.81`."""
        return [self._describe(row, column) for row, column in sorted(self.doubtful)]

    def _describe(self, row: int, column: int) -> str:
        cell = self.rows[row][column] or "empty"
        if column == 0:
            return cell
        heading = self.headings[column] if self.headings else ""
        return " ".join(filter(None, (self.rows[row][0], heading, cell)))


class _Cell(NamedTuple):
    text: str
    is_doubtful: bool


def _has_digits(text: str) -> bool:
    return any(map(str.isdigit, text))


def _shape(text: str) -> str:
    """Return what follows a figure's whole part, with each digit as a 9: `.999%` for `3.815%`."""
    tail = text.lstrip("+-(").lstrip("0123456789").removesuffix(")").replace(" ", "")
    return "".join("9" if char.isdigit() else char for char in tail)


def _likelier_reading(first: Word, second: Word, fits: Callable[[str], bool]) -> _Cell:
    """Return the likelier of two readings of a cell. It is doubtful unless both agree and it fits its column."""
    best = min(first, second, key=lambda word: (not fits(word.text), -word.confidence))
    if not fits(best.text):
        mended = best.text.translate(_LOOKALIKES)
        return _Cell(mended if fits(mended) else first.text or second.text, is_doubtful=True)
    if first.text.replace(" ", "").lower() != second.text.replace(" ", "").lower():
        return _Cell(best.text, is_doubtful=True)
    return _Cell(first.text, best.confidence < _LEAST_CONFIDENCE or not _OFTEN_MISREAD.isdisjoint(best.text))


def _test_for_keys(texts: list[str]) -> Callable[[str], bool]:
    """Return a test of whether a reading is the same kind of key as most of the column."""
    usual_kind, _ = Counter(map(kind_of, texts)).most_common(1)[0]
    return lambda text: kind_of(text) == usual_kind


def _test_for_values(texts: list[str]) -> Callable[[str], bool]:
    """Return a test of whether a reading has the column's usual decimals, or its decimal mark where those vary."""
    usual_shape, count = Counter(map(_shape, texts)).most_common(1)[0]
    shapes_vary = count < 0.7 * len(texts)

    def fits(text: str) -> bool:
        shape = _shape(text)
        is_like_the_rest = shape == usual_shape or (shapes_vary and shape[:1] == usual_shape[:1])
        return is_missing(text) or (is_value(text) and is_like_the_rest)

    return fits


def _read_column(boxes: Sequence[Word], again: ReadAgain, holds_keys: bool) -> list[_Cell]:
    """Read a column of keys or figures a second time. A column of words is left as it is."""
    texts = [box.text for box in boxes]
    if not holds_keys and 2 * sum(map(is_value, texts)) <= len(texts):
        return [_Cell(text, is_doubtful=False) for text in texts]
    fits = _test_for_keys(texts) if holds_keys else _test_for_values(texts)
    usual_height = median(box.height for box in boxes)
    cells = []
    for box in boxes:
        cell = _likelier_reading(box, again(box), fits)
        is_cut_off = box.height < 0.75 * usual_height  # by the picture's edge
        cells.append(_Cell(cell.text, cell.is_doubtful or is_cut_off))
    return cells


def _rows_out_of_order(keys: list[str]) -> set[int]:
    """Return both rows of each pair whose second key is no later than its first."""
    timed = [(row, years) for row, key in enumerate(keys) if (years := years_in(key)) is not None]
    rows: set[int] = set()
    for (upper, earlier), (lower, later) in pairwise(timed):
        if earlier >= later:
            rows |= {upper, lower}
    return rows


def _is_subheading(row: list[str]) -> bool:
    return not any(map(_has_digits, row[1:])) and not kind_of(row[0])


def _read_table(table: BoxedTable, again: ReadAgain) -> RecognisedTable:
    """Read a table's cells a second time, and mark those that may be wrong."""
    columns = [_read_column(boxes, again, holds_keys=at == 0) for at, boxes in enumerate(zip(*table.rows, strict=True))]
    rows = [[cell.text for cell in row] for row in zip(*columns, strict=True)]
    doubtful = {(row, at) for at, cells in enumerate(columns) for row, cell in enumerate(cells) if cell.is_doubtful}
    doubtful |= {(row, 0) for row in _rows_out_of_order([cell.text for cell in columns[0]])}
    in_data = frozenset((row, column) for row, column in doubtful if not _is_subheading(rows[row]))
    return RecognisedTable(rows, in_data, table.headings, table.titles, table.days)


def _changed_on_rereading(phrase: list[Word], again: ReadAgain) -> list[bool]:
    """Return whether each word of a phrase changes when the whole is read again. Only one with digits is read."""
    whole = joined(phrase)
    if not _has_digits(whole.text):
        return [False] * len(phrase)
    first = "".join(word.text for word in phrase).lower()
    second = again(whole).text.replace(" ", "").lower()
    edits = SequenceMatcher(None, first, second, autojunk=False).get_opcodes()
    changes = [(start, end) for kind, start, end, _, _ in edits if kind != "equal"]

    def is_changed(word_start: int, word_end: int) -> bool:
        # A character that only the second reading has may belong to either neighbour.
        return any(
            word_start <= start <= word_end if start == end else start < word_end and word_start < end
            for start, end in changes
        )

    edges = [0, *accumulate(len(word.text) for word in phrase)]
    return [is_changed(start, end) for start, end in pairwise(edges)]


def _read_lines(words: Sequence[Word], again: ReadAgain) -> RecognisedTable:
    """Return the whole screen as plain lines of words, with the figures that may be wrong marked."""
    lines = lines_of(words)
    doubtful: set[tuple[int, int]] = set()
    for row, line in enumerate(lines):
        changed = [is_changed for phrase in line.cells for is_changed in _changed_on_rereading(phrase, again)]
        for column, (word, is_changed) in enumerate(zip(line.words, changed, strict=True)):
            is_unsure = _has_digits(word.text) and (is_changed or word.confidence < _LEAST_CONFIDENCE)
            if is_unsure or not _OFTEN_MISREAD.isdisjoint(word.text):
                doubtful.add((row, column))
    return RecognisedTable([[word.text for word in line.words] for line in lines], frozenset(doubtful))


def _may_be_run(words: Sequence[Word], tables: list[BoxedTable]) -> bool:
    """Return whether a screen has figures outside its tables, and is not too busy to be read as lines."""
    outside = [word for word in words if not any(table.holds(word) for table in tables)]
    has_other_figures = any(is_value(word.text) and not word.text.isdigit() for word in outside)
    return has_other_figures and len(outside) <= _MOST_OTHER_WORDS


def recognised_tables(words: Sequence[Word], again: ReadAgain) -> list[RecognisedTable]:
    """Return a screen's tables, and last its plain lines if it has no table or may hold a run."""
    tables = find_tables(words)[:_MOST_TABLES]
    if tables and tables[0].gap_after:
        raise InputError(
            f"There is a gap after the row {quoted(tables[0].gap_after)} that nothing explains, so a row may be "
            "missing. Send the table without it, or paste the figures."
        )
    recognised = [_read_table(table, again) for table in tables if not table.gap_after]
    if not tables or _may_be_run(words, tables):
        recognised.append(_read_lines(words, again))
    return recognised

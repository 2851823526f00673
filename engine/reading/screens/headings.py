"""The words above a table on a screen: its headings, and its titles."""

from collections import Counter
from collections.abc import Sequence

from engine.reading.lexicon.worded import wording
from engine.reading.screens.keys import is_decimal
from engine.reading.sources.boxes import PrintedLine, Span, Word, joined, lines_of, nearest_column

_LONGEST_NAME = 7  # in words
_MOST_TITLES = 2
_WRAPPED_WITHIN, _WIDEST_SPACE = 1.35, 0.8  # in heights of the text
_Placing = list[int | None]  # the column of each word of a line, where it has one


def _column_under(word: Word, columns: Sequence[Span]) -> int | None:
    nearest = nearest_column(word, columns)
    return nearest if word.overlap(*columns[nearest]) > 0 else None


def _join_neighbours(line: PrintedLine, placing: _Placing) -> None:
    """Give each word that stands over no column the column of a word close beside it."""
    words = line.words
    for at in [*range(len(words)), *reversed(range(len(words)))]:
        if placing[at] is not None:
            continue
        gaps = {
            other: -words[at].overlap(words[other].left, words[other].right)
            for other in (at + 1, at - 1)
            if 0 <= other < len(words) and placing[other] is not None
        }
        if gaps and min(gaps.values()) < _WIDEST_SPACE * line.box.height:
            placing[at] = placing[min(gaps, key=gaps.__getitem__)]


def _fill_unheaded(line: PrintedLine, columns: Sequence[Span], placing: _Placing) -> None:
    """Give each word that is left to the column on its right, or else on its left, if that has no heading."""
    unheaded = set(range(len(columns))) - set(placing)
    for at, word in enumerate(line.words):
        if placing[at] is None:
            on_right = sum(right <= word.left for _, right in columns)
            placing[at] = next((column for column in (on_right, on_right - 1) if column in unheaded), None)


def _headings_in(line: PrintedLine, columns: Sequence[Span]) -> list[str]:
    """Return the line's words over each column. A heading may be set to the left of its figures."""
    placing = [_column_under(word, columns) for word in line.words]
    _join_neighbours(line, placing)
    _fill_unheaded(line, columns, placing)
    return [
        " ".join(word.text for word, placed in zip(line.words, placing, strict=True) if placed == column)
        for column in range(len(columns))
    ]


def _is_header(line: PrintedLine, columns: Sequence[Span], is_nearest: bool) -> bool:
    """Return whether a line holds the columns' headings, and is not a title."""
    are_spreadsheet_letters = all(len(word.text) == 1 and word.text.isascii() for word in line.words)
    if are_spreadsheet_letters or any(is_decimal(word.text) for word in line.words):
        return False
    if len(line.cells) > 1:
        return True
    if is_nearest and len(line.words) <= 2 * len(columns) and wording(line.words[0].text).names_times:
        return True
    over_keys, *over_values = _headings_in(line, columns)
    return not over_keys and sum(map(bool, over_values)) == 1


def _lines_above(words: Sequence[Word], first_key: Word, span: Span, row_height: float) -> list[PrintedLine]:
    """Return the lines above a table, nearest first, each with only the cells that reach over the table."""
    above = (word for word in words if 0.5 * word.height < first_key.middle - word.middle < 5.5 * row_height)
    lines = []
    for line in reversed(lines_of(above)):
        if over_table := [word for cell in line.cells if joined(cell).overlap(*span) > 0 for word in cell]:
            lines.append(PrintedLine(over_table))
    return lines


def headings_and_titles(
    words: Sequence[Word], first_key: Word, columns: Sequence[Span], pitch: float
) -> tuple[list[str], list[str]]:
    """Return each column's heading, which may take two lines, and the titles above the table."""
    row_height = max(pitch, 1.5 * first_key.height)
    span = columns[0][0] - first_key.height / 2, columns[-1][1]
    header: list[PrintedLine] = []
    titles: list[str] = []
    level_below = first_key.middle
    for line in _lines_above(words, first_key, span, row_height):
        level = line.box.middle
        if level_below - level > 3 * row_height:
            break
        is_wrapped = len(header) == 1 and header[0].box.middle - level < _WRAPPED_WITHIN * first_key.height
        is_nearest = not header and first_key.middle - level < 3.2 * row_height
        if (is_nearest or is_wrapped) and _is_header(line, columns, is_nearest):
            header.insert(0, line)
        elif len(line.cells) == 1 and sum(map(str.isalpha, line.box.text)) > 2:
            titles.insert(0, line.box.text)
        level_below = level
    by_line = [_headings_in(line, columns) for line in header]
    headings = [" ".join(filter(None, (texts[column] for texts in by_line))) for column in range(len(columns))]
    return headings, titles[-_MOST_TITLES:]


def name_of_market(cells: Sequence[Word]) -> str | None:
    """Return the shortest cell that names the market most often named on a screen, however far from the table."""
    short_cells = (wording(cell.text) for cell in cells if len(cell.text.split()) <= _LONGEST_NAME)
    markets = {
        words.text: words.all("market") | words.all("index") for words in short_cells if not words.all("product")
    }
    ranking = Counter(filter(None, markets.values())).most_common(2)
    is_tied = len(ranking) == 2 and ranking[0][1] == ranking[1][1]
    if not ranking or is_tied:
        return None
    most_named, _ = ranking[0]
    return min((text for text, market in markets.items() if market == most_named), key=len)

"""The words above a table on a screen: its headings, and its titles."""

from collections import Counter
from collections.abc import Sequence

from engine.reading.lexicon.worded import wording
from engine.reading.screens.keys import is_decimal
from engine.reading.sources.boxes import Line, Span, Word, joined, lines_of

_LONGEST_NAME, _MOST_TITLES = 7, 2
_WRAPPED_WITHIN = 1.35  # heights of the text


def _under(word: Word, columns: Sequence[Span]) -> int | None:
    best = max(range(len(columns)), key=lambda at: word.overlap(*columns[at]))
    return best if word.overlap(*columns[best]) > 0 else None


def _by_column(line: Line, columns: Sequence[Span]) -> list[str]:
    """A heading that stands over no figures is set to the left of them, or else is a word of its neighbour."""
    words, places = line.words, [_under(word, columns) for word in line.words]
    for at in [*range(len(words)), *reversed(range(len(words)))]:
        near = [n for n in (at + 1, at - 1) if 0 <= n < len(words) and places[n] is not None]
        closest = max(near, key=lambda n: words[at].overlap(words[n].left, words[n].right), default=None)
        if places[at] is None and closest is not None:
            is_joined = words[at].overlap(words[closest].left, words[closest].right) > -0.8 * line.box.height
            places[at] = places[closest] if is_joined else None
    placed = set(places)
    for at, word in ((at, word) for at, word in enumerate(words) if places[at] is None):
        after = sum(right <= word.left for _, right in columns)
        places[at] = next((n for n in (after, after - 1) if 0 <= n < len(columns) and n not in placed), None)
    return [" ".join(w.text for w, own in zip(words, places, strict=True) if own == at) for at in range(len(columns))]


def _heads(line: Line, columns: Sequence[Span], is_first: bool) -> bool:
    if any(is_decimal(word.text) for word in line.words) or all(
        len(w.text) == 1 and w.text.isascii() for w in line.words
    ):
        return False  # figures, or a spreadsheet's own letters
    headings = _by_column(line, columns)
    is_short = is_first and len(line.words) <= 2 * len(columns) and wording(line.words[0].text).names_times
    return len(line.cells) > 1 or is_short or (not headings[0] and sum(map(bool, headings)) == 1)


def _lines_above(words: Sequence[Word], first: Word, span: Span, reach: float) -> list[Line]:
    """The nearest first, and of each the cells that reach over the table."""
    lines = lines_of(word for word in words if 0.5 * word.height < first.middle - word.middle < 5.5 * reach)
    kept = ([word for cell in line.cells if joined(cell).overlap(*span) > 0 for word in cell] for line in lines)
    return [Line(own) for own in kept if own][::-1]


def above(words: Sequence[Word], first: Word, columns: Sequence[Span], pitch: float) -> tuple[list[str], list[str]]:
    """The headings, which may take two lines, and the titles."""
    reach, span = max(pitch, 1.5 * first.height), (columns[0][0] - first.height / 2, columns[-1][1])
    header, titles, below = list[Line](), list[str](), first.middle
    for line in _lines_above(words, first, span, reach):
        if below - line.box.middle > 3 * reach:
            break
        is_wrapped = len(header) == 1 and header[0].box.middle - line.box.middle < _WRAPPED_WITHIN * first.height
        is_first = not header and first.middle - line.box.middle < 3.2 * reach
        if (is_first or is_wrapped) and _heads(line, columns, is_first):
            header.insert(0, line)
        elif len(line.cells) == 1 and sum(map(str.isalpha, line.box.text)) > 2:
            titles.insert(0, line.box.text)
        below = line.box.middle
    parts = zip(*(_by_column(line, columns) for line in header), strict=True)
    return [" ".join(filter(None, own)) for own in parts] or [""] * len(columns), titles[-_MOST_TITLES:]


def name_of_market(cells: Sequence[Word]) -> str | None:
    """A screen may name it far from the table. Of several, it is the one that is named most."""
    short = (wording(cell.text) for cell in cells if len(cell.text.split()) <= _LONGEST_NAME)
    named = {said: said.all("market") | said.all("index") for said in short if not said.all("product")}
    (usual, most), (_, rival), *_ = [*Counter(filter(None, named.values())).most_common(2), (None, 0), (None, 0)]
    return min((said.text for said, own in named.items() if own == usual), key=len) if most > rival else None

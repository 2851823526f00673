"""Running text whose rows are marked by tenors or dates: `2y 3.39, 5y bid 3.54 ask 3.56`.

A point with its level is spelt as in `point_levels`. A paste adds more columns, their headings and a title.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from engine.errors import InputError, quoted
from engine.reading.lexicon.worded import wording
from engine.reading.paste.gaps import Gap, gap_rank
from engine.reading.paste.grids import is_garbled_word, pasted_grid, remark
from engine.reading.paste.headers import Header, heads_times, split_header
from engine.reading.phrases.point_levels import is_link
from engine.reading.plausibility import are_changes
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token, text_of
from engine.reading.values.cells import is_dated

_SIDE_LETTERS = {"b": "bid", "a": "ask", "o": "offer"}
_COLUMN_ROLES = frozenset({"mid", "bid", "ask", "current", "past", "change", "price", "other"})


@dataclass
class _Row:
    """One row's figures, with the words among them."""

    figures: list[Token] = field(default_factory=list)
    words: list[list[Token]] = field(default_factory=lambda: [[]])  # before each figure, and after the last


def _lead(kinds: Sequence[str], keys: list[int]) -> int:
    """Return how many figures stand before each row's key: a row's number, the curve's date, or the value itself."""
    periods = {later - earlier for earlier, later in pairwise(keys)}
    if len(keys) == 1:
        return int(keys[0] == len(kinds) - 1 and keys[0] > 0 and kinds[-2] == "number")
    lead = min(periods) - (len(kinds) - keys[-1]) if len(periods) == 1 else 0
    is_regular = 0 < lead <= keys[0] and len({tuple(kinds[key - lead : key]) for key in keys}) == 1
    return lead if is_regular else 0


def _tenor_keys(tokens: list[Token], figures: list[int], kinds: list[str]) -> list[int]:
    """Return which of the figures start a row, where tenors do."""
    keys = [index for index, kind in enumerate(kinds) if kind == "tenor"]
    # The first tenors may be a title's or a header's, with words and no value after them.
    opening = _consecutive(keys)[0]
    in_title = [at + 1 for at, key in enumerate(opening[:-1]) if figures[key + 1] > figures[key] + 1]
    keys = keys[max(in_title, default=0) :]
    # Among tenors with units, `2=3.3` and `2⇥3.3` may have none.
    for index, (place, after) in enumerate(pairwise(figures)):
        is_bare = kinds[index] == kinds[index + 1] == "number" and index - 1 not in keys and after == place + 1
        if is_bare and gap_rank(tokens[after].gap) < min(gap_rank(tokens[place].gap or "\n"), Gap.SPACE):
            keys.append(index)
    return sorted(keys)


def _date_keys(tokens: list[Token], figures: list[int], kinds: list[str]) -> list[int]:
    """Return which of the figures start a row, where dates do. Of a period's several dates, that is the first."""
    opening, *later = _consecutive([index for index, kind in enumerate(kinds) if kind == "date"])
    last = opening[-1]
    if not later:
        return [last]
    keys = [dates[0] for dates in later]
    is_title = any(heads_times(token.text) for token in tokens[figures[last] + 1 : figures[last + 1]])
    return keys if is_title else [max(last + 1 - len(later[0]), opening[0]), *keys]


def _consecutive(places: list[int]) -> list[list[int]]:
    """Return the places in groups that have no gap: `[1, 2, 5]` as `[[1, 2], [5]]`."""
    return [[place for _, place in group] for _, group in groupby(enumerate(places), lambda pair: pair[1] - pair[0])]


def _starts(tokens: list[Token], kind: str) -> tuple[list[int], int]:
    """Return where each row's first figure is, and how many figures stand before its key."""
    figures = [at for at, token in enumerate(tokens) if token.kind != "word"]
    kinds = ["number" if tokens[at].is_value else tokens[at].kind for at in figures]
    keys = _tenor_keys(tokens, figures, kinds) if kind == "tenor" else _date_keys(tokens, figures, kinds)
    lead = _lead(kinds, keys)
    return [figures[key - lead] for key in keys], lead


def _bounds(tokens: list[Token], starts: list[int]) -> list[int]:
    """Return where each row but the first begins.

    Words between two rows go with the later, unless a gap or the last row's words show otherwise.
    """
    last_words = {token.text.lower() for token in tokens[starts[-1] :] if token.kind == "word"}
    opening_word = tokens[starts[0] - 1].text.lower() if starts[0] else None
    bounds = []
    for start in starts[1:]:
        first = start
        while tokens[first - 1].kind == "word":
            first -= 1
        preferred = first
        if first < start and tokens[first].text.lower() in last_words:
            preferred = start - 1 if tokens[start - 1].text.lower() == opening_word else start
        bounds.append(max(range(first, start + 1), key=lambda at: (gap_rank(tokens[at].gap), at == preferred)))
    return bounds


def _first_bound(tokens: list[Token], starts: list[int], bounds: list[int]) -> int:
    """Return where the first row begins. It takes no more of the title's words than the other rows open with."""
    openings = [tokens[bound:start] for start, bound in zip(starts[1:], bounds, strict=True)]
    opening_words = {token.text.lower() for opening in openings for token in opening}
    earliest = max(starts[0] - max(map(len, openings), default=0), 0)
    first = starts[0]
    while first > earliest and tokens[first - 1].kind == "word":
        if "\n" in tokens[first].gap and tokens[first - 1].text.lower() not in opening_words:
            break
        first -= 1
    return first


def _row(tokens: Sequence[Token]) -> _Row:
    """Return a row's tokens sorted into its figures and the words among them."""
    row = _Row()
    for token in tokens:
        if token.kind == "word":
            row.words[-1].append(token)
        else:
            row.figures.append(token)
            row.words.append([])
    return row


def _cut(tokens: list[Token], starts: list[int]) -> tuple[list[Token], list[_Row]]:
    """Return the title and the rows."""
    bounds = _bounds(tokens, starts)
    first = _first_bound(tokens, starts, bounds)
    return tokens[:first], [_row(tokens[start:end]) for start, end in pairwise([first, *bounds, len(tokens)])]


def _take_trailer(rows: list[_Row]) -> list[Token]:
    """Remove and return what follows the last row.

    That is the figures past the other rows' width, if words part them from it, and the words that no other row ends
    with.
    """
    last = rows[-1]
    width = max((len(row.figures) for row in rows[:-1]), default=len(last.figures))
    usual = {token.text.lower() for row in rows[:-1] for token in row.words[-1]}
    if len(last.figures) > width and not last.words[width]:
        return []
    width = min(width, len(last.figures))
    closing = [token for token in last.words[width] if token.text.lower() in usual]
    trailer = [token for token in last.words[width] if token not in closing]
    for figure, words in zip(last.figures[width:], last.words[width + 1 :], strict=True):
        trailer += [figure, *words]
    last.figures = last.figures[:width]
    last.words = [*last.words[:width], closing]
    return trailer


def _names_column(word: str) -> bool:
    return bool(wording(word).roles & _COLUMN_ROLES) or word in _SIDE_LETTERS


def _inline_headings(rows: list[_Row], width: int) -> list[str]:
    """Return the words such as `bid` that stand by the same figure in every row, and remove them from the rows."""

    def words_at(slot: int) -> set[str]:
        by_row = (row.words[slot] for row in rows if slot < len(row.figures) or slot == len(row.figures) == width)
        names = [" ".join(token.text.lower() for token in words if _names_column(token.text)) for words in by_row]
        return set(names) - {""} if 2 * names.count("") <= len(names) else set()

    names_follow = width > 2 and not words_at(1) and bool(words_at(width))  # as in `3.54 bid 3.56 offer`
    shift = 1 if names_follow else 0
    headings = [""]
    for slot in range(1 + shift, width + shift):
        names = words_at(slot)
        if len(names) > 1 and width > 2:
            both = " and ".join(map(quoted, sorted(names)[:2]))
            raise InputError(f"The rows give {both} in one place. Keep one order.")
        headings.append(names.pop() if len(names) == 1 else "")
        for row in (row for row in rows if headings[-1] and slot < len(row.words)):
            row.words[slot] = [token for token in row.words[slot] if not _names_column(token.text)]
    return [_SIDE_LETTERS.get(heading, heading) for heading in headings]


def _require_aligned(rows: list[_Row], lead: int, headings: list[str], following: list[str]) -> None:
    """Refuse rows of different lengths, which leave it open what is missing, unless only changes are."""
    fewest = min(len(row.figures) for row in rows if len(row.figures) > lead + 1 or row is max(rows, key=_size))
    if len(rows) == 1 and fewest > 2 and "=" in rows[0].figures[1].gap:
        fewest = 2
    for row, gap in zip(rows, following, strict=True):
        if garbled := next((token for words in row.words for token in words if is_garbled_word(token)), None):
            raise InputError(f"{quoted(garbled.text)} is neither a tenor nor a number.")
        if len(row.figures) == 1 and not re.search(r"\t|[|;,] ?[|;,]|^[,;]\s", gap):
            word = next((f", only {quoted(token.text)}" for token in row.words[-1]), "")
            raise InputError(f"{quoted(row.figures[0].text)} has no value{word}.")
        for at, extra in enumerate(row.figures[fewest:], fewest):
            is_aside = at < len(headings) and wording(headings[at]).roles & {"change", "past", "other"}
            level = [row.figures[fewest - 1].text]
            if not (is_aside or extra.kind != "number" or are_changes([extra.text], level)):
                short = min(rows, key=_size).figures[lead].text
                raise InputError(
                    f"{quoted(extra.text)} has no tenor, or else a value is missing beside {quoted(short)}."
                )


def _size(row: _Row) -> int:
    """Return how many figures a row has."""
    return len(row.figures)


def _dates_a_change(heading: str, rows: list[_Row]) -> bool:
    """Return whether a date would head a column of changes. `SOFR close 23-Dec-26` above one is a title."""
    full = [row.figures for row in rows if _size(row) > 2]
    return is_dated(heading) and bool(full) and are_changes(*([row[at].text for row in full] for at in (-1, -2)))


def _drop_links(rows: list[_Row], lead: int) -> None:
    """Remove the words that only link a point to its level, so that they are not taken for a heading or a label."""
    for row in rows:
        words = row.words[lead + 1] if len(row.figures) > lead + 1 else []
        if all(map(is_link, words)):
            words[:] = [word for word in words if word.has("role:current")]  # `now` may head a column


def _header(title: list[Token], rows: list[_Row], width: int, lead: int) -> Header:
    """Return the title and the columns' headings. A column that only numbers the rows may have none."""
    header = split_header(title, width, lead)
    if lead and not header.headings:
        unnumbered = split_header(title, width - 1, lead - 1)
        if unnumbered.headings:
            header = unnumbered._replace(headings=["", *unnumbered.headings])
    if header.headings and _dates_a_change(header.headings[-1], rows):
        return Header(text_of(title), [])
    return header


def _check_title(title: list[Token], header: Header, amounts: bool) -> None:
    """Refuse a number in the title that may belong to the table, as one right before the first tenor may."""
    last = next((token for token in reversed(title) if wording(token.text).roles != {"link"}), None)
    ends_with_number = last is not None and last.kind == "number"
    header_length = sum(len(heading.split()) for heading in header.headings)
    remark(title[: len(title) - header_length], amounts or ends_with_number)


def _cells(row: _Row, width: int) -> list[str]:
    """Return a row's figures, padded to the width, and then its words as one label."""
    label = " ".join(text_of(words) for words in row.words if words)
    return [*(token.text for token in row.figures), *[""] * (width - _size(row)), label]


def down(tokens: list[Token], kind: str, amounts: bool) -> Rows:
    """Return the grid of a text in which each tenor, or each date, starts a row. `kind` says which."""
    starts, lead = _starts(tokens, kind)
    title, rows = _cut(tokens, starts)
    sign_off = remark(_take_trailer(rows), amounts)
    width = max(map(_size, rows))
    header = _header(title, rows, width, lead)
    _drop_links(rows, lead)
    blank = [""] * width
    inline = blank if lead else _inline_headings(rows, width)
    headings = [f"{above} {beside}".strip() for above, beside in zip(header.headings or blank, inline, strict=True)]
    gaps = [(row.words[0] or row.figures)[0].gap for row in rows[1:]]
    last_gap = "\t" if any("\t" in gap for gap in gaps) else ""
    _require_aligned(rows, lead, headings, [*gaps, last_gap])
    _check_title(title, header, amounts)
    if kind == "tenor" and not headings[lead]:
        headings[lead] = "Tenor"
    body = [_cells(row, width) for row in rows]
    return pasted_grid([headings, *body], header.title, sign_off, is_evident=bool(header.headings))

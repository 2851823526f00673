"""Running text whose rows are marked by tenors or dates: `2y 3.39, 5y bid 3.54 ask 3.56`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise, takewhile

from engine.errors import InputError, quoted
from engine.reading.lexicon.units import COUNT_WORDS
from engine.reading.lexicon.worded import wording
from engine.reading.paste.gaps import Gap, gap_rank
from engine.reading.paste.headers import Header, heads_times, split_header
from engine.reading.phrases.point_levels import is_link
from engine.reading.plausibility import are_changes
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token, text_of
from engine.reading.values.cells import is_dated, is_garbled, term_of

_SIDE_LETTERS = {"b": "bid", "a": "ask", "o": "offer"}
_COLUMN_ROLES = frozenset({"mid", "bid", "ask", "current", "past", "change", "price", "other"})


def is_garbled_word(token: Token) -> bool:
    return token.kind == "word" and is_garbled(token.text)


def labelled_row(label: Sequence[Token], values: Sequence[Token]) -> list[str]:
    """The label's words in one cell, its last date in the next, and then the values."""
    words, dates = [t for t in label if t.kind != "date"], [t.text for t in label if t.kind == "date"]
    return [text_of(words), "".join(dates[-1:]), *(t.text for t in values)]


def pasted_grid(rows: Sequence[Sequence[str]], *remarks: str, is_evident: bool = False) -> Rows:
    grid = Rows(rows)
    grid.is_evident = is_evident and len(rows) > 2
    grid.remarks, grid.is_pasted = [remark for remark in remarks if remark], True
    return grid


def remark(tokens: Sequence[Token], is_strict: bool = True) -> str:
    """Words beside a table. A number among them must be no part of it: a total, or unless strict, one with a name."""
    for at, token in enumerate(tokens):
        following = tokens[at + 1] if at + 1 < len(tokens) else None
        if is_garbled_word(token) and re.search(r"[0-9][.,][0-9]|^inf", token.text):
            raise InputError(f"{quoted(token.text)} is neither a tenor nor a number.")
        if re.fullmatch(r"[0-9]+-[0-9]+[a-z]+", token.text, re.IGNORECASE) and following and following.is_value:
            raise InputError(f"{quoted(token.text)} is a range. Give each time its own figure.")
        before = takewhile(lambda t: t.kind == "word", reversed(tokens[max(at - 5, 0) : at]))
        words = [t.text for t in (*reversed(list(before)), *tokens[at + 1 : at + 2]) if t.kind == "word"]
        said, label = wording(" ".join(words)), tokens[at - 1].text.lower() if at else ""
        is_explained = said.roles & {"summary", "total", "other"} or said.all("product")
        is_count = (
            words and not wording(" ".join(words[-2:])).is_known and re.fullmatch(r"[0-9]+(?:mm|k|bn)?", token.text)
        )
        is_aside = is_count or ("(" in token.gap and following and following.is_unknown)
        is_year = re.fullmatch("(?:19|20)[0-9]{2}", token.text) and words
        is_named = (
            not is_strict and at and tokens[at - 1].kind == "word" and len(label) > 2 and label not in COUNT_WORDS
        )
        if token.kind == "number" and not (is_explained or is_aside or is_year or (is_named and not said.names_times)):
            raise InputError(f"{quoted(token.text)} has no tenor, unlike the other figures.")
    return text_of(tokens)


def without_false_keys(tokens: list[Token]) -> list[Token]:
    """Tenors that start no row become words: `vs 6M Euribor`, `1W ago`, `the Q3 close`, or a ticker's tenor again."""
    kept: list[Token] = []
    quarters = [token.text for token in tokens if token.kind == "tenor" and token.text[0] in "QHqh"]
    for at, token in enumerate(tokens):
        before, ahead = kept[-1] if kept else None, tokens[at + 1 : at + 8]
        if token.kind == "tenor":
            next_figure = next((t for t in ahead if t.kind != "word"), None)
            said = wording(
                " ".join(t.text for t in ahead[:2] if t.kind == "word") if ahead[:1] != [next_figure] else ""
            )
            earlier = next((t for t in reversed(kept[-4:]) if t.kind != "word"), None)
            own, other = term_of(token.text), term_of(earlier.text) if earlier and earlier.kind == "tenor" else None
            if (
                earlier
                and own
                and other
                and own.tenor == other.tenor
                and (own.publisher or other.publisher or own.rest)
            ):
                if own.publisher:
                    kept[max(at for at, t in enumerate(kept) if t is earlier)] = earlier._replace(text=token.text)
                continue
            is_idle = next_figure is None or next_figure.kind == "tenor"
            is_index = said.all("index") or (before and wording(before.text).all("index") and is_idle)
            is_leg = bool(own and own.tenor.years <= 1 and is_index and (is_idle or other))
            follows_vs = before is not None and before.text.lower() in ("v", "vs", "versus", "against")
            is_heading = said.roles & {"past", "change"} and not (next_figure and next_figure.is_value)
            is_past = said.phrases[:1] and said.phrases[0].text.lower() == "ago"
            is_season = quarters == [token.text] and ahead[:1] != [next_figure]
            if is_leg or follows_vs or is_heading or is_past or is_season:
                token = token._replace(kind="word")
        kept.append(token)
    return kept


@dataclass
class _Row:
    figures: list[Token] = field(default_factory=list)
    words: list[list[Token]] = field(default_factory=lambda: [[]])  # before each figure, and after the last


def _lead(kinds: Sequence[str], keys: list[int]) -> int:
    """How many figures stand before the key in each row: a row's number, the curve's date, or the value itself."""
    periods = {later - earlier for earlier, later in pairwise(keys)}
    if len(keys) == 1:
        return int(keys[0] == len(kinds) - 1 and keys[0] > 0 and kinds[-2] == "number")
    lead = min(periods) - (len(kinds) - keys[-1]) if len(periods) == 1 else 0
    is_regular = 0 < lead <= keys[0] and len({tuple(kinds[key - lead : key]) for key in keys}) == 1
    return lead if is_regular else 0


def _starts(tokens: list[Token], kind: str) -> tuple[list[int], int]:
    """Where each row's first figure is, and how many figures stand before its key."""
    figures = [at for at, token in enumerate(tokens) if token.kind != "word"]
    kinds = ["number" if tokens[at].is_value else tokens[at].kind for at in figures]
    keys = [index for index, own in enumerate(kinds) if own == kind]
    runs = [[key for _, key in run] for _, run in groupby(enumerate(keys), lambda pair: pair[1] - pair[0])]
    # The first keys may be a title's or a header's, with words and no value after them.
    words_after = [
        at for at, key in enumerate(runs[0]) if key + 1 < len(figures) and figures[key + 1] > figures[key] + 1
    ]
    if kind == "tenor":
        keys = keys[max((at + 1 for at in words_after if at + 1 < len(runs[0])), default=0) :]
    elif len(runs) > 1:
        first, following = runs[0][-1], tokens[figures[runs[0][-1]] + 1 : figures[runs[0][-1] + 1]]
        is_title = any(heads_times(token.text) for token in following)
        # Of a period's several dates, the first starts the row.
        keys = [*([] if is_title else [max(first + 1 - len(runs[1]), runs[0][0])]), *(run[0] for run in runs[1:])]
    else:
        keys = keys[-1:]
    # Among tenors with units, `2=3.3` and `2⇥3.3` may have none.
    for index, (own, after) in enumerate(pairwise(figures)):
        is_bare = kinds[index : index + 2] == ["number"] * 2 and index - 1 not in keys and after == own + 1
        if (
            is_bare
            and gap_rank(tokens[after].gap) < min(gap_rank(tokens[own].gap or "\n"), Gap.SPACE)
            and kind == "tenor"
        ):
            keys.append(index)
    keys.sort()
    lead = _lead(kinds, keys)
    return [figures[key - lead] for key in keys], lead


def _cut(tokens: list[Token], starts: list[int]) -> tuple[list[Token], list[_Row]]:
    """The title and the rows. Words between rows go with the later, unless a gap or the last row shows otherwise."""
    last_words = {t.text.lower() for t in tokens[starts[-1] :] if t.kind == "word"}
    bounds = []
    for start in starts[1:]:
        first = start
        while tokens[first - 1].kind == "word":
            first -= 1
        places = range(first, start + 1)
        trails = first < start and tokens[first].text.lower() in last_words
        opens = starts[0] and tokens[starts[0] - 1].text.lower() == tokens[start - 1].text.lower()
        tie = start - int(bool(opens)) if trails else first
        bounds.append(max(places, key=lambda at: (gap_rank(tokens[at].gap), at == tie)))
    opening = max((start - bound for start, bound in zip(starts[1:], bounds, strict=True)), default=0)
    own_words = {t.text.lower() for start, bound in zip(starts[1:], bounds, strict=True) for t in tokens[bound:start]}
    first = starts[0]
    while first > max(starts[0] - opening, 0) and tokens[first - 1].kind == "word":
        is_like_the_rest = tokens[first - 1].text.lower() in own_words or "\n" not in tokens[first].gap
        if not is_like_the_rest:
            break
        first -= 1
    rows = []
    for start, end in pairwise([first, *bounds, len(tokens)]):
        rows.append(row := _Row())
        for token in tokens[start:end]:
            if token.kind == "word":
                row.words[-1].append(token)
            else:
                row.figures.append(token)
                row.words.append([])
    return tokens[:first], rows


def _take_trailer(rows: list[_Row]) -> list[Token]:
    """What follows the last row: figures past the other rows' width, if words part them, and words past theirs."""
    last = rows[-1]
    width = max((len(row.figures) for row in rows[:-1]), default=len(last.figures))
    usual = {token.text.lower() for row in rows[:-1] for token in row.words[-1]}
    if len(last.figures) > width and not last.words[width]:
        return []
    width = min(width, len(last.figures))
    own = [token for token in last.words[width] if token.text.lower() in usual]
    trailer = [token for token in last.words[width] if token not in own]
    for figure, words in zip(last.figures[width:], last.words[width + 1 :], strict=True):
        trailer += [figure, *words]
    last.figures, last.words = last.figures[:width], [*last.words[:width], own]
    return trailer


def _names_column(word: str) -> bool:
    said = wording(word)
    return bool(said.roles & _COLUMN_ROLES) or word in _SIDE_LETTERS


def _inline_headings(rows: list[_Row], width: int) -> list[str]:
    """Words such as `bid` that stand by the same figure in every row that has it. They leave the rows' labels."""

    def words_at(slot: int) -> set[str]:
        own = (row.words[slot] for row in rows if slot < len(row.figures) or slot == len(row.figures) == width)
        found = [" ".join(token.text.lower() for token in words if _names_column(token.text)) for words in own]
        return set(found) - {""} if 2 * found.count("") <= len(found) else set()

    follow = width > 2 and not words_at(1) and bool(words_at(width))
    headings = [""]
    for slot in range(1 + follow, width + follow):
        if len(found := words_at(slot)) > 1 and width > 2:
            both = " and ".join(map(quoted, sorted(found)[:2]))
            raise InputError(f"The rows give {both} in one place. Keep one order.")
        headings.append(found.pop() if len(found) == 1 else "")
        for row in (row for row in rows if headings[-1] and slot < len(row.words)):
            row.words[slot] = [token for token in row.words[slot] if not _names_column(token.text)]
    return [_SIDE_LETTERS.get(heading, heading) for heading in headings]


def _require_aligned(rows: list[_Row], lead: int, headings: list[str], following: list[str]) -> None:
    """A short row leaves it open which of its cells is missing, unless only changes are."""
    fewest = min(len(row.figures) for row in rows if len(row.figures) > lead + 1 or row is max(rows, key=_size))
    if len(rows) == 1 and fewest > 2 and "=" in rows[0].figures[1].gap:
        fewest = 2
    for row, gap in zip(rows, following, strict=True):
        if garbled := next((t for words in row.words for t in words if is_garbled_word(t)), None):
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
    return len(row.figures)


def _dates_a_change(heading: str, rows: list[_Row]) -> bool:
    """A column of changes has no date for a heading, so `SOFR close 23-Dec-26` above one is a title."""
    full = [row.figures for row in rows if _size(row) > 2]
    return is_dated(heading) and bool(full) and are_changes(*([row[at].text for row in full] for at in (-1, -2)))


def _drop_links(rows: list[_Row], lead: int) -> None:
    """Remove the words that only link a point to its level, so that they are not taken for a heading or a label."""
    for row in rows:
        words = row.words[lead + 1] if len(row.figures) > lead + 1 else []
        if all(map(is_link, words)):
            words[:] = [word for word in words if word.has("role:current")]  # `now` may head a column


def down(tokens: list[Token], kind: str, amounts: bool) -> Rows:
    starts, lead = _starts(tokens, kind)
    title, rows = _cut(tokens, starts)
    signed_off = remark(_take_trailer(rows), amounts)
    width = max(map(_size, rows))
    header = split_header(title, width, lead)
    if lead and not header.headings and (unnumbered := split_header(title, width - 1, lead - 1)).headings:
        header = unnumbered._replace(headings=["", *unnumbered.headings])
    if header.headings and _dates_a_change(header.headings[-1], rows):
        header = Header(text_of(title), [])
    _drop_links(rows, lead)
    inline = _inline_headings(rows, width) if not lead else [""] * width
    headings = [
        f"{above} {beside}".strip() for above, beside in zip(header.headings or [""] * width, inline, strict=True)
    ]
    gaps = [(row.words[0] or row.figures)[0].gap for row in rows[1:]]
    _require_aligned(rows, lead, headings, [*gaps, "\t" if any("\t" in gap for gap in gaps) else ""])
    # A figure right before the first tenor may be that tenor's own.
    last = next((token for token in reversed(title) if wording(token.text).roles != {"link"}), None)
    is_loose = last is not None and last.kind == "number"
    remark(title[: len(title) - sum(len(heading.split()) for heading in header.headings)], amounts or is_loose)
    if kind == "tenor" and not headings[lead]:
        headings[lead] = "Tenor"
    body = [
        [*(t.text for t in row.figures), *[""] * (width - _size(row)), " ".join(map(text_of, filter(None, row.words)))]
        for row in rows
    ]
    return pasted_grid([headings, *body], header.title, signed_off, is_evident=bool(header.headings))

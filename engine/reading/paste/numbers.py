"""Text of bare numbers: a list by year, or a table whose tenors have no unit."""

import re
from itertools import groupby, pairwise, takewhile

from engine.errors import Choice, InputError, Remedy, quoted
from engine.reading import plausibility as looks
from engine.reading.lexicon.worded import wording
from engine.reading.paste.gaps import Gap, gap_rank
from engine.reading.paste.grids import is_garbled_word, labelled_row, pasted_grid, remark
from engine.reading.paste.headers import candidates, heads_times, split_header
from engine.reading.paste.number_rows import (
    are_keys,
    has_odd_times,
    hidden_table,
    in_rows,
    texts_of,
    turned,
    uneven_rows,
)
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token, text_of, with_next
from engine.reading.values.cells import is_two_way

_EMPTY_CELL = re.compile(r",[ \t]*,|;[ \t]*;|\t *\t|\| *\|")
_LINKS = {"and": "", "then": "", "&": "", "und": "", "et": "", "at": "=", "is": "="}
LIST = "One value a period"
TABLE = "Tenors with their values"


def without_links(tokens: list[Token]) -> list[Token]:
    """Return the tokens without the words that join values: `2.0, 2.2 and 2.4` is a list, and `1 at 2.0` a pair."""
    kept: list[Token] = []
    gap = None
    for token, following in with_next(tokens):
        is_between = kept and kept[-1].is_value and following and following.is_value
        if is_between and token.text.lower() in _LINKS:
            gap = _LINKS[token.text.lower()] or kept[-1].gap or " "
        else:
            kept.append(token._replace(gap=gap) if gap else token)
            gap = None
    return kept


def _labelled_rows(runs: list[list[Token]]) -> Rows | None:
    """Return the grid of equal rows that each follow words or a date: `Year 1 2 5 Rate 2.0 2.2 2.8`."""
    runs = runs if not runs[0][0].is_value else [[], *runs]
    labels = runs[::2]
    values = runs[1::2]
    is_labelled = bool(labels[0]) or are_keys(texts_of(values[0]))
    if len({len(run) for run in values}) > 1 or len(values[0]) < 2 or not is_labelled:
        return None
    title, first = labels[0][: -len(labels[1])], labels[0][-len(labels[1]) :]
    if heads_times(text_of(labels[0])):
        title, first = [], labels[0]
    rows = [labelled_row(label, run) for label, run in zip([first, *labels[1:]], values, strict=False)]
    return pasted_grid(rows, text_of(title), *map(remark, labels[len(values) :]))


def _refuse_chat(words: list[Token], figure: Token, amounts: bool) -> None:
    """Refuse one number among words, unless they say what it is. It is more likely chat or a mistyped name."""
    known = ["role"] if amounts else ["role", "comp", "period:m", "period:q", "period:y"]
    known += [] if amounts or figure.text.isdigit() else ["type", "nature"]  # the 10 of `swap 10` may be a tenor
    for phrase in wording(text_of([token for token in words if token.kind == "word"])).phrases:
        if not any(map(phrase.means, known)):
            raise InputError(f"{quoted(phrase.text)} is neither a tenor nor a number.")


def _refuse_stray_figures(words: list[Token], edge: Token, gap: str) -> None:
    """Refuse a figure in a title or a sign-off that may belong to the list.

    `edge` is the word next to the list, and `gap` what parts the two.
    """
    for token in words:
        if is_garbled_word(token) and not re.match(r"[0-9]+-[0-9]+\D", token.text):
            if re.fullmatch("[0-9]+-[0-9]+", token.text):
                raise InputError(f"{quoted(token.text)} is a range. Give each time its own figure.")
            raise InputError(f"{quoted(token.text)} is neither a tenor nor a number.")
    is_parted = any(sign in gap for sign in ":\n.") or wording(edge.text).roles - {"link"}
    if not is_parted and any(token.is_value for token in words):
        raise InputError(f"{quoted(edge.text)} is neither a tenor nor a number.")


def _without_heading_years(title: list[Token], body: list[Token]) -> tuple[list[Token], list[Token]]:
    """Return the title and the numbers, with years such as those of `Rates for 2027:` moved to the title."""
    if len(body) > 2 and body[0].text.isdigit() and len(body[0].text) == 4 and ":" in body[1].gap:
        title, body = [*title, body[0]], body[1:]
    years = list(takewhile(lambda token: looks.are_calendar_years([token.text]), body))
    rest = body[len(years) :]
    if len(years) > 1 and rest and heads_times(title[-1].text) and len(rest[0].text) < 3:
        return [*title, *(year._replace(kind="date") for year in years)], rest  # `Term 2025 2024` heads two columns
    return title, body


def _apart(tokens: list[Token], runs: list[list[Token]]) -> tuple[list[Token], list[Token], list[Token]]:
    """Return the title, the longest run of numbers, and the sign-off."""
    body = max((run for run in runs if run[0].is_value), key=len)
    start = next(at for at, token in enumerate(tokens) if token is body[0])
    title = tokens[:start]
    trailer = tokens[start + len(body) :]
    if title:
        title, body = _without_heading_years(title, body)
        _refuse_stray_figures(title, title[-1], body[0].gap)
    if trailer:
        _refuse_stray_figures(trailer, trailer[0], trailer[0].gap)
    return title, body, trailer


def _shown_rows(body: list[Token]) -> list[list[Token]]:
    """Return the numbers cut where one kind of gap recurs among others, or else at the strongest gaps."""
    ranks = [gap_rank(token.gap) for token in body[1:]]
    for width in (width for width in range(2, len(body) // 2 + 1) if len(body) % width == 0):
        between, inside = set(ranks[width - 1 :: width]), {rank for at, rank in enumerate(ranks, 1) if at % width}
        if between.isdisjoint(inside) and (len(between) == 1 or min(between) > max(inside)):
            return in_rows(body, width)
    starts = [at for at, rank in enumerate(ranks, 1) if rank == max(ranks) > min(ranks)]
    return [body[start:end] for start, end in pairwise([0, *starts, len(body)])]


def _table(title: list[Token], rows: list[list[Token]], trailer: str) -> Rows:
    """Return the grid of rows that each start with their time."""
    header = split_header(title, len(rows[0]), 0)
    headings = header.headings or [""] * len(rows[0])
    cells = [[headings[0] or "Tenor", *headings[1:]], *map(texts_of, rows)]
    return pasted_grid(cells, header.title, trailer, is_evident=bool(header.headings))


def _refuse_empty_cells(body: list[Token]) -> None:
    """Refuse a gap in a list. Blank lines between all of its numbers are only spacing."""
    blanks = [token for token in body[1:] if _EMPTY_CELL.search(token.gap) or token.gap.count("\n") > 1]
    is_double_spaced = len(body) > 2 and len(blanks) == len(body) - 1 and "\n" in blanks[0].gap
    if blanks and not is_double_spaced:
        raise InputError(f"There is an empty cell before {quoted(blanks[0].text)}, which would shift every later year.")


def _refuse_unclear_item(token: Token, body: list[Token], amounts: bool) -> None:
    """Refuse an item of a list that is part of a number, is missing, or may be a minus sign."""
    if re.match(r"0[0-9]{2}(?![0-9])", token.text):
        raise InputError(f"{quoted(token.text)} looks like the end of a number with spaces in it.")
    if token.kind == "missing" and not (amounts and token.text in ("-", "--")):
        raise InputError(f"{quoted(token.text)} in a list would shift every later year. Fill it in, or give tenors.")
    is_dash = token.text == "-" and gap_rank(token.gap or body[-1].gap) == Gap.SPACE
    if is_dash or (is_two_way(token.text) and " - " in token.text):
        raise InputError(f"The dash in {quoted(text_of(body))} may be a minus sign. Close it up or remove it.")


def _list(title: list[Token], body: list[Token], trailer: str, amounts: bool) -> Rows:
    """Return the grid of a list with one value a period."""
    _refuse_empty_cells(body)
    for token in body:
        _refuse_unclear_item(token, body, amounts)
    *rest, last = texts_of(body)
    if rest and not amounts and re.fullmatch(r"[+-].*bps?", last) and not re.search("[+]|bp", "".join(rest)):
        raise InputError(f"{quoted(last)} could be a shift or another year's rate.", remedy=Remedy.SHIFT_AFTERWARDS)
    return pasted_grid([[text] for text in texts_of(body)], text_of(title), trailer)


def _headed_rows(title: list[Token], body: list[Token]) -> list[list[Token]] | None:
    """Return rows of as many numbers as there are headings, counting from one that heads the times."""
    for header in candidates(title):
        for at in (at for at, heading in enumerate(header.headings[:-1]) if heads_times(heading)):
            width = len(header.headings) - at
            keys = texts_of(body[::width])
            sizes = looks.sizes(keys)
            is_list = (
                width == 2 < len(body) and looks.runs_one_way(looks.sizes(texts_of(body))) and not keys[0].isdigit()
            )
            if len(body) % width == 0 and len(sizes) == len(keys) and looks.rises(sizes) and not is_list:
                return in_rows(body, width)
    return None


def _as_line(row: list[Token]) -> list[Token]:
    """Return a row's tokens with the gaps that they would have on a line of their own."""
    return [token._replace(gap=" " if at else "\n") for at, token in enumerate(row)]


def _without_index(title: list[Token], body: list[Token]) -> list[Token]:
    """Return the numbers without the row numbers that R and pandas print under no heading."""
    for header in candidates(title)[:2]:
        for at in (at for at, heading in enumerate(header.headings[:-1]) if heads_times(heading)):
            width = len(header.headings) - at + 1
            if len(body) % width == 0 and len(body) > width and looks.is_counter(texts_of(body[::width])):
                rows = in_rows(body, width)
                if are_keys(texts_of([row[1] for row in rows])) and not _headed_rows(title, body):
                    return [token for row in rows for token in _as_line(row[1:])]
    return body


def _has_loose_keys(title: list[Token], body: list[Token], amounts: bool) -> bool:
    """Return whether a header, or a count among far larger amounts, shows rows that cannot be told apart."""
    headings = candidates(title)[1].headings
    if body[0].text.isdigit() and any(heads_times(a) and wording(b).names_values for a, b in pairwise(headings)):
        return True
    small = [at for at, token in enumerate(body) if token.text.isdigit() and len(token.text) < 3]
    counts = len(small) > 2 and looks.is_counter(texts_of([body[at] for at in small])) and not small[0]
    is_uneven = len({later - earlier for earlier, later in pairwise([*small, len(body)])}) > 1
    return amounts and counts and is_uneven and max(looks.sizes(texts_of(body), amounts)) > 1_000


def _runs_down(title: list[Token], body: list[Token], rows: list[list[Token]], amounts: bool) -> bool | None:
    """Return whether the times of even rows run down the first column or across the first row, or None if neither."""
    column = texts_of([row[0] for row in rows])
    first_row = texts_of(rows[0])
    is_paired = gap_rank(body[1].gap) == Gap.EQUALS
    is_across = are_keys(first_row) and not is_paired and not _headed_rows(title, body)
    is_down = are_keys(column) or looks.are_tenors(column) or is_paired or _headed_rows(title, body) == rows
    if is_across and is_down and not (amounts and looks.is_counter(column)):
        return sum(map(str.isdigit, column)) >= sum(map(str.isdigit, first_row))
    return is_down if is_down or is_across else None


def _grids_of_even_rows(
    title: list[Token], body: list[Token], rows: list[list[Token]], trailer: str, amounts: bool
) -> dict[str, Rows]:
    """Return the grids of rows that are all of one length, or none if nothing in them looks like times."""
    runs_down = _runs_down(title, body, rows, amounts)
    if runs_down is not None:
        return {"": _table(title, rows if runs_down else turned(rows), trailer)}
    if len(rows[0]) != 2:
        return {}
    if looks.rises(looks.sizes(texts_of([row[0] for row in rows]))):
        grids = {TABLE: _table(title, rows, trailer)}
    else:
        grids = {"In columns": pasted_grid(list(map(texts_of, rows)), text_of(title), trailer)}
    return grids | {LIST: _list(title, body, trailer, amounts)}


def _grids_by_gaps(title: list[Token], body: list[Token], trailer: str, amounts: bool) -> dict[str, Rows]:
    """Return the grids that the gaps between the numbers show, if any. Refuse rows of different lengths."""
    rows = _shown_rows(body)
    has_equals = any(gap_rank(token.gap) == Gap.EQUALS for token in body[1:])
    is_even = len({len(row) for row in rows}) == 1 and len(rows[0]) > 1
    if is_even and (len(rows) > 1 or (has_equals and len(body) == 2)):
        return _grids_of_even_rows(title, body, rows, trailer, amounts)
    if has_equals or (2 < len(rows) < len(body) and looks.are_tenors(texts_of([row[0] for row in rows]))):
        raise InputError(f"{quoted(text_of(body))} looks like a table, but its rows are not all of one length.")
    return {}


def _refuse_uneven_rows(title: list[Token], body: list[Token], trailer: str) -> None:
    """Refuse years with their rates where a cell is blank, and offer the years that have one rate each."""
    if not (rows := uneven_rows(body)):
        return
    choices = []
    bare_years = [row[0].text for row in rows if len(row) == 1]
    if sum(map(len, rows)) == len(body) and max(map(len, rows)) == 2:
        pairs = " ".join(f"{row[0].text}y={row[1].text}" for row in rows if len(row) == 2)
        text = " ".join(filter(None, (text_of(title), pairs, trailer)))
        choices.append(Choice(f"Leave out year {', '.join(bare_years)}: {pairs}", text))
    fault = f"year {bare_years[0]} has none" if bare_years else "not each year has the same number"
    raise InputError(f"{quoted(text_of(body))} looks like years with their rates, but {fault}.", choices=choices)


def number_grids(tokens: list[Token], amounts: bool) -> dict[str, Rows]:
    """Return the grids that a text of bare numbers could be, by name."""
    tokens = without_links(tokens)
    runs = [list(run) for _, run in groupby(tokens, lambda token: token.is_value)]
    if sum(run[0].is_value for run in runs) > 1 and (labelled := _labelled_rows(runs)):
        return {"": labelled}
    title, body, after = _apart(tokens, runs)
    if len(body) == 1:
        _refuse_chat([*title, *after], body[0], amounts)
    remark(title)
    body = _without_index(title, body)
    trailer = remark(after)
    if grids := _grids_by_gaps(title, body, trailer, amounts):
        return grids
    if rows := _headed_rows(title, body):
        return {"": _table(title, rows, trailer)}
    if _has_loose_keys(title, body, amounts):
        raise InputError(f"{quoted(text_of(body))} has times in it, but not the same number of values after each.")
    hidden = hidden_table(body, amounts)
    if not amounts and (not hidden or has_odd_times(hidden)):
        _refuse_uneven_rows(title, body, trailer)
    tables = {TABLE: _table(title, hidden.rows, trailer)} if hidden else {}
    return tables if hidden and hidden.is_sure else tables | {LIST: _list(title, body, trailer, amounts)}

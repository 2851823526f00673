"""Text of bare numbers: a list by year, or a table whose tenors have no unit."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise, takewhile

from engine.errors import InputError, Remedy, quoted
from engine.reading import plausibility as looks
from engine.reading.lexicon.worded import wording
from engine.reading.paste.gaps import Gap, gap_rank
from engine.reading.paste.headers import candidates, heads_times, split_header
from engine.reading.paste.keyed import is_garbled_word, labelled_row, pasted_grid, remark
from engine.reading.sources.grid import Rows
from engine.reading.text.tokens import Token, text_of, with_next
from engine.reading.values.cells import is_two_way

_WIDEST, _LIKELY_YEARS = 6, 60
_EMPTY_CELL = re.compile(r",[ \t]*,|;[ \t]*;|\t *\t|\| *\|")
_LINKS = {"and": "", "then": "", "&": "", "und": "", "et": "", "at": "=", "is": "="}
LIST, TABLE = "One value a period", "Tenors with their values"


def _texts(tokens: Sequence[Token]) -> list[str]:
    return [token.text for token in tokens]


def _are_keys(texts: Sequence[str]) -> bool:
    return (looks.are_tenors(texts) and looks.rises(looks.sizes(texts))) or looks.are_coded_dates(texts)


def without_links(tokens: list[Token]) -> list[Token]:
    """`2.0, 2.2 and 2.4` is a list like any other, and `1 at 2.0` a pair."""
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
    """Rows of equal length, each with words or a date before it: `Year 1 2 5 Rate 2.0 2.2 2.8`."""
    runs = runs if not runs[0][0].is_value else [[], *runs]
    labels, values = runs[::2], runs[1::2]
    is_labelled = bool(labels[0]) or _are_keys(_texts(values[0]))
    if len({len(run) for run in values}) > 1 or len(values[0]) < 2 or not is_labelled:
        return None
    title, first = labels[0][: -len(labels[1])], labels[0][-len(labels[1]) :]
    if heads_times(text_of(labels[0])):
        title, first = [], labels[0]
    rows = [labelled_row(label, run) for label, run in zip([first, *labels[1:]], values, strict=False)]
    return pasted_grid(rows, text_of(title), *map(remark, labels[len(values) :]))


def _refuse_chat(words: list[Token], figure: Token, amounts: bool) -> None:
    """One number among words is more likely chat, or a mistyped reference, unless they say what rate it is."""
    known = ["role"] if amounts else ["role", "comp", "period:m", "period:q", "period:y"]
    known += [] if amounts or figure.text.isdigit() else ["type", "nature"]  # the 10 of `swap 10` may be a tenor
    for phrase in wording(text_of([token for token in words if token.kind == "word"])).phrases:
        if not any(map(phrase.means, known)):
            raise InputError(f"{quoted(phrase.text)} is neither a tenor nor a number.")


def _apart(tokens: list[Token], runs: list[list[Token]]) -> tuple[list[Token], list[Token], list[Token]]:
    """The title, the numbers and the sign-off."""
    body = max((run for run in runs if run[0].is_value), key=len)
    start = next(at for at, token in enumerate(tokens) if token is body[0])
    # `Rates for 2027: 2.0 2.2`
    if start and len(body) > 2 and body[0].text.isdigit() and len(body[0].text) == 4 and ":" in body[1].gap:
        start, body = start + 1, body[1:]
    years = list(takewhile(lambda token: looks.are_calendar_years([token.text]), body))
    if start and 1 < len(years) < len(body) and heads_times(tokens[start - 1].text) and len(body[len(years)].text) < 3:
        tokens = [t._replace(kind="date") if start <= at < start + len(years) else t for at, t in enumerate(tokens)]
        start, body = start + len(years), body[len(years) :]  # `Term 2025 2024` heads two columns
    title, trailer = tokens[:start], tokens[start + len(body) :]
    for side, edge, mark in ((title, -1, body[0].gap), (trailer, 0, trailer[0].gap if trailer else "")):
        garbled = next((t for t in side if is_garbled_word(t) and not re.match(r"[0-9]+-[0-9]+\D", t.text)), None)
        is_parted = any(sign in mark for sign in ":\n.") or (side and wording(side[edge].text).roles - {"link"})
        if garbled and re.fullmatch("[0-9]+-[0-9]+", garbled.text):
            raise InputError(f"{quoted(garbled.text)} is a range. Give each time its own figure.")
        if garbled or (any(token.is_value for token in side) and not is_parted):
            raise InputError(f"{quoted((garbled or side[edge]).text)} is neither a tenor nor a number.")
    return title, body, trailer


def _shown_rows(body: list[Token]) -> list[list[Token]]:
    """Cut where one kind of gap recurs among others, or else at the strongest gaps."""
    ranks = [gap_rank(token.gap) for token in body[1:]]
    for width in (width for width in range(2, len(body) // 2 + 1) if len(body) % width == 0):
        between, inside = set(ranks[width - 1 :: width]), {rank for at, rank in enumerate(ranks, 1) if at % width}
        if between.isdisjoint(inside) and (len(between) == 1 or min(between) > max(inside)):
            return _in_rows(body, width)
    starts = [at for at, rank in enumerate(ranks, 1) if rank == max(ranks) > min(ranks)]
    return [body[start:end] for start, end in pairwise([0, *starts, len(body)])]


def _table(title: list[Token], rows: list[list[Token]], trailer: str) -> Rows:
    header = split_header(title, len(rows[0]), 0)
    headings = header.headings or [""] * len(rows[0])
    cells = [[headings[0] or "Tenor", *headings[1:]], *map(_texts, rows)]
    return pasted_grid(cells, header.title, trailer, is_evident=bool(header.headings))


def _in_rows(body: list[Token], width: int) -> list[list[Token]]:
    return [body[at : at + width] for at in range(0, len(body), width)]


def _turned(rows: Sequence[Sequence[Token]]) -> list[list[Token]]:
    return [list(row) for row in zip(*rows, strict=True)]


def _list(title: list[Token], body: list[Token], trailer: str, amounts: bool) -> Rows:
    blanks = [token for token in body[1:] if _EMPTY_CELL.search(token.gap) or token.gap.count("\n") > 1]
    if blanks and (len(blanks) < len(body) - 1 or "\n" not in blanks[0].gap or len(body) == 2):
        raise InputError(f"There is an empty cell before {quoted(blanks[0].text)}, which would shift every later year.")
    for token in body:
        if re.match(r"0[0-9]{2}(?![0-9])", token.text):
            raise InputError(f"{quoted(token.text)} looks like the end of a number with spaces in it.")
        if token.kind == "missing" and not (amounts and token.text in ("-", "--")):
            raise InputError(
                f"{quoted(token.text)} in a list would shift every later year. Fill it in, or give tenors."
            )
        is_dash = token.text == "-" and gap_rank(token.gap or body[-1].gap) == Gap.SPACE
        if is_dash or (is_two_way(token.text) and " - " in token.text):
            raise InputError(f"The dash in {quoted(text_of(body))} may be a minus sign. Close it up or remove it.")
    last, rest = body[-1].text, _texts(body[:-1])
    if rest and not amounts and re.fullmatch(r"[+-].*bps?", last) and not re.search("[+]|bp", "".join(rest)):
        raise InputError(f"{quoted(last)} could be a shift or another year's rate.", remedy=Remedy.SHIFT_AFTERWARDS)
    return pasted_grid([[text] for text in _texts(body)], text_of(title), trailer)


def _hidden_tables(body: list[Token], amounts: bool) -> Iterator[tuple[list[list[Token]], bool]]:
    """Tables that nothing shows but the numbers themselves, and whether each rules the plain list out."""
    numbers = looks.sizes(_texts(body), amounts)
    shapes = [_in_rows(body, width) for width in range(2, _WIDEST) if len(body) % width == 0 and len(body) > width]
    shapes += [_turned(_in_rows(body, len(body) // 2))] if len(body) % 2 == 0 and len(body) > 4 else []
    for rows in shapes if not looks.runs_one_way(numbers) else ():
        keys, values = _texts([row[0] for row in rows]), [token.text for row in rows for token in row[1:]]
        if not _are_keys(keys):
            continue
        times, whole = looks.sizes(keys), sum(key.isdigit() for key in keys)
        if looks.are_coded_dates(keys):
            yield rows, not amounts or (len(rows) > 2 and not looks.are_coded_dates(values) and len(keys[0]) != 5)
        elif amounts:
            smallest = min((abs(size) for size in looks.sizes(values, amounts) if size), default=0)
            are_dwarfed = 5 * times[-1] <= smallest and (times[-1] <= _LIKELY_YEARS or looks.is_counter(keys))
            if are_dwarfed or (len(rows) > 2 and times[0] <= 1):
                yield rows, are_dwarfed and len(rows) > 2 and looks.is_counter(keys)
        elif not any(looks.zigzags(looks.sizes(_texts(column))) for column in _turned(rows)[1:]):
            has_decimals = not all(map(str.isdigit, values))
            if (looks.zigzags(numbers) and (has_decimals or len(rows) > 3)) or (whole > 2 and has_decimals):
                yield rows, looks.zigzags(numbers) and len(rows) > 2 and has_decimals


def _headed_rows(title: list[Token], body: list[Token]) -> list[list[Token]] | None:
    """As many numbers a row as there are headings, from one that heads the times."""
    for header in candidates(title):
        for at in (at for at, heading in enumerate(header.headings[:-1]) if heads_times(heading)):
            width = len(header.headings) - at
            keys = _texts(body[::width])
            sizes = looks.sizes(keys)
            is_list = width == 2 < len(body) and looks.runs_one_way(looks.sizes(_texts(body))) and not keys[0].isdigit()
            if len(body) % width == 0 and len(sizes) == len(keys) and looks.rises(sizes) and not is_list:
                return _in_rows(body, width)
    return None


def _without_index(title: list[Token], body: list[Token]) -> list[Token]:
    """R and pandas number the rows of a table, under no heading."""
    for header in candidates(title)[:2]:
        for at in (at for at, heading in enumerate(header.headings[:-1]) if heads_times(heading)):
            width = len(header.headings) - at + 1
            if len(body) % width == 0 < len(body) - width and looks.is_counter(_texts(body[::width])):
                rows = _in_rows(body, width)
                if _are_keys(_texts([row[1] for row in rows])) and not _headed_rows(title, body):
                    return [t._replace(gap=" " if place else "\n") for row in rows for place, t in enumerate(row[1:])]
    return body


def _has_loose_keys(title: list[Token], body: list[Token], amounts: bool) -> bool:
    """Whether a header, or a count among far larger amounts, shows rows that cannot be told apart."""
    headings = candidates(title)[1].headings
    if body[0].text.isdigit() and any(heads_times(a) and wording(b).names_values for a, b in pairwise(headings)):
        return True
    small = [at for at, token in enumerate(body) if token.text.isdigit() and len(token.text) < 3]
    counts = len(small) > 2 and looks.is_counter(_texts([body[at] for at in small])) and not small[0]
    is_uneven = len({later - earlier for earlier, later in pairwise([*small, len(body)])}) > 1
    return amounts and counts and is_uneven and max(looks.sizes(_texts(body), amounts)) > 1_000


def number_grids(tokens: list[Token], amounts: bool) -> dict[str, Rows]:
    tokens = without_links(tokens)
    runs = [list(run) for _, run in groupby(tokens, lambda token: token.is_value)]
    if sum(run[0].is_value for run in runs) > 1 and (labelled := _labelled_rows(runs)):
        return {"": labelled}
    title, body, after = _apart(tokens, runs)
    if len(body) == 1:
        _refuse_chat([*title, *after], body[0], amounts)
    remark(title)
    body = _without_index(title, body)
    trailer, shown = remark(after), _shown_rows(body)
    firsts, is_even = _texts([row[0] for row in shown]), len({len(row) for row in shown}) == 1
    has_equals = any(gap_rank(token.gap) == Gap.EQUALS for token in body[1:])
    if is_even and len(shown[0]) > 1 and (len(shown) > 1 or (has_equals and len(body) == 2)):
        is_paired = gap_rank(body[1].gap) == Gap.EQUALS
        is_across = _are_keys(_texts(shown[0])) and not is_paired and not _headed_rows(title, body)
        is_down = _are_keys(firsts) or looks.are_tenors(firsts) or is_paired or _headed_rows(title, body) == shown
        if is_across and is_down and not (amounts and looks.is_counter(firsts)):
            is_down = sum(map(str.isdigit, firsts)) >= sum(map(str.isdigit, _texts(shown[0])))
        if is_down or is_across:
            return {"": _table(title, shown if is_down else _turned(shown), trailer)}
        if len(shown[0]) == 2:
            tables = {TABLE: _table(title, shown, trailer)} if looks.rises(looks.sizes(firsts)) else {}
            columns = {} if tables else {"In columns": pasted_grid(list(map(_texts, shown)), text_of(title), trailer)}
            return tables | columns | {LIST: _list(title, body, trailer, amounts)}
    elif has_equals or (1 < len(shown) < len(body) and looks.are_tenors(firsts) and len(shown) > 2):
        raise InputError(f"{quoted(text_of(body))} looks like a table, but its rows are not all of one length.")
    if rows := _headed_rows(title, body):
        return {"": _table(title, rows, trailer)}
    if _has_loose_keys(title, body, amounts):
        raise InputError(f"{quoted(text_of(body))} has times in it, but not the same number of values after each.")
    rows, is_sure = next(_hidden_tables(body, amounts), (None, False))
    tables = {TABLE: _table(title, rows, trailer)} if rows else {}
    return tables if is_sure else tables | {LIST: _list(title, body, trailer, amounts)}

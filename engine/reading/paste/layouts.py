"""The grids that a paste could have been. Nearly always there is one."""

from contextlib import suppress

from engine.errors import InputError, quoted
from engine.reading.doubt import Alternative, Ambiguity, NoTableError, ReadOptions
from engine.reading.lexicon.worded import wording
from engine.reading.paste.across import across
from engine.reading.paste.false_keys import without_false_keys
from engine.reading.paste.grids import is_garbled_word, pasted_grid, remark
from engine.reading.paste.headers import split_header
from engine.reading.paste.keyed import down
from engine.reading.paste.numbers import number_grids, without_links
from engine.reading.paste.separated import Row, separated_rows
from engine.reading.paste.spellings import spellings
from engine.reading.sources.grid import Rows
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, text_of, with_next

_DASH_NOTE = "A dash with spaces around it was read as a separator, not as a minus sign."


def _is_empty_cell(mark: Token, before: Token | None, after: Token | None) -> bool:
    """Return whether a dash or a dot stands where a value would."""
    if any(separator in mark.gap + (after.gap if after else "") for separator in "\t|"):
        return True
    if not before:
        return False
    if before.kind in ("tenor", "date"):
        return after is None or after.kind == before.kind
    return before.is_value and (after is None or after.is_value)


def _without_dashes(tokens: list[Token]) -> tuple[list[Token], bool]:
    """Return the tokens without their bullets and separators, and whether such a dash stood before a number."""
    kept: list[Token] = []
    gap = ""
    has_dash_before_number = False
    for token, after in with_next(tokens):
        is_dash_or_dot = token.text in ("-", "--", ".")
        is_bullet = is_dash_or_dot and not _is_empty_cell(token, kept[-1] if kept else None, after)
        if not (is_bullet or token.text in ("/", ">", "+")):
            kept.append(token._replace(gap=gap + token.gap) if gap else token)
            gap = ""
        elif token.text == "-" and after and after.is_value:
            has_dash_before_number |= after.kind == "number"
            gap += f"{token.gap}:"
        else:
            gap += f"{token.gap},"
    return kept, has_dash_before_number


def _is_title(tokens: list[Token], at: int) -> bool:
    """Return whether a lone tenor or date only names a list: `5 year curve: 2.0 2.2 2.4 2.6 2.8`."""
    values_after = sum(token.is_value for token in tokens[at + 1 :])
    roles = wording(text_of([token for token in tokens if token.kind == "word"])).roles
    if tokens[at].kind == "tenor":
        return values_after > 2 and tokens[at + 1].kind == "word" and not roles & {"bid", "mid", "change"}
    has_one_value = values_after == 1 or sum(token.is_value for token in tokens) == 1
    is_under_header = at > 1 and "amount" in roles and bool(roles & {"date", "maturity"})
    return not (has_one_value or is_under_header)


def _with_dates_as_tenors(tokens: list[Token], amounts: bool) -> list[Token]:
    """Return the tokens with the date of `6m=100 2028-06-30=200` as a tenor, since it starts a row too.

    A date in every row is a column instead.
    """
    figures = [
        (at, "number" if token.is_value else token.kind) for at, token in enumerate(tokens) if token.kind != "word"
    ]
    kinds = [kind for _, kind in figures]
    alternates = len(kinds) % 2 == 0 and set(kinds[1::2]) == {"number"} and set(kinds[::2]) == {"tenor", "date"}
    is_column = kinds[::2] == ["tenor", "date"] * (len(kinds) // 4) and len(kinds) > 4 and not amounts
    starts = {at for at, kind in figures if kind == "date"} if alternates and not is_column else set()
    return [token._replace(kind="tenor") if at in starts else token for at, token in enumerate(tokens)]


def _rows_or_prose(tokens: list[Token], amounts: bool) -> Rows:
    """Return the grid of rows that start with tenors.

    In a sentence, a move in bp may stand anywhere and is no column: `the 2-year fell 3bp to 3.47%`.
    """
    moves = {at for at, token in enumerate(tokens) if token.kind == "number" and token.has("rate_unit:bp")}
    tenors, numbers = (sum(token.kind == kind for token in tokens) for kind in ("tenor", "number"))
    if not moves or amounts or numbers - len(moves) < tenors:
        return down(tokens, "tenor", amounts)
    if len(moves) == tenors:
        with suppress(InputError):
            return down(tokens, "tenor", amounts)
    prose = [
        token._replace(kind="word", text=f"by {token.text}") if at in moves else token
        for at, token in enumerate(tokens)
    ]
    return down(prose, "tenor", amounts)


def _running_text(tokens: list[Token], amounts: bool) -> dict[str, Rows]:
    """Return the grids of a text that has no separators, by whether tenors, dates or nothing marks its rows."""
    tokens = _with_dates_as_tenors(without_false_keys(tokens), amounts)
    places = {kind: [at for at, token in enumerate(tokens) if token.kind == kind] for kind in ("tenor", "date")}
    tenors, dates = places["tenor"], places["date"]
    if tenors and not (len(tenors) == 1 and _is_title(tokens, tenors[0])):
        return {"": across(without_links(tokens), "tenor") or _rows_or_prose(tokens, amounts)}
    if dates and not (len(dates) == 1 and (_is_title(tokens, dates[0]) or not amounts)):
        first = tokens[: dates[0]]
        if len(first) < 2 or not (first[-1].is_value and first[-2].is_value):
            return {"": across(tokens, "date") or down(tokens, "date", amounts)}
    return number_grids(tokens, amounts)


def _separated_grid(rows: list[Row]) -> Rows:
    """Return the grid of separated rows.

    Lines of one cell at either end are remarks. The last of those above may be a header that is parted otherwise.
    """
    wide = [at for at, row in enumerate(rows) if len(row) > 1]
    body = rows[wide[0] : wide[-1] + 1]
    cells = [list(map(text_of, row)) for row in body]
    titles = [row[0] for row in rows[: wide[0]] if row[0]]
    sign_offs = (remark(row[0]) for row in rows[wide[-1] + 1 :])
    if titles and any(token.kind == "number" for cell in body[0] for token in cell):
        header = split_header(titles[-1], len(body[0]), 0)
        if header.headings:
            remarks = [*map(remark, titles[:-1]), header.title, *sign_offs]
            return pasted_grid([header.headings, *cells], *remarks, is_evident=True)
    return pasted_grid(cells, *map(remark, titles), *sign_offs, is_evident=True)


def _grids(text: str, tokens: list[Token], amounts: bool) -> dict[str, Rows]:
    """Return the grids that one spelling of a paste could be, by name."""
    if not any(token.kind == "number" for token in tokens):
        if garbled := next((token for token in tokens if is_garbled_word(token)), None):
            raise InputError(f"{quoted(garbled.text)} is neither a tenor nor a number.")
        raise NoTableError(f"{quoted(text)} holds no {'amounts' if amounts else 'rates'}.")
    if rows := separated_rows(tokens, ends_with_bar=text.endswith("|")):
        return {"": _separated_grid(rows)}
    tokens, before_number = _without_dashes(tokens)
    grids = _running_text(tokens, amounts)
    for grid in grids.values():
        grid.notes = [_DASH_NOTE] if before_number else []
    return grids


class Paste:
    """A pasted table. Where it could be several grids, one is picked as a workbook's sheet is."""

    def __init__(self, text: str) -> None:
        self.ledger = Ledger(text)
        self.tokens: dict[int, list[Token]] = {}  # that each grid was made of, by its id
        self._grids: dict[str, Rows] = {}
        self._doubt = f"{quoted(text)} reads two ways: as a list by year, or as times with their values."

    def _cut(self, read_options: ReadOptions) -> None:
        """Find every grid of every spelling. Keep only the evident ones, if there are any."""
        faults = []
        for spelling in spellings(self.ledger, amounts=read_options.amounts, first=read_options.first):
            self._doubt = spelling.doubt or self._doubt
            try:
                for name, grid in _grids(self.ledger.text, spelling.tokens, read_options.amounts).items():
                    self.tokens[id(grid)] = spelling.tokens
                    self._grids[", ".join(filter(None, (spelling.label, name)))] = grid
            except InputError as fault:
                faults.append(fault)
        if not self._grids:
            raise faults[0]
        self._grids = {name: grid for name, grid in self._grids.items() if grid.is_evident} or self._grids

    def grid(self, read_options: ReadOptions, prefix: str = "") -> Rows:
        """Return the one grid or the chosen one, or raise an `Ambiguity` among them."""
        if not self._grids:
            self._cut(read_options)
        if len(self._grids) == 1:
            return next(iter(self._grids.values()))
        if read_options.sheet in self._grids:
            return self._grids[read_options.sheet]
        raise Ambiguity(
            self._doubt, [Alternative(name, {"sheet": prefix + name}) for name in self._grids], is_guess=True
        )

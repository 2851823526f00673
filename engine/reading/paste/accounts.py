"""What became of a paste's tokens, once its table has been read.

A word is used only if it headed a column or a row, or repeats what was read. The rest are left to `judge`.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from engine.reading.lexicon.terms import PERIOD_WORDS
from engine.reading.lexicon.worded import wording
from engine.reading.paste.layouts import Paste
from engine.reading.sources.grid import Grid, clean
from engine.reading.text.ledger import FREE, Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token, with_next
from engine.reading.values.cells import cell_kind
from engine.reading.values.numbers import is_amount

# The words that only repeat what any table of rates, or of amounts, holds.
_REPEATING_RATES = ("role:tenor", "role:maturity", "role:rate", "role:mid", "role:current", "level_link")
_REPEATING_AMOUNTS = ("role:tenor", "role:maturity", "role:amount", "cue:cash", "cue:lease")
# After the last figure a word heads nothing, so fewer words there only repeat what was read.
_CLOSING_RATES = ("repeats:rate", "repeats:mid", "repeats:now", "scale:percent", "scale:decimal")
_CLOSING_AMOUNTS = ("cue:cash", "multiple")
_EXPLAINING = ("role:summary", "role:total", "role:other", "role:change", "role:past", "move")
_NO_FIGURES = ("date", "day", "month", "year", "calendar_year", "leg", "mark")
# A table's titles may say anything, so of the words that matter only these are asked about.
_ASKED = ("sign", "timing", "growth", "cue:free", "cue:shift", "cue:first_payment")


def _settle_figure(ledger: Ledger, token: Token, near: Sequence[Token], amounts: bool) -> None:
    """Set aside or show a figure that is in no cell.

    A loose amount may be a lost cash flow, and `less 10bp` a shift, so those are left to be asked about.
    """
    is_move = token.has("rate_unit:bp")
    if is_move and (token.text[0].isalpha() or any(word.has("cue:all") for word in near)):
        return
    is_explained = any(word.has(*_EXPLAINING) and not word.has("label:notional") for word in near)
    is_change = is_move and token.has("signed")
    is_size_among_rates = token.has("size") and not amounts
    if is_explained or is_change or is_size_among_rates or token.has(*_NO_FIGURES):
        ledger.set_aside(token, *(word for word in ledger.free(near) if word.has("role:total", "role:summary")))
    elif not (amounts and token.kind == "figure" and token.has("size") and is_amount(token.text.strip("()"))):
        ledger.show(token)


def _take_cells(ledger: Ledger, tokens: Sequence[Token], grid: Grid) -> None:
    """Take the figures that became the grid's cells, and the words that gave a list its period."""
    unmatched = Counter(cell for index in range(len(grid)) for cell in grid.row(index))
    for token in tokens:
        if token.kind == "word":
            if token.has("as_cell") and token.text in PERIOD_WORDS.values():
                ledger.take(token)
        elif unmatched[clean(token.text)] > 0 or not token.meanings:
            unmatched[clean(token.text)] -= 1
            ledger.take(token)


def _headings(grid: Grid) -> Iterator[str]:
    """Yield the cells that head figures: those above a column's first figure, and those before a row's first."""
    started: set[int] = set()
    above: list[tuple[int, str]] = []
    for index in range(len(grid)):
        row = grid.row(index)
        figures = [at for at, cell in enumerate(row) if cell and cell_kind(cell, True) != "word"]
        above += [(at, cell) for at, cell in enumerate(row) if cell and at not in started and at not in figures]
        started.update(figures)
        if figures:
            yield from row[: figures[0]]
    yield from (cell for at, cell in above if at in started)


def _take_headings(ledger: Ledger, grid: Grid, chosen: str) -> None:
    """Take the words by which a column or a row was told apart, and every word of the `chosen` column's heading."""
    headings = {phrase.text.casefold() for cell in set(_headings(grid)) for phrase in wording(cell).phrases}
    headings |= {word for heading in headings for word in heading.split()}
    for word in ledger.free():
        if word.is_unknown:
            is_used = word.text in chosen.split()
        else:
            is_used = word.has("role", "unit", "scale") and headings.issuperset(word.text.casefold().split())
        if is_used and word.kind == "word":
            ledger.take(word)


def _take_units(ledger: Ledger) -> None:
    """Take the words that give the whole table's currency, scale or unit of time, unless they disagree."""
    words = [token for token in ledger.free() if token.kind == "word"]
    for category in ("currency", "scale", "unit"):
        naming = [word for word in words if word.has(category)]
        if len({word.meanings[category] for word in naming}) == 1:
            ledger.take(*naming)


def _take_joints(ledger: Ledger) -> None:
    """Take the words that only lead to a token that was read: the `then` of `100 then 200`, or the `x` of `5 x 50k`."""
    for word, following in with_next(ledger.tokens):
        if following and word.has("joint:then", "joint:vs", "joint:times") and ledger.state(following) != FREE:
            ledger.take(word)


def _is_asked_about(word: Token, following: Token | None) -> bool:
    """Return whether an unused word is one that could change a table's figures."""
    denies_a_term = following and not following.follows_pause and following.has("term", "type", "frequency")
    return word.has(*_ASKED) or bool(word.has("negation") and denies_a_term)


def leftovers_of(paste: Paste, grid: Grid, confirmed: Sequence[str], amounts: bool, heading: str = "") -> Leftovers:
    """Return what is left of a paste once its grid has been read.

    `confirmed` are the meanings that the result has, and `heading` stands over the figures that it took.
    """
    if all(token.has("figure", "tenor", "level") for token in paste.ledger.cells) and not grid.remarks:
        return Leftovers()
    ledger = paste.ledger.copy()
    _take_cells(ledger, paste.tokens[id(grid)], grid)
    closing = (*(_CLOSING_AMOUNTS if amounts else _CLOSING_RATES), *confirmed, *_ASKED, "negation")
    ledger.show(*(word for word in ledger.closing_words() if not word.has(*closing)))
    ledger.confirm(*(_REPEATING_AMOUNTS if amounts else _REPEATING_RATES), *confirmed)
    if any(token.kind == "word" for token in ledger.free()):
        _take_headings(ledger, grid, heading)
        _take_units(ledger)
    tokens = ledger.tokens
    for at, token in enumerate(tokens):
        if token.kind != "word" and ledger.state(token) == FREE:
            _settle_figure(ledger, token, tokens[max(at - 3, 0) : at + 3], amounts)
    _take_joints(ledger)
    for word, following in with_next(tokens):
        if word.kind == "word" and ledger.state(word) == FREE and not _is_asked_about(word, following):
            ledger.show(word)
    return judge(ledger)

"""What became of a paste's tokens, once its table has been read."""

from collections import Counter
from collections.abc import Sequence

from engine.reading.lexicon.terms import PERIOD_WORDS
from engine.reading.paste.layouts import Paste
from engine.reading.sources.grid import Grid, clean
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token
from engine.reading.values.numbers import is_amount

# Words that head a table's columns and rows, by which it was read.
_HEADING = (
    "role",
    "unit",
    "scale",
    "currency",
    "joint:then",
    "joint:vs",
    "joint:times",
    "tenor_name",
    "cue:cash",
    "cue:lease",
    "cue:thirty",
)
_EXPLAINING = ("role:summary", "role:total", "role:other", "role:change", "role:past", "move")
_NO_FIGURES = ("date", "day", "month", "year", "calendar_year", "leg", "mark")
# A table's titles may say anything, so of the words that matter only these are asked about.
_ASKED = ("sign", "timing", "growth", "cue:free", "cue:shift", "cue:first_payment")


def _settle_figure(ledger: Ledger, token: Token, near: Sequence[Token], amounts: bool) -> None:
    """One that is no cell. A loose amount may be a lost cash flow, and `less 10bp` a shift."""
    is_move = token.has("rate_unit:bp")
    if is_move and (token.text[0].isalpha() or any(word.has("cue:all") for word in near)):
        return
    is_explained = any(word.has(*_EXPLAINING) and not word.has("label:notional") for word in near)
    if (
        is_explained
        or token.has(*_NO_FIGURES)
        or (is_move and token.has("signed"))
        or (token.has("size") and not amounts)
    ):
        ledger.set_aside(token)
    elif not (amounts and token.kind == "figure" and token.has("size") and is_amount(token.text.strip("()"))):
        ledger.show(token)


def leftovers_of(paste: Paste, grid: Grid, confirmed: Sequence[str], amounts: bool, heading: str = "") -> Leftovers:
    """`confirmed` are the meanings that the result has, and `heading` stands over the figures that it took."""
    if all(token.has("figure", "tenor", "level") for token in paste.ledger.cells) and not grid.remarks:
        return Leftovers()
    ledger, in_cells = paste.ledger.copy(), Counter(cell for index in range(len(grid)) for cell in grid.row(index))
    ledger.take(
        *(
            token
            for token in paste.tokens[id(grid)]
            if token.kind == "word" and token.text in PERIOD_WORDS.values() and token.has("as_cell")
        )
    )
    for token in (token for token in paste.tokens[id(grid)] if token.kind != "word"):
        if in_cells[text := clean(token.text)] > 0 or not token.meanings:
            in_cells[text] -= 1
            ledger.take(token)
    ledger.confirm(*_HEADING, *confirmed)
    ledger.take(
        *(token for token in ledger.tokens if not token.meanings.keys() - {"word"} and token.text in heading.split())
    )
    tokens = ledger.tokens
    for at, token in ((at, token) for at, token in enumerate(tokens) if ledger.free([token])):
        after = [each for each in tokens[at + 1 : at + 2] if not each.follows_pause]
        if token.kind != "word":
            _settle_figure(ledger, token, tokens[max(at - 3, 0) : at + 3], amounts)
        elif not (
            token.has(*_ASKED)
            or (token.has("negation") and any(each.has("term", "type", "frequency") for each in after))
        ):
            ledger.show(token)
    return judge(ledger)

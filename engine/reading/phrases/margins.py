"""Figures that are added to a rate: a margin on the floating leg (`SOFR + 50bp`), or on the par rate (`mid+0.25`)."""

from collections.abc import Sequence

from engine.errors import Choice, InputError, quoted
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.sizes import is_size, size_in
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule
from engine.reading.text.tokens import Token
from engine.reading.values.numbers import read_basis_points, read_margin

_INDEX = "market|index|floating|floating_leg"
_MID = "repeats:mid|measure:par"
_WIDEST_MARGIN = 1_000  # bp


def _may_be_margin(figure: Token) -> bool:
    """Tell a figure that could be in bp from an amount of money."""
    if not is_size(figure):
        return True
    return not figure.has("size") and abs(size_in(figure)) < _WIDEST_MARGIN


def _margin(sign: Token | None, figure: Token) -> Meanings | None:
    """Return the meanings of a margin on the floating leg."""
    if not _may_be_margin(figure):
        return None
    is_dash = bool(sign and sign.has("dash"))
    if (is_dash or figure.has("signed:minus")) and not figure.has("rate_unit:bp") and (sign or figure).gap:
        return None  # `SOFR -0.25` and `SOFR - 3.85` give the fixed rate
    margin = read_margin(figure.text)
    return {"margin": -margin if is_dash else margin}


MARGIN_RULES = (
    Rule("sign:plus figure", _margin),
    Rule(f"<{_INDEX}|benchmark:other dash figure", _margin),
    Rule(f"<{_INDEX} signed:minus", lambda figure: _margin(None, figure)),
    Rule("signed:plus", lambda figure: _margin(None, figure)),
    Rule("rate_unit joint:over|label:spread !figure", lambda figure, _: _margin(None, figure)),
    Rule("benchmark:other &~sign:plus|dash", {"word": True, "floating": True}),
)


def _over_mid(figure: Token, *, is_below: bool = False) -> Meanings | None:
    """Return the meanings of a distance from the par rate, which is in bp unless it has a unit."""
    if not _may_be_margin(figure):
        return None
    distance = read_basis_points(figure.text)
    return {"over_mid": -distance if is_below else distance}


def _after_mid(_: Token, sign: Token | None, figure: Token) -> Meanings | None:
    """Return the meanings of `mid + 1` or `mid -0.5bp`. In `mid - 3.85%` and `mid -0.25%` the figure is the rate."""
    is_below = bool(sign and sign.has("dash", "sign:minus"))
    is_dashed = bool(sign and sign.has("dash")) or figure.text.startswith("-")
    if is_dashed and figure.has("rate_unit:%") and (sign or figure).gap:
        return None
    return _over_mid(figure, is_below=is_below)


def _before_mid(figure: Token, direction: Token, *_: Token | None) -> Meanings | None:
    """Return the meanings of `2bp over mid`. `2bp through mid` could lie on either side."""
    if direction.has("from_mid:either"):
        return {"either_side_of_mid": figure} if figure.has("rate_unit:bp") else None
    return _over_mid(figure, is_below=direction.has("from_mid:below"))


MID_RULES = (
    Rule(f"{_MID} sign|dash figure", _after_mid),
    Rule(f"{_MID} signed", lambda mid, figure: _after_mid(mid, None, figure)),
    Rule(f"figure from_mid harmless:link? {_MID}", _before_mid),
)


def ask_side_of_mid(ledger: Ledger, tokens: Sequence[Token]) -> None:
    """Ask whether a rate such as `2bp through mid` is above the par rate or below it."""
    for token in tokens:
        if figure := token.meanings.get("either_side_of_mid"):
            readings = [f"{figure.text} {direction} mid" for direction in ("over", "under")]
            choices = [Choice(reading, ledger.replacing(token, reading)) for reading in readings]
            raise InputError(f"Is {quoted(token.text)} above the mid rate, or below it?", choices=choices)

"""Shorthand among amounts: `50k x 20`, `cash 100`, or `less` before a row."""

from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token, with_next

_LARGEST_COUNT = 1_000


def _is_count(token: Token) -> bool:
    return token.text.isdigit() and int(token.text) < _LARGEST_COUNT


def with_repeats(ledger: Ledger, cells: list[Token]) -> list[Token]:
    """Return the cells with `50k x 20` or `20 x 50k` written out. The count is the small plain number."""
    kept: list[Token] = []
    times = None  # the `x`, while it waits for its second number
    for token in cells:
        if token.has("joint:times") and kept and kept[-1].kind == "number":
            times = token
            continue
        if times and token.kind == "number" and _is_count(token) != _is_count(kept[-1]):
            amount, count = sorted((kept.pop(), token), key=_is_count)
            ledger.take(count)
            kept += [amount._replace(gap=" ")] * int(count.text)
        else:
            kept += [times, token] if times else [token]
        times = None
    return kept


def with_spoken_rows(ledger: Ledger, cells: list[Token]) -> list[Token]:
    """Return the cells with `cash` as an amount that is there today, and `less` before a row as its minus sign."""
    kept: list[Token] = []
    sign = None
    for token, after in with_next(cells):
        if (
            token.has("cue:cash")
            and after
            and after.kind == "number"
            and any(cell.gap == "=" and cell.is_value for cell in cells)
        ):
            token = token._replace(kind="tenor", text="0y")
        if token.kind == "word" and token.has("sign") and after and after.kind in ("tenor", "date"):
            sign = token
            continue
        if sign and token.kind == "number" and not token.has("signed", "bracketed"):
            ledger.take(sign)
            if sign.has("sign:minus"):
                token = token._replace(text=f"-{token.text}")
            sign = None
        kept.append(token)
    return kept

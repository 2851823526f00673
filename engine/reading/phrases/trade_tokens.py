"""A swap's words as tokens, each under the label that it follows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.errors import InputError, quoted
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.dated import with_dated
from engine.reading.phrases.points import (
    FLOATING_RULES,
    MONTH_RULES,
    POINT_RULES,
    years_of,
)
from engine.reading.phrases.schedule_terms import take_schedule_terms
from engine.reading.phrases.sizes import RISK_RULES, is_size, size_in
from engine.reading.phrases.statement_row import with_labels_inline
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, with_next
from engine.reading.values.dates import is_date
from engine.reading.values.numbers import read_margin

_INDEX = "market|index|floating|floating_leg"
_DATED, _FEWEST_HEADINGS, _WIDEST_MARGIN = ("start", "maturity", "as_of"), 4, 1_000
_JOINTS = {"from": "start", "to": "maturity"}


def _margin(sign: Token | None, figure: Token) -> Meanings | None:
    if is_size(figure) and (figure.has("size") or abs(size_in(figure)) >= _WIDEST_MARGIN):
        return None
    is_dash = bool(sign and sign.has("dash"))
    if (is_dash or figure.has("signed:minus")) and not figure.has("rate_unit:bp") and (sign or figure).gap:
        return None  # `SOFR -0.25` and `SOFR - 3.85` give the fixed rate
    return {"margin": read_margin(figure.text) * (-1 if is_dash else 1)}


def _floating_leg(*parts: Token | None) -> Meanings | None:
    """The tenor of the index: `1m Term SOFR`, `SOFR 1D`."""
    tenor = parts[-1]
    return {"word": True, "floating": True} if tenor and (tenor.has("leg") or years_of(tenor) == 1 / 365) else None


_LEG_RULES = (Rule("joint:vs? tenor &market|index", _floating_leg), Rule("<market|index tenor !tenor", _floating_leg))
_MARGIN_RULES = (
    Rule("sign:plus figure", _margin),
    Rule(f"<{_INDEX}|benchmark:other dash figure", _margin),
    Rule(f"<{_INDEX} signed:minus", lambda figure: _margin(None, figure)),
    Rule("signed:plus", lambda figure: _margin(None, figure)),
    Rule("rate_unit joint:over|label:spread !figure", lambda figure, _: _margin(None, figure)),
    Rule("benchmark:other &~sign:plus|dash", {"word": True, "floating": True}),
    Rule("negation not_swap|feature", {"aside": True}),
    Rule("negation label:lag", {"no_lag": True}),
)


Found = dict[str, list[Token]]


def _suits(label: str, token: Token) -> bool:
    if label in _DATED:
        return is_date(token.text) or token.kind == "day" or (label == "maturity" and token.kind == "start")
    if label == "lag":
        return token.has("whole", "tenor")
    if token.kind != "figure" and not (token.kind == "tenor" and token.has("size")):
        return False
    return label in ("mark", "spread", "risk") or label in (("notional",) if is_size(token) else ("rate", "fixing"))


def _is_identifier(token: Token) -> bool:
    is_number = token.has("whole") and not token.text.endswith("000")
    return (
        is_number
        or token.kind == "date"
        or ((token.is_unknown or token.has("garbled", "cusip", "isin")) and any(map(str.isdigit, token.text)))
    )


def _labelled(tokens: Sequence[Token]) -> Iterator[tuple[str, Token]]:
    """Each token with the label that waits for a value. The last heading of a header labels no figure of its row."""
    name, in_a_row = "", 0
    for token, following in with_next(tokens):
        if token.kind == "word" and token.has("label", "joint:from", "joint:to", "side"):
            in_a_row = 0 if following and ":" in following.gap else in_a_row + 1
            own = token.meanings.get("label") or _JOINTS.get(token.meanings.get("joint", ""), "")
            name = "" if in_a_row >= _FEWEST_HEADINGS else name if own == "heading" and token.gap == " " else own
        yield name, token
        if token.kind not in ("word", "mark") or _is_identifier(token):
            name, in_a_row = "", 0


def _sizes_among_points(found: Found) -> None:
    """In `25m 5y` the 25m is a size, unless there is a size already."""
    in_months = [token for token in found["point"] if token.has("size") and token.has("term")]
    has_size = found["notional:"] or found["risk"] or any(map(is_size, found["figure"]))
    has_end = len(found["point"]) > len(in_months) or found["maturity:"] or found["date"]
    if len(in_months) == 1 and has_end and (not has_size or years_of(in_months[0]) > 1):
        found["point"].remove(in_months[0])
        found["figure"].append(in_months[0])


def gather(ledger: Ledger, tokens: Sequence[Token]) -> Found:
    """The values by the field that their label names, or else by their kind."""
    found = defaultdict(list)
    for name, token in _labelled(tokens):
        if token.kind == "word" and token.has("label") and not token.has("label:call"):
            ledger.take(token)
        elif (name == "other" and _is_identifier(token)) or (name == "other_amount" and token.has("figure", "date")):
            ledger.set_aside(token)
        else:
            found[f"{name}:" if _suits(name, token) else token.kind].append(token)
    found["point"] += found.pop("tenor", [])
    _sizes_among_points(found)
    return found


def require_plain_swap(tokens: Sequence[Token]) -> None:
    if word := next((token for token in tokens if token.has("not_swap")), None):
        what = word.meanings["not_swap"]
        raise InputError(f"{quoted(word.text)} makes it {what}, and only a plain fixed-for-floating swap is valued.")
    if len(currencies := {token.meanings["currency"] for token in tokens if token.has("currency")}) > 1:
        raise InputError(f"The line has {' and '.join(sorted(currencies))}, and no cross-currency swap is valued.")


def trade_tokens(ledger: Ledger) -> list[Token]:
    tokens = take_schedule_terms(ledger, with_labels_inline(ledger.tokens))
    legs = _LEG_RULES if sum(token.has("tenor", "point", "date") for token in tokens) > 1 else ()
    return compose(
        ledger.text,
        with_dated(ledger.text, tokens),
        RISK_RULES,
        FLOATING_RULES,
        legs,
        *POINT_RULES,
        MONTH_RULES,
        _MARGIN_RULES,
    )

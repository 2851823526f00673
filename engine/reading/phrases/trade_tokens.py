"""A swap's words as tokens, each under the label that it follows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from engine.errors import InputError, quoted
from engine.reading.lexicon.index import Meanings, meanings_of
from engine.reading.phrases.dated import with_dated
from engine.reading.phrases.day_reader import joins_imm_codes, years_of
from engine.reading.phrases.floating_legs import (
    FLOATING_RULES,
    INDEX_TENOR_RULES,
    MONTH_COUNT_RULE,
    with_index_names,
    with_legs_named,
)
from engine.reading.phrases.legs import counted_leg_rules, forward_as_spread
from engine.reading.phrases.margins import MARGIN_RULES, MID_RULES
from engine.reading.phrases.points import MONTH_RULES, POINT_RULES
from engine.reading.phrases.schedule_terms import take_schedule_terms
from engine.reading.phrases.sizes import RISK_RULES, is_size, with_bracketed_amounts
from engine.reading.phrases.statement_row import with_labels_inline
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, parted, with_next
from engine.reading.values.dates import is_date
from engine.reading.values.numbers import join_groups

# A trade's values. A key is a label and a colon, such as `notional:`, or else the kind of the tokens with no label.
TradeValues = dict[str, list[Token]]

_DATED_LABELS = ("start", "maturity", "as_of")
_LABEL_OF_JOINT = {"from": "start", "to": "maturity"}
_FEWEST_HEADINGS = 4
_SHORTEST_REFERENCE = 4  # digits


def _spaced_amount(first: Token, groups: list[Token]) -> Meanings | None:
    """Return the meanings of `8 000 000`. A small count before one group, as in `pay 4 500`, is two figures."""
    is_amount = len(groups) > 1 or any(group.text.startswith("0") for group in groups)
    if is_amount and join_groups([token.text for token in (first, *groups)]):
        return {"figure": True, "size": True}
    return None


def _reference(*parts: Token) -> Meanings | None:
    """Return the meanings of a trade's number that can be no rate or amount: `0045`, `55-1092`."""
    digits = [part.text for part in parts if part.has("whole")]
    is_long = max(map(len, digits)) >= _SHORTEST_REFERENCE
    is_reference = is_long and (len(digits) > 1 or digits[0].startswith("0"))
    return {"aside": True} if is_reference else None


def _days_to_spot(letter: Token, _: Token, days: Token) -> Meanings | None:
    """Return the meanings of `T+2`, which is no margin."""
    return {"days_to_spot": int(days.text)} if letter.text in ("t", "T") else None


_SPACED_AMOUNT_RULES = (Rule("whole group* !group", _spaced_amount),)
_FIGURE_RULES = (
    MONTH_COUNT_RULE,
    Rule("whole ~dash ~whole", _reference),
    Rule("whole", _reference),
    Rule("benchmark sign:plus whole", _days_to_spot),
)
_DENIAL_RULES = (Rule("negation not_swap|feature", {"aside": True}), Rule("negation label:lag", {"no_lag": True}))
_COUNTED_LEG_RULES = counted_leg_rules("curve_trade")
_SPREAD_RULES = (Rule("point", forward_as_spread),)


def _parted_from_currency(token: Token) -> list[Token]:
    """Return `USD 3.5%` or `EUR 30.09.2026` as a currency and a value that is no amount of it."""
    if not token.has("money") or " " not in token.text or not token.text[0].isalpha():
        return [token]
    code, _, rest = token.text.partition(" ")
    if not (token.has("rate_unit") or is_date(rest)):
        return [token]
    currency, *values = parted(token, " ")
    return [currency._replace(meanings={"word": True, **meanings_of(code)}), *values] if len(values) == 1 else [token]


def _as_imm_pair(token: Token) -> Token:
    """Return `H7-H9` or `H7/H9` as the point that `H7H9` is, and any other token as it is."""
    return token._replace(kind="point", meanings={"point": True}) if joins_imm_codes(token) else token


def _shape_rules(tokens: Sequence[Token]) -> Sequence[Rule]:
    """Return the rules for legs that only a word such as `steepener` shows to be legs: `2 10`, `5y10y`."""
    if not any(token.has("curve_trade", "shape:fly") for token in tokens):
        return ()
    is_spread = any(token.has("curve_trade") for token in tokens) and sum(token.has("point") for token in tokens) == 1
    return (*_COUNTED_LEG_RULES, *_SPREAD_RULES) if is_spread else _COUNTED_LEG_RULES


def trade_tokens(ledger: Ledger, market: str | None = None) -> list[Token]:
    """Return a trade's tokens, each phrase joined into one. The terms of its schedule go into the ledger."""
    tokens = take_schedule_terms(ledger, with_labels_inline(with_bracketed_amounts(ledger.text, ledger.tokens)))
    tokens = [_as_imm_pair(part) for token in with_index_names(tokens) for part in _parted_from_currency(token)]
    # With no other rate, `pay 4 500 000` may be a rate and a size.
    has_rate = any(token.has("decimal", "rate_unit") and not token.has("group", "size") for token in tokens)
    has_own_time = sum(token.has("tenor", "point", "date", "imm") for token in tokens) > 1
    tokens = compose(
        ledger.text,
        with_dated(ledger.text, tokens),
        _SPACED_AMOUNT_RULES if has_rate else (),
        _FIGURE_RULES,
        _shape_rules(tokens),
        RISK_RULES,
        FLOATING_RULES,
        INDEX_TENOR_RULES if has_own_time else (),
        *POINT_RULES,
        MONTH_RULES,
        MID_RULES,
        (*MARGIN_RULES, *_DENIAL_RULES),
    )
    return with_legs_named(tokens, market)


def _suits(label: str, token: Token) -> bool:
    """Tell whether a token could be the value of a label."""
    if label in _DATED_LABELS:
        return is_date(token.text) or token.kind == "day" or (label == "maturity" and token.kind == "start")
    if label == "lag":
        return token.has("whole", "tenor")
    if token.kind != "figure" and not (token.kind == "tenor" and token.has("size")):
        return False
    if label in ("mark", "spread", "risk"):
        return True
    return label == "notional" if is_size(token) else label in ("rate", "fixing")


def _is_identifier(token: Token) -> bool:
    """Tell whether a token could be a trade's number, its code or its date."""
    if token.kind == "date" or (token.has("whole") and not token.text.endswith("000")):
        return True
    is_code = token.is_unknown or token.has("garbled", "cusip", "isin", "aside")
    return is_code and any(map(str.isdigit, token.text))


def _labelled(ledger: Ledger, tokens: Sequence[Token]) -> Iterator[tuple[str, Token | None, Token]]:
    """Yield each token after the name and the word of the label that waits for a value.

    Many labels in a row are a header, which is set aside. Its last heading labels no figure of the row below.
    """
    name, label = "", None
    headings: list[Token] = []
    for token, following in with_next(tokens):
        if token.kind == "word" and token.has("label", "joint:from", "joint:to", "side"):
            headings = [] if following and ":" in following.gap else [*headings, token]
            new_name = token.meanings.get("label") or _LABEL_OF_JOINT.get(token.meanings.get("joint", ""), "")
            if len(headings) >= _FEWEST_HEADINGS:
                ledger.set_aside(*(heading for heading in headings[-_FEWEST_HEADINGS:] if heading.has("label")))
                name, label = "", None
            elif new_name != "heading" or token.gap != " ":  # in `notional currency`, the first label still waits
                name, label = new_name, token
        yield name, label, token
        if token.kind not in ("word", "mark") or _is_identifier(token):
            name, label, headings = "", None, []


def _move_size_from_points(values: TradeValues) -> None:
    """Count the `25m` of `25m 5y` as a size, unless there is a size already."""
    in_months = [token for token in values["point"] if token.has("size") and token.has("term")]
    has_size = values["notional:"] or values["risk"] or any(map(is_size, values["figure"]))
    ends_on_imm_code = any(start.meanings["time_of_start"].has("imm") for start in values["start"][1:])
    has_end = len(values["point"]) > len(in_months) or values["maturity:"] or values["date"] or ends_on_imm_code
    if len(in_months) == 1 and has_end and (not has_size or years_of(in_months[0]) > 1):
        values["point"].remove(in_months[0])
        values["figure"].append(in_months[0])


def _sizes_called_notional(tokens: Sequence[Token]) -> list[Token]:
    """Return the amounts on either side of a word such as `notional`. `size` could be said of a DV01 too."""
    words = [token for token in tokens if token.has("size", "label:notional") or not token.has("harmless", "currency")]
    return [
        neighbour
        for at, word in enumerate(words)
        if word.has("label:notional") and not word.has("heads:any_size")
        for neighbour in words[max(at - 1, 0) : at + 2]
        if neighbour.has("size")
    ]


def gather(ledger: Ledger, tokens: Sequence[Token]) -> TradeValues:
    """Return the values by the field that their label names, or else by their kind. A label is taken with its value."""
    values: TradeValues = defaultdict(list)
    for name, label, token in _labelled(ledger, tokens):
        if (name == "other" and _is_identifier(token)) or (name == "other_amount" and token.has("figure", "date")):
            ledger.set_aside(token)
            ledger.take(label)
        elif _suits(name, token):
            values[f"{name}:"].append(token)
            ledger.take(label)
        else:
            values[token.kind].append(token)
    values["point"] += values.pop("tenor", [])
    if any("label:notional" in token.meanings for token in tokens):
        values["called notional"] = _sizes_called_notional(tokens)
    _move_size_from_points(values)
    return values


def require_plain_swap(tokens: Sequence[Token]) -> None:
    """Refuse words that make a trade an option, a cross-currency swap or the like."""
    for word in tokens:
        if product := word.meanings.get("not_swap"):
            raise InputError(
                f"{quoted(word.text)} makes it {product}, and only a plain fixed-for-floating swap is valued."
            )
    currencies = {token.meanings["currency"] for token in tokens if token.has("currency")}
    if len(currencies) > 1:
        raise InputError(f"The line has {' and '.join(sorted(currencies))}, and no cross-currency swap is valued.")

"""Cuts a run into tokens. Every pattern has a bounded reach, so the time grows with the length of the text."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple, cast

from engine.reading.bonds.name import COUPON, PART_DATE, TICKER
from engine.reading.cells import term_of
from engine.reading.notation.levels import BETWEEN, IN_32NDS, UNIT, WITH_FRACTION
from engine.reading.notation.numbers import AMOUNT_UNIT
from engine.reading.notation.prices import TICKS
from engine.reading.notation.tenors import TENOR_UNIT
from engine.reading.notation.text import scanner
from engine.reading.points.scope import FLOATING_LEG
from engine.reading.points.shapes import POINT
from engine.reading.points.starts import BETWEEN_DATES, LATE_START, START, WHOLE_DATE
from engine.reading.points.terms import TERM
from engine.reading.vocabulary.desk import NUMBERED_PARTIES
from engine.reading.vocabulary.units import PLURAL_TENORS

Kind = Literal["bond", "date", "point", "start", "level", "term", "size", "time", "line", "comma", "word"]

_WORD_END = r"(?![^\W_])"
_UNIT_FOLLOWS = rf"[ -]?(?:{TENOR_UNIT}|{AMOUNT_UNIT}){_WORD_END}"
# A comma after a whole number is decimal, unless the next mark's point follows it.
NUMBER = rf"[+-]?(?:[0-9]{{1,9}}(?:[.,][0-9]{{1,20}}|(?!,(?!{POINT})[0-9]))|\.[0-9]{{1,20}})"
_SIDE_END = rf"(?!(?!x[0-9]+[.,])[^\W_]|\.\.?[0-9]|:[0-9]|{_UNIT_FOLLOWS})"
_SIDE = rf"{NUMBER}(?:{UNIT}|(?<=[.,][0-9]{{2}})[bao]{_WORD_END}|(?<=[.,][0-9]{{3}})[bao]{_WORD_END}|{_SIDE_END})"
_FIGURE = rf"(?:[+-]?{WITH_FRACTION}(?![0-9.]|,[0-9])(?:{UNIT})?|{_SIDE})"
_RATE = rf"{_FIGURE}(?:/ [1357]/[248]{_WORD_END}|{BETWEEN}(?!{WHOLE_DATE}){_FIGURE})?"
_PRICE = rf"(?!{WHOLE_DATE}){IN_32NDS}{_SIDE_END}(?:{BETWEEN}(?:{IN_32NDS}|{TICKS}|\+){_SIDE_END})?"
_AMOUNT = r"[0-9]{1,6}(?:[.,][0-9]{1,3})?"

_PATTERNS = {
    "line": r"\n",
    "comma": r"[,;]",
    # The two commonest tokens come first only to save time.
    "plain_point": r"(?!(?<=y )[136]s)[0-9]{1,2}(?:[yms](?:[0-9]{1,2}[ys])?|x[0-9]{1,2})(?=[ \t]-?[0-9]+\.)",
    "plain_level": r"-?[0-9]{1,3}\.[0-9]+(?:/[0-9]{1,3}\.[0-9]+)?(?=[\n;]|$)",
    # Any word before a coupon is its ticker. `11/34` is too little to price, but must not pass for a level.
    "bond": rf"(?:(?:{TICKER})[ \t|]{{0,9}}|[a-z]{{1,8}}[ \t|]{{1,9}})?{COUPON} ?%?(?:[ \t|]{{1,9}}|(?<=%))"
    rf"(?:due )?{WHOLE_DATE}|(?:{TICKER}) ?{COUPON} ?%? {PART_DATE}",
    # Beside a tenor, `6s` is its floating leg and `3s6s` a basis swap.
    "leg": r"[136]m(?= euribor [^0-9]*[0-9]+y)|(?<=y )[136]m(?= euribor)"
    r"|(?:[136]s){1,2}(?= [0-9]{1,2}y)|(?<=y )(?:[136]s){1,2}(?= [+-]?[0-9]+[.,])",
    "bare_legs": r"(?:[1235]/(?:5|7|10|30)|(?:7|10)/(?:10|20|30))(?= [+-]?[0-9]+(?:[.,][0-9]+)?(?:bps?)?(?![^\W_]))",
    "dates": BETWEEN_DATES,
    "start": START,
    "late_start": LATE_START,
    "date": WHOLE_DATE,
    "time": r"(?:[0-2]?[0-9][:h][0-5][0-9](?::[0-5][0-9])?(?: ?[ap]m)?|[01]?[0-9](?:\.[0-5][0-9])? ?[ap]m)"
    rf"{_WORD_END}(?![.,][0-9])",
    "size": rf"(?:[$€£¥]?(?:[1-9][0-9]{{1,3}}(?:{AMOUNT_UNIT})? ?[x/] ?(?=[0-9]{{1,6}}[a-z]))?"
    rf"{_AMOUNT} ?(?:{AMOUNT_UNIT})|[$€£¥] ?{_AMOUNT} ?[mb]?"
    rf"|[0-9]{{1,3}}(?:,[0-9]{{3}}){{2,4}}|[1-9][0-9]{{1,2}},000){_WORD_END}",
    "point": rf"(?:{POINT})(?!\.[0-9])",
    "comma_tenor": rf"[0-9]{{1,3}},[0-9]{{1,2}} ?(?:{TENOR_UNIT}){_WORD_END}",
    "term": TERM,
    "price": _PRICE,
    "name": rf"(?:{'|'.join(sorted(NUMBERED_PARTIES))}) #?[0-9a-z]{_WORD_END}(?![.,/][0-9]|{_UNIT_FOLLOWS})"
    rf"|{FLOATING_LEG}",
    "level": _RATE,
    "word": rf"[^\W_](?:[^\W_]|[.'/](?=\.?[^\W_])|(?<=[0-9]),(?!{POINT})(?=[0-9])){{0,60}}",
}
_KINDS = {
    **dict.fromkeys(("plain_point", "comma_tenor", "dates", "bare_legs"), "point"),
    **dict.fromkeys(("plain_level", "price"), "level"),
    "late_start": "start",
    **dict.fromkeys(("name", "leg"), "word"),
}


def _scanner(*left_out: str) -> Callable[[], re.Pattern[str]]:
    return scanner({name: pattern for name, pattern in _PATTERNS.items() if name not in left_out}, "(?![ \t])")


# A number means a level while a subject waits for one, and otherwise may start a bond or a tenor such as 2,5y.
_SCANNERS = {
    "subject": _scanner("price", "late_start"),
    "rate": _scanner("price", "bond", "comma_tenor", "bare_legs"),
    "price": _scanner("bond", "comma_tenor", "late_start", "start", "dates", "bare_legs"),
}
_TICKED_BOND = re.compile(rf"[\W_]{{0,20}}?(?=(?:{TICKER})(?![a-z]))(?P<bond>{_PATTERNS['bond']})", re.IGNORECASE)
_NEXT_PRICE = re.compile(rf"[ \t|(]{{1,20}}(?P<price>{_PRICE})", re.IGNORECASE)


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int


def _is_spelt_tenor(word: str) -> bool:
    """A ticker, another language's tenor or `tens`. Chat is full of `on`, `Q3` and `H1`, so those are left out."""
    if word.isalpha():
        return word in ("ON", "TN", "SN", "SW") or word.lower() in (*PLURAL_TENORS, "overnight")
    return len(word) > 2 - word[0].isdigit() and "." not in word and "," not in word and term_of(word) is not None


def tokenize(text: str) -> list[Token]:
    """Punctuation between tokens is dropped; the grammar reads it from the text where it matters."""
    tokens: list[Token] = []
    state, position, in_bond = "subject", 0, False
    while True:
        match = _NEXT_PRICE.match(text, position) if in_bond else None
        if not match and state != "subject":
            match = _TICKED_BOND.match(text, position)
        if not (match := match or _SCANNERS[state]().search(text, position)):
            return tokens
        name = match.lastgroup or "word"
        kind, position = cast(Kind, _KINDS.get(name, name)), match.end()
        if name == "word" and _is_spelt_tenor(match[name]):
            kind = "point"
        tokens.append(Token(kind, match[name], match.start(name), position))
        in_bond = kind == "bond" or (in_bond and kind not in ("point", "date", "line"))
        if kind == "bond":
            state = "price"
        elif kind == "date" or (kind == "point" and not (state == "price" and match[name][-1] in "mM")):
            state = "rate"
        elif kind == "level":
            state = "subject"

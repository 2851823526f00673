"""What each token is taken for in a run: bond, date, point, start, term, level, size, time or word.

A pause between two tokens becomes a `line` or a `comma`.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from operator import attrgetter

from engine.curves.tenor import Tenor
from engine.markets.treasuries import FindTreasury
from engine.reading.lexicon.index import Meanings
from engine.reading.phrases.bond_name import BondName, is_coupon
from engine.reading.phrases.dated import with_dated
from engine.reading.phrases.levels import LEVELS, SIDE_RULES
from engine.reading.phrases.points import POINT_RULES, TERM, point_made_by, years_of
from engine.reading.phrases.treasuries import ListedName, with_treasuries
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, joined, parted, with_next
from engine.reading.values.maturities import part_of_date
from engine.reading.values.points import as_legs, read_point

SUBJECTS, BREAKS = ("point", "date", "bond"), ("line", "comma")
_BREAK_OF, _LONG_END_YEARS = {"\n": "line", ",": "comma", ";": "comma"}, 10
_KINDS = {
    "tenor": "point",
    "figure": "level",
    "ticks": "level",
    "aside": "time",
    "month": "time",
    "day": "time",
    "year": "time",
    "garbled": "word",
}


def between(tokens: Sequence[Token], start: int, end: int) -> Sequence[Token]:
    return tokens[
        bisect_left(tokens, start, key=attrgetter("start")) : bisect_left(tokens, end, key=attrgetter("start"))
    ]


def roles_of(tokens: Sequence[Token]) -> set[str]:
    return {name[5:] for token in tokens for name in token.meanings if name.startswith("role:")}


def _numbered_party(_: Token, __: Token | None, mark: Token) -> Meanings | None:
    return {"word": True, "party": "named"} if len(mark.text) == 1 else None


def _named_spread(first: Token, last: Token) -> Meanings:
    return point_made_by(lambda _: read_point(f"{years_of(first):g}s{years_of(last):g}s"))


def _basis_leg(leg: Token) -> Meanings | None:
    """Beside a tenor, `6s` is its floating leg and `3s6s` a basis swap."""
    if leg.has("basis_swap"):
        return {"word": True, "basis_swap": True}
    return (
        {"word": True, "floating_leg": f"euribor{leg.text[:-1]}m"}
        if leg.text[-1] == "s" and len(leg.text) == 2
        else None
    )


def _signed(sign: Token, level: Token) -> Meanings | None:
    name = "signed:plus" if sign.has("sign") else "signed:minus"
    return None if level.has("signed", "size") else {"level": True, **level.meanings, "signed": True, name: True}


_NAME_RULES = (
    Rule(">tenor tenor_name tenor_name &figure|level", _named_spread),
    Rule("name:numbered label:other? whole|word", _numbered_party),
    Rule("whole|size joint:times|slash size", lambda *parts: {"size": True} if parts[-1].kind == "figure" else None),
)
_LEVEL_RULES = (
    Rule("<term leg|basis_swap &decimal", _basis_leg),
    Rule(">term leg|basis_swap &term", _basis_leg),
    Rule("sign:plus figure|level", _signed),
    Rule("<word|tenor|point ~dash ~figure|level", _signed),
)


def _bond_at(ledger: Ledger, tokens: Sequence[Token], at: int, is_waiting: bool) -> Sequence[Token]:
    """While a subject waits for its level, only a ticker shows that the next figure is a coupon."""
    first = tokens[at]
    word = first if first.kind == "word" and (first.text.isupper() or not first.has("party")) else None
    rest = [token for token in tokens[at + bool(word) : at + bool(word) + 3] if not token.has("label:maturity")]
    if (
        len(rest) < 2
        or not is_coupon(coupon := rest.pop(0))
        or rest[0].follows_pause
        or (word and coupon.follows_pause)
    ):
        return ()
    has_ticker = word and word.has("ticker") and (word.text.isupper() or not word.has("harmless"))
    has_ticker = has_ticker or (word and word.has("bond_word:bill") and coupon.text == "0")
    is_partial = rest[0].has("month") or part_of_date(rest[0].text)
    if (has_ticker and is_partial) or (rest[0].kind == "date" and (has_ticker or not is_waiting)):
        return [*filter(None, [word]), coupon, rest[0]]
    return ()


def _with_bonds(ledger: Ledger, tokens: list[Token]) -> list[Token]:
    if not any(token.kind == "date" or "ticker" in token.meanings for token in tokens):
        return tokens
    found, at, is_waiting = list[Token](), 0, False
    while at < len(tokens):
        token = tokens[at]
        if parts := _bond_at(ledger, tokens, at, is_waiting):
            token = joined(ledger.text, parts, {"bond": BondName(ledger, parts[:-2], *parts[-2:])})
        while at < len(tokens) and tokens[at].start < token.end:
            at += 1
        is_waiting = token.has("bond", "date", "point", "tenor") or (is_waiting and not token.has(*LEVELS))
        found.append(token)
    return found


def _is_size(token: Token, subject: Token | None) -> bool:
    """`3,550` may be a rate, and `$99.50` a price."""
    if token.has("money"):
        return not (subject and subject.kind == "bond" and token.text[-1].isdigit() and token.has("decimal"))
    return (
        token.has("size")
        and (not token.text[-1].isdigit() or token.text.endswith("000") or len(token.text) > 8)
        and "/" not in token.text[:-5]
    )


def _kinds(ledger: Ledger, tokens: Sequence[Token]) -> Iterator[Token]:
    subject: Token | None = None
    is_waiting = False
    for token, following in with_next(tokens):
        kind, has_level = _KINDS.get(token.kind, token.kind), following and following.kind in LEVELS
        if kind == "point" or (kind == "level" and is_waiting and "size" not in token.meanings):
            pass
        elif kind == "level" and token.has("size") and _is_size(token, subject):
            kind = "size"
        elif kind == "level" and not is_waiting and has_level and (legs := as_legs(token.text)):
            token = token._replace(meanings=point_made_by(lambda _, legs=legs: read_point(legs)))  # type: ignore[misc]
            kind = "point"
        elif kind == "word" and token.has(*TERM):
            kind = "term"
        elif (
            kind == "word"
            and token.has("cue:thirty")
            and has_level
            and not is_waiting
            and years_of(subject) >= _LONG_END_YEARS
        ):
            token, kind = token._replace(meanings=point_made_by(lambda _: read_point("30y"))), "point"
        elif token.has("late") and not is_waiting:
            time = token.meanings["time_of_start"]
            yield from _kinds(ledger, between(ledger.tokens, token.start, time.start))
            token, kind = time, _KINDS.get(time.kind, time.kind)
        subject = token if kind in SUBJECTS and not (is_waiting and token.has("size")) else subject
        is_waiting = kind in SUBJECTS or (is_waiting and kind != "level")
        yield token if kind == token.kind else Token(kind, *token[1:])


def _prepared(tokens: Sequence[Token]) -> Iterator[Token]:
    """After a tenor, `4,30y` is its level and the next one. One clearing house alone is nobody's name."""
    has_venues = len({token.text.lower() for token in tokens if "name:venue" in token.meanings}) > 1
    is_after_point = False
    for token in tokens:
        if is_after_point and token.kind == "tenor" and "," in token.text:
            yield from parted(token, ",")
        else:
            yield (
                token
                if has_venues or "name:venue" not in token.meanings
                else token._replace(kind="aside", meanings={"aside": True})
            )
        is_after_point = token.kind in ("tenor", "point")


def _with_listed(ledger: Ledger, tokens: list[Token], find: FindTreasury | None) -> list[Token]:
    """A Treasury's name beside a bond's terms says nothing more, and after `vs` it is what a spread is over."""
    found: list[Token] = []
    for token, after in with_next(with_treasuries(ledger.text, tokens)):
        if not token.has("treasury"):
            found.append(token)
        elif (
            len(found) > 1
            and found[-1].has("joint:vs", "joint:over")
            and found[-2].has("figure", "level")
            and isinstance(token.meanings["treasury"], int)
        ):
            ledger.take(found.pop(), token)
            found[-1] = found[-1]._replace(
                meanings={**found[-1].meanings, "over": Tenor(12.0 * token.meanings["treasury"])}
            )
        elif (after and after.kind == "bond") or (found and found[-1].kind == "bond" and not token.follows_pause):
            found.append(token._replace(kind="aside", meanings={"aside": True}))
        else:
            found.append(token._replace(kind="bond", meanings={"bond": ListedName(token, find)}))
    return found


def tokenize(ledger: Ledger, find: FindTreasury | None = None) -> list[Token]:
    """Marks are dropped, and the grammar looks them up where they matter."""
    tokens = _with_bonds(ledger, list(_prepared(ledger.tokens)))
    tokens = _with_listed(ledger, with_dated(ledger.text, tokens), find)
    tokens = compose(ledger.text, tokens, _NAME_RULES, SIDE_RULES, *POINT_RULES, _LEVEL_RULES)
    found, end = list[Token](), 0
    for token in _kinds(ledger, tokens):
        if token.gap != " ":
            found += [Token(_BREAK_OF[char], "", end, end, "", {}) for char in token.gap if char in _BREAK_OF]
        if token.kind != "mark":
            found.append(token)
        end = token.end
    return found

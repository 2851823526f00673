"""Cuts text into tokens: the longest stretches that the cells know as a date, a tenor or a number."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Literal, NamedTuple

from engine.errors import InputError, quoted
from engine.reading.cells import is_dated, is_level, is_missing, size_of, starts_like_number, term_of
from engine.reading.notation.dates import MONTH, is_date, is_real_date
from engine.reading.notation.numbers import is_number
from engine.reading.notation.tenors import match_tenor
from engine.reading.vocabulary.units import NAMED_TENORS

Kind = Literal["tenor", "date", "number", "missing", "word"]
_TIME = r"[0-2]?[0-9](?:[:h][0-5][0-9](?::[0-5][0-9])?(?: ?[ap]m)?|(?:\.[0-5][0-9])? ?[ap]m)(?![^\W_]|[.,][0-9])"
_LETTER = r"""(?:[^\s;|=:@→()\[\]{}"!?,~≈]|(?<=[0-9]),(?=[0-9]))"""
_ATOM = re.compile(
    rf"""(?P<word>https?://\S+|(?-x:{_TIME})|(?:30e?|act|a)/(?:36[05]f?|act)\b|@[a-z]+
        |\b(?:table|figure|exhibit|page|tabelle|tableau)\ [0-9][0-9.]*[0-9]?(?:\ of\ [0-9]+)?(?=:|\s*$|\s[A-Z]|\s*\n)
        |\+[0-9]{{1,3}}(?:\ \(0\))?(?:\ [0-9]{{2,4}}){{3,4}}(?![0-9.,]))
    |"(?P<quoted>[-+(]?[0-9][0-9.,' ]{{0,30}}[%)]?)"
    |(?P<atom>\([-+]?[0-9.][0-9.,']{{0,30}}\ ?[a-z%]{{0,3}}\)|{_LETTER}+)""",
    re.IGNORECASE | re.VERBOSE,
)
_DAY_AND_MONTH = re.compile(
    rf"[0-3]?[0-9](?:st|nd|rd|th)?[ -]?(?:{MONTH})|(?:{MONTH}) [0-3]?[0-9](?:st|nd|rd|th)", re.I
)
_LONGEST_TOKEN = 4
# Words in running text, which are units only when joined to a whole number: `1 an`, but not `3.39 a`.
_WEAK_UNITS = re.compile(r"[.,][0-9]+ (?:a|an|j|ar|ay|mon|dag)$|[0-9] (?:a|s)$|[a-z] [0-9]", re.IGNORECASE)


class Gap(IntEnum):
    """How strongly a gap parts what stands on its two sides."""

    EQUALS, MARK, TAB, SPACE, COMMA, STOP, BRACKETS, LINE = range(8)


_GAPS = (
    (Gap.LINE, r"\n"), (Gap.BRACKETS, r"[)\]}].*[(\[{]"), (Gap.STOP, r"[;.] "), (Gap.COMMA, r"[,|/]\s"),
    (Gap.TAB, r"\t"), (Gap.MARK, r"[,;|/]"), (Gap.EQUALS, r"[=:@→]"),
)  # fmt: skip


@lru_cache(maxsize=256)
def gap_rank(gap: str) -> Gap:
    return next((rank for rank, pattern in _GAPS if re.search(pattern, gap)), Gap.SPACE)


class Token(NamedTuple):
    kind: Kind
    text: str
    gap: str  # all that stands between it and the token before

    @property
    def is_value(self) -> bool:
        return self.kind in ("number", "missing")

    @property
    def is_garbled(self) -> bool:
        """A word that was surely meant as a figure."""
        is_remark = " " in self.text or re.fullmatch(
            rf"{_TIME}|30e?/360|[0-9]{{2,3}}-[0-3][0-9][0-7+]?|[0-9]+(?:st|nd|rd|th)|{_DAY_AND_MONTH.pattern}",
            self.text,
            re.I,
        )
        is_typo = starts_like_number(self.text) or re.fullmatch(r"inf(?:inity)?|.?[0-9]*\.[0-9]+", self.text, re.I)
        return self.kind == "word" and bool(is_typo) and not (is_remark or match_tenor(self.text))


def _kind(text: str, amounts: bool) -> Kind:
    if is_number(text) and not (len(text) == 8 and is_real_date(text)):
        return "number"
    if not amounts and text.startswith(tuple("$€£¥")):
        return "word"
    if is_dated(text) or (is_date(text) and not text.isdigit()):
        return "date"
    if (term := term_of(text)) and (not term.rest or term.publisher or re.fullmatch("[A-Za-z][A-Za-z_.]*", term.rest)):
        return "tenor" if " " not in text or not term.rest else "word"
    if size_of(text, amounts) is not None and not (amounts and is_level(text)):
        return "number"
    return "missing" if is_missing(text) else "word"


def _joined_kind(text: str, amounts: bool) -> Kind | None:
    """What several atoms are together, if anything."""
    if is_real_date(text) or (is_dated(text) and not re.fullmatch(r"[0-9]+ [^\W0-9]+", text)):
        return "date"
    if _DAY_AND_MONTH.fullmatch(text):
        return "word"
    if is_level(text):
        return None if amounts else "number"
    if text.upper() == "#N/A N/A":
        return "missing"
    if not re.fullmatch(r"[^ ]+ (?:%|[^\W0-9]+)", text) or _WEAK_UNITS.search(text):
        return None
    kind = _kind(text, amounts)
    return kind if kind == "tenor" or (kind == "number" and (amounts or is_number(text))) else None


def _split_commas(token: Token, after_tenor: bool, separate: bool, amounts: bool) -> list[Token]:
    """An atom with commas between digits is one figure if it can be, and otherwise several."""
    head, _, last = token.text.rpartition(",")
    is_whole = token.kind in ("number", "date") or (token.kind == "tenor" and not after_tenor)
    if not amounts and token.text.count(",") > 1 and ",0" not in token.text and not is_level(token.text):
        is_whole = False
    has_too_many_places = amounts and re.fullmatch(r"[0-9]+,[0-9]{4,}|[0-9]{4,},[0-9]{3}", token.text)
    if not head or (is_whole and not separate and not has_too_many_places):
        return [token]
    if _kind(last, amounts) in ("tenor", "date") and not separate:
        front = Token(_kind(head, amounts), head, token.gap)
        return [*_split_commas(front, False, separate, amounts), Token(_kind(last, amounts), last, ",")]
    parts = token.text.split(",")
    if any(re.match(r"0[0-9](?![-/.0-9]*[-/a-zA-Z])", part) for part in parts[1:]):
        raise InputError(f"In {quoted(token.text)}, it is unclear which commas separate numbers. Put spaces between.")
    return [Token(_kind(part, amounts), part, "," if at else token.gap) for at, part in enumerate(parts)]


def _atoms(text: str, amounts: bool, commas_separate: bool) -> Iterator[Token]:
    end, previous, is_header = 0, "word", True
    for match in _ATOM.finditer(text):
        gap, name = text[end : match.start()], match.lastgroup or "atom"
        atom = match[name] if is_missing(match[name]) else match[name].rstrip(".").strip("'")
        end = match.end() - (len(match[name]) - len(match[name].rstrip(".")) if atom != match[name] else 0)
        if name == "word" or not atom:
            yield Token("word", atom or match[name], gap)
            continue
        token = Token(_kind(atom, amounts), atom, gap)
        # A header such as tenor,rate shows that commas separate.
        commas_separate |= is_header and gap.strip('"') == "," and token.kind == "word"
        is_header &= token.kind != "number"
        parts = [token] if name == "quoted" else _split_commas(token, previous == "tenor", commas_separate, amounts)
        for part in parts:
            # 2y/5y/10y 3.39/3.55/3.87
            pieces = part.text.split("/") if part.kind == "word" and part.text.count("/") > 1 else []
            if pieces and {_kind(piece, amounts) for piece in pieces} in ({"number"}, {"tenor"}):
                yield from (Token(_kind(p, amounts), p, "/" if at else part.gap) for at, p in enumerate(pieces))
            else:
                yield part
        previous = previous if atom == "-" else parts[-1].kind


def _longest_at(atoms: list[Token], at: int, amounts: bool) -> tuple[Token, int]:
    first, texts = atoms[at], [atoms[at].text]
    for atom in atoms[at + 1 : at + _LONGEST_TOKEN]:
        if atom.gap.strip(" ") not in ("", ",", ".") or len(atom.gap) > 2 or not atom.gap.endswith(" "):
            break
        texts.append(texts[-1] + atom.gap.replace("  ", " ") + atom.text)
    for length in range(len(texts), 1, -1):
        is_all_numbers = all(atom.kind == "number" for atom in atoms[at : at + length])
        if not is_all_numbers and (kind := _joined_kind(texts[length - 1], amounts)):
            return Token(kind, texts[length - 1], first.gap), length
    return first, 1


def tokenize(text: str, *, amounts: bool, commas_separate: bool = False) -> list[Token]:
    atoms, tokens, at = list(_atoms(text, amounts, commas_separate)), list[Token](), 0
    while at < len(atoms):
        token, length = _longest_at(atoms, at, amounts)
        tokens.append(token)
        at += length
    for at, token in enumerate(tokens):
        # `on` is overnight only as the first of several tenors.
        if token.text.lower() in NAMED_TENORS and len(token.text) == 2 and token.text.islower():
            before, after = ({t.kind for t in side} for side in (tokens[:at], tokens[at + 1 : at + 3]))
            if token.text == "on" and ("number" in before or not after <= {"number", "tenor"} or "tenor" not in after):
                tokens[at] = token._replace(kind="word")
    return tokens


def text_of(tokens: Sequence[Token]) -> str:
    """As it was written, on one line and with its brackets closed."""
    text = "".join(f"{token.gap if at else ''}{token.text}" for at, token in enumerate(tokens))
    opened = "(" if tokens and tokens[0].gap.endswith("(") else ""
    return " ".join(f"{opened}{text}{')' if (opened + text).count('(') > text.count(')') else ''}".split())

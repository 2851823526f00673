"""The one tokenizer. Only characters are folded, so every token keeps its place in what was typed."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.reading.lexicon.index import Meanings, text_phrases
from engine.reading.lexicon.units import LEADING_UNITS
from engine.reading.text.shapes import kind_and_meanings, scanner
from engine.reading.values.numbers import is_amount, is_number
from engine.reading.values.text import any_of

_UNIT_FIRST = re.compile(
    rf"(?<![\w.-])(?:{any_of(LEADING_UNITS)}) ([0-9]{{1,3}}(?:\.[0-9]+)?)(?![\w%]|\.[0-9])", re.IGNORECASE
)
_PAUSE = re.compile(r"[\n,;!?]|\.\s").search
_STOP = re.compile(r"[\n!?]|\.\s").search


class Token(NamedTuple):
    """`kind` is what it is taken for, and `meanings` all that it could be: `25m` is a tenor and a size."""

    kind: str
    text: str
    start: int
    end: int
    gap: str  # all that stands between it and the token before
    meanings: Meanings

    def has(self, *names: str) -> bool:
        return not self.meanings.keys().isdisjoint(names)

    @property
    def follows_pause(self) -> bool:
        return self.gap != " " and _PAUSE(self.gap) is not None

    @property
    def starts_sentence(self) -> bool:
        return self.gap != " " and _STOP(self.gap) is not None

    @property
    def is_unknown(self) -> bool:
        return self.kind == "word" and len(self.meanings) == 1

    @property
    def is_value(self) -> bool:
        """Of a table's cell."""
        return self.kind in ("number", "missing")


def with_next(tokens: Sequence[Token]) -> Iterator[tuple[Token, Token | None]]:
    return zip(tokens, [*tokens[1:], None], strict=False)


def _unit_first_places(text: str) -> list[tuple[int, int]]:
    """Of `Year 1 2.0 Year 2 2.2`. Once alone, `Year 1` may be a heading and its first row."""
    found = list(_UNIT_FIRST.finditer(text))
    counts = [float(match[1]) for match in found]
    if len(set(counts)) < 2 or any(count % 0.25 for count in counts):
        return []
    has_count_before = re.search(r"(?<![0-9.,])[0-9]{1,3}[ -]$", text[: found[0].start()][-6:])
    return [] if has_count_before else [match.span() for match in found]


def _scan(text: str, start: int, end: int, last: int) -> Iterator[Token]:
    for match in scanner().finditer(text, start, end):
        piece, (first, after) = match[0], match.span()
        kind, meanings = kind_and_meanings(match.lastgroup or "", piece)
        token = Token(kind, piece, first, after, text[last:first], meanings)
        if "," in piece and kind == "figure" and not _is_one_figure(piece):
            yield from parted(token, ",")
        else:
            yield token
        last = after


def _is_one_figure(text: str) -> bool:
    bare = text.lstrip("▲△↑▼▽↓ (").rstrip("-)abosp")
    has_tail = re.search(r",0[0-9](?![-/.0-9]*[-/a-zA-Z])", text)  # no number starts so
    return is_number(bare) or is_amount(bare) or is_amount(text) or bool(has_tail)


def parted(token: Token, mark: str) -> list[Token]:
    """The tokens that it would be if the mark in it were a gap."""
    parts, start, last = list[Token](), token.start, token.start
    for piece in token.text.split(mark):
        for part in _scan(piece, 0, len(piece), 0):
            gap = token.text[last - token.start : start + part.start - token.start] if parts else token.gap
            parts.append(part._replace(start=start + part.start, end=start + part.end, gap=gap))
            last = parts[-1].end
        start += len(piece) + len(mark)
    return parts


def joined(text: str, parts: Sequence[Token], meanings: Meanings) -> Token:
    """One token in place of several. Its kind is its first meaning."""
    first, end = parts[0], parts[-1].end
    return Token(next(iter(meanings)), text[first.start : end], first.start, end, first.gap, meanings)


def scan(text: str) -> list[Token]:
    """Values and whole words, which is what a table's cells hold."""
    tokens, at = list[Token](), 0
    for start, end in _unit_first_places(text):
        tokens += _scan(text, at, start, at)
        kind, meanings = kind_and_meanings("word", text[start:end])
        tokens.append(Token(kind, text[start:end], start, end, text[tokens[-1].end if tokens else 0 : start], meanings))
        at = end
    return [*tokens, *_scan(text, at, len(text), at)]


def _phrases(text: str, words: list[Token]) -> Iterator[Token]:
    """The lexicon's phrases. A word stays whole unless all of its parts are known."""
    origin, last = words[0].start, words[0].start - len(words[0].gap)
    found = [
        (origin + p.start, origin + p.start + len(p.text), p.meanings)
        for p in text_phrases(text[origin : words[-1].end])
    ]
    at = 0
    for word in words:
        own = []
        while at < len(found) and found[at][0] < word.end:
            own.append(found[at])
            at += 1
        if word.end <= last:
            continue
        is_one_word = len(own) > 1 and (word.has("missing", "imm") or "&" in word.text)
        if is_one_word or not own or not all(meanings for _, _, meanings in own):
            own = [(max(word.start, last), word.end, {})]
        for start, end, meanings in own:
            shape = word.meanings if (start, end) == (word.start, word.end) else {"word": True}
            kind, shape = kind_and_meanings("word", text[start:end]) if "tenor_name" in meanings else ("word", shape)
            yield Token(kind, text[start:end], start, end, text[last:start], {**shape, **meanings})
            last = end


def with_phrases(text: str, scanned: Sequence[Token]) -> list[Token]:
    """Each run of words as the lexicon's phrases."""
    tokens, words = list[Token](), list[Token]()
    for token in scanned:
        if token.kind == "word" and token.has("word"):
            words.append(token)
            continue
        if words:
            tokens += _phrases(text, words)
            words = []
        tokens.append(token)
    return [*tokens, *_phrases(text, words)] if words else tokens


def text_of(tokens: Sequence[Token]) -> str:
    """As it was written, on one line and with its brackets closed."""
    text = "".join(f"{token.gap.replace('*', '') if at else ''}{token.text}" for at, token in enumerate(tokens))
    opened = "(" if tokens and tokens[0].gap.endswith("(") else ""
    return " ".join(f"{opened}{text}{')' if (opened + text).count('(') > text.count(')') else ''}".split())

"""Finds the headings of columns among the words before a table that has only spaces between its cells."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.reading.lexicon.index import Phrase
from engine.reading.lexicon.worded import wording
from engine.reading.text.tokens import Token, text_of

_NEVER, _MAYBE, _LIKELY, _SHOWN = range(4)
_TIMES = ("tenor", "maturity", "counter", "date", "start")
_QUALIFIERS = ("mid", "bid", "ask", "current", "past", "change")


class Header(NamedTuple):
    title: str
    headings: list[str]  # one a column, or none


def _is_time(phrase: Phrase) -> bool:
    return phrase.means("role", *_TIMES) or phrase.means("unit")


def _parting(text: str, left: Phrase, right: Phrase) -> int:
    """How surely one heading ends between two phrases."""
    gap, opened = text[left.start + len(left.text) : right.start], text[: right.start]
    if opened.count("(") > opened.count(")") or not any(mark in gap for mark in " \t|;,"):
        return _NEVER
    if any(mark in gap for mark in ("\t", "|", ";", ",", "  ")):
        return _SHOWN
    if left.text.isdigit() and (right.means("role", "past", "change") or not right.meanings) and len(left.text) < 4:
        return _NEVER
    is_tail = right.means("scale") or right.means("comp") or right.text.lower() in ("ago", "to", "in")
    if is_tail or left.means("role", "link") or left.text.lower() == "in" or (left.text == "%" and "  " in opened[-4:]):
        return _NEVER if right.text != "%" or " " not in gap or left.text != "%" else _MAYBE
    is_noun = right.means("role", "rate", "amount", "price")
    if is_noun and not (_is_time(left) or left.means("role", "rate", "price", "other") or left.means("scale")):
        return _MAYBE
    is_named = not left.meanings or any(left.means(kind) for kind in ("currency", "market", "index", "period"))
    if (is_named and right.meanings and not _is_time(right) and not right.means("currency")) or left.text.isdigit():
        return _MAYBE if not (left.text.isdigit() and right.text.isdigit()) else _LIKELY
    if left.means("role", "past") and right.means("role", "current") and left.text.lower()[:3] in ("pre", "pri", "yes"):
        return _MAYBE
    is_of_one_kind = (left.means("unit") or right.means("unit")) and _is_time(left) and _is_time(right)
    is_typed = left.means("type") and (right.means("type", "swap") or right.means("role", *_QUALIFIERS))
    is_moved = left.means("role", "total") or (right.means("role", "change") and left.means("role", "rate", "price"))
    return _MAYBE if is_of_one_kind or is_typed or is_moved else _LIKELY


def _cuts(tokens: Sequence[Token]) -> tuple[str, list[tuple[int, int]]]:
    """The text, and each place where a heading could start, with how surely it does."""
    text, inside, edges = "", set[int](), set[int]()
    for token in tokens:
        text += token.gap.rpartition("\n")[2] if text else ""
        if token.kind != "word":
            inside.update(range(len(text) + 1, len(text) + len(token.text)))
            edges.update([len(text), len(text) + len(token.text) + 1] if token.kind != "tenor" else [len(text)])
        text += token.text
    text += ")" * (text.count("(") - text.count(")"))
    cuts = [(0, _SHOWN)]
    for left, right in pairwise(wording(text).phrases):
        parting = _NEVER if right.start in inside else _parting(text, left, right)
        cuts.append((right.start, max(parting, _LIKELY) if right.start in edges else parting))
    return text, cuts


def _segments(text: str, cuts: list[tuple[int, int]], least: int) -> list[str]:
    starts = [start for start, parting in cuts if parting >= least]
    return [text[start:end].strip(" \t|;,") for start, end in pairwise([*starts, len(text)])]


def heads_times(heading: str) -> bool:
    said = wording(heading)
    return any(map(_is_time, said.phrases)) and not said.names_values and not said.roles & {"past", "change"}


def _last_line(tokens: Sequence[Token]) -> int:
    breaks = (at for at, token in enumerate(tokens) if any(mark in token.gap for mark in ("\n", ":", "!", ". ")))
    return max(breaks, default=0)


def heading_start(tokens: Sequence[Token]) -> int:
    """Where the heading of the times begins, in a first cell that a title has run into."""
    start = _last_line(tokens)
    known = (at for at in range(max(start, len(tokens) - 8), len(tokens)) if wording(text_of(tokens[at:])).is_known)
    return next((at for at in known if heads_times(text_of(tokens[at:]))), start)


def candidates(tokens: Sequence[Token]) -> list[Header]:
    """The ways to cut the last line into headings, the surest first. Those of columns of words are left out."""
    start = _last_line(tokens)
    text, cuts = _cuts(tokens[start:])
    headers = []
    for least in (_SHOWN, _LIKELY, _MAYBE):
        segments = [part for part in _segments(text, cuts, least) if wording(part).roles != {"label"}]
        if len(segments) > 2 and wording(segments[-1]).phrases[0].text.lower() in ("time", "updated"):
            segments.pop()  # times of day are words too
        headers.append(Header(text_of(tokens[:start]), segments))
    return headers


def split_header(tokens: Sequence[Token], columns: int, key_column: int) -> Header:
    """The headings of that many columns of figures, where the words allow one for each."""
    options = candidates(tokens)
    for header in options:
        for at in reversed(range(key_column, len(header.headings))):
            first = at - key_column
            if heads_times(header.headings[at]) and len(header.headings) - first == columns:
                return Header(" ".join([header.title, *header.headings[:first]]).strip(), header.headings[first:])
    # The tenors may have no heading.
    values = columns - 1
    for header in options[:2] if values > 1 and not key_column else ():
        named = header.headings[-values:]
        is_plain = not any(map(heads_times, header.headings)) and len(named) == values
        if is_plain and all(wording(name).roles - {"link"} or not name.islower() for name in named):
            return Header(" ".join([header.title, *header.headings[:-values]]).strip(), ["", *named])
    return Header(text_of(tokens), [])

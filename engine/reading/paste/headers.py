"""Finds the headings of columns among the words before a table that has only spaces between its cells."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.reading.lexicon.index import Phrase
from engine.reading.lexicon.worded import wording
from engine.reading.text.tokens import Token, text_of

# How surely one heading ends at a place and the next begins.
_NEVER, _MAYBE, _LIKELY, _SHOWN = range(4)
_TIMES = ("tenor", "maturity", "counter", "date", "start")
_QUALIFIERS = ("mid", "bid", "ask", "current", "past", "change")


class Header(NamedTuple):
    """The words above a table, cut into its title and its columns' headings."""

    title: str
    headings: list[str]  # one a column, or none


def _is_time(phrase: Phrase) -> bool:
    return phrase.means("role", *_TIMES) or phrase.means("unit")


def _is_one_phrase(left: Phrase, right: Phrase, before_right: str) -> bool:
    """Return whether two phrases must be of one heading: `Rate %`, `Week ago` or `Time to maturity`."""
    is_tail = right.means("scale") or right.means("comp") or right.text.lower() in ("ago", "to", "in")
    is_lead = left.means("role", "link") or left.text.lower() == "in"
    return is_tail or is_lead or (left.text == "%" and "  " in before_right[-4:])


def _is_named(left: Phrase, right: Phrase) -> bool:
    """Return whether the left phrase may say whose or which the right one is: `Acme bid` or `USD swap`."""
    is_name = not left.meanings or any(map(left.means, ("currency", "market", "index", "period")))
    return is_name and bool(right.meanings) and not _is_time(right) and not right.means("currency")


def _is_qualified_noun(left: Phrase, right: Phrase) -> bool:
    """Return whether the left phrase may qualify a word for values: `Mid rate`, but not `Tenor Rate`."""
    stands_alone = _is_time(left) or left.means("role", "rate", "price", "other") or left.means("scale")
    return right.means("role", "rate", "amount", "price") and not stands_alone


def _is_usual_pair(left: Phrase, right: Phrase) -> bool:
    """Return whether two phrases often make one heading: `Prev close`, `Term years`, `Par swap` or `Yield chg`."""
    is_earlier = left.means("role", "past") and left.text.lower()[:3] in ("pre", "pri", "yes")
    is_one_time = (left.means("unit") or right.means("unit")) and _is_time(left) and _is_time(right)
    is_typed = left.means("type") and (right.means("type", "swap") or right.means("role", *_QUALIFIERS))
    is_moved = left.means("role", "total") or (right.means("role", "change") and left.means("role", "rate", "price"))
    return (is_earlier and right.means("role", "current")) or is_one_time or is_typed or is_moved


def _parting_by_words(left: Phrase, right: Phrase) -> int:
    """Return how surely one heading ends between two phrases that could each be one."""
    if _is_qualified_noun(left, right):
        return _MAYBE
    if left.text.isdigit():
        return _LIKELY if right.text.isdigit() else _MAYBE
    return _MAYBE if _is_named(left, right) or _is_usual_pair(left, right) else _LIKELY


def _parting(text: str, left: Phrase, right: Phrase) -> int:
    """Return how surely one heading ends between two phrases."""
    gap = text[left.start + len(left.text) : right.start]
    before_right = text[: right.start]
    if before_right.count("(") > before_right.count(")") or not any(mark in gap for mark in " \t|;,"):
        return _NEVER
    if any(mark in gap for mark in ("\t", "|", ";", ",", "  ")):
        return _SHOWN
    is_count = left.text.isdigit() and len(left.text) < 4
    if is_count and (right.means("role", "past", "change") or not right.meanings):
        return _NEVER
    if _is_one_phrase(left, right, before_right):
        return _MAYBE if left.text == right.text == "%" else _NEVER
    return _parting_by_words(left, right)


def _cuts(tokens: Sequence[Token]) -> tuple[str, list[tuple[int, int]]]:
    """Return the text, and each place where a heading could start, with how surely it does."""
    text = ""
    inside: set[int] = set()  # places within a figure
    edges: set[int] = set()  # and beside one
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
    """Return the text cut at each place that is at `least` so sure."""
    starts = [start for start, parting in cuts if parting >= least]
    return [text[start:end].strip(" \t|;,") for start, end in pairwise([*starts, len(text)])]


def heads_times(heading: str) -> bool:
    """Return whether a heading is that of tenors or dates, rather than of values."""
    words = wording(heading)
    return any(map(_is_time, words.phrases)) and not words.names_values and not words.roles & {"past", "change"}


def _last_line(tokens: Sequence[Token]) -> int:
    """Return where the last line or sentence of the tokens starts."""
    breaks = (at for at, token in enumerate(tokens) if any(mark in token.gap for mark in ("\n", ":", "!", ". ")))
    return max(breaks, default=0)


def heading_start(tokens: Sequence[Token]) -> int:
    """Return where the heading of the times begins, in a first cell that a title has run into."""
    start = _last_line(tokens)
    known = (at for at in range(max(start, len(tokens) - 8), len(tokens)) if wording(text_of(tokens[at:])).is_known)
    return next((at for at in known if heads_times(text_of(tokens[at:]))), start)


def candidates(tokens: Sequence[Token]) -> list[Header]:
    """Return the ways to cut the last line into headings, the surest first. Columns of words are left out."""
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
    """Return the headings of that many columns of figures, where the words allow one for each."""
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

"""Shares out the words between marks: what follows one mark, and what heads the next ones."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.reading.points.scope import Scope, scope_of
from engine.reading.runs.grammar import Phrase
from engine.reading.runs.names import name_in
from engine.reading.wording import wording

_HAS_WORDS = re.compile(r"[^\W\d_]|[$€£¥]").search
_CLAUSE_END = re.compile(r"[\n,;!?]|\. ")
_LONGEST_HEADING = 5
# `all vs SOFR`, after the last mark.
_FOOTER = re.compile(r"\ball [^\n.;]{1,60}", re.IGNORECASE)
_PLAIN_RATES = re.compile(r"\b(?:outrights?|curves?|flies|nominals?|vanilla|rates)\b", re.IGNORECASE)


class Surroundings(NamedTuple):
    lead: str  # the words right before the mark
    trail: str  # and right after it
    name: str | None  # in the lead, or else in the trail where that is the run's habit
    heading_scope: Scope  # what the lead says, which holds for later marks too
    own_scope: Scope


_NONE = Surroundings("", "", None, {}, {})


def _parted(gap: str) -> tuple[str, str] | None:
    """At its strongest break. Without one, the words could be either mark's."""
    if not _HAS_WORDS(gap):
        return "", ""
    if mark := next((mark for mark in ("\n", ";", ". ") if mark in gap), None):
        trail, _, lead = gap.partition(mark)
        return trail, lead
    if bracketed := re.match(r"\s*\([^)]*\)", gap):
        return bracketed[0], gap[bracketed.end() :]
    if ", " in gap:
        trail, _, lead = gap.partition(", ")
        return trail, lead
    return ("", gap) if ":" in gap else None


def _heading_scope(lead: str) -> Scope:
    """A currency or an index counts anywhere. A product in a long sentence is only talk."""
    scope: Scope = {}
    clauses = [clause for clause in _CLAUSE_END.split(lead) if _HAS_WORDS(clause)]
    for at, clause in enumerate(clauses, 1):
        said, words = dict(scope_of(clause)), clause.split()
        is_last = at == len(clauses) and (":" in clause or not _CLAUSE_END.search(lead[lead.rindex(clause) :]))
        is_heading = is_last or (len(words) <= _LONGEST_HEADING and all(map(_is_label_word, words)))
        if not is_heading or (len(words) > _LONGEST_HEADING and ":" not in clause):
            near = scope_of(" ".join(words[-2:])) if is_last else {}
            said = {key: value for key, value in said.items() if key in ("currency", "index") or key in near}
        if said and "product" not in said:
            scope.pop("product", None)
        scope |= said
    return scope


def _is_label_word(word: str) -> bool:
    return not word[0].islower() or (wording(word).is_known and word not in ("is", "are"))


def ends_product(lead: str, heading_scope: Scope) -> bool:
    """Whether a heading goes back to plain rates."""
    return "product" not in heading_scope and bool(heading_scope or _PLAIN_RATES.search(lead))


def surroundings(text: str, phrases: Sequence[Phrase]) -> Iterator[Surroundings]:
    ends, begins = [0, *(phrase.end for phrase in phrases)], [*(phrase.begin for phrase in phrases), len(text)]
    gaps = [text[end:begin] for end, begin in zip(ends, begins, strict=True)]
    if footer := _FOOTER.search(gaps[-1]):
        gaps[0], gaps[-1] = f"{footer[0]}:\n{gaps[0]}", gaps[-1][: footer.start()]
    last = (_parted(gaps[-1]) or (gaps[-1], ""))[0]
    # Where lines were flattened, the first and the last mark show the habit.
    names_trail = bool(name_in(last)) and not name_in(gaps[0].rpartition("\n")[2].rpartition(":")[2])
    scopes_trail = bool(scope_of(last)) and not scope_of(last).keys() <= scope_of(gaps[0]).keys()
    parted = [("", gaps[0]), *map(_parted, gaps[1:-1]), (last, "")]
    for at in range(len(phrases)):
        before, after = parted[at], parted[at + 1]
        lead, trail = before[1] if before else gaps[at], after[0] if after else gaps[at + 1]
        if not (lead or trail):
            yield _NONE
            continue
        name = name_in(trail) if after or names_trail else None
        if before or not names_trail:
            name = (name if names_trail else None) or name_in(lead) or name
        heading = _heading_scope(lead) if before or not scopes_trail else {}
        own = scope_of(trail) if (after or scopes_trail) and len(trail.split()) <= _LONGEST_HEADING else {}
        yield Surroundings(lead, trail if after or names_trail else "", name, heading, own)

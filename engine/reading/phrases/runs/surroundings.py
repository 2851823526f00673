"""Shares out the words between marks: what follows one mark, and what heads the next ones."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.questions.scope import Scope
from engine.reading.phrases.runs.grammar import MarkPhrase
from engine.reading.phrases.runs.names import Words, cut, name_in
from engine.reading.phrases.runs.tokens import between
from engine.reading.phrases.scope import scope_of
from engine.reading.text.tokens import Token

_LONGEST_HEADING = 5


class Surroundings(NamedTuple):
    lead: Words  # the words right before the mark
    trail: Words  # and right after it
    name: str | None  # in the lead, or else in the trail where that is the run's habit
    heading_scope: Scope  # what the lead says, which holds for later marks too
    own_scope: Scope


NO_WORDS = Surroundings((), (), None, {}, {})


class _Gap(NamedTuple):
    words: Words
    last_gap: str  # between them and the next mark

    @property
    def gaps(self) -> list[str]:
        return [*(word.gap for word in self.words), self.last_gap]


_NO_GAP = _Gap((), "")


def _parted(gap: _Gap) -> tuple[Words, Words] | None:
    """At its strongest break. Without one, the words could be either mark's."""
    if not gap.words:
        return (), ()
    for mark in ("\n", ";", ". ", ")" if "(" in gap.words[0].gap else ", ", ", "):
        if (at := next((at for at, own in enumerate(gap.gaps) if mark in own), None)) is not None:
            return gap.words[:at], gap.words[at:]
    return ((), gap.words) if any(":" in own for own in gap.gaps) else None


def _is_label_word(word: Token) -> bool:
    return not word.text[0].islower() or (not word.is_unknown and not word.has("harmless:talk", "joint:at"))


def _heading_scope(lead: Words, last_gap: str) -> Scope:
    """A currency or an index counts anywhere. A product in a long sentence is only talk."""
    scope: Scope = {}
    clauses = list(cut(lead, lambda word: word.follows_pause))
    for words in clauses:
        said, has_colon = scope_of(words), any(":" in word.gap for word in words[1:])
        has_colon |= words is clauses[-1] and ":" in last_gap
        is_last = words is clauses[-1] and (has_colon or not last_gap.strip(" \t|(@="))
        is_heading = is_last or (len(words) <= _LONGEST_HEADING and all(map(_is_label_word, words)))
        if not is_heading or (len(words) > _LONGEST_HEADING and not has_colon):
            near = scope_of(words[-2:]) if is_last else {}
            said = {key: value for key, value in said.items() if key in ("currency", "index") or key in near}
        if said and "product" not in said:
            scope.pop("product", None)
        scope |= said
    return scope


def ends_product(around: Surroundings) -> bool:
    """Whether a heading goes back to plain rates."""
    is_plain = around.heading_scope or any(word.has("cue:plain") for word in around.lead)
    return "product" not in around.heading_scope and bool(is_plain)


def _gaps(text: str, tokens: Sequence[Token], phrases: Sequence[MarkPhrase]) -> Iterator[_Gap]:
    ends, begins = [0, *(phrase.end for phrase in phrases)], [*(phrase.begin for phrase in phrases), len(text)]
    for end, begin in zip(ends, begins, strict=True):
        if not text[end:begin].strip(" ,;\n"):
            yield _NO_GAP
            continue
        words = [token for token in between(tokens, end, begin) if token.kind != "level"]
        places = [end, *(word.end for word in words)]
        spaced = [word._replace(gap=text[place : word.start]) for place, word in zip(places, words, strict=False)]
        yield _Gap(spaced, text[places[-1] : begin])


def surroundings(text: str, tokens: Sequence[Token], phrases: Sequence[MarkPhrase]) -> Iterator[Surroundings]:
    gaps = list(_gaps(text, tokens, phrases))
    ending = gaps[-1].words
    # `all vs SOFR`, after the last mark, speaks of them all.
    at = next((at for at, word in enumerate(ending) if word.has("cue:all")), len(ending))
    footer, gaps[-1] = scope_of(next(cut(ending[at:], lambda word: word.starts_sentence), ())), _Gap(ending[:at], "")
    last = (_parted(gaps[-1]) or (gaps[-1].words, ()))[0]
    opening = list(cut(gaps[0].words, lambda word: "\n" in word.gap or ":" in word.gap))[-1:]
    # Where lines were flattened, the first and the last mark show the habit.
    names_trail = name_in(last) and not (opening and name_in(opening[0]) and not set(gaps[0].last_gap) & {*"\n:"})
    scopes_trail = scope_of(last) and not scope_of(last).keys() <= scope_of(gaps[0].words).keys()
    parted = [((), gaps[0].words), *map(_parted, gaps[1:-1]), (last, ())]
    for at in range(len(phrases)):
        before, after = parted[at], parted[at + 1]
        lead, trail = before[1] if before else gaps[at].words, after[0] if after else gaps[at + 1].words
        if not (lead or trail or (footer and not at)):
            yield NO_WORDS
            continue
        name = name_in(trail) if after or names_trail else None
        if before or not names_trail:
            name = (name if names_trail else None) or name_in(lead) or name
        heading = _heading_scope(lead, gaps[at].last_gap) if before or not scopes_trail else {}
        own = scope_of(trail) if (after or scopes_trail) and len(trail) <= _LONGEST_HEADING else {}
        yield Surroundings(lead, trail if after or names_trail else (), name, heading if at else footer | heading, own)

"""Which of a run's levels the words put on another day, as in `10y 3.87 yesterday, today 3.95`."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from engine.errors import InputError, quoted
from engine.reading.phrases.runs.names import Words, cut
from engine.reading.phrases.runs.phrase import MarkPhrase
from engine.reading.phrases.runs.tokens import between
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

_OTHER_DAY = ("day_word:other", "back:1d", "back:1w", "back:1m", "back:1y")
_ANY_DAY = frozenset({*_OTHER_DAY, "day_word:today", "day_word:weekday"})
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# After one of these, a day is what the level is compared with: `unch from yesterday`.
_COMPARING = ("day_word:compared", "joint:vs", "move", "role:change", "cue:change", "cue:flat")
_HEADS_A_COLUMN = ("role:mid", "role:bid", "role:ask", "role:current")
_LONGEST_HEADING = 5


def _is_today(word: Token) -> bool:
    return word.has("day_word:today")


def _only_leads(word: Token) -> bool:
    """Return whether a word speaks of a level after it and never of one before it, as `was` does."""
    return word.has("not_level")


def _is_talk(word: Token) -> bool:
    """Return whether a word makes its clause a remark about a day, rather than a heading."""
    return word.has(*_COMPARING, "joint:to") or (word.is_unknown and word.text.islower())


def _is_change(level: Token) -> bool:
    """Return whether a figure is written as a change on the day."""
    return level.has("signed", "rate_unit:bp", "bracketed")


class RunDays:
    """Finds the word that dates each level.

    A word beside a level dates that level. One before a mark dates it and the marks after it. Where no pause shows
    which of two neighbours a word belongs to, the words at either end show the writer's habit.
    """

    def __init__(self, ledger: Ledger, tokens: Sequence[Token], phrases: Sequence[MarkPhrase], today: date) -> None:
        self._ledger = ledger
        self._tokens = tokens
        self._weekday = _WEEKDAYS[today.weekday()]
        self._word_for: dict[int, Token] = {}  # by the start of its level
        self._heading_for: dict[int, Token] = {}
        marks = [phrase for phrase in phrases if phrase.subject]
        days = [token for token in tokens if not _ANY_DAY.isdisjoint(token.meanings)] if marks else []
        # A `today` over the whole run is set against no other day.
        self._has_today = any(_is_today(word) and word.start > marks[0].begin for word in days)
        if self._has_today or not all(map(_is_today, days)):
            self._date_levels(marks)
        self.has_any = bool(self._word_for or self._heading_for)

    def _names_a_day(self, word: Token) -> bool:
        """Return whether a word dates a level.

        A weekday alone is the date of the whole run. It counts after `on`, or where today is set against it.
        """
        if not word.has("day_word:weekday"):
            return word.has(*_ANY_DAY)
        follows_on = self._ledger.text[max(word.start - 4, 0) : word.start].lower() == " on "
        return word.text[:3].lower() != self._weekday and (follows_on or self._has_today)

    def _day_words(self, words: Words) -> list[Token]:
        return list(filter(self._names_a_day, words))

    def _trailing_day(self, words: Words) -> Token | None:
        """Return the word that dates the level before these words."""
        for word in words:
            if word.has(*_COMPARING):
                self._ledger.show(*self._day_words(words))
                return None
            if self._names_a_day(word) and not _only_leads(word):
                return word
        return None

    def _heading_day(self, words: Words, phrase: MarkPhrase) -> Token | None:
        """Return the word that dates a phrase and those after it, if the words before it end in a short heading."""
        if not words or "." in self._ledger.text[words[-1].end : phrase.begin]:
            return None
        *_, clause = cut(words, lambda word: word.follows_pause)
        days = [word for word in self._day_words(clause) if not _only_leads(word)]
        if today := next(filter(_is_today, days), None):
            return today
        if not days or len(clause) > _LONGEST_HEADING or any(map(_is_talk, clause)):
            return None
        is_header = any(word.has(*_HEADS_A_COLUMN) for word in clause if word.start < days[0].start)
        return None if is_header else days[0]

    def _split(self, start: int, end: int, *, days_trail: bool) -> tuple[Words, Words]:
        """Return the words in a stretch of the text that go with what precedes it, and those with what follows."""
        words = between(self._tokens, start, end)
        edges = [start, *(edge for word in words for edge in (word.start, word.end)), end]
        gaps = [self._ledger.text[left:right] for left, right in zip(edges[::2], edges[1::2], strict=True)]
        for at, gap in enumerate(gaps):
            if any(mark in gap for mark in ("\n", ",", ";", ". ", ">", "→", ")")):
                return words[:at], words[at:]
        days = self._day_words(words)
        if len(days) > 1:
            at = words.index(days[-1])
        elif any(":" in gap for gap in gaps):
            at = 0
        else:
            at = len(words) if days_trail else 0
            at = next((place for place, word in enumerate(words) if word.has("joint:vs", "joint:and")), at)
        return words[:at], words[at:]

    def _groups(self, levels: Sequence[Token]) -> list[list[Token]]:
        """Return the levels in groups that are of one day, such as a bid with its offer."""
        groups = [[levels[0]]]
        for before, level in pairwise(levels):
            link = between(self._tokens, before.end, level.start)
            is_parted = any(mark in self._ledger.text[before.end : level.start] for mark in ",;(>→")
            is_change = level.has("bracketed") or (level.has("signed") and not before.has("signed"))
            if is_parted or is_change or any(word.has(*_ANY_DAY, *_COMPARING, "role:past") for word in link):
                groups.append([])
            groups[-1].append(level)
        return groups

    def _date_phrase(self, phrase: MarkPhrase, trail: Words) -> None:
        """Date each group of a phrase's levels by the word before or after it."""
        groups = self._groups(phrase.levels)
        days_trail = bool(self._day_words(trail)) and not self._day_words(phrase.words)
        links = [self._split(left[-1].end, right[0].start, days_trail=days_trail) for left, right in pairwise(groups)]
        leads = [[*phrase.row_label, *phrase.words], *(lead for _, lead in links)]
        trails = [*(words for words, _ in links), trail]
        for group, before, after in zip(groups, leads, trails, strict=True):
            days = [*self._day_words(before), *filter(None, [self._trailing_day(after)])]
            # In `was 3.87 today`, the word for another day decides.
            if word := min(days, key=_is_today, default=None):
                self._word_for |= {level.start: word for level in group}
                self._ledger.take(*(day for day in days if not _is_today(day)))

    def _date_levels(self, phrases: Sequence[MarkPhrase]) -> None:
        """Date every level of the run."""
        opening = between(self._tokens, 0, phrases[0].begin)
        closing, _ = self._split(phrases[-1].end, len(self._ledger.text), days_trail=True)
        days_trail = not self._heading_day(opening, phrases[0])
        gaps = [self._split(left.end, right.begin, days_trail=days_trail) for left, right in pairwise(phrases)]
        leads = [opening, *(lead for _, lead in gaps)]
        trails = [*(trail for trail, _ in gaps), closing]
        heading = None
        for phrase, lead, trail in zip(phrases, leads, trails, strict=True):
            heading = self._heading_day(lead, phrase) or heading
            if phrase.levels:
                self._date_phrase(phrase, trail)
            if heading and not _is_today(heading):
                self._heading_for |= {level.start: heading for level in phrase.levels}

    def todays(self, levels: list[Token]) -> list[Token]:
        """Return those of a subject's levels that are today's. Refuse the mark if all are another day's."""
        if not (levels and self.has_any):
            return levels
        words = [self._word_for.get(level.start) or self._heading_for.get(level.start) for level in levels]
        self._ledger.take(*(word for word in words if word and not _is_today(word)))
        called_today = [level for level, word in zip(levels, words, strict=True) if word and _is_today(word)]
        undated = [level for level, word in zip(levels, words, strict=True) if not word]
        if called_today:
            return called_today
        # What follows another day's level with a sign, or in basis points, is a change and no level for today.
        if not words[0] or (undated and undated[0].has("decimal", "ticks") and not _is_change(undated[0])):
            return undated
        raise InputError(f"{quoted(words[0].text)} puts this level on another day than the curve's.")

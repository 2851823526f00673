"""Groups a run's tokens into phrases, each a subject with what is said of it.

A point with its level is spelt as in `point_levels`. A run adds dealers, sizes, terms and bonds:

run    = turned | (mark | rows | last | stray | noise)*
mark   = (term | start | date)* subject (word | term | start | date | size | time)* level (name? level)* (term | start)*
rows   = point point+ (word* level+)+     as many levels as points
turned = (level point)+                   where the whole run puts its levels first
last   = level (word* level)? "in" point
stray  = level with no subject
"""

from itertools import pairwise, takewhile

from engine.markets.treasuries import FindTreasury
from engine.reading.phrases.point_levels import is_link
from engine.reading.phrases.points import years_of
from engine.reading.phrases.runs.cursor import LONGEST_LINK, Cursor
from engine.reading.phrases.runs.names import name_in
from engine.reading.phrases.runs.phrase import NEEDS_START, NOT_LEVELS, MarkPhrase, has_decimals
from engine.reading.phrases.runs.rows import read_rows, turned_phrases
from engine.reading.phrases.runs.tokens import BREAKS, SUBJECTS, between, roles_of, tokenize
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

_QUALIFIERS = frozenset({"term", "start"})
_PLAIN_MARKS = [["point", "level", kind, "point"] for kind in BREAKS]
_LONGEST_MONTHS = 24  # past this, `50M` is a size
_TWO_TENORS = "It has two tenors and one level. Write a forward as `5y5y`, a spread as `2s10s` and a size as `10mm`."


def _is_plain_noun(token: Token) -> bool:
    """Return whether a word names no rate or market, as `marks` does in `Monthly marks`."""
    return token.kind == "word" and not token.has("type", "market", "role:rate", "role:link")


def _with_bare_tenors(tokens: list[Token]) -> list[Token]:
    """Return the tokens with the 5 of `5 3.52` as a point, unless a subject is still waiting for its level."""
    awaits_level = False
    for at, token in enumerate(tokens):
        if token.kind == "level" and token.text.isdigit() and len(token.text) < 4 and not awaits_level:
            ahead = [later for later in tokens[at + 1 : at + 3] if later.kind != "term"]
            if ahead and ahead[0].kind == "level" and has_decimals(ahead[0]):
                token = tokens[at] = token._replace(kind="point")
        if token.kind in (*SUBJECTS, "level"):
            awaits_level = token.kind in ("point", "bond")
    return tokens


class Parser(Cursor):
    """Cuts a run into `phrases`. The tokens that belong to none are its `noise`."""

    def __init__(self, ledger: Ledger, find: FindTreasury | None = None) -> None:
        super().__init__(ledger.text, _with_bare_tenors(tokenize(ledger, find)))
        self.phrases: list[MarkPhrase] = []
        self.noise: list[Token] = []
        self._headings: tuple[Token, ...] = ()
        self._leading: list[Token] = []  # the qualifiers of the next subject
        self._next_row = 0
        self._terms_trail = self._has_trailing_terms()
        if _QUALIFIERS.isdisjoint(self.kinds) and (turned := turned_phrases(self.tokens)):
            self.phrases = turned
            self.noise = [token for token in self.tokens if token.kind in ("word", "size", "time")]
            return
        while self.at < len(self.stream):
            self._step()
        if self._headings and self.phrases and self._headings[0].start >= self.phrases[-1].end:
            for phrase in self.phrases:  # a footer speaks of them all
                phrase.headings = phrase.headings or self._headings

    def _has_trailing_terms(self) -> bool:
        """Return whether a term ends a line anywhere. If one does, a term between two marks is the earlier one's."""
        return any(
            before == "level" and self.kinds[self.stretch(_QUALIFIERS, at)[1]] in BREAKS
            for at, (before, kind) in enumerate(pairwise(self.kinds), 1)
            if kind in _QUALIFIERS
        )

    def _step(self) -> None:
        """Read whatever starts at the current token."""
        token = self.stream[self.at]
        if self._is_plain_mark():
            self._plain_mark()
        elif token.kind in SUBJECTS:
            self._subject()
        elif token.kind in _QUALIFIERS:
            self._loose_qualifiers()
        elif token.kind in ("level", "word") and (has_decimals(token) or token.has("level", "ticks", "rate_unit:bp")):
            if not self._levels_first():
                self._stray()
        elif self.take().kind not in BREAKS:
            self.noise.append(token)

    def _loose_qualifiers(self) -> None:
        """Read terms and starts outside a mark. Right before a subject they are its own, and otherwise a heading."""
        qualifiers, self.at = self.stretch(_QUALIFIERS, self.at)
        first, last = qualifiers[0], qualifiers[-1]
        following = self.peek()
        is_fixed_leg = last.kind == "term" and not last.has("measure")
        if sum(token.has("measure") for token in qualifiers) > 1:
            self.noise += qualifiers  # they head a column each
        elif following and following.kind == "level" and last.kind == "start":
            self.take()
            self.phrases.append(MarkPhrase(self.text_since(first), None, first.start, following.end, fault=NEEDS_START))
        elif self._qualifies_next_subject(last, is_fixed_leg):
            self._leading += qualifiers
        elif is_fixed_leg and len(qualifiers) == 1 and following and _is_plain_noun(following):
            self.noise += qualifiers  # `Monthly marks`
        else:
            is_new_heading = bool(self._headings and self.phrases and self.phrases[-1].end > self._headings[0].start)
            self._headings = tuple(qualifiers) if is_new_heading else (*self._headings, *qualifiers)

    def _qualifies_next_subject(self, qualifier: Token, is_fixed_leg: bool) -> bool:
        """Return whether a qualifier is the next subject's alone. Before the first mark it may end a header."""
        following = self.peek()
        if not following or following.kind not in SUBJECTS or ":" in self.text[qualifier.end : following.start]:
            return False
        ends_header = bool(roles_of(self.noise[-3:]) & {"tenor", "maturity"})
        return bool(self.phrases) or not (ends_header or is_fixed_leg)

    def _levels_first(self) -> bool:
        """Read a clause whose point follows its levels, as in `pay 3.575 rec 3.585 in 5y`, if there is one."""
        ahead = self.stream[self.at : self.at + LONGEST_LINK]
        clause = list(takewhile(lambda token: token.kind in ("level", "word"), ahead))
        at = self.at + len(clause)
        levels = [token for token in clause if token.kind == "level"]
        before = self.peek(-1)
        if not (self.kinds[at] == "point" and 0 < len(levels) < 3 and clause[-1].has("joint:in", "joint:for")):
            return False
        after, end = self.stretch(("word", "size"), at + 1)
        is_other = any(token.has(*NOT_LEVELS) for token in (*clause, *after, *filter(None, [before])))
        if is_other or self.kinds[end] not in BREAKS:
            return False
        self.at = at + 1
        self.noise += [token for token in clause if token.kind == "word"]
        point = self.stream[at]
        self.phrases.append(MarkPhrase(self.text_since(levels[0]), point, levels[0].start, point.end, levels))
        return True

    def _stray(self) -> None:
        """Keep a level that has no subject as a faulty phrase, with the word before it."""
        before = self.peek(-1)
        token = self.take()
        first = self.noise.pop() if self.noise and before is self.noise[-1] else token
        fault = "It has no readable tenor or bond." if token.kind == "level" else "It cannot be read."
        self.phrases.append(MarkPhrase(self.text_since(first), None, first.start, token.end, fault=fault))

    def _is_size(self) -> bool:
        """Return whether a token shaped like a point, such as `50M` or `25x25`, is a size.

        It is one where it follows a mark and has no level of its own.
        """
        token, before = self.stream[self.at], self.peek(-1)
        if not token.has("size") or self.kind(1) in ("level", *_QUALIFIERS):
            return False
        months = years_of(token) * 12
        is_introduced = before and before.has("joint:in", "joint:for", "joint:times", "label:notional")
        if months > _LONGEST_MONTHS or is_introduced:
            return True
        last = self.phrases[-1].subject if self.phrases and self.kind(-1) == "level" else None
        if last is None or not months:
            return last is not None and "x" not in last.text.lower()
        return (years_of(last) or _LONGEST_MONTHS) * 12 >= months

    def _rows(self) -> bool:
        """Read a row of points over rows of levels, and return whether there was one."""
        points, after = self.stretch((self.kind(),), self.at, skipping=("comma",))
        self._next_row = after  # a stretch of points is tried once, or reading would take quadratic time
        rows = read_rows(self, points, after, self._headings)
        if rows:
            self.phrases += rows.phrases
            self.noise += rows.asides
            self.at = rows.end
        return rows is not None

    def _leads_subject(self) -> bool:
        """Return whether a date stands right before a subject, as its start or as the run's own date."""
        following = self.peek(1)
        gap = 2 if following and (following.kind == "comma" or following.has("joint:for")) else 1
        return self.kind() == "date" and self.kind(gap) in ("point", "date")

    def _subject(self) -> None:
        """Read what starts with a point, a date or a bond: a size, rows, a start or a mark."""
        kind = self.kind()
        starts_row = self.kind(1) in (kind, "comma") and (kind == "point" or self.kind(2) == kind == "date")
        if self._is_size():
            self.noise.append(self.take())
        elif starts_row and self.at >= self._next_row and self._rows():
            return
        elif self._leads_subject():
            self._leading = [*self._leading[-1:], self.take()]
            self.noise.append(self._leading[-1])
        else:
            self._mark()

    def _up_to_level(self, phrase: MarkPhrase) -> None:
        """Read the words, terms and sizes between a subject and its first level."""
        while token := self.peek():
            months = years_of(token) * 12 if token.has("size") else 0
            is_size = months > _LONGEST_MONTHS or (months and phrase.subject and phrase.subject.kind == "bond")
            if token.kind in ("size", "time") or is_size:
                self.noise.append(self.take())
            elif token.kind in _QUALIFIERS or (token.kind == "date" and self._is_dated_column(phrase)):
                phrase.qualifiers.append(self.take())
            elif token.kind == "word":
                phrase.words.append(self.take())
            elif token.kind in BREAKS and self._level_ahead() is not None:
                if token.kind == "line" and phrase.words:
                    return
                self.take()
            else:
                return

    def _is_dated_column(self, phrase: MarkPhrase) -> bool:
        """Return whether a date after this subject says more of it, rather than being the next subject."""
        return bool(phrase.subject and phrase.subject.kind == "point" and len(phrase.qualifiers) < LONGEST_LINK)

    def _level_ahead(self) -> int | None:
        """Return how many tokens stand before the next level, or None if they part it from this mark.

        One short word or size may stand there, or else linking words, a dealer's name or words for a day.
        """
        gap = 0
        while gap < LONGEST_LINK and self.kind(gap) in ("word", "size", "time", *BREAKS) and self.peek(gap):
            gap += 1
        if self.kind(gap) != "level":
            return None
        first, level = self.stream[self.at], self.stream[self.at + gap]
        is_short = first.kind not in ("word", "time") or (first.text.isalpha() and len(first.text) < 8)
        if gap == 0 or (gap == 1 and is_short):
            return gap
        if level.has("rate_unit:bp") and self._leads_to_move(first.start, level.start):
            return gap
        return gap if has_decimals(level) and self._leads_to_level(first.start, level.start) else None

    def _leads_to_move(self, start: int, end: int) -> bool:
        """Return whether a stretch of the text is the words of a change on the day, such as `, down by`."""
        link = between(self.tokens, start, end)
        return bool(link) and link[0].has("move") and all(map(is_link, link[1:])) and "\n" not in self.text[start:end]

    def _leads_to_level(self, start: int, end: int) -> bool:
        """Return whether the words in a stretch of the text say whose or when the level after them is."""
        link = between(self.tokens, start, end)
        is_on_one_line = "\n" not in self.text[start:end]
        if is_on_one_line and any(word.has("day_word:today", "back") for word in link):
            return True
        if any(word.kind == "time" for word in link):
            return False
        is_linked = bool(link) and all(map(is_link, link))
        return (is_on_one_line and (is_linked or "past" in roles_of(link))) or bool(name_in(link))

    def _more_levels(self, phrase: MarkPhrase) -> None:
        """Read the later levels: the other side, a mid, a yield, the day's change or another dealer's."""
        while (gap := self._level_ahead()) is not None and not (gap == 1 and self.kind() == "line"):
            self.noise += [token for token in (self.take() for _ in range(gap)) if token.kind not in BREAKS]
            phrase.levels.append(self.take())

    def _joins_next_point(self, phrase: MarkPhrase, subject: Token) -> bool:
        """Return whether a point that comes before any level belongs to this mark, and does not start the next."""
        if self.kind() != "point" or self.kind(1) != "level":
            return False
        following = self.stream[self.at]
        are_spread_legs = subject.text[-1] == following.text[-1] == "s"
        is_adjacent = self.kind(-1) == "point" and (are_spread_legs or 0 < years_of(following) <= years_of(subject))
        return is_adjacent or (len(phrase.words) == 1 and phrase.words[0].has("joint:vs"))

    def _is_plain_mark(self) -> bool:
        """Return whether a point, its level, a break and another point come next. This only saves time."""
        return self.kinds[self.at : self.at + 4] in _PLAIN_MARKS and not self._leading

    def _plain_mark(self) -> None:
        """Read a point, its level and the break after them."""
        point, level = self.stream[self.at : self.at + 2]
        text = " ".join(self.text[point.start : level.end].split())
        phrase = MarkPhrase(text, point, point.start, level.end, [level], headings=self._headings, in_one_piece=True)
        phrase.is_plain = point.text[0].isdigit() and level.text[0].isdigit() and "(" not in level.gap
        self.phrases.append(phrase)
        self.at += 3

    def _levels(self, phrase: MarkPhrase) -> None:
        """Read a mark's levels, and the terms that trail them."""
        phrase.levels.append(self.take())
        self._more_levels(phrase)
        rest = self.peek()
        if rest and self.text[phrase.levels[-1].end : rest.start] in ("/", "-"):
            if rest.kind == "word" and rest.text[0].isdigit():
                phrase.fault = "Its second side cannot be read."
                self.take()
        elif self._terms_trail:
            while self.kind() in _QUALIFIERS:
                phrase.qualifiers.append(self.take())

    def _mark(self) -> None:
        """Read a subject with all that is said of it. A date with no level is the run's own, and no mark."""
        subject = self.take()
        leading = (token for token in self._leading if token.kind != "date" or subject.kind == "date")
        first = next(leading, subject)
        phrase = MarkPhrase("", subject, first.start, subject.end, qualifiers=self._leading, headings=self._headings)
        self._leading = []
        self._up_to_level(phrase)
        if self._joins_next_point(phrase, subject):
            phrase.fault = _TWO_TENORS
            self.take()
        if self.kind() == "level":
            self._levels(phrase)
        elif subject.kind == "date":
            self.noise += [subject, *phrase.words]
            self._headings = tuple(token for token in phrase.qualifiers if token.kind != "date") or self._headings
            return
        phrase.end = self.stream[self.at - 1].end
        phrase.text = self.text_since(first)
        phrase.in_one_piece = True
        self.phrases.append(phrase)

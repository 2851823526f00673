"""Groups a run's tokens into phrases, each a subject with what is said of it.

run    = turned | (mark | rows | last | stray | noise)*
mark   = (term | start | date)* subject (word | term | start | date | size | time)* level (name? level)* (term | start)*
rows   = point point+ (word* level+)+     as many levels as points
turned = (level point)+                   where the whole run puts its levels first
last   = level (word* level)? "in" point
stray  = level with no subject
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from engine.markets.treasuries import FindTreasury
from engine.reading.phrases.points import years_of
from engine.reading.phrases.runs.names import name_in
from engine.reading.phrases.runs.tokens import BREAKS, SUBJECTS, between, roles_of, tokenize
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token

NOT_LEVELS = ("not_level", "move", "feature:analytics")
_QUALIFIERS = frozenset({"term", "start"})
_PLAIN_MARKS = [["point", "level", kind, "point"] for kind in BREAKS]
_LONGEST_MONTHS, _LONGEST_LINK = 24, 6


_Row = tuple[Sequence[Token], list[Token]]  # a label and its levels


@dataclass
class MarkPhrase:
    """Without a subject, it is something that looks like a level and belongs to nothing."""

    text: str
    subject: Token | None
    begin: int
    end: int
    levels: list[Token] = field(default_factory=list)
    words: list[Token] = field(default_factory=list)
    qualifiers: list[Token] = field(default_factory=list)  # terms, starts, and dates beside a point
    headings: tuple[Token, ...] = ()  # terms and starts that stand over it
    row_label: Sequence[Token] = ()
    fault: str | None = None
    in_one_piece: bool = False  # whether `text` is a stretch of the run
    is_plain: bool = False  # an unsigned level right after a point that starts with a digit


def _has_decimals(token: Token) -> bool:
    return token.has("decimal") or (token.has("garbled") and "." in token.text)


def _is_plain_noun(token: Token) -> bool:
    return token.kind == "word" and not token.has("type", "market", "role:rate", "role:link")


class Parser:
    def __init__(self, ledger: Ledger, find: FindTreasury | None = None) -> None:
        self.text, self.phrases, self.noise = ledger.text, list[MarkPhrase](), list[Token]()
        self._tokens, self._at = self._with_bare_tenors(tokenize(ledger, find)), 0
        self.tokens = [token for token in self._tokens if token.kind not in BREAKS]
        # Both ends read as line breaks.
        self._kinds = [*(token.kind for token in self._tokens), "line", "line", "end", "line"]
        self._headings: tuple[Token, ...] = ()
        self._leading: list[Token] = []
        self._next_row = 0
        # Where lines were flattened, a term between two marks could be either's. The last one shows the habit.
        self._terms_trail = any(
            before == "level" and self._kinds[self._run_of(_QUALIFIERS, at, ())[1]] in BREAKS
            for at, (before, kind) in enumerate(pairwise(self._kinds), 1)
            if kind in _QUALIFIERS
        )
        self._turned()
        while self._at < len(self._tokens):
            self._step()
        if self._headings and self.phrases and self._headings[0].start >= self.phrases[-1].end:
            for phrase in self.phrases:  # a footer speaks of them all
                phrase.headings = phrase.headings or self._headings

    def _turned(self) -> None:
        figures = [token for token in self._tokens if token.kind in (*SUBJECTS, "level")]
        pairs = list(zip(figures[::2], figures[1::2], strict=False))
        is_turned = all(
            level.kind == "level" and _has_decimals(level) and point.kind == "point" for level, point in pairs
        )
        if pairs and is_turned and len(figures) % 2 == 0 and _QUALIFIERS.isdisjoint(self._kinds):
            self.phrases = [MarkPhrase(f"{x.text} {point.text}", point, x.start, point.end, [x]) for x, point in pairs]
            self.noise = [token for token in self._tokens if token.kind in ("word", "size", "time")]
            self._at = len(self._tokens)

    @staticmethod
    def _with_bare_tenors(tokens: list[Token]) -> list[Token]:
        """In `5 3.52` the 5 is a tenor, unless a subject is still waiting for its level."""
        waiting = False
        for index, token in enumerate(tokens):
            if token.kind == "level" and token.text.isdigit() and len(token.text) < 4 and not waiting:
                ahead = [t for t in tokens[index + 1 : index + 3] if t.kind != "term"]
                if ahead and ahead[0].kind == "level" and _has_decimals(ahead[0]):
                    token = tokens[index] = token._replace(kind="point")
            if token.kind in (*SUBJECTS, "level"):
                waiting = token.kind in ("point", "bond")
        return tokens

    def _peek(self, offset: int = 0) -> Token | None:
        index = self._at + offset
        return self._tokens[index] if 0 <= index < len(self._tokens) else None

    def _kind(self, offset: int = 0) -> str:
        return self._kinds[self._at + offset]

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def _text_since(self, first: Token) -> str:
        return " ".join(self.text[first.start : self._tokens[self._at - 1].end].split()).rstrip(",;")

    def _step(self) -> None:
        token = self._tokens[self._at]
        if self._is_plain_mark():
            self._plain_mark()
        elif token.kind in SUBJECTS:
            self._subject()
        elif token.kind in _QUALIFIERS:
            self._loose_qualifiers()
        elif token.kind in ("level", "word") and (_has_decimals(token) or token.has("level", "ticks", "rate_unit:bp")):
            if not self._levels_first():
                self._stray()
        elif self._take().kind not in BREAKS:
            self.noise.append(token)

    def _loose_qualifiers(self) -> None:
        """Right before a subject they are that mark's; otherwise they head the marks after them."""
        found, _ = self._run_of(_QUALIFIERS, self._at, ())
        self._at += len(found)
        following, last = self._peek(), found[-1]
        is_adjacent = following and following.kind in SUBJECTS and ":" not in self.text[last.end : following.start]
        ends_header = not self.phrases and bool(roles_of(self.noise[-3:]) & {"tenor", "maturity"})
        is_fixed_leg = last.kind == "term" and not last.has("measure")
        if sum(token.has("measure") for token in found) > 1:
            self.noise += found  # they head a column each
        elif following and following.kind == "level" and last.kind == "start":
            self._take()
            fault = "A forward needs a start and a length, as in `5y5y`."
            self.phrases.append(
                MarkPhrase(self._text_since(found[0]), None, found[0].start, following.end, fault=fault)
            )
        elif is_adjacent and not ends_header and not (is_fixed_leg and not self.phrases):
            self._leading += found
        elif is_fixed_leg and len(found) == 1 and following and _is_plain_noun(following):
            self.noise += found  # `Monthly marks`
        else:
            is_one_heading = self._headings and not (self.phrases and self.phrases[-1].end > self._headings[0].start)
            self._headings = (*(self._headings if is_one_heading else ()), *found)

    def _levels_first(self) -> bool:
        """`pay 3.575 rec 3.585 in 5y`: a clause whose point comes after its levels."""
        ahead = self._tokens[self._at : self._at + _LONGEST_LINK]
        clause = list(takewhile(lambda token: token.kind in ("level", "word"), ahead))
        at = self._at + len(clause)
        levels, before = [token for token in clause if token.kind == "level"], self._peek(-1)
        if not (self._kinds[at] == "point" and 0 < len(levels) < 3 and clause[-1].has("joint:in", "joint:for")):
            return False
        after, end = self._run_of(("word", "size"), at + 1, ())
        is_other = any(token.has(*NOT_LEVELS) for token in (*clause, *after, *filter(None, [before])))
        if is_other or self._kinds[end] not in BREAKS:
            return False
        self._at = at + 1
        self.noise += [token for token in clause if token.kind == "word"]
        point = self._tokens[at]
        self.phrases.append(MarkPhrase(self._text_since(levels[0]), point, levels[0].start, point.end, levels))
        return True

    def _stray(self) -> None:
        token, before = self._take(), self._peek(-2)
        first = self.noise.pop() if self.noise and before is self.noise[-1] else token
        fault = "It has no readable tenor or bond." if token.kind == "level" else "It cannot be read."
        self.phrases.append(MarkPhrase(self._text_since(first), None, first.start, token.end, fault=fault))

    def _is_size(self) -> bool:
        """50M and 25x25 have the shape of points. With no level of their own, after a mark, they are sizes."""
        token, before = self._tokens[self._at], self._peek(-1)
        if not token.has("size") or self._kind(1) in ("level", *_QUALIFIERS):
            return False
        months = years_of(token) * 12
        if months > _LONGEST_MONTHS or (
            before and before.has("joint:in", "joint:for", "joint:times", "label:notional")
        ):
            return True
        last = self.phrases[-1].subject if self.phrases and self._kind(-1) == "level" else None
        if last is None or not months:
            return last is not None and "x" not in last.text.lower()
        return (years_of(last) or _LONGEST_MONTHS) * 12 >= months

    def _run_of(self, kinds: Collection[str], at: int, skip: Collection[str] = ("comma",)) -> tuple[list[Token], int]:
        """The tokens of some kinds that follow each other from `at`, and the position after them."""
        found = []
        while self._kinds[at] in kinds or self._kinds[at] in skip:
            if self._kinds[at] in kinds:
                found.append(self._tokens[at])
            at += 1
        return found, at

    def _level_rows(self, at: int, width: int) -> tuple[list[_Row], int]:
        """Each row's label and levels. A row with no name of its own is the other side of the one before."""
        rows: list[_Row] = []
        while True:
            first = at
            while first < min(at + _LONGEST_LINK, len(self._tokens)) and self._kinds[first] in ("word", "line", "date"):
                first += 1
            levels, end = self._run_of(("level",), first)
            if not levels or (rows and len(levels) != width):
                return rows, at
            label = between(self.tokens, self._tokens[at - 1].end, levels[0].start)
            if len(rows) > 1 and not label:
                return rows, at
            rows, at = [*rows, (label, levels)], end

    def _rows(self) -> bool:
        points, at = self._run_of((self._kind(),), self._at)
        self._next_row = at  # a run of points is tried once, or reading would take quadratic time
        if len(points) < 2:
            return False
        rows, at = self._level_rows(at, len(points))
        count = len(rows[0][1]) if rows else 0
        if count in (0, 1) or (points[0].kind == "date" and count != len(points)):
            return False
        self._at, begin, end = at, points[0].start, self._tokens[at - 1].end
        if count != len(points):
            fault = f"Its row has {len(points)} tenors but {count} levels."
            self.phrases += [MarkPhrase(p.text, p, begin if p is points[0] else end, end, fault=fault) for p in points]
            return True
        groups: list[tuple[Sequence[Token], list[list[Token]]]] = []
        for label, levels in rows:
            if roles_of(label) & {"past", "change", "other"}:
                self.noise += levels
            elif groups and name_in(label) in (None, name_in(groups[-1][0])):
                groups[-1][1].append(levels)
            else:
                groups.append((label, [levels]))
        for label, sides in groups:
            for point, *levels in zip(points, *sides, strict=True):
                text = f"{point.text} {'/'.join(level.text for level in levels)}"
                self.phrases.append(
                    MarkPhrase(text, point, begin, end, levels, headings=self._headings, row_label=label)
                )
                begin = end
        return True

    def _leads_subject(self) -> bool:
        """A date right before a point or another date is a start, or else the run's own date."""
        following = self._peek(1)
        gap = 2 if following and (following.kind == "comma" or following.has("joint:for")) else 1
        return self._kind() == "date" and self._kind(gap) in ("point", "date")

    def _subject(self) -> None:
        kind = self._kind()
        starts_row = self._kind(1) in (kind, "comma") and (kind == "point" or self._kind(2) == kind == "date")
        if self._is_size():
            self.noise.append(self._take())
        elif starts_row and self._at >= self._next_row and self._rows():
            return
        elif self._leads_subject():
            self._leading = [*self._leading[-1:], self._take()]
            self.noise.append(self._leading[-1])
        else:
            self._mark()

    def _up_to_level(self, phrase: MarkPhrase) -> None:
        while token := self._peek():
            months = years_of(token) * 12 if token.has("size") else 0
            is_size = months > _LONGEST_MONTHS or (months and phrase.subject and phrase.subject.kind == "bond")
            if token.kind in ("size", "time") or is_size:
                self.noise.append(self._take())
            elif token.kind in _QUALIFIERS or (token.kind == "date" and self._is_dated_column(phrase)):
                phrase.qualifiers.append(self._take())
            elif token.kind == "word":
                phrase.words.append(self._take())
            elif token.kind in BREAKS and self._level_ahead() is not None:
                if token.kind == "line" and phrase.words:
                    return
                self._take()
            else:
                return

    def _is_dated_column(self, phrase: MarkPhrase) -> bool:
        return bool(phrase.subject and phrase.subject.kind == "point" and len(phrase.qualifiers) < _LONGEST_LINK)

    def _level_ahead(self) -> int | None:
        """How many tokens stand before the next level, if they may: one word or size, or else a name."""
        gap = 0
        while gap < _LONGEST_LINK and self._kind(gap) in ("word", "size", *BREAKS) and self._peek(gap):
            gap += 1
        if self._kind(gap) != "level":
            return None
        first, level = self._tokens[self._at], self._tokens[self._at + gap]
        if gap == 0 or (gap == 1 and (first.kind != "word" or (first.text.isalpha() and len(first.text) < 8))):
            return gap
        link = between(self.tokens, first.start, level.start)
        is_past = "\n" not in self.text[first.start : level.start] and "past" in roles_of(link)
        return gap if _has_decimals(level) and (is_past or name_in(link)) else None

    def _more_levels(self, phrase: MarkPhrase) -> None:
        """The other side, a mid, a yield, the day's change or another dealer's level."""
        while (gap := self._level_ahead()) is not None and not (gap == 1 and self._kind() == "line"):
            self.noise += [token for token in (self._take() for _ in range(gap)) if token.kind not in BREAKS]
            phrase.levels.append(self._take())

    def _joins_next_point(self, phrase: MarkPhrase, subject: Token) -> bool:
        """Whether a point that comes before any level belongs to this mark, rather than starting the next."""
        if self._kind() != "point" or self._kind(1) != "level":
            return False
        following = self._tokens[self._at]
        are_spread_legs = subject.text[-1] == following.text[-1] == "s"
        is_adjacent = self._kind(-1) == "point" and (are_spread_legs or 0 < years_of(following) <= years_of(subject))
        return is_adjacent or (len(phrase.words) == 1 and phrase.words[0].has("joint:vs"))

    def _is_plain_mark(self) -> bool:
        """A point, its level and a break with another point after it, which most marks are. It only saves time."""
        return self._kinds[self._at : self._at + 4] in _PLAIN_MARKS and not self._leading

    def _plain_mark(self) -> None:
        point, level = self._tokens[self._at : self._at + 2]
        text, ends = " ".join(self.text[point.start : level.end].split()), (point.start, level.end)
        phrase = MarkPhrase(text, point, *ends, [level], headings=self._headings, in_one_piece=True)
        phrase.is_plain = point.text[0].isdigit() and level.text[0].isdigit() and "(" not in level.gap
        self.phrases.append(phrase)
        self._at += 3

    def _mark(self) -> None:
        subject = self._take()
        own = (token for token in self._leading if token.kind != "date" or subject.kind == "date")
        begin = next(own, subject).start
        phrase = MarkPhrase("", subject, begin, subject.end, qualifiers=self._leading, headings=self._headings)
        self._leading = []
        self._up_to_level(phrase)
        if self._joins_next_point(phrase, subject):
            phrase.fault = (
                "It has two tenors and one level. Write a forward as `5y5y`, a spread as `2s10s` and a size as `10mm`."
            )
            self._take()
        if self._kind() == "level":
            phrase.levels.append(self._take())
            self._more_levels(phrase)
            if (rest := self._peek()) and self.text[phrase.levels[-1].end : rest.start] in ("/", "-"):
                if rest.kind == "word" and rest.text[0].isdigit():
                    phrase.fault = "Its second side cannot be read."
                    self._take()
            elif self._terms_trail:
                while self._kind() in _QUALIFIERS:
                    phrase.qualifiers.append(self._take())
        elif subject.kind == "date":
            self.noise += [subject, *phrase.words]
            self._headings = tuple(token for token in phrase.qualifiers if token.kind != "date") or self._headings
            return
        phrase.end = self._tokens[self._at - 1].end
        phrase.text, phrase.in_one_piece = " ".join(self.text[begin : phrase.end].split()).rstrip(",;"), True
        self.phrases.append(phrase)

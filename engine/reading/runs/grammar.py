"""Groups a run's tokens into phrases, each a subject with what is said of it.

run    = turned | (mark | rows | last | stray | noise)*
mark   = (term | start | date)* subject (word | term | start | date | size | time)* level (name? level)* (term | start)*
rows   = point point+ (word* level+)+     as many levels as points
turned = (level point)+                   where the whole run puts its levels first
last   = level (word* level)? "in" point
stray  = level with no subject
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import takewhile

from engine.reading.notation.tenors import match_tenor
from engine.reading.points.terms import term_fields
from engine.reading.runs.names import name_in
from engine.reading.runs.tokens import Token, tokenize
from engine.reading.vocabulary.desk import NOT_LEVELS
from engine.reading.wording import wording

_SUBJECTS, _BREAKS = ("point", "date", "bond"), ("line", "comma")
_QUALIFIERS = frozenset({"term", "start"})
_PLAIN_MARKS = [["point", "level", kind, "point"] for kind in _BREAKS]
_SIZE_SHAPE = re.compile(r"([0-9]+)m(?: ?[x/] ?[0-9]+m)?|[0-9]+ ?x ?[0-9]+", re.IGNORECASE)
_LONGEST_MONTHS, _LONGEST_LINK = 24, 6


@dataclass
class Phrase:
    """Without a subject, it is something that looks like a level and belongs to nothing."""

    text: str
    subject: Token | None
    begin: int
    end: int
    levels: list[Token] = field(default_factory=list)
    words: list[Token] = field(default_factory=list)
    qualifiers: list[Token] = field(default_factory=list)  # terms, starts, and dates beside a point
    headings: tuple[Token, ...] = ()  # terms and starts that stand over it
    row_label: str = ""
    fault: str | None = None
    in_one_piece: bool = False  # whether `text` is a stretch of the run


def _years(token: Token | None) -> float:
    tenor = match_tenor(token.text) if token and token.kind == "point" else None
    return tenor.years if tenor else 0.0


def _has_decimals(token: Token) -> bool:
    return bool(re.match(r"[+-]?(?:[0-9]+[a-z]{0,2})?[0-9]*[.,][0-9]", token.text, re.IGNORECASE))


def _is_plain_noun(token: Token) -> bool:
    said = wording(token.text)
    return token.kind == "word" and not (said.all("type") or said.all("market") or said.roles & {"rate", "link"})


class Parser:
    def __init__(self, text: str) -> None:
        self.text, self.phrases, self.noise = text, list[Phrase](), list[Token]()
        self._tokens, self._at = self._with_bare_tenors(tokenize(text)), 0
        # Both ends read as line breaks.
        self._kinds = [*(token.kind for token in self._tokens), "line", "line", "end", "line"]
        self._headings: tuple[Token, ...] = ()
        self._leading: list[Token] = []
        self._next_row = 0
        # Where lines were flattened, a term between two marks could be either's. The last one shows the habit.
        self._terms_trail = bool(re.search("level(?: term| start)+ (?:line|comma)", " ".join(self._kinds)))
        self._turned()
        while self._at < len(self._tokens):
            self._step()
        if self._headings and self.phrases and self._headings[0].start >= self.phrases[-1].end:
            for phrase in self.phrases:  # a footer speaks of them all
                phrase.headings = phrase.headings or self._headings

    def _turned(self) -> None:
        figures = [token for token in self._tokens if token.kind in (*_SUBJECTS, "level")]
        pairs = list(zip(figures[::2], figures[1::2], strict=False))
        is_turned = all(
            level.kind == "level" and _has_decimals(level) and point.kind == "point" for level, point in pairs
        )
        if pairs and is_turned and len(figures) % 2 == 0 and _QUALIFIERS.isdisjoint(self._kinds):
            self.phrases = [Phrase(f"{x.text} {point.text}", point, x.start, point.end, [x]) for x, point in pairs]
            self.noise = [token for token in self._tokens if token.kind in ("word", "size", "time")]
            self._at = len(self._tokens)

    @staticmethod
    def _with_bare_tenors(tokens: list[Token]) -> list[Token]:
        """In `5 3.52` the 5 is a tenor, unless a subject is still waiting for its level."""
        waiting = False
        for index, token in enumerate(tokens):
            if token.text.isdigit() and len(token.text) < 4 and not waiting:
                ahead = [t for t in tokens[index + 1 : index + 3] if t.kind != "term"]
                if ahead and ahead[0].kind == "level" and _has_decimals(ahead[0]):
                    token = tokens[index] = token._replace(kind="point")
            if token.kind in (*_SUBJECTS, "level"):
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
        elif token.kind in _SUBJECTS:
            self._subject()
        elif token.kind in _QUALIFIERS:
            self._loose_qualifiers()
        elif token.kind in ("level", "word") and (
            _has_decimals(token) or re.match("[0-9]+[/'-][0-9]|.*bp", token.text)
        ):
            if not self._levels_first():
                self._stray()
        elif self._take().kind not in _BREAKS:
            self.noise.append(token)

    def _loose_qualifiers(self) -> None:
        """Right before a subject they are that mark's; otherwise they head the marks after them."""
        found, _ = self._run_of(_QUALIFIERS, self._at, ())
        self._at += len(found)
        following, last = self._peek(), found[-1]
        is_adjacent = following and following.kind in _SUBJECTS and ":" not in self.text[last.end : following.start]
        ends_header = not self.phrases and any(wording(word.text).names_times for word in self.noise[-3:])
        is_fixed_leg = last.kind == "term" and "measure" not in term_fields(last.text)
        if sum(token.kind == "term" and "measure" in term_fields(token.text) for token in found) > 1:
            self.noise += found  # they head a column each
        elif following and following.kind == "level" and last.kind == "start":
            self._take()
            fault = "A forward needs a start and a length, as in `5y5y`."
            self.phrases.append(Phrase(self._text_since(found[0]), None, found[0].start, following.end, fault=fault))
        elif is_adjacent and not ends_header and not (is_fixed_leg and not self.phrases):
            self._leading += found
        elif is_fixed_leg and len(found) == 1 and following and _is_plain_noun(following):
            self.noise += found  # `Monthly marks`
        else:
            is_one_heading = self._headings and not (self.phrases and self.phrases[-1].end > self._headings[0].start)
            self._headings = (*(self._headings if is_one_heading else ()), *found)

    def _levels_first(self) -> bool:
        """`pay 3.575 rec 3.585 in 5y`: a clause whose point comes last."""
        ahead = self._tokens[self._at : self._at + _LONGEST_LINK]
        clause = list(takewhile(lambda token: token.kind in ("level", "word"), ahead))
        at = self._at + len(clause)
        levels, before = [token for token in clause if token.kind == "level"], self._peek(-1)
        ends_clause = self._kinds[at] == "point" and self._kinds[at + 1] in _BREAKS
        said = {token.text.lower() for token in (*clause, *filter(None, [before]))}
        if not (ends_clause and 0 < len(levels) < 3 and clause[-1].text.lower() in ("in", "for")) or said & NOT_LEVELS:
            return False
        self._at = at + 1
        self.noise += [token for token in clause if token.kind == "word"]
        point = self._tokens[at]
        self.phrases.append(Phrase(self._text_since(levels[0]), point, levels[0].start, point.end, levels))
        return True

    def _stray(self) -> None:
        token, before = self._take(), self._peek(-2)
        first = self.noise.pop() if self.noise and before is self.noise[-1] else token
        fault = "It has no readable tenor or bond." if token.kind == "level" else "It cannot be read."
        self.phrases.append(Phrase(self._text_since(first), None, first.start, token.end, fault=fault))

    def _is_size(self) -> bool:
        """50M and 25x25 have the shape of points. With no level of their own, after a mark, they are sizes."""
        token, before = self._tokens[self._at], self._peek(-1)
        if not (shape := _SIZE_SHAPE.fullmatch(token.text)) or self._kind(1) in ("level", *_QUALIFIERS):
            return False
        if int(shape[1] or 0) > _LONGEST_MONTHS or (before and before.text.lower() in ("in", "for", "x", "size")):
            return True
        last = self.phrases[-1].subject if self.phrases and self._kind(-1) == "level" else None
        if last is None or not shape[1]:
            return last is not None and "x" not in last.text.lower()
        return (_years(last) or _LONGEST_MONTHS) * 12 >= int(shape[1])

    def _run_of(self, kinds: Collection[str], at: int, skip: Collection[str] = ("comma",)) -> tuple[list[Token], int]:
        """The tokens of some kinds that follow each other from `at`, and the position after them."""
        found = []
        while self._kinds[at] in kinds or self._kinds[at] in skip:
            if self._kinds[at] in kinds:
                found.append(self._tokens[at])
            at += 1
        return found, at

    def _level_rows(self, at: int, width: int) -> tuple[list[tuple[str, list[Token]]], int]:
        """Each row's label and levels. A row with no name of its own is the other side of the one before."""
        rows: list[tuple[str, list[Token]]] = []
        while True:
            first = at
            while first < min(at + _LONGEST_LINK, len(self._tokens)) and self._kinds[first] in ("word", "line", "date"):
                first += 1
            levels, end = self._run_of(("level",), first)
            if not levels or (rows and len(levels) != width):
                return rows, at
            label = self.text[self._tokens[at - 1].end : levels[0].start]
            if len(rows) > 1 and not wording(label).phrases:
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
            self.phrases += [Phrase(p.text, p, begin if p is points[0] else end, end, fault=fault) for p in points]
            return True
        groups: list[tuple[str, list[list[Token]]]] = []
        for label, levels in rows:
            if wording(label).roles & {"past", "change", "other"}:
                self.noise += levels
            elif groups and name_in(label) in (None, name_in(groups[-1][0])):
                groups[-1][1].append(levels)
            else:
                groups.append((label, [levels]))
        for label, sides in groups:
            for point, *levels in zip(points, *sides, strict=True):
                text = f"{point.text} {'/'.join(level.text for level in levels)}"
                self.phrases.append(Phrase(text, point, begin, end, levels, headings=self._headings, row_label=label))
                begin = end
        return True

    def _leads_subject(self) -> bool:
        """A date right before a point or another date is a start, or else the run's own date."""
        following = self._peek(1)
        gap = 2 if following and following.text.lower() in (",", "for") else 1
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

    def _up_to_level(self, phrase: Phrase) -> None:
        while token := self._peek():
            months = _years(token) * 12 if token.text[-1] in "mM" else 0
            is_size = months > _LONGEST_MONTHS or (months and phrase.subject and phrase.subject.kind == "bond")
            if token.kind in ("size", "time") or is_size:
                self.noise.append(self._take())
            elif token.kind in _QUALIFIERS or (token.kind == "date" and self._is_dated_column(phrase)):
                phrase.qualifiers.append(self._take())
            elif token.kind == "word":
                phrase.words.append(self._take())
            elif token.kind in _BREAKS and self._level_ahead() is not None:
                if token.kind == "line" and phrase.words:
                    return
                self._take()
            else:
                return

    def _is_dated_column(self, phrase: Phrase) -> bool:
        return bool(phrase.subject and phrase.subject.kind == "point" and len(phrase.qualifiers) < _LONGEST_LINK)

    def _level_ahead(self) -> int | None:
        """How many tokens stand before the next level, if they may: one word or size, or else a name."""
        gap = 0
        while gap < _LONGEST_LINK and self._kind(gap) in ("word", "size", *_BREAKS) and self._peek(gap):
            gap += 1
        if self._kind(gap) != "level":
            return None
        first, level = self._tokens[self._at], self._tokens[self._at + gap]
        if gap == 0 or (gap == 1 and (first.kind != "word" or re.fullmatch(r"[a-z]{1,7}", first.text, re.I))):
            return gap
        link = self.text[first.start : level.start]
        is_past = "\n" not in link and wording(link).roles & {"past"}
        return gap if _has_decimals(level) and (is_past or name_in(link)) else None

    def _more_levels(self, phrase: Phrase) -> None:
        """The other side, a mid, a yield, the day's change or another dealer's level."""
        while (gap := self._level_ahead()) is not None and not (gap == 1 and self._kind() == "line"):
            self.noise += [token for token in (self._take() for _ in range(gap)) if token.kind not in _BREAKS]
            phrase.levels.append(self._take())

    def _joins_next_point(self, phrase: Phrase, subject: Token) -> bool:
        """Whether a point that comes before any level belongs to this mark, rather than starting the next."""
        if self._kind() != "point" or self._kind(1) != "level":
            return False
        following, said = self._tokens[self._at], [word.text.lower() for word in phrase.words]
        are_spread_legs = subject.text[-1] == following.text[-1] == "s"
        is_adjacent = self._kind(-1) == "point" and (are_spread_legs or 0 < _years(following) <= _years(subject))
        return is_adjacent or said in (["v"], ["vs"])

    def _is_plain_mark(self) -> bool:
        """A point, its level and a break with another point after it, which most marks are. It only saves time."""
        return self._kinds[self._at : self._at + 4] in _PLAIN_MARKS and not self._leading

    def _plain_mark(self) -> None:
        point, level = self._tokens[self._at : self._at + 2]
        text, ends = " ".join(self.text[point.start : level.end].split()), (point.start, level.end)
        self.phrases.append(Phrase(text, point, *ends, [level], headings=self._headings, in_one_piece=True))
        self._at += 3

    def _mark(self) -> None:
        subject = self._take()
        own = (token for token in self._leading if token.kind != "date" or subject.kind == "date")
        begin = next(own, subject).start
        phrase = Phrase("", subject, begin, subject.end, qualifiers=self._leading, headings=self._headings)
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
            if (rest := self._peek()) and re.fullmatch("[/-]", self.text[phrase.levels[-1].end : rest.start]):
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

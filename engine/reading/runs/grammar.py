"""Groups a run's tokens into phrases, each a subject with what is said of it.

run    = turned | (mark | rows | stray | noise)*
mark   = [measure] subject (word | measure | size | time)* level level* [measure]
rows   = point point+ word* level+        as many levels as points
turned = (level point)+                   where the whole run puts its levels first
stray  = level with no subject
"""

import re
from dataclasses import dataclass, field

from engine.reading.notation.tenors import match_tenor
from engine.reading.runs.tokens import Token, tokenize
from engine.reading.wording import wording

_SUBJECTS, _BREAKS = ("point", "date", "bond"), ("line", "comma")
_SIZE_SHAPE = re.compile(r"([0-9]+)m(?: ?[x/] ?[0-9]+m)?|[0-9]+ ?x ?[0-9]+", re.IGNORECASE)
_LONGEST_MONTHS = 24


@dataclass
class Phrase:
    """Without a subject, it is something that looks like a level and belongs to nothing."""

    text: str
    subject: Token | None
    levels: list[Token] = field(default_factory=list)
    words: list[Token] = field(default_factory=list)
    measures: list[str] = field(default_factory=list)
    heading: str | None = None
    fault: str | None = None
    in_one_piece: bool = False  # whether `text` is a stretch of the run


def _years(token: Token | None) -> float:
    tenor = match_tenor(token.text) if token and token.kind == "point" else None
    return tenor.years if tenor else 0.0


def _has_decimals(token: Token) -> bool:
    return bool(re.match(r"[+-]?(?:[0-9]+[a-z]{0,2})?[0-9]*[.,][0-9]", token.text, re.IGNORECASE))


class Parser:
    def __init__(self, text: str) -> None:
        self.text, self.phrases, self.noise = text, list[Phrase](), list[Token]()
        self._tokens, self._at = self._with_bare_tenors(tokenize(text)), 0
        self._kinds = [*(token.kind for token in self._tokens), "line", "line"]  # both ends read as line breaks
        self._heading: str | None = None
        self._leading: list[str] = []
        self._next_row = 0
        # Where lines were flattened, a measure between two marks could be either's. The last one shows the habit.
        self._measures_trail = bool(re.search("level measure (?:line|comma)", " ".join(self._kinds)))
        self._turned()
        while self._at < len(self._tokens):
            self._step()

    def _turned(self) -> None:
        figures = [token for token in self._tokens if token.kind in (*_SUBJECTS, "level")]
        pairs = list(zip(figures[::2], figures[1::2], strict=False))
        is_turned = all(
            level.kind == "level" and _has_decimals(level) and point.kind == "point" for level, point in pairs
        )
        if pairs and is_turned and len(figures) % 2 == 0 and "measure" not in self._kinds:
            self.phrases = [Phrase(f"{level.text} {point.text}", point, [level]) for level, point in pairs]
            self.noise = [token for token in self._tokens if token.kind in ("word", "size", "time")]
            self._at = len(self._tokens)

    @staticmethod
    def _with_bare_tenors(tokens: list[Token]) -> list[Token]:
        """In `5 3.52` the 5 is a tenor, unless a subject is still waiting for its level."""
        waiting = False
        for index, token in enumerate(tokens):
            if token.text.isdigit() and len(token.text) < 4 and not waiting:
                ahead = [t for t in tokens[index + 1 : index + 3] if t.kind != "measure"]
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
        if token.kind in _SUBJECTS:
            self._subject()
        elif token.kind == "measure":
            self._loose_measure()
        elif token.kind in ("level", "word") and (
            _has_decimals(token) or re.match("[0-9]+[/'-][0-9]|.*bp", token.text)
        ):
            self._stray()
        elif self._take().kind not in _BREAKS:
            self.noise.append(token)

    def _loose_measure(self) -> None:
        """Right before a subject it is that mark's; otherwise it heads the marks after it."""
        token, following = self._take(), self._peek()
        ends_header = not self.phrases and any(wording(word.text).names_times for word in self.noise[-3:])
        is_adjacent = following and following.kind in _SUBJECTS and ":" not in self.text[token.end : following.start]
        if is_adjacent and not ends_header:
            self._leading.append(token.text)
        else:
            self._heading = token.text

    def _stray(self) -> None:
        token, before = self._take(), self._peek(-2)
        first = self.noise.pop() if self.noise and before is self.noise[-1] else token
        fault = "It has no readable tenor or bond." if token.kind == "level" else "It cannot be read."
        self.phrases.append(Phrase(self._text_since(first), None, fault=fault))

    def _is_size(self) -> bool:
        """50M and 25x25 have the shape of points. With no level of their own, after a mark, they are sizes."""
        token, before = self._tokens[self._at], self._peek(-1)
        if not (shape := _SIZE_SHAPE.fullmatch(token.text)) or self._kind(1) in ("level", "measure"):
            return False
        if int(shape[1] or 0) > _LONGEST_MONTHS or (before and before.text.lower() in ("in", "for", "x", "size")):
            return True
        last = self.phrases[-1].subject if self.phrases and self._kind(-1) == "level" else None
        if last is None or not shape[1]:
            return last is not None and "x" not in last.text.lower()
        return (_years(last) or _LONGEST_MONTHS) * 12 >= int(shape[1])

    def _run_of(self, kind: str, at: int) -> tuple[list[Token], int]:
        """The tokens of one kind that follow each other from `at`, and the position after them."""
        found = []
        while at < len(self._tokens) and self._tokens[at].kind in (kind, "comma"):
            found += [self._tokens[at]] * (self._tokens[at].kind == kind)
            at += 1
        return found, at

    def _rows(self) -> bool:
        points, at = self._run_of("point", self._at)
        self._next_row = at  # a run of points is tried once, or reading would take quadratic time
        if len(points) < 2:
            return False
        rows: list[list[Token]] = []
        while len(rows) < 2:
            label = at
            while label < min(at + 6, len(self._tokens)) and self._tokens[label].kind in ("word", "line", "date"):
                label += 1
            levels, end = self._run_of("level", label)
            if not levels or (rows and len(levels) != len(points)):
                break
            rows, at = [*rows, levels], end
        count = len(rows[0]) if rows else 0
        if count == 2 * len(points) and len(rows) == 1 and len(points) > 2:
            count = -1  # bids then offers, or pairs of them: nothing says which
        if count in (0, 1):
            return False
        self._at = at
        for index, point in enumerate(points):
            if count == len(points):
                levels = [row[index] for row in rows]
                text = f"{point.text} {'/'.join(level.text for level in levels)}"
                self.phrases.append(Phrase(text, point, levels, heading=self._heading))
            else:
                fault = f"Its row has {len(points)} tenors but {len(rows[0])} levels."
                self.phrases.append(Phrase(point.text, point, fault=fault))
        return True

    def _subject(self) -> None:
        starts_row = self._at >= self._next_row and self._kind() == "point" and self._kind(1) in ("point", "comma")
        if self._is_size():
            self.noise.append(self._take())
        elif not (starts_row and self._rows()):
            self._mark()

    def _up_to_level(self, phrase: Phrase) -> None:
        while token := self._peek():
            months = _years(token) * 12 if token.text[-1] in "mM" else 0
            is_size = months > _LONGEST_MONTHS or (months and phrase.subject and phrase.subject.kind == "bond")
            if token.kind in ("size", "time") or is_size:
                self.noise.append(self._take())
            elif token.kind == "measure":
                phrase.measures.append(self._take().text)
            elif token.kind == "word":
                phrase.words.append(self._take())
            elif token.kind in _BREAKS and self._kind(1) == "level" and not phrase.words:
                self._take()
            else:
                return

    def _more_levels(self, phrase: Phrase) -> None:
        """The other side, a mid, a yield or the day's change: up to one word or size may come between."""
        while True:
            gap = int(self._kind() in ("word", "comma", "size"))
            if self._kind(gap) != "level":
                return
            if gap and self._kind() == "word" and not re.fullmatch(r"[a-z]{1,7}", self._tokens[self._at].text, re.I):
                return
            if gap and (between := self._take()).kind != "comma":
                self.noise.append(between)
            phrase.levels.append(self._take())

    def _joins_next_point(self, phrase: Phrase, subject: Token) -> bool:
        """Whether a point that comes before any level belongs to this mark, rather than starting the next."""
        if self._kind() != "point" or self._kind(1) != "level":
            return False
        following, said = self._tokens[self._at], [word.text.lower() for word in phrase.words]
        are_spread_legs = subject.text[-1] == following.text[-1] == "s"
        is_adjacent = self._kind(-1) == "point" and (are_spread_legs or 0 < _years(following) <= _years(subject))
        return is_adjacent or said in (["v"], ["vs"])

    def _mark(self) -> None:
        subject = self._take()
        phrase = Phrase("", subject, measures=self._leading, heading=self._heading)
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
            elif self._kind() == "measure" and self._measures_trail:
                phrase.measures.append(self._take().text)
        elif subject.kind == "date":
            self.noise += [subject, *phrase.words]
            self._heading = phrase.measures[-1] if phrase.measures else self._heading
            return
        phrase.text, phrase.in_one_piece = self._text_since(subject), True
        self.phrases.append(phrase)

"""Payments in words, written out one by one: `250k a year for 5 years, rising 3%, then 36 monthly payments of 900`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from engine.curves.months import add_months, is_month_end
from engine.errors import InputError, quoted
from engine.limits import MAX_POINTS, MAX_YEARS
from engine.reading.lexicon.index import Meanings
from engine.reading.lexicon.terms import PERIOD_WORDS
from engine.reading.phrases.points import years_of
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, with_next, with_phrases
from engine.reading.values.dates import read_date
from engine.reading.values.numbers import read_amount, read_rate, spell_number

_MONTHS = {"y": 12, "h": 6, "q": 3, "m": 1}
_PERIOD = "period|cue:yearly"
_AND = "sign:plus|joint:and|joint:then|joint:with"
_LARGEST_COUNT = 1_000


@dataclass
class _Stream:
    head: Token
    amount: float
    step: int  # in months
    count: float = 0
    growth: tuple[float, int] = (0.0, 12)  # and the months after which it applies each time
    free_months: float = 0
    first_day: date | None = None
    final: float | None = None
    deferral: float = 0  # in months, before its first period begins
    first_month: float | None = None  # of its first payment, whatever the timing

    @property
    def is_from_the_start(self) -> bool:
        return not (self.first_day or self.deferral) and self.first_month is None

    @property
    def amounts(self) -> list[float]:
        rate, months = self.growth
        return [
            0.0 if n * self.step < self.free_months else self.amount * (1 + rate) ** (n * self.step // months)
            for n in range(int(self.count))
        ]


def _step(period: Token | None) -> int | None:
    return _MONTHS.get(period.meanings.get("period", "y")) if period else 12


def _head(amount: Token, period: Token | None, count: Token | None = None) -> Meanings | None:
    if not (step := _step(period)) or amount.has("rate_unit"):
        return None
    return {"stream": (amount.text, step, int(count.text) if count else 0)}


def _growth(word: Token, _: Token | None, rate: Token, period: Token | None) -> Meanings:
    is_falling = word.has("growth:down", "move:down")
    return {"growth_of": (read_rate(rate.text) * (-1 if is_falling else 1), _step(period) or 12)}


def _final(joint: Token | None, amount: Token, *_: Token | None) -> Meanings | None:
    return {"final_of": amount.text} if joint or amount.has("signed:plus") else None


def _growth_every(word: Token, _: Token | None, rate: Token, __: Token, time: Token) -> Meanings | None:
    months = years_of(time) * 12
    return (
        None if months % 1 or not months else {"growth_of": (_growth(word, _, rate, None)["growth_of"][0], int(months))}
    )


def _deferral(*parts: Token | None) -> Meanings | None:
    time = next(part for part in parts if part and part.has("tenor"))
    return {"deferred_by": years_of(time) * 12}


def _without_end(word: Token) -> Meanings:
    raise InputError(f"With {quoted(word.text)} the payments never end. Give their years, up to {MAX_YEARS}.")


_PARTS = (
    Rule("growth|move joint:by|joint:at? rate_unit:% cue:every tenor", _growth_every),
    Rule("cue:deferred joint:by|joint:for? tenor", _deferral),
    Rule("label:start joint:in|joint:after tenor cue:ahead?", _deferral),
    Rule(("cue:first_payment joint:in|joint:after tenor "
    "cue:ahead?"), lambda _, __, time, ___: {"first_in": years_of(time) * 12}),
    Rule("cue:first_payment joint:on|joint:at? date", lambda _, __, day: {"first_on": day.text}),
    Rule("cue:endless", _without_end),
    Rule(f"growth|move joint:by|joint:at? rate_unit:% {_PERIOD}?", _growth),
    Rule("cue:first? tenor cue:free", lambda _, time, __: {"free_for": years_of(time) * 12}),
    Rule("cue:first unit:m|unit:y cue:free", lambda _, unit, __: {"free_for": _MONTHS[unit.meanings["unit"]]}),
    Rule("label:start|joint:from joint:on? date", lambda _, __, day: {"first_on": day.text}),
    Rule(f"{_AND}? number cue:final", _final),
    Rule(f"{_AND}? number word cue:final", _final),
    Rule("joint:for cue:next? tenor", lambda _, __, time: {"lasting": years_of(time) * 12}),
    Rule("whole period role:amount joint:of number", lambda count, period, _, __, amount: _head(amount, period, count)),
    Rule(f"whole role:amount joint:of number {_PERIOD}", lambda n, _, __, amount, each: _head(amount, each, n)),
    Rule("period word? joint:of number", lambda period, _, __, amount: _head(amount, period)),
    Rule(f"number {_PERIOD}", _head),
    Rule("number &growth", lambda amount: _head(amount, None)),
)  # fmt: skip


def _add_part(stream: _Stream, part: Token) -> bool:
    said: Any = part.meanings.get(part.kind)
    match part.kind:
        case "lasting" if not stream.count:
            stream.count = round(said / stream.step, 9)
        case "growth_of" if not stream.growth[0]:
            stream.growth = said
        case "free_for" if not stream.free_months:
            stream.free_months = round(said, 9)
        case "first_on" if not stream.first_day:
            stream.first_day = read_date(said, date(2050, 1, 1))
        case "deferred_by" if not stream.deferral:
            stream.deferral = round(said, 9)
        case "first_in" if stream.first_month is None:
            stream.first_month = round(said, 9)
        case "final_of" if stream.final is None:
            stream.final = read_amount(said)
        case _:
            return False
    return True


def _streams(tokens: Sequence[Token]) -> Iterator[tuple[_Stream, list[Token]]]:
    """Each with all its tokens. Words may stand between its parts, but no figure."""
    for at, head in ((at, token) for at, token in enumerate(tokens) if token.kind == "stream"):
        amount, step, count = head.meanings["stream"]
        stream, own = _Stream(head, read_amount(amount), step, count), [head]
        for token in tokens[at + 1 :]:
            if _add_part(stream, token):
                own.append(token)
            elif token.kind not in ("word", "mark") or token.has("joint:then"):
                break
        if stream.count % 1 or stream.count > MAX_POINTS or stream.free_months % step:
            raise InputError(
                f"The time after {quoted(head.text)} is not a whole number of its payments, up to {MAX_POINTS:,}."
            )
        if stream.count:
            yield stream, own


def _pair(place: Token, time: object, amount: float) -> list[Token]:
    key = place._replace(kind="date" if isinstance(time, date) else "tenor", text=str(time), gap=" ", meanings={})
    return [key, key._replace(kind="number", text=spell_number(amount), gap="=")]


def _written_out(stream: _Stream, since: float, first: float) -> list[Token]:
    """`since` is the month in which the stream before it ended."""
    day, amounts = stream.first_day, stream.amounts
    if day and (stream.deferral or stream.first_month is not None):
        raise InputError(f"The start of {quoted(stream.head.text)} is given twice.")
    times: list[object] = [
        add_months(day, stream.step * n, to_month_end=is_month_end(day))
        if day
        else f"{since + stream.step * (n + first):g}m"
        for n in range(len(amounts))
    ]
    end = times[-1] if day else f"{since + stream.step * len(amounts):g}m"
    final = [] if stream.final is None else _pair(stream.head, end, stream.final)
    return [*(token for pair in zip(times, amounts, strict=True) for token in _pair(stream.head, *pair)), *final]


def _as_list(streams: Sequence[_Stream]) -> list[Token]:
    head = streams[0].head
    period = head._replace(kind="word", text=PERIOD_WORDS[streams[0].step])
    amounts = (amount for stream in streams for amount in stream.amounts)
    return [period, *(head._replace(kind="number", text=spell_number(amount), gap=" ") for amount in amounts)]


def _with_streams(ledger: Ledger, cells: list[Token], first: float) -> list[Token]:
    valued = [
        token._replace(meanings={**token.meanings, "number": True}) if token.kind == "number" else token
        for token in cells
    ]
    tokens = compose(ledger.text, with_phrases(ledger.text, valued), _PARTS)
    if not (found := list(_streams(tokens))):
        return cells
    streams, ends, since, written = [stream for stream, _ in found], 0, 0.0, list[Token]()
    follows = []
    for stream, own in found:
        links = [token for token in tokens if ends <= token.start < stream.head.start and token.has("joint:then")]
        follows.append(bool(links) or not ends)
        if ends and links and any(each.first_day for each in streams) and not stream.first_day:
            raise InputError(f"Give the day on which {quoted(stream.head.text)} starts.")
        since = (since if links else 0) + stream.deferral
        since = since if stream.first_month is None else stream.first_month - stream.step * first
        written += _written_out(stream, since, first)
        since, ends = since + stream.step * int(stream.count), own[-1].end
        ledger.take(*own, *links)
    spans = [(own[0].start, own[-1].end) for _, own in found]
    rest = [
        token
        for token in cells
        if token.kind not in ("word", "missing") and not any(a <= token.start < b for a, b in spans)
    ]
    is_plain = all(s.step == streams[0].step and s.is_from_the_start and s.final is None for s in streams)
    ledger.fields["has_streams"] = True
    return _as_list(streams) if is_plain and all(follows) and not rest else [*rest, *written]


def _repeated(ledger: Ledger, cells: list[Token]) -> list[Token]:
    """Of `50k x 20` or `20 x 50k`, the count is the small plain number."""
    kept, is_times = list[Token](), False
    for token in cells:
        if token.has("joint:times") and kept and kept[-1].kind == "number":
            is_times, sign = True, token
            continue
        pair = (
            sorted((kept[-1], token), key=lambda t: t.text.isdigit() and int(t.text) < _LARGEST_COUNT)
            if is_times
            else []
        )
        if (
            pair
            and token.kind == "number"
            and pair[1].text.isdigit()
            and int(pair[1].text) < _LARGEST_COUNT
            and not (pair[0].text.isdigit() and int(pair[0].text) < _LARGEST_COUNT)
        ):
            ledger.take(pair[1])
            kept[-1:] = [pair[0]._replace(gap=" ")] * int(pair[1].text)
        else:
            kept += [sign, token] if is_times else [token]
        is_times = False
    return kept


def _with_spoken_rows(ledger: Ledger, cells: list[Token]) -> list[Token]:
    """Among amounts with tenors, cash is one that is there today, and `less` before a row turns its sign."""
    kept, sign = list[Token](), None
    for token, after in with_next(cells):
        if (
            token.has("cue:cash")
            and after
            and after.kind == "number"
            and any(t.gap == "=" and t.is_value for t in cells)
        ):
            token = token._replace(kind="tenor", text="0y")
        if token.kind == "word" and token.has("sign") and after and after.kind in ("tenor", "date"):
            sign = token
            continue
        if sign and token.kind == "number" and not token.has("signed", "bracketed"):
            ledger.take(sign)
            token, sign = token._replace(text=f"-{token.text}" if sign.has("sign:minus") else token.text), None
        kept.append(token)
    return kept


def with_each_payment(ledger: Ledger, cells: list[Token], first: float) -> list[Token]:
    if all(token.kind != "word" for token in cells):
        return cells
    has_times = any(token.kind in ("tenor", "date") for token in cells)
    return _with_streams(ledger, _with_spoken_rows(ledger, cells) if has_times else _repeated(ledger, cells), first)

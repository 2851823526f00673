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
from engine.reading.phrases.shorthand import with_repeats, with_spoken_rows
from engine.reading.text.ledger import Ledger
from engine.reading.text.rules import Rule, compose
from engine.reading.text.tokens import Token, with_phrases
from engine.reading.values.dates import read_date
from engine.reading.values.numbers import read_amount, read_rate, spell_number

_MONTHS = {"y": 12, "h": 6, "q": 3, "m": 1}
_PERIOD = "period|cue:yearly"
_AND = "sign:plus|joint:and|joint:then|joint:with"


@dataclass
class _Stream:
    """Equal or growing payments at equal steps."""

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
        """Return each payment, with zeros for the months that are free."""
        rate, months = self.growth
        return [
            0.0 if n * self.step < self.free_months else self.amount * (1 + rate) ** (n * self.step // months)
            for n in range(int(self.count))
        ]


def _step(period: Token | None) -> int | None:
    """Return the months between payments, which are twelve unless a word gives a period."""
    return _MONTHS.get(period.meanings.get("period", "y")) if period else 12


def _head(amount: Token, period: Token | None, count: Token | None = None) -> Meanings | None:
    """Return the meanings of a stream's opening, such as `250k a year`."""
    if not (step := _step(period)) or amount.has("rate_unit"):
        return None
    return {"stream": (amount.text, step, int(count.text) if count else 0)}


def _growth(word: Token, _: Token | None, rate: Token, period: Token | None) -> Meanings:
    """Return the meanings of `rising 3%` or `falling 1% a quarter`."""
    is_falling = word.has("growth:down", "move:down")
    return {"growth_of": (read_rate(rate.text) * (-1 if is_falling else 1), _step(period) or 12)}


def _final(joint: Token | None, amount: Token, *_: Token | None) -> Meanings | None:
    """Return the meanings of a last lump sum, such as `plus 1mm at the end`."""
    return {"final_of": amount.text} if joint or amount.has("signed:plus") else None


def _growth_every(word: Token, joint: Token | None, rate: Token, _: Token, time: Token) -> Meanings | None:
    """Return the meanings of `rising 10% every 5 years`."""
    months = years_of(time) * 12
    if months % 1 or not months:
        return None
    growth, _months = _growth(word, joint, rate, None)["growth_of"]
    return {"growth_of": (growth, int(months))}


def _first_payment_in(_: Token, __: Token, time: Token, ___: Token | None) -> Meanings:
    return {"first_in": years_of(time) * 12}


def _deferral(*parts: Token | None) -> Meanings | None:
    """Return the meanings of `deferred 2 years` or `starting in 6 months`."""
    time = next(part for part in parts if part and part.has("tenor"))
    return {"deferred_by": years_of(time) * 12}


def _without_end(word: Token) -> Meanings:
    """Refuse payments that go on for ever."""
    raise InputError(f"With {quoted(word.text)} the payments never end. Give their years, up to {MAX_YEARS}.")


_PARTS = (
    Rule("growth|move joint:by|joint:at? rate_unit:% cue:every tenor", _growth_every),
    Rule("cue:deferred joint:by|joint:for? tenor", _deferral),
    Rule("label:start joint:in|joint:after tenor cue:ahead?", _deferral),
    Rule("cue:first_payment joint:in|joint:after tenor cue:ahead?", _first_payment_in),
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
    Rule(f"whole role:amount joint:of number {_PERIOD}", lambda n, _, __, amount, period: _head(amount, period, n)),
    Rule("period word? joint:of number", lambda period, _, __, amount: _head(amount, period)),
    Rule(f"number {_PERIOD}", _head),
    Rule("number &growth", lambda amount: _head(amount, None)),
)  # fmt: skip


def _add_part(stream: _Stream, part: Token) -> bool:
    """Give a stream what one part says of it. Return False if it says nothing, or something a second time."""
    value: Any = part.meanings.get(part.kind)
    match part.kind:
        case "lasting" if not stream.count:
            stream.count = round(value / stream.step, 9)
        case "growth_of" if not stream.growth[0]:
            stream.growth = value
        case "free_for" if not stream.free_months:
            stream.free_months = round(value, 9)
        case "first_on" if not stream.first_day:
            stream.first_day = read_date(value, date(2050, 1, 1))
        case "deferred_by" if not stream.deferral:
            stream.deferral = round(value, 9)
        case "first_in" if stream.first_month is None:
            stream.first_month = round(value, 9)
        case "final_of" if stream.final is None:
            stream.final = read_amount(value)
        case _:
            return False
    return True


def _streams(tokens: Sequence[Token]) -> Iterator[tuple[_Stream, list[Token]]]:
    """Yield each stream with all its tokens. Words may stand between its parts, but no figure."""
    for at, head in ((at, token) for at, token in enumerate(tokens) if token.kind == "stream"):
        amount, step, count = head.meanings["stream"]
        stream = _Stream(head, read_amount(amount), step, count)
        parts = [head]
        for token in tokens[at + 1 :]:
            if _add_part(stream, token):
                parts.append(token)
            elif token.kind not in ("word", "mark") or token.has("joint:then"):
                break
        if stream.count % 1 or stream.count > MAX_POINTS or stream.free_months % step:
            raise InputError(
                f"The time after {quoted(head.text)} is not a whole number of its payments, up to {MAX_POINTS:,}."
            )
        if stream.count:
            yield stream, parts


def _pair(place: Token, time: object, amount: float) -> list[Token]:
    """Return the tokens of `time=amount`, at the place of the words that they stand for."""
    key = place._replace(kind="date" if isinstance(time, date) else "tenor", text=str(time), gap=" ", meanings={})
    return [key, key._replace(kind="number", text=spell_number(amount), gap="=")]


def _written_out(stream: _Stream, since: float, first: float) -> list[Token]:
    """Return a stream as pairs of a time and an amount. `since` is the month in which its first period begins."""
    day = stream.first_day
    if day and (stream.deferral or stream.first_month is not None):
        raise InputError(f"The start of {quoted(stream.head.text)} is given twice.")
    amounts = stream.amounts
    times: list[object]
    if day:
        times = [add_months(day, stream.step * n, to_month_end=is_month_end(day)) for n in range(len(amounts))]
    else:
        times = [f"{since + stream.step * (n + first):g}m" for n in range(len(amounts))]
    payments = list(zip(times, amounts, strict=True))
    if stream.final is not None:
        payments.append((times[-1] if day else f"{since + stream.step * len(amounts):g}m", stream.final))
    return [token for time, amount in payments for token in _pair(stream.head, time, amount)]


def _as_list(streams: Sequence[_Stream]) -> list[Token]:
    """Return streams that follow each other as a plain list of amounts, after the word for their period."""
    head = streams[0].head
    period = head._replace(kind="word", text=PERIOD_WORDS[streams[0].step])
    amounts = (amount for stream in streams for amount in stream.amounts)
    return [period, *(head._replace(kind="number", text=spell_number(amount), gap=" ") for amount in amounts)]


def _in_sequence(
    ledger: Ledger, tokens: Sequence[Token], streams: Sequence[tuple[_Stream, list[Token]]], first: float
) -> tuple[list[Token], bool]:
    """Return every stream's payments, and whether each stream starts where the one before it ends.

    After `then` a stream does. Otherwise it runs beside the others, from today.
    """
    has_dates = any(stream.first_day for stream, _ in streams)
    payments: list[Token] = []
    all_follow = True
    text_end = 0
    month = 0.0
    for stream, parts in streams:
        links = [token for token in tokens if text_end <= token.start < stream.head.start and token.has("joint:then")]
        if text_end and not links:
            all_follow = False
        if text_end and links and has_dates and not stream.first_day:
            raise InputError(f"Give the day on which {quoted(stream.head.text)} starts.")
        if stream.first_month is None:
            month = (month if links else 0) + stream.deferral
        else:
            month = stream.first_month - stream.step * first
        payments += _written_out(stream, month, first)
        month += stream.step * int(stream.count)
        text_end = parts[-1].end
        ledger.take(*parts, *links)
    return payments, all_follow


def _are_alike(streams: Sequence[_Stream]) -> bool:
    """Return whether the streams share one step, and have no start or lump sum that a plain list would lose."""
    return all(
        stream.step == streams[0].step and stream.is_from_the_start and stream.final is None for stream in streams
    )


def _with_streams(ledger: Ledger, cells: list[Token], first: float) -> list[Token]:
    """Return the cells with each stream written out, as a plain list where that says it all."""
    valued = [
        token._replace(meanings={**token.meanings, "number": True}) if token.kind == "number" else token
        for token in cells
    ]
    tokens = compose(ledger.text, with_phrases(ledger.text, valued), _PARTS)
    with_parts = list(_streams(tokens))
    if not with_parts:
        return cells
    payments, all_follow = _in_sequence(ledger, tokens, with_parts, first)
    ledger.fields["has_streams"] = True
    spans = [range(parts[0].start, parts[-1].end) for _, parts in with_parts]
    figures = (token for token in cells if token.kind not in ("word", "missing"))
    others = [token for token in figures if not any(token.start in span for span in spans)]
    streams = [stream for stream, _ in with_parts]
    return _as_list(streams) if all_follow and not others and _are_alike(streams) else [*others, *payments]


def with_each_payment(ledger: Ledger, cells: list[Token], first: float) -> list[Token]:
    """Return the cells with each payment that words describe written out.

    `first` is how far into its period each payment falls.
    """
    if all(token.kind != "word" for token in cells):
        return cells
    has_times = any(token.kind in ("tenor", "date") for token in cells)
    return _with_streams(ledger, with_spoken_rows(ledger, cells) if has_times else with_repeats(ledger, cells), first)

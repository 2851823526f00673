"""A swap as a desk writes it (`pay 3.85 25mm 5y`), or as a line of a bank's statement."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import DateOrder
from engine.notes import warning
from engine.questions.marks import MarkTerms
from engine.questions.scope import AMORTISING, SPREADS, Scope
from engine.reading.phrases.day_reader import DayReader
from engine.reading.phrases.margins import ask_side_of_mid
from engine.reading.phrases.marked import mark_terms
from engine.reading.phrases.point_terms import TERM, term_fields
from engine.reading.phrases.schedule_terms import SCHEDULE_FIELDS
from engine.reading.phrases.scope import SCOPING, scope_of, scope_of_ticker
from engine.reading.phrases.sides import read_side
from engine.reading.phrases.sizes import is_size
from engine.reading.phrases.trade_figures import read_rates, read_sizes, sizes_like_risk, unlabelled_sizes
from engine.reading.phrases.trade_times import read_times
from engine.reading.phrases.trade_tokens import TradeValues, gather, require_plain_swap, trade_tokens
from engine.reading.phrases.trade_words import take_describing_words
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token
from engine.reading.values.dates import order_shown, readings_by_order
from engine.swaps.swap import Side


@dataclass
class Trade:
    """What a line says of a swap or a curve trade. What it does not say is None. Rates are decimals."""

    side: Side | None = None
    rate: float | None = None
    notional: float | None = None
    notionals: list[float] = field(default_factory=list)  # one a period, of an amortising swap
    start: Tenor | date | None = None
    maturity: Tenor | date | None = None
    frequency: Compounding | None = None
    daycount: DayCount | None = None
    spread: float | None = None
    fixing: float | None = None
    lag: int | None = None
    mark: float | None = None
    risk: float | None = None  # a DV01, which may stand in place of the notional
    as_of: date | None = None
    schedule: dict[str, Any] = field(default_factory=dict)  # other fields of a Swap
    mark_terms: MarkTerms = field(default_factory=MarkTerms)
    legs: tuple[Span, ...] = ()  # of a spread or a fly, shortest first
    scope: Scope = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    leftovers: Leftovers = field(default_factory=Leftovers)
    over_mid: float | None = None  # what is added to the par rate, or to a curve trade's level. `rate` is then None.
    may_be_risk: bool = False  # the notional is in `k`, as in `rec 50k 5y`, where a desk means a DV01


def _read_scope(ledger: Ledger, tokens: Sequence[Token], values: TradeValues) -> tuple[Scope, bool]:
    """Return what the line says of its market and product, which the caller checks, and whether it amortises."""
    words = [
        token
        for token in ledger.free(tokens)
        if token.kind == "word" and token.has(*SCOPING) and (token.has("label:call") or not token.has("label"))
    ]
    scope = scope_of([*words, *(token for token in ledger.tokens if token.has("money"))])
    for token in values["point"]:
        scope |= scope_of_ticker(token)
    ledger.take(*(word for word in words if not word.has("partly_known")))
    return scope, any(word.has(f"product:{AMORTISING}") for word in words)


def _trade_of(fields: dict[str, Any], side: Side | None, scope: Scope) -> Trade:
    """Return the trade that has a ledger's fields."""
    return Trade(
        side=side,
        rate=fields.get("fixed_rate"),
        over_mid=fields.get("distance_from_mid"),
        notional=fields.get("notional"),
        notionals=fields.get("notionals", []),
        start=fields.get("start"),
        maturity=fields.get("end") or fields.get("tenor"),
        spread=fields.get("spread"),
        fixing=fields.get("fixing"),
        lag=fields.get("lag"),
        mark=fields.get("mark"),
        risk=fields.get("DV01"),
        as_of=fields.get("valuation_date"),
        schedule={name: fields[name] for name in SCHEDULE_FIELDS if fields.get(name)},
        scope=scope,
    )


def _may_be_risk(trade: Trade, values: TradeValues, today: date) -> bool:
    """Tell whether an outright's notional could be its DV01. That of a swap on a statement could not."""
    if trade.notional is None or trade.risk or trade.legs or "reduction" in trade.schedule:
        return False
    is_running = isinstance(trade.start, date) and trade.start < today
    is_on_statement = is_running or trade.mark is not None or trade.as_of is not None
    return not is_on_statement and bool(sizes_like_risk(values))


def _read_fixed_leg(ledger: Ledger, tokens: Sequence[Token], trade: Trade) -> None:
    """Read the fixed leg's frequency and day count, which are the first that the line gives."""
    words = [token for token in tokens if token.has(*TERM) and not token.has("measure", "frequency:simple")]
    terms = list(map(term_fields, words))
    frequencies = list(dict.fromkeys(term["comp"] for term in terms if "comp" in term))
    daycounts = list(dict.fromkeys(term["daycount"] for term in terms if "daycount" in term))
    trade.frequency = frequencies[0] if frequencies else None
    trade.daycount = daycounts[0] if daycounts else None
    ledger.take(*words)
    if len(frequencies) > 1 or len(daycounts) > 1:
        trade.notes.append(warning("of several frequencies or day counts, the first was taken as the fixed leg's."))


def _read_mark_terms(ledger: Ledger, trade: Trade) -> None:
    """Read whose favour the mark is in and whether it holds accrued interest. What the line says is binding."""
    if trade.mark is None:
        return
    favours = [token for token in ledger.tokens if token.has("favour")]
    trade.mark_terms = mark_terms(ledger.scanned, by_the_bank=False)
    if favours:
        trade.mark_terms = trade.mark_terms._replace(is_ours=True)
    ledger.take(*favours)
    ledger.confirm("accrued_in", "cue:viewpoint")
    if trade.mark_terms.has_accrued is not None:
        ledger.confirm("cue:including", "cue:excluding", "cue:accrued")
    against_us = next((word for word in favours if word.has("favour:theirs")), None)
    if against_us and trade.mark > 0:
        trade.mark = -trade.mark
        trade.notes.append(f"With {quoted(against_us.text)}, the mark is negative to us.")


def _is_falling(first: Span, second: Span) -> bool:
    """Tell whether the first of two legs ends later, as it does in `2y minus 10y`."""
    if isinstance(first.start, Tenor):
        return bool(first.start.years + first.length.years > second.start.years + second.length.years)  # type: ignore[union-attr]
    return bool(first.start > second.start)  # type: ignore[operator]


def _side_of_spread(ledger: Ledger, side: Side | None) -> Side | None:
    """Return the side of a spread's long leg. Paying a spread is paying that leg, which is a steepener."""
    words = [token for token in ledger.tokens if token.has("curve_trade")]
    sides: set[Side] = {word.meanings["curve_trade"] for word in words} | ({side} if side else set())
    if len(sides) > 1:
        without_sides = ledger.without(token for token in ledger.tokens if token.has("side"))
        raise InputError(
            "A steepener pays the long leg and a flattener receives it, but the line says otherwise.",
            choices=[Choice(words[0].text, without_sides)],
        )
    ledger.take(*words)
    return next(iter(sides), None)


def _read_curve_trade(ledger: Ledger, trade: Trade) -> None:
    """Read the legs of a spread or a fly, and the side that its name gives."""
    legs = ledger.fields["legs"]
    if trade.maturity or trade.mark is not None or _is_falling(legs[0], legs[1]):
        raise InputError(
            "Give a curve trade as its legs, shortest first, with a side and a size: `2s10s steepener 50k dv01`."
        )
    if len(legs) == 2:
        trade.side = _side_of_spread(ledger, trade.side)
    trade.legs = tuple(Span(leg.length, trade.start) if trade.start else leg for leg in legs)
    ledger.confirm("shape:fly" if len(legs) == 3 else "shape:spread")
    product = trade.scope.get("product")
    if product and product.meaning == SPREADS:
        del trade.scope["product"]


def _date_order_notes(dates: Sequence[Token], days: DayReader) -> list[str]:
    """Return a note on the order of day and month, if any date could be read in both."""
    for token in dates:
        if len(set(readings_by_order(token.text, days.today).values())) > 1:
            return [f"Dates such as {quoted(token.text)} were read {days.order}."]
    return []


def read_trade(text: str, today: date, order: DateOrder | None = None, market: str | None = None) -> Trade:
    """Return what a line says of one swap or curve trade. `order` and `market` are the curve's."""
    ledger = Ledger(text)
    tokens = trade_tokens(ledger, market)
    require_plain_swap(tokens)
    ask_side_of_mid(ledger, tokens)
    dates = [token for token in ledger.tokens if token.kind == "date"]
    days = DayReader(today, order_shown((token.text for token in dates), today) or order, market=market)

    side = read_side(ledger, tokens)
    values = gather(ledger, tokens)
    scope, is_amortising = _read_scope(ledger, tokens, values)
    read_times(ledger, values, days)
    read_rates(ledger, values)
    read_sizes(ledger, values, is_amortising=is_amortising)

    trade = _trade_of(ledger.fields, side, scope)
    trade.notes += _date_order_notes(dates, days)
    if "legs" in ledger.fields:
        _read_curve_trade(ledger, trade)
    trade.may_be_risk = _may_be_risk(trade, values, today)
    _read_fixed_leg(ledger, tokens, trade)
    _read_mark_terms(ledger, trade)
    trade.notes += days.notes

    ledger.set_aside(*values["aside"])
    # The tenor of an index, and the `S` of `S+50`, were read as the floating leg.
    ledger.take(*(token for token in tokens if token.meanings.get("floating") is True))
    take_describing_words(ledger, tokens, market)
    trade.leftovers = judge(ledger)
    return trade


def _has_valuation(values: TradeValues, date_ranges: Sequence[Token]) -> bool:
    """Tell whether a line has a notional and a mark: a labelled mark, or two amounts beside a swap's dates."""
    amounts = len(unlabelled_sizes(values)) + len(values["notional:"])
    if any(map(is_size, values["mark:"])):
        return amounts > 0
    has_dates = len(values["date"]) + len(values["start"]) >= 2 or bool(values["maturity:"] or date_ranges)
    return amounts == 2 and has_dates


def is_statement(text: str) -> bool:
    """Tell whether text that was given as a run is one swap with its valuation."""
    ledger = Ledger(text)
    if not any(token.kind == "figure" and token.has("size", "whole") for token in ledger.tokens):
        return False
    try:
        values = gather(ledger, trade_tokens(ledger))
        bare_rates = len(values["figure"]) - len(unlabelled_sizes(values))
    except InputError:
        return False
    date_ranges = [token for token in values["point"] if not token.has("term") and not token.text[-1].isalpha()]
    points = len(values["point"]) - len(date_ranges)
    rates = bare_rates + len(values["rate:"]) + len(values["level"]) + len(values["ticks"])
    return points <= 1 and rates <= 1 and _has_valuation(values, date_ranges)

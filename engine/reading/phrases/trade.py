"""A swap as a desk writes it (`pay 3.85 25mm 5y`), or as a line of a bank's statement."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from engine.curves.compounding import Compounding
from engine.curves.daycount import DayCount
from engine.curves.months import add_tenor
from engine.curves.tenor import Tenor
from engine.curves.timeline import Span
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import DateOrder
from engine.markets.periods import other_market
from engine.notes import warning
from engine.questions.marks import MarkTerms
from engine.questions.scope import AMORTISING, Scope
from engine.reading.phrases.marked import mark_terms
from engine.reading.phrases.points import (
    TERM,
    DayReader,
    term_fields,
    years_of,
)
from engine.reading.phrases.schedule_terms import SCHEDULE_FIELDS
from engine.reading.phrases.scope import SCOPING, scope_of, scope_of_ticker
from engine.reading.phrases.sides import read_side
from engine.reading.phrases.sizes import is_size, size_in
from engine.reading.phrases.trade_tokens import Found, gather, require_plain_swap, trade_tokens
from engine.reading.text.ledger import Ledger
from engine.reading.text.leftovers import Leftovers, judge
from engine.reading.text.tokens import Token
from engine.reading.values.dates import order_shown, readings_by_order
from engine.reading.values.numbers import read_margin, read_rate
from engine.reading.values.points import is_between_imm_codes
from engine.swaps.swap import Side

_SPOT_DAYS = timedelta(7)
# Words that only describe a plain swap, or head a statement's figures.
_DESCRIBING = (
    "floating", "period:d", "timing:end", "role:rate", "role:mid", "role:current", "role:label", "role:tenor",
    "scale:percent", "cue:flat", "joint:vs", "joint:times", "back:0d", "party", "name:company", "level_unit:price",
)  # fmt: skip


@dataclass
class Trade:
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


def _read_point(ledger: Ledger, token: Token, days: DayReader) -> None:
    query = days.point(token)
    if len(query.spans) > 1:
        ledger.use("legs", query.spans, token)
        return
    if query.period and (fault := other_market(query.period.market, days.market)):
        raise InputError(f"{quoted(token.text)} {fault}.")
    span = query.spans[0]
    if query.is_forward:
        ledger.use("start", span.start, token)
    ledger.use("end" if isinstance(span.length, date) else "tenor", span.length, token)


def _require_one_end(ledger: Ledger, found: Found, today: date) -> None:
    start, tenor, end = (ledger.fields.get(name) for name in ("start", "tenor", "end"))
    first = start if isinstance(start, date) else add_tenor(today, start or Tenor())
    if not (tenor and end):
        return
    if not start and add_tenor(today, tenor) > end + _SPOT_DAYS:
        return  # it is running, and the tenor is the one that it had at first
    if abs(add_tenor(first, tenor) - end) > _SPOT_DAYS:
        said = [token for token in found["point"] if token.has("term")]
        choices = [Choice(f"To {end}", ledger.without(said))] if said else []
        raise InputError(f"The tenor `{tenor}` does not go with the dates, from {first} to {end}.", choices=choices)


def _read_times(ledger: Ledger, found: Found, days: DayReader) -> None:
    for token in found["point"]:
        _read_point(ledger, token, days)
    for name, label in (("start", "start:"), ("end", "maturity:"), ("valuation_date", "as_of:")):
        for token in found[label]:
            ledger.use(name, days.day(token.meanings.get("time_of_start", token)), token)
    starts = found["start"]
    is_dated = [token.meanings["time_of_start"].kind != "tenor" for token in starts]
    has_end = ledger.fields.keys() & {"tenor", "end", "legs"} or found["date"]
    if starts and not has_end and not is_dated[-1]:
        ledger.use("tenor", days.start(starts[-1]), starts.pop())
    elif starts and not has_end and len(starts) > 1:
        ledger.use("end", days.start(starts[-1]), starts.pop())
    for token in starts:
        ledger.use("start", days.start(token), token)
    loose = sorted((days.day(token), token) for token in (*found["date"], *found["day"]))
    has_room = "start" not in ledger.fields and "tenor" in ledger.fields and len(loose) == 1
    for name in ("start",) if has_room else ("end", "start"):
        if loose and name not in ledger.fields:
            ledger.use(name, *loose.pop())
    start = ledger.fields.get("start")
    # The day of the deal stands just before the start.
    ledger.set_aside(*(t for day, t in loose if isinstance(start, date) and start - _SPOT_DAYS <= day <= start))
    _require_one_end(ledger, found, days.today)


def _read_sizes(ledger: Ledger, found: Found, is_amortising: bool) -> list[float]:
    """Of two sizes, the smaller is the mark. Gives the notionals of an amortising swap."""
    sizes = [token for token in found["figure"] if is_size(token)]
    if is_amortising and len(sizes) > 2:
        ledger.take(*found["notional:"], *sizes)
        return list(map(size_in, (*found["notional:"], *sizes)))
    if len(sizes) > (not found["notional:"]) + (not found["mark:"]):
        ledger.set_aside(*(t for t in sizes if t.has("whole") and len(t.text) > 4 and not t.text.endswith("000")))
    sizes = sorted(ledger.free(sizes), key=lambda token: abs(size_in(token)))
    for token in found["notional:"] or [sizes.pop() for _ in sizes[:1]]:
        ledger.use("notional", size_in(token), token)
    for token in found["mark:"] or [
        sizes.pop() for _ in sizes[:1] if abs(size_in(sizes[-1])) < abs(ledger.fields["notional"]) / 2
    ]:
        ledger.use("mark", size_in(token), token)
    for token in (*found["risk:"], *found["risk"]):
        ledger.use("DV01", abs(size_in(token.meanings.get("figure_of_risk", token))), token)
    return []


def _read_rates(ledger: Ledger, found: Found) -> None:
    for token in (*found["rate:"], *(token for token in found["figure"] if not is_size(token))):
        ledger.use("fixed_rate", read_rate(token.text), token)
    for token in (*found["margin"], *found["spread:"]):
        ledger.use("spread", token.meanings["margin"] if token.has("margin") else read_margin(token.text), token)
    for token in found["fixing:"]:
        ledger.use("fixing", read_rate(token.text), token)
    for token in found["no_lag"]:
        ledger.use("lag", 0, token)
    for token in found["lag:"]:
        ledger.use("lag", int(token.text) if token.has("whole") else round(years_of(token) * 365), token)


def _read_terms(ledger: Ledger, tokens: Sequence[Token], trade: Trade) -> None:
    """The first frequency and day count are the fixed leg's."""
    terms = [token for token in tokens if token.has(*TERM) and not token.has("measure", "frequency:simple")]
    said = list(map(term_fields, terms))
    frequencies, daycounts = ([*dict.fromkeys(t[name] for t in said if name in t)] for name in ("comp", "daycount"))
    trade.frequency, trade.daycount = next(iter(frequencies), None), next(iter(daycounts), None)
    ledger.take(*terms)
    if len(frequencies) > 1 or len(daycounts) > 1:
        trade.notes.append(warning("of several frequencies or day counts, the first was taken as the fixed leg's."))


def _read_mark_terms(ledger: Ledger, trade: Trade) -> None:
    """What is said of the mark's side or of its accrued interest is binding."""
    if trade.mark is None:
        return
    words = [token for token in ledger.tokens if token.has("favour")]
    trade.mark_terms = mark_terms(ledger.text, by_the_bank=False)._replace(**({"is_ours": True} if words else {}))
    ledger.take(*words)
    ledger.confirm(
        "accrued_in",
        "cue:viewpoint",
        *(["cue:including", "cue:excluding"] * (trade.mark_terms.has_accrued is not None)),
    )
    if (against := next((word for word in words if word.has("favour:theirs")), None)) and trade.mark > 0:
        trade.mark = -trade.mark
        trade.notes.append(f"With {quoted(against.text)}, the mark is negative to us.")


def is_statement(text: str) -> bool:
    """Whether text that was given as a run is one swap with its valuation."""
    ledger = Ledger(text)
    if not any(token.kind == "figure" and token.has("size", "whole") for token in ledger.tokens):
        return False
    try:
        found = gather(ledger, trade_tokens(ledger))
        sizes = [figure for figure in found["figure"] if is_size(figure)]
    except InputError:
        return False
    ranges = [token for token in found["point"] if not token.has("term") and not token.text[-1].isalpha()]
    has_dates = len(found["date"]) + len(found["start"]) >= 2 or found["maturity:"] or ranges
    has_valuation = any(map(is_size, found["mark:"])) or (len(sizes) + len(found["notional:"]) == 2 and has_dates)
    rates = len(found["figure"]) - len(sizes) + len(found["rate:"]) + len(found["level"]) + len(found["ticks"])
    return bool(
        len(found["point"]) - len(ranges) <= 1 and rates <= 1 and has_valuation and (sizes or found["notional:"])
    )


def _read_curve_trade(ledger: Ledger, trade: Trade) -> None:
    """Paying a spread is paying its long leg, which is a steepener. `2y minus 10y` is the other way round."""
    legs = ledger.fields["legs"]
    is_falling = (
        legs[0].length.years + legs[0].start.years > legs[1].length.years + legs[1].start.years
        if isinstance(legs[0].start, Tenor)
        else legs[0].start > legs[1].start
    )
    if trade.maturity or trade.mark is not None or is_falling:
        raise InputError(
            "Give a curve trade as its legs, shortest first, with a side and a size: `2s10s steepener 50k dv01`."
        )
    words = [token for token in ledger.tokens if token.has("curve_trade") and len(legs) == 2]
    if len(sides := {*(word.meanings["curve_trade"] for word in words), *filter(None, [trade.side])}) > 1:
        choices = [Choice(word.text, ledger.without(t for t in ledger.tokens if t.has("side"))) for word in words[:1]]
        raise InputError(
            "A steepener pays the long leg and a flattener receives it, but the line says otherwise.", choices=choices
        )
    trade.side = next(iter(sides), None)
    trade.legs = tuple(Span(leg.length, trade.start) if trade.start else leg for leg in legs)
    ledger.take(*words)
    ledger.confirm("shape:fly" if len(legs) == 3 else "shape:spread")
    if (product := trade.scope.get("product")) and product.meaning == "spreads":
        del trade.scope["product"]


def read_trade(text: str, today: date, order: DateOrder | None = None, market: str | None = None) -> Trade:
    """What the text does not say is None."""
    ledger = Ledger(text)
    tokens, dates = trade_tokens(ledger), [token for token in ledger.tokens if token.kind == "date"]
    require_plain_swap(tokens)
    days = DayReader(today, order_shown((token.text for token in dates), today) or order, market=market)
    trade, found = Trade(read_side(ledger, tokens)), gather(ledger, tokens)
    if doubtful := [t.text for t in dates if len(set(readings_by_order(t.text, today).values())) > 1]:
        trade.notes.append(f"Dates such as {quoted(doubtful[0])} were read {days.order}.")
    words = [token for token in ledger.free(tokens) if token.has(*SCOPING) and token.kind == "word"]
    trade.scope = scope_of([*words, *(token for token in ledger.tokens if token.has("money"))])
    trade.scope |= {key: said for token in found["point"] for key, said in scope_of_ticker(token).items()}
    _read_times(ledger, found, days)
    _read_rates(ledger, found)
    trade.notionals = _read_sizes(ledger, found, any(token.has(f"product:{AMORTISING}") for token in words))
    said = ledger.fields.get
    trade.rate, trade.notional, trade.mark, trade.risk = map(said, ("fixed_rate", "notional", "mark", "DV01"))
    trade.start, trade.maturity, trade.as_of = said("start"), said("end") or said("tenor"), said("valuation_date")
    trade.schedule = {"rolls": "imm"} if any(is_between_imm_codes(token.text) for token in found["point"]) else {}
    trade.schedule |= {name: said(name) for name in SCHEDULE_FIELDS if said(name)}
    trade.spread, trade.fixing, trade.lag = map(said, ("spread", "fixing", "lag"))
    if "legs" in ledger.fields:
        _read_curve_trade(ledger, trade)
    _read_terms(ledger, tokens, trade)
    _read_mark_terms(ledger, trade)
    ledger.take(*words, *(token for token in tokens if token.kind == "aside" or token.has("floating")))
    ledger.confirm(
        *_DESCRIBING, "type:forward" if trade.start else "type:spot", *(["type:par"] if trade.rate is None else [])
    )
    ledger.show(*(token for token in ledger.free() if token.has("role:past", "role:change")))
    trade.notes += days.notes
    trade.leftovers = judge(ledger)
    return trade

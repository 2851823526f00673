"""When a swap starts and ends. These set the ledger's fields `start`, `end`, `tenor`, `legs` and `valuation_date`."""

from collections.abc import Sequence
from datetime import date, timedelta

from engine.curves.months import add_tenor
from engine.curves.tenor import Tenor
from engine.errors import Choice, InputError, quoted
from engine.markets.conventions import CURVE_MARKETS
from engine.markets.periods import other_market
from engine.reading.phrases.day_reader import DayReader, is_imm_pair, joins_imm_codes
from engine.reading.phrases.schedule_terms import set_rolls
from engine.reading.phrases.trade_tokens import TradeValues
from engine.reading.text.ledger import Ledger
from engine.reading.text.tokens import Token
from engine.reading.values.points import read_imm_codes

_SPOT_DAYS = timedelta(7)  # the most that may lie between a deal and its start
_FIELD_OF_LABEL = {"start:": "start", "maturity:": "end", "as_of:": "valuation_date"}


def _read_point(ledger: Ledger, token: Token, days: DayReader) -> None:
    """Read a tenor, a forward, a dated period, or the legs of a curve trade."""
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


def _read_starts(ledger: Ledger, values: TradeValues, days: DayReader) -> None:
    """Read the starts. Where nothing else ends the swap, the last of them does: `in 5y`, `M0 M2`.

    `5y fwd` alone is only a start, and leaves the swap without a tenor.
    """
    starts = list(values["start"])
    has_end = bool(ledger.fields.keys() & {"tenor", "end", "legs"} or values["date"])
    if starts and not has_end:
        is_tenor = starts[-1].meanings["time_of_start"].kind == "tenor"
        if is_tenor and (starts[-1].has("may_be_length") or len(starts) > 1):
            last = starts.pop()
            ledger.use("tenor", days.start(last), last)
        elif len(starts) > 1:
            last = starts.pop()
            ledger.use("end", days.start(last), last)
    for token in starts:
        ledger.use("start", days.start(token), token)


def _read_loose_dates(ledger: Ledger, values: TradeValues, days: DayReader) -> None:
    """Read dates that have no label. The last is the end and the one before it the start, unless a tenor is given."""
    dates = sorted((days.day(token), token) for token in (*values["date"], *values["day"]))
    starts_a_tenor = len(dates) == 1 and "tenor" in ledger.fields and "start" not in ledger.fields
    for name in ("start",) if starts_a_tenor else ("end", "start"):
        if dates and name not in ledger.fields:
            ledger.use(name, *dates.pop())
    start = ledger.fields.get("start")
    if isinstance(start, date):
        # The day of the deal stands just before the start.
        ledger.set_aside(*(token for day, token in dates if start - _SPOT_DAYS <= day <= start))


def _require_one_end(ledger: Ledger, values: TradeValues, today: date) -> None:
    """Refuse a tenor and an end date that disagree."""
    start, tenor, end = (ledger.fields.get(name) for name in ("start", "tenor", "end"))
    if not (tenor and end):
        return
    if not start and add_tenor(today, tenor) > end + _SPOT_DAYS:
        return  # it is running, and the tenor is the one that it had at first
    first = start if isinstance(start, date) else add_tenor(today, start or Tenor())
    if abs(add_tenor(first, tenor) - end) > _SPOT_DAYS:
        tenors = [token for token in values["point"] if token.has("term")]
        choices = [Choice(f"To {end}", ledger.without(tenors))] if tenors else []
        raise InputError(f"The tenor `{tenor}` does not go with the dates, from {first} to {end}.", choices=choices)


def _is_between_imm_codes(ledger: Ledger, today: date) -> bool:
    """Tell whether the start and the end were both given as IMM codes, whatever stands between them."""
    start, end = ledger.fields.get("start"), ledger.fields.get("end")
    if not (start and end):
        return False
    codes = [token.text for token in ledger.tokens if token.has("imm") or is_imm_pair(token) or joins_imm_codes(token)]
    return {start, end} <= {day for code in codes for day in read_imm_codes(code, today)}


def _confirm_spot_lag(ledger: Ledger, tokens: Sequence[Token], market: str | None) -> None:
    """Take `T+2` if the swap starts at spot, and that is when the market's spot is."""
    if market in CURVE_MARKETS and "start" not in ledger.fields:
        lag = CURVE_MARKETS[market].start_lag
        ledger.take(*(token for token in tokens if token.meanings["days_to_spot"] == lag))


def read_times(ledger: Ledger, values: TradeValues, days: DayReader) -> None:
    """Read a trade's tenor or legs, its dates, and the date of its valuation."""
    for token in values["point"]:
        _read_point(ledger, token, days)
    for label, name in _FIELD_OF_LABEL.items():
        for token in values[label]:
            ledger.use(name, days.day(token.meanings.get("time_of_start", token)), token)
    _read_starts(ledger, values, days)
    _read_loose_dates(ledger, values, days)
    _require_one_end(ledger, values, days.today)
    _confirm_spot_lag(ledger, values["days_to_spot"], days.market)
    set_rolls(ledger, is_imm=_is_between_imm_codes(ledger, days.today))

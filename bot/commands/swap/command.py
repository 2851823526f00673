"""/swap: reads the trade and its options, and finds its curve and fixings."""

from dataclasses import replace
from datetime import date

import numpy as np

from bot.commands.swap.carry import with_carry
from bot.commands.swap.curve_trade import curve_trade_reply
from bot.commands.swap.reply import swap_reply
from bot.feeds.publishers import FIXINGS
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.requests.command import Command, Option, choice
from bot.requests.curves import find_curve, with_named_curve
from bot.requests.fixings import published_fixings
from bot.requests.options import CHART, CURVE, HORIZON, PRIVATE_BY_DEFAULT, read_tolerance
from bot.requests.request import Request
from engine import Compounding, DayCount, InputError, MarketCurve, Swap, value_swap
from engine.curves.timeline import Span
from engine.errors import Choice, quoted
from engine.quotes.queries import Query
from engine.reading.phrases.measures import horizon_in, lift_horizon
from engine.reading.phrases.scope import mismatch
from engine.reading.phrases.sides import side_choices
from engine.reading.phrases.sizes import read_mark, read_notionals
from engine.reading.phrases.trade import AMORTISING, Trade, read_trade
from engine.reading.values.numbers import read_basis_points, read_lag, read_rate, small_rates_note, spell_number
from engine.reading.values.points import spell_point
from engine.swaps.fixings import MissingFixingsError, first_fixing_needed
from engine.swaps.swap import schedule_of
from engine.swaps.trades import TradeLeg, weighted_legs

_CURVE = "/curve 1m=3.71 1y=3.47 2y=3.39 5y=3.55 10y=3.87 30y=4.12 market:sofr"
_EXAMPLE = "/swap pay 3.85 25mm 5y"
_TRIAL_SIZE = 1e6
_SMALLEST_LIKELY_SIZE, _WIDEST_SPREAD = 1_000, 400e-4


def _swap_curve(found: FoundCurve) -> MarketCurve:
    curve = found.quoted.curve
    if not (isinstance(curve, MarketCurve) and curve.timeline.market.calendar):
        raise InputError("A swap needs a curve with a swap `market`, such as sofr, and this one has none.", _CURVE)
    return curve


def _require_fit(trade: Trade, found: FoundCurve, is_amortising: bool) -> None:
    scope = dict(trade.scope)
    if (product := scope.get("product")) and product.meaning == AMORTISING:
        if not is_amortising:
            raise InputError(f"{quoted(product.word)} needs `notional`, with one amount for each fixed period.")
        del scope["product"]
    if (index := scope.get("index")) and index.meaning == "term sofr" and found.quoted.spec.market == "sofr":
        trade.notes.append("Warning: Term SOFR was valued as compounded SOFR, from which it differs a little.")
        del scope["index"]
    if fault := mismatch(scope, Query("", (Span.of("1y", trade.start),)), found.quoted):
        raise InputError(fault)


def _swap_of(request: Request, option: str, trade: Trade) -> Swap:
    notionals = request.optional("notional", read_notionals)
    if not trade.maturity:
        raise InputError("The swap needs a tenor, or its dates: `5y`, `2024-06-28 to 2029-06-28`.", _EXAMPLE)
    if not (notional := notionals or trade.notionals or trade.notional or (trade.risk and _TRIAL_SIZE)):
        raise InputError("The swap needs a size, such as `25mm`.", _EXAMPLE)
    if not trade.side:
        choices = [replace(c, text=None, options={option: c.text}) for c in side_choices(request.options[option])]
        leg = {2: " of the long leg", 3: " of the belly"}.get(len(trade.legs), "")
        raise InputError(f"Do you pay the fixed rate{leg}, or receive it?", choices=choices)
    request.account(option, trade.leftovers)
    spread, lag = request.optional("spread", read_basis_points), request.optional("lag", read_lag)
    return Swap(
        trade.side,
        notional,
        trade.maturity,
        trade.rate,
        trade.start,
        request.optional("frequency", Compounding) or trade.frequency,
        request.optional("daycount", DayCount) or trade.daycount,
        (trade.spread or 0.0) if spread is None else spread,
        trade.lag if lag is None else lag,
    )


def _spell(request: Request, swap: Swap, trade: Trade) -> None:
    amounts = [spell_number(amount) for amount in np.atleast_1d(swap.notional).tolist()]
    rate = "" if swap.fixed_rate is None else f" {spell_number(swap.fixed_rate, 2)}%"
    point = spell_point(Query("", (Span.of(swap.maturity, swap.start),)))
    said = {"frequency": swap.frequency, "daycount": swap.daycount, "lag": swap.lag, "notional": " ".join(amounts)}
    said |= {"spread": spell_number(swap.spread, 4) if swap.spread else None}
    said |= {"mark": None if trade.mark is None or "mark" in request.options else spell_number(trade.mark)}
    fixing = "" if trade.fixing is None else f" fixing {spell_number(trade.fixing, 2)}%"
    request.plain.update({name: str(value) for name, value in said.items() if value is not None})
    request.plain["trade"] = f"{swap.side}{rate} {point}{fixing}"


def _with_horizon(request: Request, reply: Reply, legs: list[TradeLeg], found: FoundCurve) -> Reply:
    horizon = request.optional("horizon", horizon_in)
    return with_carry(reply, legs, found.quoted, horizon) if horizon else reply


def _answer_curve_trade(request: Request, option: str, trade: Trade, found: FoundCurve) -> Reply:
    if stray := next((name for name in ("mark", "spread", "fixing", "value_date") if name in request.options), None):
        raise InputError(f"`{stray}` is for one swap, and this is a curve trade. Leave it out.")
    if trade.spread is not None and trade.rate is not None:
        raise InputError("A curve trade has one level, such as `at 48bp`.")
    level, first = trade.spread if trade.rate is None else trade.rate, trade.legs[0]
    if level is not None and abs(level) >= _WIDEST_SPREAD:
        raise InputError(f"Give a curve trade's level in bp, as in `at {level * 100:g}bp`.")
    terms = _swap_of(request, option, replace(trade, maturity=first.length, spread=None))
    swaps = [replace(terms, maturity=leg.length, start=leg.start if leg.is_forward else None) for leg in trade.legs]
    has_size = bool(trade.notional or "notional" in request.options)
    legs = weighted_legs(swaps, _swap_curve(found), None if has_size else trade.risk, level)
    _spell(request, replace(legs[1].swap, fixed_rate=None), trade)
    at = "" if level is None else f" at {spell_number(level, 4)}bp"
    request.plain["trade"] = f"{terms.side} {spell_point(Query('', trade.legs))}{at}"
    whose = [f"The size given is the {'belly' if len(legs) == 3 else 'long leg'}'s."] if has_size else []
    return _with_horizon(
        request, curve_trade_reply(legs, found).noting(*trade.notes, *found.notes, *whose), legs, found
    )


def answer_trade(request: Request, option: str = "trade") -> Reply:
    request = with_named_curve(request.lifting(option, lift_horizon, ["horizon"], horizon="3m"), option)
    found = find_curve(request)
    curve, order = _swap_curve(found), found.quoted.date_order
    trade = request.required(option, lambda text: read_trade(text, curve.date, order, curve.market))
    _require_fit(trade, found, "notional" in request.options or bool(trade.notionals))
    if trade.legs:
        return _answer_curve_trade(request, option, trade, found)
    swap, value_date = _swap_of(request, option, trade), request.day("value_date", order)
    given, first = request.optional("fixing", read_rate), first_fixing_needed(schedule_of(swap, curve).floating, curve)
    fixings: dict[date, float] | float | None = given
    notes, faults = [*trade.notes, *found.notes, *small_rates_note([trade.rate or 0.0])], list[str]()
    if given is None and curve.timeline.market.index_per_year:
        fixings = trade.fixing
    elif given is None and first and curve.market in FIXINGS:
        fixings, faults, credit = published_fixings(request, curve.market, first, curve.date)
        notes.append(credit)
    elif given is not None and not first and not curve.timeline.market.index_per_year:
        notes.append("Warning: `fixing` was not used, since no period has begun.")
    try:
        value = value_swap(swap, curve, fixings, value_date=value_date)
    except MissingFixingsError as error:
        raise InputError(f"{error}{''.join(f' ({fault})' for fault in faults[:1])}", f"{_EXAMPLE} fixing:3.9") from None
    is_sized = bool(trade.risk and not (trade.notional or trade.notionals) and "notional" not in request.options)
    if trade.risk and is_sized and value.dv01:
        swap = replace(swap, notional=_TRIAL_SIZE * trade.risk / abs(value.dv01))
        value = value_swap(swap, curve, fixings, value_date=value_date)
        notes.append(f"The notional is the one with a DV01 of {trade.risk:,.0f}.")
    if trade.notional and trade.notional < _SMALLEST_LIKELY_SIZE and "notional" not in request.options:
        notes.insert(0, f"Warning: the notional is only {trade.notional:g}. For millions, write `mm`.")
        request.offered.append(Choice(f"{trade.notional:g} million", None, {"notional": f"{trade.notional:g}mm"}))
    if trade.as_of and trade.as_of != (value_date or curve.date):
        notes.insert(0, f"Warning: the statement is of {trade.as_of}, and the curve of {curve.date}.")
    if trade.start is None and isinstance(trade.maturity, date):
        notes.insert(0, "Warning: no start was given, so it starts at spot. Add the effective date if it is running.")
    if isinstance(fixings, float) and first:
        notes.append(f"The running period is at the rate given, {fixings * 100:g}%.")
    mark = request.optional("mark", read_mark)
    tolerance = request.optional("tolerance", read_tolerance)
    judged = trade.mark if mark is None else mark, 1e-4 if tolerance is None else tolerance
    _spell(request, swap, trade)
    reply = swap_reply(swap, value, found, *judged, value_date, is_sized=is_sized).noting(*notes)
    return _with_horizon(request, reply, [TradeLeg(swap, value)], found)


COMMANDS = (
    Command(
        "swap",
        "What a swap is worth, and whether the dealer's mark on it fits, privately",
        (
            Option(
                "trade", "pay 3.85 25mm 5y, with dates if it is running, or a statement's line", True, has_labels=True
            ),
            CURVE,
            Option("mark", "The dealer's valuation: 1,160,000 or (250,000)"),
            Option("notional", "For an amortising swap, one amount a fixed period: 10mm 8mm 5mm"),
            choice("frequency", "Of the fixed leg (default: annual)", ("annual", "semiannual", "quarterly", "monthly")),
            choice("daycount", "Of the fixed leg (default: the market's)", DayCount),
            Option("spread", "On the floating leg, in bp"),
            Option("lag", "The payment lag in business days (default: the market's)"),
            Option("value_date", "The day to carry the value to (default: the curve's date)"),
            Option("fixing", "The running period's Euribor, or its overnight rate compounded so far"),
            Option("tolerance", "For the mark, in bp of PV01 (default: 1)"),
            PRIVATE_BY_DEFAULT,
            CHART,
            HORIZON,
        ),
        (
            _CURVE,
            _EXAMPLE,
            "/swap rec 3.2% $50mm 2024-06-28 to 2034-06-28 fixing:3.9 mark:-1,500,000",
            "/swap 2s10s steepener 50k dv01 carry 3m",
        ),
        answer_trade,
        private=True,
        shapes=(_EXAMPLE,),
        reads_back=True,
    ),
)

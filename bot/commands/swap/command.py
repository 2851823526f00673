"""/swap: reads the trade and its options, and finds its curve and fixings."""

from dataclasses import replace
from datetime import date

import numpy as np

from bot.commands.swap.carry import with_carry
from bot.commands.swap.curve_trade import curve_trade_reply
from bot.commands.swap.reply import swap_reply
from bot.commands.swap.statement import answer_statement, statement_in_file, statement_in_text
from bot.commands.swap.valuing import (
    CURVE_EXAMPLE,
    TERM_SOFR,
    find_swap_curve,
    fixings_for,
    is_term_sofr,
    moved_since,
    other_market,
    swap_curve,
    tolerance_of,
    with_movement,
)
from bot.replies.answer import Reply
from bot.replies.found import FoundCurve
from bot.requests.command import Command, Option, choice
from bot.requests.curves import with_named_curve
from bot.requests.options import CHART, CURVE, HORIZON, PRIVATE_BY_DEFAULT
from bot.requests.request import Request
from engine import Compounding, DayCount, InputError, MarketCurve, Swap, SwapValue, Tenor, value_swap
from engine.arrays import floats
from engine.curves import Span
from engine.errors import Choice, quoted
from engine.notes import warning
from engine.questions import AMORTISING
from engine.quotes import Query
from engine.reading.phrases import (
    Trade,
    horizon_in,
    lift_horizon,
    read_mark,
    read_notionals,
    read_trade,
    side_choices,
    spell_schedule_terms,
)
from engine.reading.tables import ALL
from engine.reading.values import read_basis_points, read_lag, read_rate, small_rates_note, spell_number, spell_point
from engine.swaps import MissingFixingsError, TradeLeg, weighted_legs

_EXAMPLE = "/swap pay 3.85 25mm 5y"
# A notional that falls within the year is paid on as often.
_REDUCED_EVERY = {6.0: Compounding.SEMIANNUAL, 3.0: Compounding.QUARTERLY, 1.0: Compounding.MONTHLY}
_TRIAL_SIZE = 1e6
_SMALLEST_LIKELY_SIZE, _WIDEST_SPREAD = 1_000, 400e-4


def _require_fit(trade: Trade, found: FoundCurve, is_amortising: bool) -> None:
    scope = dict(trade.scope)
    if (product := scope.get("product")) and product.meaning == AMORTISING:
        if not is_amortising:
            raise InputError(
                f"{quoted(product.word)} needs its steps: `amortising 4mm a year`, or `notional` with one amount for "
                "each fixed period."
            )
        del scope["product"]
    trade.notes += [TERM_SOFR] * is_term_sofr(scope, found)
    if fault := other_market(scope, trade.start, found):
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
        request.optional("frequency", Compounding)
        or trade.frequency
        or _REDUCED_EVERY.get(trade.schedule.get("reduction", (0, Tenor()))[1].months),
        request.optional("daycount", DayCount) or trade.daycount,
        (trade.spread or 0.0) if spread is None else spread,
        trade.lag if lag is None else lag,
        **trade.schedule,
    )


def _spell(request: Request, swap: Swap, trade: Trade) -> None:
    amounts = [spell_number(amount) for amount in np.atleast_1d(swap.notional).tolist()]
    rate = "" if swap.fixed_rate is None else f" {spell_number(swap.fixed_rate, 2)}%"
    point = spell_point(Query("", (Span.of(swap.maturity, swap.start),)))
    said = {"frequency": swap.frequency, "daycount": swap.daycount, "lag": swap.lag, "notional": " ".join(amounts)}
    said |= {"spread": spell_number(swap.spread, 4) if swap.spread else None}
    if trade.mark is not None and "mark" not in request.options:
        is_ours, has_accrued = trade.mark_terms
        mark = spell_number(-trade.mark if is_ours is False else trade.mark)
        said["mark"] = (
            mark + " in our favour" * (is_ours is not None) + {True: " dirty", False: " clean", None: ""}[has_accrued]
        )
    fixing = "" if trade.fixing is None else f" fixing {spell_number(trade.fixing, 2)}%"
    request.plain.update({name: str(value) for name, value in said.items() if value is not None})
    request.plain["trade"] = ", ".join([f"{swap.side}{rate} {point}{fixing}", *spell_schedule_terms(swap)])


def _with_horizon(request: Request, reply: Reply, legs: list[TradeLeg], found: FoundCurve) -> Reply:
    horizon = request.optional("horizon", horizon_in)
    return with_carry(reply, legs, found.quoted, horizon) if horizon else reply


def _answer_curve_trade(request: Request, option: str, trade: Trade, found: FoundCurve) -> Reply:
    if stray := next(
        (name for name in ("mark", "spread", "fixing", "value_date", "against") if name in request.options), None
    ):
        raise InputError(f"`{stray}` is for one swap, and this is a curve trade. Leave it out.")
    if trade.spread is not None and trade.rate is not None:
        raise InputError("A curve trade has one level, such as `at 48bp`.")
    level, first = trade.spread if trade.rate is None else trade.rate, trade.legs[0]
    if level is not None and abs(level) >= _WIDEST_SPREAD:
        raise InputError(f"Give a curve trade's level in bp, as in `at {level * 100:g}bp`.")
    terms = _swap_of(request, option, replace(trade, maturity=first.length, spread=None))
    swaps = [replace(terms, maturity=leg.length, start=leg.start if leg.is_forward else None) for leg in trade.legs]
    has_size = bool(trade.notional or "notional" in request.options)
    legs = weighted_legs(swaps, swap_curve(found.quoted), None if has_size else trade.risk, level)
    _spell(request, replace(legs[1].swap, fixed_rate=None), trade)
    at = "" if level is None else f" at {spell_number(level, 4)}bp"
    request.plain["trade"] = f"{terms.side} {spell_point(Query('', trade.legs))}{at}"
    whose = [f"The size given is the {'belly' if len(legs) == 3 else 'long leg'}'s."] if has_size else []
    return _with_horizon(
        request, curve_trade_reply(legs, found).noting(*trade.notes, *found.notes, *whose), legs, found
    )


def _valued(request: Request, swap: Swap, trade: Trade, curve: MarketCurve) -> tuple[Swap, SwapValue, float]:
    """The swap at its size, its value, and the one rate that was given for its running period, or else NaN."""
    is_euribor = curve.timeline.market.index_per_year
    value_date = request.day("value_date", curve.timeline.market.date_order)
    given = request.optional("fixing", read_rate)
    given = trade.fixing if given is None and is_euribor else given
    published = fixings_for(request, [swap], curve) if given is None else None
    fixings = published.rates if published else given
    try:
        value = value_swap(swap, curve, fixings, value_date=value_date)
    except MissingFixingsError as error:
        why = "".join(f" ({fault})" for fault in (published.faults[:1] if published else ()))
        wanted = "it" if is_euribor else "the rate compounded so far"
        raise InputError(f"{error}{why} Give {wanted} as `fixing`.", f"{_EXAMPLE} fixing:3.9") from None
    if trade.risk and _is_sized(request, trade) and value.dv01:
        swap = replace(swap, notional=_TRIAL_SIZE * trade.risk / abs(value.dv01))
        value = value_swap(swap, curve, fixings, value_date=value_date)
        trade.notes.append(f"The notional is the one with a DV01 of {trade.risk:,.0f}.")
    trade.notes += [published.credit] if published else []
    if given is not None and value.schedule.start < curve.date:
        trade.notes.append(f"The running period is at the rate given, {given * 100:g}%.")
    elif given is not None and not is_euribor:
        trade.notes.append(warning("`fixing` was not used, since no period has begun."))
    return swap, value, np.nan if given is None else given


def _is_sized(request: Request, trade: Trade) -> bool:
    return bool(trade.risk and not (trade.notional or trade.notionals) and "notional" not in request.options)


def _warnings(request: Request, trade: Trade, day: date) -> list[str]:
    warnings = list(small_rates_note([trade.rate or 0.0]))
    if trade.start is None and isinstance(trade.maturity, date):
        warnings.append(warning("no start was given, so it starts at spot. Add the effective date if it is running."))
    if trade.as_of and trade.as_of != day:
        warnings.append(warning(f"the statement is of {trade.as_of}, and the curve of {day}."))
    if trade.notional and trade.notional < _SMALLEST_LIKELY_SIZE and "notional" not in request.options:
        warnings.append(warning(f"the notional is only {trade.notional:g}. For millions, write `mm`."))
        request.offered.append(Choice(f"{trade.notional:g} million", None, {"notional": f"{trade.notional:g}mm"}))
    return warnings


def _answer_one(request: Request, option: str, trade: Trade, found: FoundCurve) -> Reply:
    curve, value_date = swap_curve(found.quoted), request.day("value_date", found.quoted.date_order)
    swap, value, given = _valued(request, _swap_of(request, option, trade), trade, curve)
    mark, terms = request.optional("mark", read_mark) or (trade.mark, trade.mark_terms)
    _spell(request, swap, trade)
    reply = swap_reply(
        swap, value, found, mark, terms, tolerance_of(request), value_date, is_sized=_is_sized(request, trade)
    )
    reply = reply.noting(*_warnings(request, trade, value_date or curve.date), *trade.notes, *found.notes)
    if "against" in request.options:
        dated = replace(
            swap,
            start=swap.start if isinstance(swap.start, date) else value.schedule.start,
            fixed_rate=value.fixed_rate,
        )
        reply = with_movement(reply, *moved_since(request, found, [dated], floats([given])), ["the swap"])
    return _with_horizon(request, reply, [TradeLeg(swap, value)], found)


def answer_trade(request: Request, option: str = "trade") -> Reply:
    if "file" in request.options:
        request = request.taking_file(option)
        return answer_statement(request, statement_in_file(request, found := find_swap_curve(request)), found)
    request = with_named_curve(request.lifting(option, lift_horizon, ["horizon"], horizon="3m"), option)
    found = find_swap_curve(request)
    if statement := statement_in_text(request, option, found):
        return answer_statement(request, statement, found)
    curve = found.quoted
    trade = request.required(option, lambda text: read_trade(text, curve.origin, curve.date_order, curve.spec.market))
    _require_fit(trade, found, "notional" in request.options or bool(trade.notionals))
    return (_answer_curve_trade if trade.legs else _answer_one)(request, option, trade, found)


COMMANDS = (
    Command(
        "swap",
        "What a swap or a whole statement is worth, and whether the dealer's marks fit, privately",
        (
            Option(
                "trade",
                "pay 3.85 25mm 5y, with dates if it is running, or a statement's rows. With a file: all",
                required=True,
                has_labels=True,
                usual_column=ALL,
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
            Option(
                "against",
                "An earlier curve or day, for the change as cash, time and rates: usd@-1m, mtd",
                suggests="names",
            ),
            Option("file", "A bank's statement: CSV, a workbook or a PDF", kind="file"),
            Option("sheet", "Which sheet of the workbook, by its name"),
            Option("read", "Settles a doubt in a statement: day-first, month-first, plus-pays, or the marks' heading"),
        ),
        (
            CURVE_EXAMPLE,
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

"""What a /bond line asks for, from its text and its options together."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from bot.requests.request import Request
from engine import Bond, Compounding, DayCount, InputError
from engine.errors import Choice, quoted, quoted_list
from engine.markets.bonds import Redemption
from engine.reading.bonds.asides import Asides, currency_in, read_calls, sort_asides, take_size
from engine.reading.bonds.levels import Quote, has_level, read_quote
from engine.reading.bonds.maturity import common_order, order_shown, read_other_date
from engine.reading.bonds.name import BondName, match_name, tidy
from engine.reading.notation.dates import MATURITY_REACH, RECORD_REACH
from engine.reading.notation.levels import IN_32NDS, Level, Unit
from engine.reading.notation.numbers import read_amount, read_basis_points, read_rate
from engine.reading.notation.prices import read_price

LEVEL_OPTIONS: dict[Unit, str] = {"price": "price", "pct": "yield", "bp": "spread"}
_ONE_WAY: dict[Unit, Callable[[str], float]] = {"price": read_price, "pct": read_rate, "bp": read_basis_points}
_DATE_OPTIONS = ("settle", "dated", "first_coupon", "call")


@dataclass(frozen=True)
class Asked:
    bond: Bond
    quote: Quote | None
    settle: date | None
    face: float | None
    calls: list[Redemption]
    notes: tuple[str, ...]
    unquoted: dict[str, str | None]  # the options without the level, for choices to build on


def _read_option(text: str, unit: Unit) -> Quote:
    try:
        figure = _ONE_WAY[unit](text)
    except InputError:
        with suppress(InputError):
            return read_quote(text, unit)
        raise
    return Quote(Level(figure, figure, unit))


def _quote(request: Request, beside: str) -> Quote | None:
    given = [unit for unit, option in LEVEL_OPTIONS.items() if option in request.options]
    if len(given) + bool(beside) > 1:
        named = [*(f"`{LEVEL_OPTIONS[unit]}`" for unit in given), *([quoted(beside)] if beside else [])]
        raise InputError(f"Give either {' or '.join(named)}, not both: each fixes the other.")
    if beside:
        return read_quote(beside)
    return request.required(LEVEL_OPTIONS[given[0]], lambda text: _read_option(text, given[0])) if given else None


def _read_face(text: str) -> float:
    if not (face := read_amount(text)) > 0:
        raise InputError(f"{quoted(text)} must be above zero.")
    return face


def _spread_out(request: Request) -> tuple[Request, BondName, Asides]:
    """Moves a size, a settlement date, a call and the like from the text to their options."""
    size, text = take_size(tidy(request.options["bond"]))
    name = match_name(text)
    beside = sort_asides(text[name.end :], request.today)
    found = beside.options | ({"face": size} if size else {})
    if lag := found.pop("lag", None):
        found["settle"] = str(name.market.calendar.advance(request.today, int(lag)))
    if twice := next((option for option in found if option in request.options), None):
        raise InputError(f"`{twice}` is given twice, as {quoted(found[twice])} and {quoted(request.options[twice])}.")
    name = replace(name, text=f"{text[: name.end]} {beside.level}".strip())
    return replace(request, options={**request.options, **found, "bond": name.text}), name, beside


def _read(request: Request, name: BondName, asides: Asides) -> Asked:
    today, market = request.today, name.market
    shown = [order_shown(request.options[option], today) for option in _DATE_OPTIONS if option in request.options]
    order = common_order([name.order_shown(today), *shown])

    def day(option: str, reach: int) -> date | None:
        return request.optional(option, lambda text: read_other_date(text, today, market, order, reach))

    settle = day("settle", RECORD_REACH)
    named = request.required("bond", lambda _: name.read(today, order, settle))
    request.offer("bond", named.choices)
    bond = replace(
        named.bond,
        frequency=request.optional("frequency", Compounding),
        daycount=request.optional("daycount", DayCount),
        dated=day("dated", RECORD_REACH),
        first_coupon=day("first_coupon", MATURITY_REACH),
        currency=currency_in(f"{asides.level} {request.options.get('face', '')}"),
    )
    quote = _quote(request, asides.level if has_level(asides.level) else "")
    notes = [*named.notes, *(quote.notes if quote else ())]
    if asides.passed_over:
        notes.append(f"Passed over: {quoted_list(asides.passed_over)}.")
    if not bond.ticker and re.search(IN_32NDS, f"{asides.level} {request.options.get('price', '')}"):
        notes.append("Warning: with no ticker it is a plain 30/360 bond, though 32nds suggest a Treasury.")
        request.offered.append(Choice("US Treasury", None, {**request.options, "bond": f"T {name.text}"}))
    without_level = f"{name.text[: name.end]} {bond.currency or ''}".strip()
    return Asked(
        bond,
        quote,
        settle,
        request.optional("face", _read_face),
        request.optional("call", lambda text: read_calls(tidy(text), today, market, order)) or [],
        tuple(notes),
        {**request.options, **dict.fromkeys(LEVEL_OPTIONS.values()), "bond": without_level},
    )


def read_asked(request: Request) -> Asked:
    request, name, asides = _spread_out(request)
    try:
        return _read(request, name, asides)
    except InputError as error:
        whole = [replace(choice, options={**request.options, **choice.options}) for choice in error.choices]
        raise InputError(str(error), error.example, choices=whole) from None

"""What a /bond line asks for, from its text and its options together."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from bot.requests.curves import with_named_curve
from bot.requests.request import Request
from bot.requests.treasuries import Treasuries
from engine import Bond, Compounding, DayCount, InputError
from engine.errors import Choice, quoted
from engine.markets import Redemption
from engine.notes import warning
from engine.questions import BondQuote, Face, Level, Unit
from engine.reading.phrases import (
    CURVE_LEADS,
    BondLine,
    lift_horizon,
    lift_terms,
    read_bond_line,
    read_calls,
    read_face,
    read_lone_quote,
)
from engine.reading.values import (
    MATURITY_REACH,
    RECORD_REACH,
    common_order,
    is_in_32nds,
    order_shown,
    read_basis_points,
    read_other_date,
    read_price,
    read_rate,
    spell_number,
)

LEVEL_OPTIONS: dict[Unit, str] = {"price": "price", "pct": "yield", "bp": "spread"}
_ONE_WAY: dict[Unit, Callable[[str], float]] = {"price": read_price, "pct": read_rate, "bp": read_basis_points}
_POWERS = {"price": 0, "pct": 2, "bp": 4}
_DATE_OPTIONS = ("settle", "dated", "first_coupon", "call")
_SPOKEN_OPTIONS = (*_DATE_OPTIONS, "face", "frequency", "daycount", "repo")


@dataclass(frozen=True)
class Asked:
    bond: Bond
    quote: BondQuote | None
    settle: date | None
    face: Face | None
    calls: list[Redemption]
    notes: tuple[str, ...]
    unquoted: dict[str, str | None]  # the options without the level, for choices to build on
    cusip: str | None = None
    market: str | None = None  # whose curve the line names


def _read_option(text: str, unit: Unit) -> BondQuote:
    try:
        figure = _ONE_WAY[unit](text)
    except InputError:
        with suppress(InputError):
            return read_lone_quote(text, unit)
        raise
    return BondQuote(Level(figure, figure, unit))


def _quote(request: Request, beside: BondQuote | None) -> BondQuote | None:
    given = [unit for unit, option in LEVEL_OPTIONS.items() if option in request.options]
    if len(given) + bool(beside) > 1:
        named = [
            *(f"`{LEVEL_OPTIONS[unit]}`" for unit in given),
            *([f"the level in {quoted(request.options['bond'])}"] if beside else []),
        ]
        raise InputError(f"Give either {' or '.join(named)}, not both: each fixes the other.")
    return request.required(LEVEL_OPTIONS[given[0]], lambda text: _read_option(text, given[0])) if given else beside


def _spell(request: Request, asked: Asked) -> str:
    """Gives the name, in plain notation."""
    bond, quote = asked.bond, asked.quote
    name = " ".join(filter(None, (bond.ticker, f"{spell_number(bond.coupon, 2)}% {bond.maturity}", bond.currency)))
    days = {"settle": asked.settle, "dated": bond.dated, "first_coupon": bond.first_coupon}
    request.plain.update({option: str(day) for option, day in days.items() if day}, bond=name)
    if asked.calls:
        request.plain["call"] = ", ".join(f"{day} at {spell_number(price)}" for day, price in asked.calls)
    if quote:
        sides = "/".join(dict.fromkeys(spell_number(side, _POWERS[quote.level.unit]) for side in quote.level[:2]))
        request.plain[LEVEL_OPTIONS[quote.level.unit]] = f"dirty {sides}" if quote.is_dirty else sides
        request.plain.update({"spread": f"{sides} vs {quote.over} UST"} if quote.over else {})
    request.plain.update({"bond": f"{name} vs {asked.market}"} if asked.market else {})
    return name


def _read(request: Request, line: BondLine) -> Asked:
    today, name, market = request.today, line.name, line.name.market
    shown = order_shown((request.options.get(option, "") for option in _DATE_OPTIONS), today)
    order = common_order([name.order_shown(today), shown])

    def day(option: str, reach: int) -> date | None:
        return request.optional(option, lambda text: read_other_date(text, today, market, order, reach))

    settle = day("settle", RECORD_REACH)
    named = request.required("bond", lambda _: name.read(today, order, settle))
    request.account("bond", line.leftovers)
    request.offer("bond", named.choices)
    face = request.optional("face", read_face)
    bond = replace(
        named.bond,
        frequency=request.optional("frequency", Compounding),
        daycount=request.optional("daycount", DayCount),
        dated=day("dated", RECORD_REACH) or named.bond.dated,
        first_coupon=day("first_coupon", MATURITY_REACH) or named.bond.first_coupon,
        currency=line.currency or (face.currency if face else None),
    )
    quote = _quote(request, line.quote)
    notes = [*named.notes, *(quote.notes if quote else ())]
    if named.cusip and not settle and bond.dated and bond.dated > bond.settlement(today):
        settle = market.calendar.advance(bond.dated, 0)
        notes = [*notes, "It is not issued yet, and settles when it is."]
    if not bond.ticker and quote and (quote.level.in_32nds or is_in_32nds(request.options.get("price", ""))):
        notes.append(warning("with no ticker it is a plain 30/360 bond, though 32nds suggest a Treasury."))
        request.offer("bond", [Choice("US Treasury", f"T {request.options['bond']}")])
    calls = request.optional("call", lambda text: read_calls(text, today, market, order)) or []
    asked = Asked(
        bond,
        quote,
        settle,
        face,
        calls,
        tuple(notes),
        {**request.options, **dict.fromkeys(LEVEL_OPTIONS.values())},
        named.cusip,
        line.market,
    )
    asked.unquoted["bond"] = _spell(request, asked)
    return asked


def read_asked(request: Request) -> tuple[Request, Asked]:
    """With the request in which the text's words have been moved to their options."""
    request = request.lifting("bond", lift_horizon, ["horizon"], horizon="3m")
    request = with_named_curve(request, "bond", leads=CURVE_LEADS).lifting("bond", lift_terms, _SPOKEN_OPTIONS)
    treasuries = Treasuries(request)
    try:
        asked = _read(request, request.required("bond", lambda text: read_bond_line(text, treasuries)))
        return request, replace(asked, notes=(*asked.notes, *treasuries.notes))
    except InputError as error:
        whole = [replace(choice, options={**request.options, **choice.options}) for choice in error.choices]
        raise error.reworded(choices=whole) from None

"""Declares /bond, and finds its curve."""

from collections.abc import Callable, Sequence

from bot.commands.bond.parse import parse_bond
from bot.commands.bond.reply import BondInputs, bond_reply
from bot.requests.command import Command, Option, Steps, choice
from bot.requests.curves import find_curve, require_market
from bot.requests.look_up import NoCurveError
from bot.requests.options import CHART, CURVE, HORIZON, PRIVATE, SETTLE, SHOCKS
from bot.requests.request import Request
from bot.requests.writing import as_percent
from engine import Bond, DayCount, InputError
from engine.answers import BondResult, price_bond
from engine.markets import Redemption, YieldMethod
from engine.portfolio import Market
from engine.questions import UNIT_POWER, BondQuestion, BondQuote, Qualifier, Unit
from engine.reading.values import spell_number

_EXAMPLE = "/bond T 4 1/4 11/15/54 99-16+"


def _resolve(question: BondQuestion, request: Request) -> BondInputs:
    """Return the bond's curve, if it has one. A curve with no date starts on the settlement date given, or today."""
    if not question.curve:
        return BondInputs(request.today)
    try:
        found = find_curve(request, question.curve)
    except NoCurveError as error:
        if question.curve.reference.name:
            raise
        if question.quote:
            raise InputError(f"A spread needs a curve. {error}", "/bond JPM 5.35 2034-06-01 T+85 curve:ust") from None
        raise InputError(f"Give `price` or `yield`, or a curve to price the bond off. {error}", _EXAMPLE) from None
    if (currency := question.bond.market.currency or question.bond.currency) and not request.is_replay:
        require_market(found, {"currency": Qualifier(currency, question.bond.ticker or currency)})
    return BondInputs(request.today, found, Market.of(found.quoted.starting(question.settle or request.today)))


def _compute(question: BondQuestion, inputs: BondInputs) -> BondResult:
    return price_bond(question, inputs.market, inputs.today)


def _write_name(bond: Bond) -> str:
    return " ".join(filter(None, (bond.ticker, f"{as_percent(bond.coupon)}% {bond.maturity}", bond.currency)))


def _level_writer(unit: Unit) -> Callable[[BondQuote], str | None]:
    """Return the function that writes a quote into the option for one unit, and leaves out any other quote."""

    def write(quote: BondQuote) -> str | None:
        level = quote.level
        if level.unit != unit:
            return None
        sides = "/".join(dict.fromkeys(spell_number(side, -UNIT_POWER[unit]) for side in (level.low, level.high)))
        if quote.over:
            return f"{sides} vs {quote.over} UST"
        return f"dirty {sides}" if quote.is_dirty else sides

    return write


def _write_calls(calls: Sequence[Redemption]) -> str:
    return ", ".join(f"{day} at {spell_number(price)}" for day, price in calls)


COMMANDS = (
    Command(
        "bond",
        "A bond's price, yield, duration and spread",
        (
            Option(
                "bond",
                "A name and a level: T 4 1/4 11/15/34 99-16+, UKT 4.25% 7 Dec 2040 @ 4.6%, CT10 4.2%, or a CUSIP",
                required=True,
                write=_write_name,
            ),
            Option(
                "price", "Clean, as a decimal or in 32nds: 99.5, 99-16+", field="quote", write=_level_writer("price")
            ),
            Option("yield", "In percent", field="quote", write=_level_writer("pct")),
            Option(
                "spread",
                "In bp, over the curve's par yield at the bond's maturity",
                field="quote",
                write=_level_writer("bp"),
            ),
            SETTLE,
            Option("face", "The face amount, for the settlement cash: 10mm"),
            Option(
                "call", "For the yield to worst: 2029-06-15, or 2029-06-15 at 102", field="calls", write=_write_calls
            ),
            choice("method", "The yield formula (default: street; treasury is the auction formula)", YieldMethod),
            choice(
                "frequency", "Coupons (default: the market's)", ("annual", "semiannual", "quarterly"), "bond.frequency"
            ),
            choice("daycount", "Day count (default: the market's)", DayCount, "bond.daycount"),
            Option("dated", "The day interest starts to accrue, for an odd first coupon", field="bond.dated"),
            Option(
                "first_coupon",
                "The first coupon date, for a long first coupon or a short last one",
                field="bond.first_coupon",
            ),
            CURVE,
            PRIVATE,
            CHART,
            Option("repo", "The financing rate in percent, ACT/360, for the forward yield and carry", write=as_percent),
            HORIZON,
            SHOCKS,
        ),
        (
            _EXAMPLE,
            "/bond UKT 4.25% 07/12/2055 yield:4.6 face:5mm",
            "/bond JPM 5.35 2044-06-01 T+85 call:2043-06-01 curve:1y=4 30y=4.5",
        ),
        Steps(parse_bond, _resolve, _compute, bond_reply),
    ),
)

"""Reads an option that gives a curve: a reference, a reference with re-marked points, or the curve's own quotes."""

from dataclasses import replace
from typing import Any, cast

from bot.parsing.remarks import remarked_choice
from bot.replies.answer import FileReading
from bot.requests.fields import Line
from bot.requests.new_quotes import keeping_market
from engine import Compounding, InputError, QuoteType
from engine.markets import CURVE_MARKETS, DateOrder
from engine.questions import CurveChoice, Reference
from engine.reading import ReadOptions
from engine.reading.curves import Reading, read_curve_text
from engine.reading.phrases import match_reference

_ABOUT_QUOTES = ("column", "sheet", "type", "comp", "market", "unit", "dates", "tenors")


def require_market_fits(line: Line, market: str) -> None:
    """Refuse a `type` or a `comp` that contradicts the market's par quotes."""
    coupons = CURVE_MARKETS[market].coupons
    if line.plain("type") in (QuoteType.DF, QuoteType.SPOT):
        return
    for option, rule in (("type", "par"), ("comp", coupons)):
        if (given := line.plain(option) or rule) != rule:
            raise InputError(
                f"The `{market}` market quotes {coupons} par rates, which `{option}:{given}` contradicts. "
                "Leave one of them out, or give `type:spot` or `type:df`.",
                f"/curve 1y=3.95 2y=3.72 5y=3.66 market:{market}",
            )


def quotes_read_options(line: Line) -> ReadOptions:
    """Return what a command's options settle about the new quotes that it reads."""
    order = cast(DateOrder | None, line.plain("dates"))
    if market := line.plain("market"):
        require_market_fits(line, market)
        order = order or CURVE_MARKETS[market].date_order
    settled: dict[str, Any] = {name: line.plain(name) for name in _ABOUT_QUOTES}
    return replace(ReadOptions(line.today, usual_order=order, date=line.day("date", order)), **settled)


def typed_curve(line: Line, name: str, read_options: ReadOptions, *, saved_as: str | None = None) -> CurveChoice:
    """Return the curve whose quotes are in an option. Quotes that are to be `saved_as` a curve keep its market."""

    def read(settled: ReadOptions) -> Reading:
        return line.read(name, lambda text: read_curve_text(text, settled))

    def first_reading() -> FileReading:
        reading, choices = keeping_market(read, read_options, saved_as, line.context.saved_markets)
        line.account(name, reading.leftovers)
        line.offer(name, (*choices, *reading.choices))
        return FileReading(spec=reading.spec, notes=reading.notes)

    kept = line.context.remember(f"read {name}", FileReading, first_reading)
    return CurveChoice(typed=kept.spec, notes=kept.notes)


def reference_in(line: Line, name: str) -> Reference | None:
    """Return the reference that an option's text is, if it is one."""
    return line.read(name, lambda text: match_reference(text, line.today))


def curve_in(line: Line, name: str, kind: QuoteType | None = None, comp: Compounding | None = None) -> CurveChoice:
    """Return the curve in an option's text. `kind` and `comp` say what the figures of a typed curve are."""
    if reference := reference_in(line, name):
        return CurveChoice(reference)
    remarked = None if kind else remarked_choice(line, name)
    return remarked or typed_curve(line, name, ReadOptions(line.today, type=kind, comp=comp))

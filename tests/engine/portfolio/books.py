"""Markets and books for the tests and the benchmark."""

from datetime import date, timedelta

import numpy as np
import QuantLib as ql

from engine import Swap
from engine.answers import swap_positions, value_book
from engine.answers.books.figures import Sleeve
from engine.curves.build import QuoteType
from engine.curves.tenor import Tenor
from engine.markets.calendars import SOFR
from engine.portfolio import Market
from engine.questions.books import BookQuestion
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from tests import oracle
from tests.bot.feeds.mirror import business_days, fixing

DAY = date(2026, 5, 13)
TENORS = ["6M", "1Y", "2Y", "3Y", "5Y", "7Y", "10Y", "20Y", "30Y"]
QUOTES = np.array([3.65, 3.72, 3.70, 3.69, 3.72, 3.81, 3.96, 4.2, 4.17]) / 100
FIXINGS = {day: fixing(day) / 100 for day in business_days(SOFR, DAY - timedelta(1200), DAY + timedelta(400))}


def spec_of(name, day, quotes=QUOTES, tenors=TENORS, **fields):
    fields = {"type": QuoteType.PAR} | fields
    return CurveSpec(tenors=tuple(map(Tenor.of, tenors)), quotes=tuple(quotes), market=name, date=day, **fields)


def market_of(name="sofr", day=DAY, quotes=QUOTES, **fields):
    return Market.of(QuotedCurve(spec_of(name, day, quotes, **fields), day), FIXINGS if name == "sofr" else None)


def added(market, *swaps, fixing=None, **terms):
    ids = [f"T{place}" for place in range(len(swaps))]
    return swap_positions(swaps, ids, market, fixings=[fixing] * len(swaps), **terms)


def sleeve_of(positions, market, earlier=None, first=0):
    return Sleeve(range(first, first + len(positions)), positions, market, earlier)


def valued(positions, market, earlier=None, **question):
    return value_book(BookQuestion(**question), [sleeve_of(positions, market, earlier)])


def random_swaps(random, count):
    """Running and forward swaps, none of which rolls on a month's end."""
    swaps = []
    for _ in range(count):
        start = DAY + timedelta(int(random.integers(-1000, 400)))
        start = start.replace(day=min(start.day, 25))
        end = start.replace(year=start.year + int(random.integers(4, 25)))
        side, notional = str(random.choice(["pay", "receive"])), float(random.integers(1, 100)) * 1e6
        swaps.append(Swap(side, notional, end, float(random.uniform(0.02, 0.05)), start))
    return swaps


def quantlib_market():
    """A SOFR index with its fixings, on a curve that is rebuilt when its quotes are set."""
    quotes = [ql.SimpleQuote(rate) for rate in QUOTES]
    curve, _ = oracle.overnight_curve("sofr", DAY, TENORS, map(ql.QuoteHandle, quotes))
    index = ql.Sofr(ql.YieldTermStructureHandle(curve))
    past = {day: rate for day, rate in FIXINGS.items() if day < DAY}
    index.addFixings([oracle.to_ql(day) for day in past], list(past.values()), True)

    def move(shift):
        for quote, rate in zip(quotes, QUOTES + shift, strict=True):
            quote.setValue(rate)

    return curve, index, move


def quantlib_swap(swap, index, lag=2):
    calendar = index.fixingCalendar()
    schedule = oracle.schedule(swap.start, swap.maturity, ql.Annual, calendar)
    side = ql.Swap.Payer if swap.side == "pay" else ql.Swap.Receiver
    terms = swap.fixed_rate or 0.0, index.dayCounter(), index, swap.spread, lag, ql.Following, calendar, True
    priced = ql.OvernightIndexedSwap(side, swap.notional, schedule, *terms)
    priced.setPricingEngine(ql.DiscountingSwapEngine(index.forwardingTermStructure()))
    return priced

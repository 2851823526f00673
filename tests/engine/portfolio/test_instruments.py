"""Every instrument is worth its own cash flows, and a scenario moves it as a rebuilt curve does."""

from datetime import date

import numpy as np
import pytest

from engine import Bond, BondPricer, Swap, read_paste, value_swap
from engine.portfolio import BondPosition, Market, ParallelShift, Payments, SwapPositions, under_shocks
from engine.quotes import QuotedCurve
from engine.reading import ReadOptions
from engine.reading.curves import read_curve_text

TODAY = date(2026, 5, 14)
SWAPS = [Swap("pay", 25e6, "5y", 0.0385), Swap("receive", 10e6, "7y", 0.041)]
QUOTES = "SOFR 1y {:.2f} 5y {:.2f} 10y {:.2f}"


@pytest.fixture
def market():
    return Market.of(QuotedCurve(read_curve_text(QUOTES.format(3.74, 3.73, 3.95), ReadOptions(TODAY)).spec, TODAY))


@pytest.mark.parametrize(
    "instrument",
    [
        Payments(np.array([1.0, 4.5]), np.array([100.0, -40.0])),
        BondPosition(BondPricer(Bond(0.0425, date(2034, 11, 15), "T"), settle=TODAY), 5e6),
        SwapPositions("sofr", SWAPS, np.full(2, np.nan)),
    ],
)
def test_the_value_is_that_of_the_cash_flows(market, instrument):
    flows = instrument.cash_flows(market)
    assert instrument.value(market) == pytest.approx(flows.amounts @ market.curve.curve.discount(flows.years))


def test_a_shift_gives_the_value_on_the_moved_quotes(market):
    (shocked,) = under_shocks(SwapPositions("sofr", SWAPS, np.full(2, np.nan)), market, [ParallelShift(0.0025)])
    moved = read_paste(QUOTES.format(3.99, 3.98, 4.20), today=TODAY).curve
    assert shocked.label == "+25bp"
    assert shocked.value == pytest.approx(sum(value_swap(swap, moved).npv for swap in SWAPS))

"""A term index is a row of data. New Zealand's BKBM is a test of that, and is not shipped."""

from dataclasses import replace
from datetime import date

import pytest
import QuantLib as ql

from engine import Compounding, DayCount, InputError, Swap, build_market_curve, value_swap
from engine.markets.calendars import Calendar, Region
from engine.markets.conventions import CURVE_MARKETS, swap_market
from engine.markets.indices import Index
from tests import oracle

WELLINGTON = Calendar("Wellington", 1996, regions=(Region("NZ", "WGN"),))
BKBM = Index("3M BKBM", "bkbm", "NZD", 3, DayCount.ACT_365, 0, WELLINGTON)
DAY, SIZE, FIXING = date(2026, 5, 14), 1e7, 0.0262
TENORS, RATES = ["3M", "1Y", "2Y", "5Y", "10Y"], [0.025, 0.028, 0.032, 0.037, 0.042]
RUNNING = Swap("pay", SIZE, date(2031, 1, 20), 0.035, date(2025, 1, 20), spread=0.002)


@pytest.fixture
def bkbm_curve(monkeypatch):
    def build(start_lag=2, index=BKBM):
        row = swap_market(index, start_lag=start_lag, coupons=Compounding.SEMIANNUAL, daycount=DayCount.ACT_365)
        key = f"bkbm3m-{start_lag}-{index.feed}"  # a curve's dates are remembered by its market's key
        monkeypatch.setitem(CURVE_MARKETS, key, row)
        return build_market_curve(key, DAY, TENORS, RATES)

    yield build
    ql.IndexManager.instance().clearHistories()


def quantlib_curve(start_lag):
    ql.Settings.instance().evaluationDate = oracle.to_ql(DAY)
    index = ql.Bkbm3M()
    fixed_leg = index.fixingCalendar(), ql.Semiannual, ql.ModifiedFollowing, ql.Actual365Fixed()
    others = ql.QuoteHandle(), ql.Period(0, ql.Days), ql.YieldTermStructureHandle(), start_lag
    swaps = [
        ql.SwapRateHelper(rate, ql.Period(tenor), *fixed_leg, index, *others)
        for tenor, rate in zip(TENORS[1:], RATES[1:], strict=True)
    ]
    helpers = [ql.DepositRateHelper(RATES[0], index), *swaps]
    return ql.PiecewiseLogLinearDiscount(oracle.to_ql(DAY), helpers, ql.Actual365Fixed())


@pytest.mark.parametrize("start_lag", [0, 2])
def test_a_running_swap_on_a_new_index_agrees_with_quantlib(bkbm_curve, start_lag):
    curve, theirs = bkbm_curve(start_lag), quantlib_curve(start_lag)
    days = [date(year, 7, 1) for year in range(2026, 2036)]
    assert curve.discount(days) == pytest.approx([theirs.discount(oracle.to_ql(day)) for day in days], abs=1e-10)

    handle = ql.YieldTermStructureHandle(theirs)
    index, counter = ql.Bkbm3M(handle), ql.Actual365Fixed()
    index.addFixing(ql.Date(20, 4, 2026), FIXING)
    fixed, floating = (
        oracle.schedule(RUNNING.start, RUNNING.maturity, frequency, index.fixingCalendar())
        for frequency in (ql.Semiannual, ql.Quarterly)
    )
    swap = ql.VanillaSwap(ql.Swap.Payer, SIZE, fixed, 0.035, counter, floating, index, 0.002, counter)
    swap.setPricingEngine(ql.DiscountingSwapEngine(handle))

    value = value_swap(RUNNING, curve, FIXING)
    assert (value.npv, value.pv01) == pytest.approx((swap.NPV(), -swap.fixedLegBPS()), abs=0.01)
    assert value.accrued == pytest.approx(SIZE * ((FIXING + 0.002) * 24 - 0.035 * 114) / 365)
    assert list(value.bucket_dv01) == TENORS
    assert sum(value.bucket_dv01.values()) == pytest.approx(value.dv01, rel=1e-4)


def test_a_period_is_fixed_by_the_lag_of_its_index_and_not_by_the_spot_lag(bkbm_curve):
    curve, from_spot, from_today = bkbm_curve(), Swap("pay", SIZE, "2y", 0.03), Swap("pay", SIZE, "2y", 0.03, DAY)
    assert value_swap(from_spot, curve, 0.09).npv == value_swap(from_spot, curve).npv
    assert value_swap(from_today, curve, RATES[0]).npv == pytest.approx(value_swap(from_today, curve).npv)
    assert value_swap(from_today, curve, 0.09).npv > value_swap(from_today, curve).npv


def test_a_term_index_with_a_feed_takes_its_published_fixing(bkbm_curve):
    curve = bkbm_curve(index=replace(BKBM, fixing_lag=1, feed="bkbm"))
    published = {date(2026, 4, 17): FIXING, date(2026, 4, 20): 0.09}
    assert value_swap(RUNNING, curve, published).npv == value_swap(RUNNING, curve, FIXING).npv
    with pytest.raises(InputError, match="3M BKBM fixing, which is missing"):
        value_swap(RUNNING, curve, {})


def test_refusals_name_the_index(bkbm_curve):
    curve = bkbm_curve()
    with pytest.raises(InputError, match="2026-04-20 needs its 3M BKBM fixing"):
        value_swap(RUNNING, curve)
    with pytest.raises(InputError, match="this curve is of 3M BKBM swaps"):
        value_swap(replace(RUNNING, lookback=2), curve, FIXING)
    with pytest.raises(InputError, match="3M BKBM swaps discounts itself"):
        build_market_curve(curve.market, DAY, TENORS, RATES, discount=build_market_curve("estr", DAY, TENORS, RATES))

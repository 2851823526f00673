from datetime import date, timedelta

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Interpolation, build_market_curve, read_tenor
from engine.curves.timeline import Span
from engine.markets import calendars
from engine.quotes.queries import Query, QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.quotes.spec import CurveSpec
from engine.reading.phrases.point_list import read_points
from tests import oracle

NAMES = ["1W", "1M", "3M", "6M", "1Y", "18M", "2Y", "5Y", "10Y", "30Y"]
TENORS = tuple(map(read_tenor, NAMES))
days = st.one_of(
    st.dates(date(2020, 1, 1), date(2032, 12, 31)),
    st.builds(
        lambda y, m, back: date(y, m, 1) - timedelta(back),
        st.integers(2021, 2032),
        st.integers(1, 12),
        st.integers(1, 5),
    ),
    st.sampled_from([date(2024, 2, 27), date(2028, 2, 29), date(2026, 4, 3), date(2026, 12, 25), date(2026, 7, 2)]),
)
rate_lists = st.builds(
    lambda low, rise: np.linspace(low, low + rise, 10).tolist(), st.floats(-0.005, 0.06), st.floats(-0.005, 0.01)
)


def quoted_curve(market, day, rates, interp="flat-forward"):
    comp = "semiannual" if market == "ust" else "annual"
    spec = CurveSpec(tenors=TENORS, quotes=rates, type="par", comp=comp, market=market, date=day, interp=interp)
    return QuotedCurve(spec, date(2000, 1, 1))


@given(st.sampled_from(list(oracle.INDEXES)), days, rate_lists)
def test_overnight_curves_agree_with_quantlib(market, day, rates):
    theirs, helpers = oracle.overnight_curve(market, day, NAMES, rates)
    theirs.nodes()
    rows = quoted_curve(market, day, rates).rows
    assert rows.dates == tuple(oracle.from_ql(helper.maturityDate()) for helper in helpers)
    assert rows.factors == pytest.approx([theirs.discount(oracle.to_ql(end)) for end in rows.dates], abs=1e-9)


@pytest.mark.parametrize("market", oracle.INDEXES)
def test_unquoted_and_forward_swaps_agree_with_quantlib(market):
    day, rates = date(2026, 5, 14), np.linspace(0.03, 0.04, 10).tolist()
    theirs, _ = oracle.overnight_curve(market, day, NAMES, rates)
    make_index, start_lag, payment_lag = oracle.INDEXES[market]
    index = make_index(ql.YieldTermStructureHandle(theirs))
    swaps = [
        ql.MakeOIS(ql.Period(length), index, 0.0, ql.Period(start), settlementDays=start_lag, paymentLag=payment_lag)
        for start, length in (("0D", "7Y"), ("5Y", "5Y"), ("1Y", "18M"))
    ]
    ours = QueryBatch(quoted_curve(market, day, rates), read_points("7y 5y5y 1y18m", day).queries).values()
    assert ours == pytest.approx([swap.fairRate() for swap in swaps], abs=1e-9)


@pytest.mark.parametrize(
    ("point", "start", "end", "frequency", "counter"),
    [
        ("H7 5y", date(2027, 3, 17), date(2032, 3, 17), ql.Annual, ql.Actual360()),
        ("18m starting 16 Jan 2027", date(2027, 1, 16), date(2028, 7, 16), ql.Annual, ql.Actual360()),
        ("2027-01-15 to 2031-07-15 semi bond", date(2027, 1, 15), date(2031, 7, 15), ql.Semiannual, oracle.THIRTY),
        ("5y quarterly act/365", date(2026, 5, 18), date(2031, 5, 18), ql.Quarterly, ql.Actual365Fixed()),
    ],
)
def test_swaps_by_their_dates_and_fixed_legs_agree_with_quantlib(point, start, end, frequency, counter):
    day, rates = date(2026, 5, 14), np.linspace(0.03, 0.04, 10).tolist()
    theirs, _ = oracle.overnight_curve("sofr", day, NAMES, rates)
    index = ql.Sofr(handle := ql.YieldTermStructureHandle(theirs))
    schedule = oracle.schedule(start, end, frequency, index.fixingCalendar())
    swap = ql.OvernightIndexedSwap(ql.Swap.Payer, 1.0, schedule, 0.0, counter, index, 0.0, 2)
    swap.setPricingEngine(ql.DiscountingSwapEngine(handle))
    ours = QueryBatch(quoted_curve("sofr", day, rates), read_points(point, day).queries).values()
    assert ours == pytest.approx([swap.fairRate()], abs=1e-9)


@given(st.sampled_from(["sofr", "estr", "sonia", "ust"]), days, rate_lists, st.sampled_from(Interpolation))
def test_every_market_reprices_its_quotes(market, day, rates, interp):
    batch = QueryBatch(quoted_curve(market, day, rates, interp), [Query("", (Span(tenor),)) for tenor in TENORS])
    assert batch.values() == pytest.approx(rates, abs=1e-10)


def test_treasury_par_bonds_are_at_par_in_quantlib():
    day, rates = date(2026, 5, 14), np.linspace(0.035, 0.047, 10).tolist()
    rows = quoted_curve("ust", day, rates).rows
    ql.Settings.instance().evaluationDate = start = oracle.to_ql(day)
    curve = ql.DiscountCurve([start, *map(oracle.to_ql, rows.dates)], [1, *rows.factors], ql.Actual365Fixed())
    for maturity, rate in list(zip(rows.dates, rates, strict=True))[4:]:
        assert ql.BondFunctions.cleanPrice(oracle.bond(rate, day, maturity), curve, start) == pytest.approx(
            100, abs=1e-8
        )
    assert rows.factors[2] == pytest.approx(1 / (1 + rates[2] * 92 / 365))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (calendars.SOFR, ql.UnitedStates(ql.UnitedStates.SOFR)),
        (calendars.TARGET, ql.TARGET()),
        (calendars.LONDON, ql.UnitedKingdom(ql.UnitedKingdom.Exchange)),
    ],
    ids=["SOFR", "TARGET", "London"],
)
def test_calendars_agree_with_quantlib(ours, theirs):
    every = np.arange("2002-01-01", "2061-01-01", dtype="datetime64[D]")
    open_days = every[ours.roll(every, "following") == every].tolist()
    assert open_days == list(map(oracle.from_ql, theirs.businessDayList(ql.Date(1, 1, 2002), ql.Date(31, 12, 2060))))


@pytest.mark.parametrize(
    ("day", "names", "cause"),
    [
        (date(2026, 1, 29), ["4w", "1m"], "same date"),
        (date(2101, 1, 3), ["1y"], "outside"),
        (date(1990, 1, 3), ["1y"], "outside"),
    ],
)
def test_refusals(day, names, cause):
    with pytest.raises(InputError, match=cause):
        build_market_curve("sofr", day, list(map(read_tenor, names)), [0.04] * len(names))

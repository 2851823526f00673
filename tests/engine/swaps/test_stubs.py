"""Stubs and IMM rolls, against QuantLib's schedules."""

from datetime import date, timedelta

import pytest
import QuantLib as ql

from engine import InputError, Swap, build_market_curve
from engine.curves.months import add_months, is_month_end
from engine.swaps.schedules import schedules_of
from engine.swaps.swap import day_at
from tests import oracle

CURVE = build_market_curve("estr", date(2014, 5, 28), ["1M", "1Y", "20Y"], [0.001, 0.002, 0.005])
FORWARD, BACKWARD = ql.DateGeneration.Forward, ql.DateGeneration.Backward


def period_ends(start, end, rolls, frequency="quarterly", curve=CURVE):
    schedule = schedules_of([Swap("pay", 1e7, end, 0.005, start, frequency, rolls=rolls)], curve).of_only(curve)
    return [day_at(curve, time) for time in schedule.fixed.end]


def quantlib_ends(start, end, rule, month_ends=False, first=None, next_to_last=None):
    stubs = [oracle.to_ql(day) if day else ql.Date() for day in (first, next_to_last)]
    terms = ql.Period(ql.Quarterly), ql.TARGET(), ql.ModifiedFollowing, ql.ModifiedFollowing, rule, month_ends
    days = [oracle.from_ql(day) for day in ql.Schedule(oracle.to_ql(start), oracle.to_ql(end), *terms, *stubs)]
    return sorted(set(days))[1:]


def dates(text):
    return [date.fromisoformat(day) for day in text.split()]


def days_from(first, count):
    return [first + timedelta(offset) for offset in range(count)]


def test_a_weekend_start_rolls_on_its_unadjusted_day():
    ends = period_ends(date(2014, 11, 29), date(2015, 9, 2), "short-last")
    assert ends == dates("2015-02-27 2015-05-29 2015-08-31 2015-09-02")


@pytest.mark.parametrize("stub_days", [1, 2, 4, 45])
def test_short_stubs_are_quantlibs_from_any_day(stub_days):
    for day in days_from(date(2015, 10, 20), 200):
        end, start = add_months(day, 12) + timedelta(stub_days), add_months(day, -12) - timedelta(stub_days)
        if not is_month_end(end):
            assert period_ends(day, end, "short-last") == quantlib_ends(day, end, FORWARD), day
        if not is_month_end(day):
            assert period_ends(start, day, "short-first") == quantlib_ends(start, day, BACKWARD), day


def test_long_stubs_are_quantlibs_from_any_day():
    for day in days_from(date(2015, 10, 20), 200):
        end, start = add_months(day, 12) + timedelta(45), add_months(day, -12) - timedelta(45)
        theirs = quantlib_ends(day, end, FORWARD, next_to_last=add_months(day, 9))
        assert period_ends(day, end, "long-last") == theirs, day
        theirs = quantlib_ends(start, day, BACKWARD, first=add_months(day, -9))
        assert period_ends(start, day, "long-first") == theirs, day


@pytest.mark.parametrize(("rolls", "rule"), [("short-last", FORWARD), ("short-first", BACKWARD)])
def test_a_swap_between_month_ends_rolls_on_month_ends(rolls, rule):
    for month in range(24):
        start, end = (add_months(date(2015, 1, 31), month + later) for later in (0, 13))
        assert period_ends(start, end, rolls) == quantlib_ends(start, end, rule, month_ends=True), start


@pytest.mark.parametrize("rolls", ["long-first", "long-last", "short-last"])
def test_whole_periods_have_no_stub(rolls):
    for start in days_from(date(2015, 3, 1), 27):
        assert period_ends(start, "1y", rolls) == period_ends(start, "1y", "short-first"), start


def quantlib_imm_dates(start, end):
    day = ql.IMM.nextDate(oracle.to_ql(start))
    return [oracle.from_ql(day), *quantlib_imm_dates(oracle.from_ql(day), end)] if day < oracle.to_ql(end) else []


def test_imm_rolls_have_a_stub_at_each_end_that_is_no_imm_date():
    weekdays = [day for day in days_from(date(2015, 5, 4), 140) if day.weekday() < 5]
    for start in weekdays:
        for end in dates("2016-09-21 2016-09-20 2016-09-22 2016-08-02 2016-11-15"):
            inside = quantlib_imm_dates(start, end)
            first, last = (not ql.IMM.isIMMdate(oracle.to_ql(day)) for day in (start, end))
            assert period_ends(start, end, "imm") == [*inside, end]
            assert period_ends(start, end, "imm-long-first") == [*(inside[1:] if first else inside), end]
            assert period_ends(start, end, "imm-long-last") == [*(inside[:-1] if last else inside), end]


@pytest.mark.parametrize(
    ("start", "end", "rolls", "frequency", "expected"),
    [
        ("2015-03-18", "2y", "imm", "annual", "2016-03-16 2017-03-15"),
        ("2016-03-16", "2y", "imm-long-last", "annual", "2017-03-15 2018-03-21"),
        ("2015-03-18", "2016-08-02", "imm", "semiannual", "2015-09-16 2016-03-16 2016-08-02"),
        ("2015-03-18", "2017-06-21", "imm", "annual", "2015-06-17 2016-06-15 2017-06-21"),
        ("2015-03-18", "2017-06-21", "imm-long-first", "annual", "2016-06-15 2017-06-21"),
        ("2015-03-18", "2017-06-21", "imm-long-last", "annual", "2016-03-16 2017-06-21"),
        ("2015-01-21", "2015-07-15", "imm", "quarterly", "2015-04-15 2015-07-15"),
        ("2014-09-10", "2014-11-25", "imm", "monthly", "2014-09-17 2014-10-15 2014-11-19 2014-11-25"),
        ("2014-10-01", "2014-11-03", "imm-long-first", "quarterly", "2014-11-03"),
    ],
)
def test_imm_rolls_by_tenor_and_at_other_frequencies(start, end, rolls, frequency, expected):
    maturity = end if end.endswith("y") else date.fromisoformat(end)
    assert period_ends(date.fromisoformat(start), maturity, rolls, frequency) == dates(expected)


@pytest.mark.parametrize("start", dates("2024-06-19 2024-06-20"))
def test_an_imm_date_that_is_a_holiday_leaves_no_stub(start):
    sofr = build_market_curve("sofr", date(2024, 5, 14), ["1Y", "5Y"], [0.05, 0.04])
    assert period_ends(start, "6m", "imm-long-first", curve=sofr) == dates("2024-09-18 2024-12-18")


def test_unknown_rolls_are_refused():
    with pytest.raises(InputError, match="`back` are not one of"):
        period_ends(date(2015, 1, 5), "1y", "back")

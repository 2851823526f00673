"""Carry, roll, weights and re-marking, against QuantLib and published figures."""

from datetime import date

import pytest
import QuantLib as ql
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import Swap, build_market_curve, carry_and_roll, read_paste, remark
from engine.swaps.trades import weighted_legs
from tests import oracle

TENORS = ["3M", "1Y", "2Y", "5Y", "10Y", "30Y"]
curves = st.builds(
    lambda level, slope, bumps: [level + slope * at / 5 + bump for at, bump in enumerate(bumps)],
    st.floats(0.005, 0.05),
    st.floats(-0.004, 0.012),
    st.lists(st.floats(-5e-4, 5e-4), min_size=6, max_size=6),
)
days = st.sampled_from([date(2026, 1, 13), date(2026, 5, 14), date(2026, 10, 13), date(2027, 2, 9)])


@settings(max_examples=25)
@given(curves, days, st.integers(2, 25), st.sampled_from([1, 3, 6, 12]))
def test_carry_and_roll_agree_with_quantlib(rates, day, years, months):
    (carry,), (roll,) = carry_and_roll(build_market_curve("sofr", day, TENORS, rates), [f"{years}y"], f"{months}m")
    theirs = oracle.carry_and_roll(oracle.overnight_curve("sofr", day, TENORS, rates)[0], 12 * years, months)
    assert (carry, roll) == pytest.approx(theirs, abs=1e-9)


@settings(max_examples=10)
@given(curves, days, st.sampled_from([(2, 10), (5, 30), (2, 5, 10), (3, 7, 20)]))
def test_the_legs_of_a_curve_trade_offset_in_quantlib(rates, day, years):
    curve = build_market_curve("sofr", day, TENORS, rates)
    legs = weighted_legs([Swap("pay", 1, f"{each}y") for each in years], curve, 50_000)

    def values(shift):
        theirs = oracle.overnight_curve("sofr", day, TENORS, [rate + shift for rate in rates])[0]
        index = ql.Sofr(ql.YieldTermStructureHandle(theirs))
        swaps = [oracle.par_swap(index, 12 * each, 0, leg.swap.notional) for each, leg in zip(years, legs, strict=True)]
        return [
            (s.fairRate() - leg.value.fixed_rate) * abs(s.fixedLegBPS()) * 1e4
            for s, leg in zip(swaps, legs, strict=True)
        ]

    risks = [(up - down) / 2 for up, down in zip(values(1e-4), values(-1e-4), strict=True)]
    assert risks == pytest.approx([50_000] * 2 if len(years) == 2 else [25_000, 50_000, 25_000], abs=0.01)
    assert [leg.swap.side for leg in legs] == ["receive", "pay", "receive"][: len(years)]


def test_a_swap_that_starts_later_has_roll_and_no_carry():
    curve = build_market_curve("sofr", date(2026, 5, 14), TENORS, [0.03, 0.031, 0.033, 0.036, 0.04, 0.041])
    (carry,), (roll,) = carry_and_roll(curve, ["5y"], "1y", start="5y")
    assert (carry, roll) == pytest.approx((0, curve.par_rate("5y", "5y") - curve.par_rate("5y", "4y")))


def test_remarking_gives_the_curve_of_the_new_quotes():
    curve = build_market_curve("sofr", date(2026, 5, 14), ["1y", "5y", "10y"], [0.03, 0.035, 0.04])
    new = remark(curve, {"2y": 0.032}, moves={"10y": 2e-4})
    assert [new.par_rate(tenor) for tenor in ("1y", "2y", "5y", "10y")] == pytest.approx([0.03, 0.032, 0.035, 0.0402])
    assert remark(read_paste("2 2.2", date(2026, 5, 14)), moves={"2y": 1e-4}).quotes == (0.02, 0.0221)

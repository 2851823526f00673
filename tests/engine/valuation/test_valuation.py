import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, SolvencyTerms, build_curve, build_solvency_curves, present_value, risk_margin

YEARS = np.array([1, 2, 3, 5, 7, 10, 15, 20.0])
RATES = np.array([2.6, 2.62, 2.66, 2.73, 2.8, 2.93, 3.08, 3.12]) / 100
rate_lists = st.builds(
    lambda low, rise: low + rise * np.sqrt(YEARS / 20), st.floats(-0.006, 0.05), st.floats(-0.003, 0.015)
)


def textbook_smith_wilson(years, factors, ufr, alpha, times):
    """In the Wilson-function form of EIOPA's QIS5 paper, which shares no step with the engine's."""
    omega = math.log(1 + ufr)

    def wilson(t, u):
        low, high = min(t, u), max(t, u)
        return math.exp(-omega * (t + u)) * (alpha * low - math.exp(-alpha * high) * math.sinh(alpha * low))

    zeta = np.linalg.solve([[wilson(t, u) for u in years] for t in years], factors - np.exp(-omega * years))
    return [math.exp(-omega * t) + zeta @ [wilson(t, u) for u in years] for t in times]


def convergence_gap(curves, ufr, point=60):
    return abs(float(curves.curve.forward(point - 1e-4, point + 1e-4, "continuous")) - math.log(1 + ufr))


@given(rate_lists, st.floats(0.1, 0.5))
def test_smith_wilson_is_its_formula_between_whole_years_too(rates, alpha):
    times = [0.3, 4.5, 20, 33.3, 150]
    curve = build_solvency_curves(YEARS, rates, SolvencyTerms(ufr=0.033, alpha=alpha)).curve
    assert curve.discount(times) == pytest.approx(
        textbook_smith_wilson(YEARS, (1 + rates) ** -YEARS, 0.033, alpha, times)
    )


@given(rate_lists, st.sampled_from(["spot", "par"]))
def test_alpha_is_the_smallest_on_the_grid_that_converges(rates, kind):
    solved = build_solvency_curves(YEARS, rates, SolvencyTerms(ufr=0.033, cra=0.001), type=kind)
    assert getattr(solved.curve, kind)(YEARS) == pytest.approx(rates - 0.001, abs=1e-10)
    assert solved.alpha == round(solved.alpha, 6)
    assert convergence_gap(solved, 0.033) <= 1e-4 + 1e-11
    if solved.alpha > 0.05:
        lower = build_solvency_curves(
            YEARS, rates, SolvencyTerms(ufr=0.033, cra=0.001, alpha=solved.alpha - 1e-6), type=kind
        )
        assert convergence_gap(lower, 0.033) > 1e-4 - 1e-11


def test_the_volatility_adjustment_is_whole_to_the_llp_fades_after_and_escapes_the_shocks():
    curves, years = (
        build_solvency_curves(YEARS, RATES, SolvencyTerms(ufr=0.033, va=0.002), type="par"),
        np.arange(1, 151),
    )
    basic = build_solvency_curves(YEARS, RATES, SolvencyTerms(ufr=0.033), type="par")
    excess = curves.curve.spot(years) - basic.curve.spot(years)
    assert excess[:20] == pytest.approx(0.002, abs=1e-10)
    assert 0 < excess[-1] < 0.0005
    assert curves.up.spot(years) - basic.up.spot(years) == pytest.approx(excess)


def test_todays_shocks():
    curves = build_solvency_curves([1, 2, 20], [-0.005, 0.04, 0.02], SolvencyTerms(ufr=0.033))
    assert curves.up.spot([1, 2, 20]) == pytest.approx([0.005, 0.068, 0.03])
    assert curves.down.spot([1, 2, 20]) == pytest.approx([-0.005, 0.014, 0.0142])
    assert curves.down.spot(120) == pytest.approx(0.8 * curves.curve.spot(120))


def test_the_2027_method_by_hand():
    terms = SolvencyTerms(ufr=0.033, method="fsp", llp=20, weights=((20, 0.4), (30, 0.6)))
    curves = build_solvency_curves([1, 15, 20, 30], [0.02, 0.028, 0.03, 0.029], terms, comp="continuous")
    llfr, omega = 0.4 * (0.6 - 0.42) / 5 + 0.6 * (0.87 - 0.6) / 10, math.log(1.033)
    forward = omega + (llfr - omega) * (1 - math.exp(-0.11 * 30.5)) / (0.11 * 30.5)
    assert curves.llfr == pytest.approx(llfr)
    assert curves.curve.spot(50.5, "continuous") == pytest.approx((0.6 + 30.5 * forward) / 50.5)
    rate = math.expm1(0.02)
    assert [curves.up.spot(1), curves.down.spot(1)] == pytest.approx([rate * 1.61 + 0.0214, rate * 0.42 - 0.0116])
    assert curves.up.forward(149, 150) == pytest.approx(0.0345, abs=1e-6)


@pytest.mark.parametrize(
    ("rates", "terms", "cause"),
    [
        (RATES, {"llp": 30}, "past the data"),
        (RATES, {"convergence": 21}, "does not converge"),
        (RATES, {"convergence": 15}, "after the LLP"),
        (RATES * [1, 1, 1, 1, 1, 1, 2, 4], {"alpha": 0.05}, "negative"),
        (RATES, {"method": "fsp", "weights": ((20, 0.9),)}, "add up"),
        (RATES, {"method": "fsp", "llp": 18}, "not one of the quoted"),
    ],
)
def test_refusals(rates, terms, cause):
    with pytest.raises(InputError, match=cause):
        build_solvency_curves(YEARS, rates, SolvencyTerms(ufr=0.033, **terms))


@given(st.dictionaries(st.integers(0, 400), st.floats(1, 1e6), min_size=1, max_size=30))
def test_risk_matches_bumping_the_curve_and_key_rates_add_up(flows):
    times, amounts, bump = np.array(list(flows)) / 8, list(flows.values()), 1e-5
    down, base, up = (
        present_value(build_curve(YEARS, RATES + shift, comp="continuous"), times, amounts)
        for shift in (-bump, 0, bump)
    )
    value = base.present_value
    assert base.dv01 == pytest.approx((down.present_value - up.present_value) / (2 * bump) * 1e-4, rel=1e-6)
    assert base.duration == pytest.approx(base.dv01 / value * 1e4)
    assert base.convexity == pytest.approx(
        (down.present_value + up.present_value - 2 * value) / value / bump**2, abs=1e-3
    )
    assert base.key_rate_dv01s([1, 5, 10, 30]).sum() == pytest.approx(base.dv01)


def test_a_present_value_of_zero_has_no_duration():
    result = present_value(build_curve([1], [0.1]), [0, 1], [-100, 110])
    assert (result.duration, result.convexity, result.dv01) == (None, None, pytest.approx(0.01))


@pytest.mark.parametrize(
    ("regime", "cost", "decay", "floor"),
    [("eu", 0.06, 1, 1), ("eu-2027", 0.0475, 0.96, 0.5), ("uk-life", 0.04, 0.9, 0.25), ("uk-nonlife", 0.04, 1, 1)],
)
def test_the_risk_margin(regime, cost, decay, floor):
    expected = sum(cost * max(decay**year, floor) * (100 - year) / 1.03 ** (year + 1) for year in range(30))
    assert risk_margin(build_curve([1], [0.03]), 100 - np.arange(30), regime).total == pytest.approx(expected)

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from engine import Compounding, InputError, Interpolation, build_curve, discount_factor
from tests import oracle

QL_COMPOUNDING = {
    "annual": (ql.Compounded, ql.Annual),
    "semiannual": (ql.Compounded, ql.Semiannual),
    "quarterly": (ql.Compounded, ql.Quarterly),
    "monthly": (ql.Compounded, ql.Monthly),
    "continuous": (ql.Continuous, ql.Annual),
    "simple": (ql.Simple, ql.Annual),
}
comps, interps = st.sampled_from(Compounding), st.sampled_from(Interpolation)
coupons = st.sampled_from([comp for comp in Compounding if comp.per_year])


@st.composite
def quotes(draw, step=1):
    """Months with gaps, and a smooth curve with a little noise."""
    months = np.array(sorted(draw(st.sets(st.integers(1, 480 // step), min_size=1, max_size=12)))) * step
    level, slope = draw(st.floats(-0.01, 0.07)), draw(st.floats(-0.01, 0.015))
    noise = np.array([draw(st.floats(-1e-4, 1e-4)) for _ in months])
    return months, (level + slope * (1 - np.exp(-months / 60)) + noise).round(9)


@given(st.floats(-0.015, 0.3), st.floats(0.01, 60), comps)
def test_a_factor_agrees_with_quantlib(rate, years, comp):
    theirs = ql.InterestRate(rate, oracle.THIRTY, *QL_COMPOUNDING[comp]).discountFactor(years)
    assert discount_factor(rate, years, comp) == pytest.approx(theirs, rel=1e-12)


@given(quotes(), comps, st.floats(0.01, 50))
def test_flat_forwards_agree_with_quantlib_inside_and_beyond(given_quotes, comp, time):
    months, rates = given_quotes
    curve = build_curve(months / 12, rates, comp=comp)
    factors = [discount_factor(rate, month / 12, comp) for month, rate in zip(months, rates, strict=True)]
    theirs = ql.DiscountCurve([oracle.ORIGIN, *map(oracle.after, months)], [1, *factors], oracle.THIRTY)
    theirs.enableExtrapolation()
    assert curve.discount(time) == pytest.approx(theirs.discount(time), rel=1e-11)
    assert curve.spot(time, comp) == pytest.approx(theirs.zeroRate(time, *QL_COMPOUNDING[comp]).rate(), abs=1e-10)
    forward = theirs.forwardRate(time, time + 2, *QL_COMPOUNDING[comp]).rate()
    assert curve.forward(time, time + 2, comp) == pytest.approx(forward, abs=1e-10)


@given(quotes(), st.floats(0.001, 1))
def test_linear_agrees_with_quantlib_and_cubic_with_pchip(given_quotes, share):
    months, rates = given_quotes
    years, time = months / 12, share * months[-1] / 12
    zeros = ql.ZeroCurve([oracle.ORIGIN, *map(oracle.after, months)], [rates[0], *rates], oracle.THIRTY)
    linear, cubic = (build_curve(years, rates, comp="continuous", interp=interp) for interp in ("linear", "cubic"))
    assert linear.discount(time) == pytest.approx(zeros.discount(time, True), rel=1e-12)
    assert cubic.discount(time) == pytest.approx(np.exp(PchipInterpolator([0, *years], [0, *-rates * years])(time)))


@given(quotes(step=3), coupons)
def test_par_agrees_with_quantlib_with_short_first_coupons(given_quotes, comp):
    months, rates = given_quotes
    theirs = oracle.par_curve(months, rates.tolist(), QL_COMPOUNDING[comp][1])
    ours = build_curve(months / 12, rates, type="par", comp=comp).discount(months / 12)
    assert ours == pytest.approx([theirs.discount(oracle.after(month)) for month in months], abs=1e-9)


@given(quotes(), coupons, interps)
def test_par_quotes_reprice_across_gaps(given_quotes, comp, interp):
    months, rates = given_quotes
    curve, period = build_curve(months / 12, rates, type="par", comp=comp, interp=interp), 12 // comp.per_year
    for month, rate in zip(months, rates, strict=True):
        paid = np.arange(month, 0, -period)
        price = rate * (np.minimum(paid, period) / 12) @ curve.discount(paid / 12) + curve.discount(month / 12)
        assert price == pytest.approx(1, abs=1e-10)


@given(quotes(), comps, interps)
def test_spots_forwards_and_factors_are_one_curve(given_quotes, comp, interp):
    months, rates = given_quotes
    years = months / 12
    curve = build_curve(years, rates, comp=comp, interp=interp)
    forwards = curve.forward([0, *years[:-1]], years, comp)
    for kind, values in (("forward", forwards), ("df", curve.discount(years))):
        assert build_curve(years, values, type=kind, comp=comp).spot(years, comp) == pytest.approx(rates, abs=1e-12)


@pytest.mark.parametrize(
    ("years", "values", "options", "cause"),
    [
        ([1, 2], [0.02, -1], {}, "floor"),
        ([1, 2], [0.02, -0.5], {"comp": "simple"}, "floor"),
        ([1, 2], [0.02, np.nan], {}, "not a number"),
        ([2, 1], [0.02, 0.02], {}, "rising"),
        ([1, 2], [0.02], {}, "one quote for each"),
        ([200], [-0.99], {}, "overflows"),
        ([1, 2], [0.98, 0], {"type": "df"}, "above zero"),
        ([1, 2], [0.01, 1.5], {"type": "par"}, "2Y par rate"),
        ([1, 10, 30], [0.01, 0.01, 0.2], {"type": "par", "interp": "cubic"}, "30Y par rate"),
        ([1], [0.02], {"type": "par", "comp": "continuous"}, "coupons"),
    ],
)
def test_what_no_curve_fits_is_refused(years, values, options, cause):
    with pytest.raises(InputError, match=cause):
        build_curve(years, values, **options)


def test_a_curve_does_not_follow_later_changes_to_its_inputs():
    years, rates = np.array([1.0, 2.0]), np.array([0.02, 0.03])
    curve = build_curve(years, rates, interp="cubic")
    years[:], rates[:] = 9, 9
    assert curve.spot([1, 2]) == pytest.approx([0.02, 0.03])


def test_no_spline_is_tried_on_many_quotes_that_fit_no_curve(monkeypatch):
    monkeypatch.setattr("engine.curves.bootstrap._refine_cubic", None)
    with pytest.raises(InputError, match="No curve with positive"):
        build_curve(range(2, 62, 2), np.linspace(0.03, 0.3, 30), type="par", interp="cubic")

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Bond, BondPricer, Interpolation
from engine.marks.check import check_run
from engine.quotes.queries import QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import Wishes
from engine.reading.points.question import read_question
from engine.reading.runs.run import Skipped, read_run

TODAY = date(2026, 5, 14)
QUOTES = "6m=3.0 1y=3.1 2y=3.3 3y=3.45 5y=3.7 7y=3.85 10y=4.05 20y=4.3 30y=4.25"
BASES = [
    {},
    {"comp": "continuous"},
    {"type": "par"},
    {"type": "par", "market": "sofr"},
    {"type": "par", "market": "sonia"},
]
POINTS = ["1y", "4y", "8.5y", "25y", "7y par", "12y spot", "3y df", "5y5y", "3x6", "2s10s", "2s5s10s", "2031-06-30"]


def curve_of(quotes=QUOTES, **conventions):
    return QuotedCurve(read_curve_text(quotes, Wishes(TODAY)).spec.changed(**conventions), TODAY)


def check(text, curve, tolerance=1e-4):
    return check_run(read_run(text, TODAY), curve, tolerance).results


curves = st.builds(
    lambda basis, interp: curve_of(**basis, interp=interp), st.sampled_from(BASES), st.sampled_from(Interpolation)
)


@given(
    curves,
    st.lists(st.sampled_from(POINTS), min_size=1, max_size=8),
    st.sampled_from([" ", "\n", ", ", "; "]),
    st.sampled_from([0, 1, -1]),
)
def test_marks_from_the_curve_are_ok_and_marks_moved_far_never_are(curve, points, separator, direction):
    queries = read_question(", ".join(points), TODAY).queries
    levels = {
        "pct": lambda value: f"{value * 100 + direction * 0.05:.3f}",
        "bp": lambda value: f"{value * 1e4 + direction * 5:.1f}",
        "df": lambda value: f"{value - direction * 0.0015:.5f}",
    }
    values = QueryBatch(curve, queries).values()
    marks = [
        f"{point} {levels[query.unit](value)}" for point, query, value in zip(points, queries, values, strict=True)
    ]
    verdicts = [result.verdict for result in check(separator.join(marks), curve)]
    assert len(verdicts) == len(points)
    assert set(verdicts) <= [{"ok"}, {"high", "unclear"}, {"low", "unclear"}][direction]


@given(
    curves,
    st.dates(date(2027, 6, 1), date(2055, 1, 1)),
    st.sampled_from(["T", "UKT", "DBR"]),
    st.sampled_from([0, 1, -1]),
)
def test_bonds_priced_off_the_curve_are_ok_and_moved_ones_never_are(curve, maturity, ticker, direction):
    bond = Bond(0.04, maturity, ticker)
    pricer = BondPricer(bond, bond.settlement(TODAY))
    price = pricer.at_yield(pricer.yield_at(pricer.price_on(curve.curve, TODAY)) + direction * 5e-4).clean_price
    (result,) = check(f"{ticker} 4 {maturity} {price:.4f}", curve)
    assert result.verdict in [{"ok"}, {"high", "unclear"}, {"low", "unclear"}][direction]
    assert result.difference == pytest.approx(direction * 5e-4, abs=1e-6)
    assert round(result.price_gap, 3) * direction <= 0


@pytest.mark.parametrize(
    ("mark", "verdict"),
    [("5y 3.71", "ok"), ("5y 3.69", "ok"), ("5y 3.7101", "high"), ("5y 3.71/75", "ok"), ("5y 3.60/68", "low")],
)
def test_the_tolerance_reaches_from_the_nearer_side(mark, verdict):
    assert check(mark, curve_of(type="par"))[0].verdict == verdict


def test_a_factor_gets_the_rounding_of_its_last_digit():
    assert [r.verdict for r in check("3y df 0.90; 3y df 0.9000", curve_of())] == ["ok", "high"]


def test_a_mark_that_another_interpolation_supports_is_unclear_with_the_range():
    (result,) = check("5y 2.76", curve_of("1y=1 10y=5"))
    assert result.verdict == "unclear"
    linear, flat_forward = 1.01 ** (5 / 9) * 1.05 ** (4 / 9) - 1, 1.01 ** (1 / 9) * 1.05 ** (8 / 9) - 1
    assert linear - 1e-4 < result.fair_range[0] <= linear
    assert result.fair_range[1] == pytest.approx(flat_forward)


@pytest.mark.parametrize(
    ("conventions", "mark", "fit"),
    [
        ({"type": "par"}, "20y 4.396", "spot"),
        ({}, "20y 4.22", "par"),
        ({"type": "par"}, "10y 4.01", "semiannual"),
        ({"type": "par"}, "10y 3.995", "act/360"),
        ({"type": "par", "market": "sofr"}, "10y 4.106", "act/365"),
        ({}, "10y 3.970", "continuous"),
        ({}, "10y df 0.66698", "continuous"),
    ],
)
def test_mix_ups(conventions, mark, fit):
    (result,) = check(mark, curve_of(**conventions))
    assert result.verdict in ("high", "low")
    assert fit in result.fits


def test_a_dirty_price_is_recognised():
    curve = curve_of("6m=4 30y=4", type="par", comp="semiannual", market="ust")
    (result,) = check("T 4 8/15/31 100.98", curve)
    assert (result.verdict, result.fits) == ("low", ("dirty",))


def test_marks_that_cannot_be_judged_do_not_spoil_the_rest():
    results = check("40y 4.2; 5y 3.7; T 4 5/15/20 99; 0y 3; T 4 5/15/70 99; 1y df 0.0000001", curve_of())
    assert [isinstance(result, Skipped) for result in results] == [True, False, True, True, True, True]
    assert "past the curve's end" in results[0].reason
    assert "matured" in results[2].reason

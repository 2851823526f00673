import math
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import Bond, BondPricer, Interpolation
from engine.marks.check import judge_run
from engine.questions.marks import Skipped
from engine.quotes.queries import QueryBatch
from engine.quotes.quoted import QuotedCurve
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import ReadOptions
from engine.reading.phrases.point_list import read_points
from engine.reading.phrases.runs.run import read_run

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
    return QuotedCurve(read_curve_text(quotes, ReadOptions(TODAY)).spec.changed(**conventions), TODAY)


def check(text, curve, tolerance=1e-4):
    return judge_run(read_run(text, TODAY).entries, curve, tolerance).results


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
    queries = read_points(", ".join(points), TODAY).queries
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


def marked(curve, points, move=lambda point, value: value, places=4):
    queries = read_points(", ".join(points), TODAY).queries
    scales = {"pct": 100, "bp": 1e4, "df": 1}
    values = QueryBatch(curve, queries).values()
    return "; ".join(
        f"{point} {move(point, value * scales[query.unit]):.{6 if query.unit == 'df' else places}f}"
        for point, query, value in zip(points, queries, values, strict=True)
    )


@given(st.sampled_from(BASES), st.sampled_from(Interpolation), st.sampled_from(Interpolation))
def test_what_another_interpolation_gives_is_never_off(basis, ours, theirs):
    run = marked(curve_of(**basis, interp=theirs), [*POINTS, "30y spot", "12y3y", "7y1y", "10s15s20s", "9x12"])
    assert not any(result.is_off for result in check(run, curve_of(**basis, interp=ours)))


@given(st.floats(2, 5), st.floats(-2, 2), st.floats(-2, 2), st.floats(1, 5))
def test_a_smooth_market_is_never_off_between_eight_of_its_quotes_but_a_big_error_is(level, slope, hump, decay):
    def nelson_siegel(years):
        loading = (1 - math.exp(-years / decay)) / (years / decay)
        return level + slope * loading + hump * (loading - math.exp(-years / decay))

    curve = curve_of(" ".join(f"{t}y={nelson_siegel(t):.4f}" for t in (1, 2, 3, 5, 7, 10, 20, 30)), type="par")
    for error, is_off in ((0, False), (0.25, True), (-0.25, True)):
        run = "; ".join(f"{t}y {nelson_siegel(t) + error:.4f}" for t in (4, 6, 8, 9, 12, 15, 25))
        assert {result.is_off for result in check(run, curve)} == {is_off}


def test_an_unclear_mark_names_the_quote_that_would_settle_it():
    results = check("15y 4.24; 3m 3.0; 4y3y 4.26", curve_of(type="par"))
    assert [(result.verdict, str(result.wants)) for result in results] == [
        ("unclear", "15Y"),
        ("unclear", "3M"),
        ("unclear", "4Y"),
    ]


PILLARS = ["1y", "2y", "3y", "5y", "7y", "10y", "20y", "30y"]


def diagnosed(text, curve):
    run = judge_run(read_run(text, TODAY).entries, curve, 1e-4)
    return run.cause, [mark.mark.subject.label for mark in run.checked if mark.is_outlier], run.shift


def test_a_moved_market_is_named_with_its_outlier_and_leaves_spreads_alone():
    curve = curve_of(type="par")
    run = marked(curve, [*PILLARS, "5y5y"], lambda point, value: value + 0.03 + 0.05 * (point == "7y"))
    assert diagnosed(f"{run}; 2s10s 75", curve) == ("shift", ["7y"], pytest.approx(3e-4))


def test_a_convention_wins_over_a_shift_only_if_it_gives_the_last_digit():
    curve = curve_of(type="par", market="sofr")
    assert diagnosed(marked(curve, PILLARS[3:], lambda _, rate: rate * 365 / 360, 3), curve) == ("act/365", [], None)
    assert diagnosed(marked(curve, PILLARS[3:], lambda _, rate: rate + 0.055, 3), curve)[0] == "shift"


@pytest.mark.parametrize(
    "text", ["10y 4.01", "5y 3.70; 7y 3.85; 10y 3.995", "5y 3.75; 7y 3.90", "2y 3.35; 5y 3.75; 7y 3.85; 10y 4.05"]
)
def test_a_coincidence_or_a_minority_is_no_cause(text):
    assert diagnosed(text, curve_of(type="par"))[0] is None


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
    curve = curve_of("6m=4 5y=4 7y=4 30y=4", type="par", comp="semiannual", market="ust")
    (result,) = check("T 4 8/15/31 100.98", curve)
    assert (result.verdict, result.fits) == ("low", ("dirty",))


def test_marks_that_cannot_be_judged_do_not_spoil_the_rest():
    results = check("40y 4.2; 5y 3.7; T 4 5/15/20 99; 0y 3; T 4 5/15/70 99; 1y df 0.0000001", curve_of())
    assert [isinstance(result, Skipped) for result in results] == [True, False, True, True, True, True]
    assert "past the curve's end" in results[0].reason
    assert "matured" in results[2].reason

"""No verdict, cause or choice may turn on a float's last bits."""

import random
from datetime import date

import numpy as np
import pytest

from engine.marks import READINGS, MarkedSwap, best_reading, best_sides_in, compare_mark, cost_of, judge_run, very_wide
from engine.quotes import QuotedCurve, suspects
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import ReadOptions
from engine.reading.phrases.runs.run import read_run
from engine.valuation.capital import Balance, RateCapital

TODAY = date(2026, 5, 14)
QUOTES = {"1y": 3.1, "2y": 3.3, "3y": 3.45, "5y": 3.7, "7y": 3.85, "10y": 4.05, "20y": 4.3, "30y": 4.25}
SCREEN = " ".join(f"{tenor}={rate}" for tenor, rate in QUOTES.items())
BASES = [{}, {"type": "par"}, {"type": "par", "market": "sofr"}, {"type": "par", "interp": "cubic"}]
ON_AN_EDGE = [
    "2y 3.31; 5y 3.69; 10y 4.06/08; 2s10s 76",  # misses of exactly the tolerance
    "2y 3.30/32; 5y 3.68/70",  # fair value on a side
    "1y 3.13; 2y 3.33; 3y 3.48; 5y 3.74; 7y 3.90; 10y 4.10; 20y 4.35",  # two shifts with equal claims
    "1y 3.13; 2y 3.33; 3y 3.485; 5y 3.745; 7y 3.90; 10y 4.10",
    "5y 13.70; 10y 4.05",  # exactly 1,000 bp out
    "1y 3.053",  # conventions that agree on one payment
    "paid 5y 3.70 in 100mm",
    "T 4 5/15/31 101.2; 4y 3.62; 15y 4.24",
]


def nudged(value, rng):
    return float(value + rng.randint(-4, 4) * np.spacing(value))


def nudged_curves(basis, count, screen=SCREEN):
    spec, rng = read_curve_text(screen, ReadOptions(TODAY)).spec.changed(**basis), random.Random(1)
    return [
        QuotedCurve(spec.changed(quotes=[nudged(quote, rng) for quote in spec.quotes]), TODAY) for _ in range(count)
    ]


def findings(entries, curve, tolerance):
    run = judge_run(entries, curve, tolerance)
    marks = tuple(
        (
            mark.verdict,
            mark.net_verdict,
            mark.fits,
            mark.wants,
            np.sign([mark.net_miss, cost_of(mark, curve) or 0]).tobytes(),
        )
        for mark in run.checked
    )
    return run.cause, round(run.shift or 0, 9), marks


def random_runs(count):
    """Marks on the pillars that miss by whole and half basis points, so that they often tie."""
    rng = random.Random(2)
    for _ in range(count):
        shift, tenors = rng.choice([0, 0.02, 0.03, -0.05]), rng.sample(list(QUOTES), rng.randint(3, 8))
        yield "; ".join(f"{tenor} {QUOTES[tenor] + shift + rng.randint(-3, 3) * 0.005:.3f}" for tenor in tenors)


@pytest.mark.parametrize("basis", BASES)
def test_nudging_the_quotes_changes_no_finding(basis):
    curves = nudged_curves(basis, 6)
    for text in (*ON_AN_EDGE, *random_runs(20)):
        entries = read_run(text, TODAY).entries
        for tolerance in (0.0, 1e-4):
            assert len({findings(entries, curve, tolerance) for curve in curves}) == 1, (text, tolerance)


def checked(text):
    return judge_run(read_run(text, TODAY).entries, nudged_curves({"type": "par"}, 1)[0], 1e-4).checked


@pytest.mark.parametrize("bid", range(360, 380))
def test_a_width_of_exactly_five_basis_points_is_the_same_at_every_level(bid):
    marks = checked(f"5y {bid / 100:.2f}/{(bid + 5) / 100:.2f}; 10y 4.00/4.10")
    assert very_wide(marks) == marks[1:]


def test_equal_sides_are_not_crossed_and_the_first_dealer_has_the_best():
    (sides,) = best_sides_in(checked("GS: 5y 3.69/71\nJPM: 5y 3.71/73\nCiti: 5y 3.710/3.74"))
    assert (sides.is_crossed, sides.bid.mark.label) == (False, "JPM")


def test_a_swap_at_par_with_no_accrued_keeps_the_likeliest_reading():
    rng = random.Random(3)
    for _ in range(50):
        marked = MarkedSwap(4500.0, rng.uniform(-1e-9, 1e-9), rng.uniform(-1e-9, 1e-9), 4500.0)
        assert best_reading([marked] * 2, READINGS, 1e-4) == "dirty"
        assert compare_mark("dirty", marked, 1e-4).fits and compare_mark("dirty", marked._replace(mark=0.0), 0.0).fits


def test_equal_losses_bind_on_the_same_shock():
    rng = random.Random(4)
    for _ in range(50):
        up, down = (Balance(nudged(95e6, rng), 90e6) for _ in range(2))
        assert RateCapital(Balance(100e6, 90e6), up, down).binding == "up"


def test_nudging_the_quotes_changes_no_suspected_typo():
    curves = nudged_curves({}, 10, "1y=3 2y=3 3y=3 4y=3 5y=3.9 6y=3 7y=3 8y=3 10y=3")
    assert {tuple(map(str, suspects(curve))) for curve in curves} == {("5Y",)}

"""No text, row or layout hangs on a float's last bits."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from bot.output.charts.draw import draw
from bot.replies import figures
from bot.replies.chart import Chart, ChartSeries, Panel
from bot.replies.formulas import implied_rate
from bot.replies.series import by_period, tenor_axis
from bot.replies.tables import key_rows
from engine import Compounding

NOISES = (-8e-16, -2e-16, 0.0, 2e-16, 8e-16)


@pytest.mark.parametrize(
    ("spell", "value", "text"),
    [
        (partial(figures.fixed, places=2), 3.735, "3.74"),
        (partial(figures.fixed, places=2), -0.125, "-0.13"),
        (partial(figures.fixed, places=2), 3.73499, "3.73"),
        (partial(figures.pct, places=2), 0.03735, "3.74%"),
        (figures.pct, -0.000005, "-0.001%"),
        (figures.exact_pct, 0.022, "2.2%"),
        (figures.exact_pct, 0.012345678905, "1.234567891%"),
        (figures.bp, 0.03735 - 0.037125, "+2.3"),
        (figures.bp, -0.000005, "-0.1"),
        (figures.factor, 0.9765625, "0.976563"),
        (figures.factor, 1e-4, "0.000100"),
        (figures.factor, 1.2345e-7, "1.235e-07"),
        (figures.money, 1.0, "1.00"),
        (figures.money, -1e-3, "-0.0010"),
        (figures.money, 1.2345e-5, "1.235e-05"),
        (figures.money, 1_234_567_890.125, "1,234,567,890.13"),
        (figures.whole_money, 0.5, "1"),
        (figures.whole_money, -2.5, "-3"),
        (figures.short_money, 999.5, "1k"),
        (figures.short_money, 12_450_000, "12.5mm"),
        (figures.short_money, 2e15, "2.0e+15"),
        (figures.years, 1.015625, "1.01563"),
    ],
)
def test_a_tie_is_rounded_away_from_zero_whatever_its_last_bits(spell, value, text):
    assert {spell(value * (1 + noise)) for noise in NOISES} == {text}


@pytest.mark.parametrize(
    "spell",
    [
        figures.pct,
        figures.exact_pct,
        figures.bp,
        figures.money,
        figures.whole_money,
        figures.short_money,
        figures.years,
    ],
)
def test_noise_is_spelt_as_zero(spell):
    assert {spell(noise) for noise in (*NOISES, -0.0)} == {spell(0.0)}


def test_what_is_left_of_large_amounts_is_spelt_alike():
    assert {figures.money(noise) for noise in (-1e-7, 1e-7)} == {"0.00"}
    assert {figures.whole_money(0.5 + noise) for noise in (-1e-7, 1e-7)} == {"1"}


def test_a_large_amount_keeps_its_digits():
    assert figures.money(12_345_678_901_234.25) == "12,345,678,901,234.25"
    assert figures.whole_money(999_999_999_999_999.0) == "999,999,999,999,999"


def test_a_formula_keeps_its_form():
    formulas = {implied_rate(1 + noise, 0.96, 1 - noise, Compounding.ANNUAL, 1 / 24) for noise in NOISES}
    assert formulas == {"1 / 0.960000 − 1 = 4.1667%"}


def jittered(values, seed):
    """Return the values with noise of a few last bits of the largest."""
    values = np.asarray(values, dtype=float)
    return values + np.random.default_rng(seed).choice(NOISES, len(values)) * max(np.abs(values).max(initial=0), 1)


def test_key_rows_between_two_equally_near_and_at_the_limit():
    years = sorted([*range(1, 5), 4.99, 5.01, *range(6, 10), 10.03, *range(11, 31)])
    assert {tuple(key_rows(jittered(years, seed))) for seed in range(20)} == {tuple(key_rows(np.array(years)))}


def test_times_that_differ_by_noise_share_a_bar():
    times, amounts = by_period(np.array([0.1 + 0.2, 0.3, 1.0]), np.array([1.0, 2.0, 4.0]))
    assert (times.tolist(), amounts.tolist()) == (pytest.approx([0.3, 1.0]), [3.0, 4.0])


def test_an_axis_is_not_stretched_for_noise():
    assert {tenor_axis(np.array([0, abs(noise), 1])).power for noise in NOISES} == {1.0}


def chart_of(unit, style, *lines):
    series = (ChartSeries(style, "blue", (0, 5, 10), line, f"Line {number}") for number, line in enumerate(lines))
    return Chart("Noise", "", "", (Panel(tuple(series), unit),))


@pytest.mark.parametrize(
    "chart",
    [
        chart_of("%", "line", (3, 3, 3), (3, 3, 3)),
        chart_of("%", "line", (2.1, 2.5, 3.1)),
        chart_of("bp", "bars", (0, 0, 0)),
        chart_of("amount", "bars", (0, 0, 0)),
        chart_of("amount", "bars", (0, 500, 1000 / 1.1)),
        chart_of("", "area", (1, 0.5, 0)),
    ],
)
def test_a_chart_is_laid_out_alike(chart):
    expected = draw(chart).labels
    (panel,) = chart.panels
    for seed in range(8):
        noisy = tuple(
            replace(series, x=tuple(jittered(series.x, seed)), y=tuple(jittered(series.y, seed + 10 * number)))
            for number, series in enumerate(panel.series)
        )
        assert draw(replace(chart, panels=(replace(panel, series=noisy),))).labels == expected

"""Each word over a curve's quotes is used or listed, and an option that contradicts one does not win in silence."""

import shutil
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from engine.notes import is_warning
from engine.reading.curves import read_curve_text
from engine.reading.doubt import ReadOptions
from tests.engine.reading.helpers import TODAY, read

QUOTES = "1y=4 2y=4.1"
APRIL = date(2026, 4, 30)


def paste(text, **options):
    return read_curve_text(text, ReadOptions(TODAY, **options))


@pytest.mark.parametrize(
    ("words", "option", "value"),
    [
        ("sonia", "market", "sofr"),
        ("eur vs 6m", "market", "euribor3m"),
        ("forward", "market", "sofr"),
        ("par semiannual", "market", "sofr"),
        ("par", "type", "spot"),
        ("sonia", "type", "spot"),
        ("zero", "type", "par"),
        ("continuous", "comp", "annual"),
        ("sonia", "comp", "semiannual"),
        ("2026-05-12", "date", APRIL),
        ("12 May:", "date", APRIL),
        ("as of yesterday", "date", APRIL),
    ],
)
def test_an_option_wins_with_a_warning_and_the_words_are_offered(words, option, value):
    reading = paste(f"{words} {QUOTES}", **{option: value})
    assert getattr(reading.spec, option) == value
    assert any(map(is_warning, reading.notes))
    assert reading.choices[0].options == {option: None}
    assert reading.choices[0].reading.spec == paste(f"{words} {QUOTES}").spec


def test_a_unit_that_contradicts_the_words():
    reading = paste("in bp: 1y=40 2y=41", unit="percent")
    assert reading.spec.quotes == (0.4, 0.41)
    assert (reading.choices[0].options, reading.choices[0].reading.spec.quotes) == ({"unit": None}, (0.004, 0.0041))


def test_options_that_contradict_the_words_over_dated_periods():
    reading = paste("estr 2026-05-12 3x6 2.1 2y 2.3", market="euribor3m", date=APRIL)
    assert [choice.options for choice in reading.choices] == [{"market": None}, {"date": None}]


def test_an_option_that_contradicts_a_file():
    (choice,) = read("Tenor,SONIA\n1Y,4\n2Y,4.1\n", market="sofr").choices
    assert (choice.options, choice.reading.spec.market) == ({"market": None}, "sonia")


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("sofr swaps", {"market": "sofr"}),
        ("euribor", {"market": "euribor6m"}),
        ("eur vs 6m", {"market": "euribor6m"}),
        ("par", {"type": "par"}),
        ("quarterly", {"comp": "quarterly"}),
        ("30 Apr:", {"date": APRIL}),
    ],
)
def test_an_option_that_agrees_with_the_words_needs_no_remark(words, options):
    reading = paste(f"{words} {QUOTES}", **options)
    assert (reading.choices, reading.leftovers.unread) == ((), ())
    assert not any(map(is_warning, reading.notes))


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        (f"sofr gilts {QUOTES}", ("gilts",)),
        (f"usd sonia {QUOTES}", ("usd",)),
        (f"libor spot {QUOTES}", ("libor",)),
        (f"real inflation {QUOTES}", ("real", "inflation")),
        ("sofr real SFRH7 96.2 2y 3.5", ("real",)),
        (f"USD SOFR OIS annual {QUOTES}", ()),
        (f"US Treasury par yields {QUOTES}", ()),
        (f"gilts {QUOTES}", ()),
        (f"real {QUOTES}", ()),
        (f"eur vs. 6mth euribor {QUOTES}", ()),
        ("eur vs 6m FRAs and swaps 3x9 2.2 2y 2.31", ()),
    ],
)
def test_a_word_that_set_nothing_is_listed(text, unread):
    assert paste(text).leftovers.unread == unread


def test_a_floating_leg_in_a_files_title():
    reading = read("EUR swaps vs 6M\nTenor,Rate\n1Y,2.1\n2Y,2.3\n")
    assert reading.spec.market == "euribor6m"
    assert not any("Passed over" in note for note in reading.notes)


NEW_ROW = """CURVE_MARKETS = {
    "bkbm3m": swap_market(
        Index("3M BKBM", "bkbm", "NZD", 3, DayCount.ACT_365, 0, TOKYO),
        start_lag=2, coupons=Compounding.SEMIANNUAL, daycount=DayCount.ACT_365,
    ),"""
READ_EACH = """
import sys, datetime
from engine.reading.curves import read_curve_text
from engine.reading.doubt import ReadOptions
options = ReadOptions(datetime.date(2026, 5, 14))
for words in sys.argv[1:]:
    print(read_curve_text(read_curve_text(words + " 2y 3 5y 3.4", options).spelt, options).spec.market)
"""


def test_a_new_term_index_needs_only_its_row(tmp_path):
    shutil.copytree(Path(__file__).parents[3] / "engine", tmp_path / "engine")
    rows = tmp_path / "engine/markets/conventions.py"
    rows.write_text(rows.read_text(encoding="utf-8").replace("CURVE_MARKETS = {", NEW_ROW), encoding="utf-8")
    titles = ["nzd vs 3m", "nzd vs 3s", "3m bkbm", "BKBM 3M swaps:", "eur vs 3m"]
    command = [sys.executable, "-c", READ_EACH, *titles]
    markets = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout.split()
    assert markets == ["bkbm3m"] * 4 + ["euribor3m"]

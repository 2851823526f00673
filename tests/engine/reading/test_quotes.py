from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, QuoteType
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import Wishes

TODAY = date(2026, 5, 14)
YEARLY, GAPPED = {1: 2.0, 2: 2.2, 3: 2.4}, {1: 2.0, 2: 2.2, 5: 2.8}


def read_quotes(text, today, kind=None):
    return read_curve_text(text, Wishes(today, type=kind))


def points(text):
    spec = read_quotes(text, TODAY).spec
    return {round(t.years, 6): round(quote * 100, 10) for t, quote in zip(spec.tenors, spec.quotes, strict=True)}


@pytest.mark.parametrize(
    "text",
    [
        "2.0 2.2 2.4", "2,0 2,2 2,4", "2.0,2.2,2.4", "2.0, 2.2, 2.4", "2,0; 2,2; 2,4", "2,0;2,2;2,4", "2,0, 2,2, 2,4",
        "2% 2.2% 2.4%", "2 % 2.2 % 2.4 %", "200bp 220 bp 240bps", "2.0\n2.2\n2.4", "2.0\r\n2.2\r\n2.4\r\n",
        "2.0\t2.2\t2.4", "[2.0, 2.2, 2.4]", "(2.0, 2.2, 2.4)", "```\n2.0 2.2 2.4\n```", "**2.0** 2.2 `2.4`",
        "2.0\xa02.2\u200b 2.4", "２.０ ２.２ ２.４", "+2.0 +2.2 +2.4", "2.0 | 2.2 | 2.4", "Rate\n2.0\n2.2\n2.4",
        "2.0, 2.2, 2.4,", "2e0 2.2 2.4", "Year 1: 2.0 Year 2: 2.2 Year 3: 2.4", "spot rates: 2.0 2.2 2.4",
    ],
)  # fmt: skip
def test_lists(text):
    assert points(text) == YEARLY


@pytest.mark.parametrize(
    "text",
    [
        "1y=2.0 2y=2.2 5y=2.8", "5y=2.8 1y=2 2y=2.2", "1y 2.0, 2y 2.2, 5y 2.8", "1Y: 2.0; 2Y: 2.2; 5Y: 2.8",
        "1y 2y 5y 2.0 2.2 2.8", "1Y\t2Y\t5Y\n2.0\t2.2\t2.8", "1\t2.0\n2\t2.2\n5\t2.8", "1\t2.0 2\t2.2 5\t2.8",
        "1 2.0\n2 2.2\n5 2.8", "1=2.0 2=2.2 5=2.8", "Tenor Rate 1 2.0 2 2.2 5 2.8", "tenor,rate\n1,2.0\n2,2.2\n5,2.8",
        "tenor,rate 1Y,2.0 2Y,2.2 5Y,2.8", "12m 2 24 Mo 2.2 5 Yr 2.8", "1 year 2% 2 years 2.2% 5 years 2.8%",
        "1y=2,0 2y=2,2 5y=2,8", "1y 2,0, 2y 2,2, 5y 2,8", "1y=2,2y=2.2,5y=2.8", "1\t2\t5\n2.0\t2.2\t2.8",
        "| Tenor | Rate |\n|---|---|\n| 1Y | 2.0 |\n| 2Y | 2.2 |\n| 5Y | 2.8 |", "1y @ 2 2y @ 2.2 5y @ 2.8",
        "Laufzeit;Zins\n1;2\n2;2,2\n5;2,8", "Tenor 1Y 2Y 5Y Rate 2.0 2.2 2.8", "1y -> 2.0 2y -> 2.2 5y -> 2.8",
        "Maturity (months)\tRate (bp)\n12\t200\n24\t220\n60\t280", "- 1y: 2.0\n- 2y: 2.2\n- 5y: 2.8",
        "1y - 2.0, 2y - 2.2, 5y - 2.8", "1: 2.0, 2: 2.2, 5: 2.8", "1 2.0, 2 2.2, 5 2.8",
    ],
)  # fmt: skip
def test_pairs(text):
    assert points(text) == GAPPED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2,3,4", {1: 2, 2: 3, 3: 4}),
        ("−0.5 –0.25 0", {1: -0.5, 2: -0.25, 3: 0}),
        ("-0,5 -0,25", {1: -0.5, 2: -0.25}),
        ("1 2 3 4 5 6", {year: year for year in range(1, 7)}),
        ("1y6m=3 2w=1 1.5 Mo=2", {1.5: 3, round(14 / 365, 6): 1, 0.125: 2}),
    ],
)
def test_other_readings(text, expected):
    assert points(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2,5", "decimal comma"), ("1 2.0 2 2.2 3 2.4", "two ways"), ("1 2 5 2.0 2.2 2.8", "two ways"),
        ("2.0 abc 2.4", "`abc`"), ("2.0 nan", "`nan`"), ("2.0 inf", "`inf`"), ("1e999", "too large"),
        ("1y=2 12m=3", "same tenor"), ("0y=2 1y=3", "above zero"), ("201y=2", "200 years"), ("1001", "1,000%"),
        ("1y=2 2y", "no value"), ("1y=2 3", "no tenor"), ("1y 2y 3y 2.0 2.2", "3 tenors"), ("2.0,,2.4", "empty cell"),
        ("2.0 - 2.2", "minus sign"), ("2.0 2,2 2.4", "decimal comma"), ("2..2", "`2..2`"), ("4.5%%", "`4.5%%`"),
        ("1\t2.0\t2.1\n2\t2.2\t2.3", "Which one"), ("2 " * 201, "200 years"), ("2" * 6001, "6,000"), ("-1y=2", "`-1y`"),
        ("2.0 2.2 +25bp", "shift"), ("2027 2.0 2028 2.2", "calendar year"),
        ("2.0\n\n2.4", "empty cell"), ("10² 3", "10²"),
    ],
)  # fmt: skip
def test_doubt_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError) as refusal:
        read_quotes(text, TODAY)
    assert cause in str(refusal.value)


def test_decimals_are_never_rescaled_but_get_a_note():
    reading = read_quotes("0.02 0.045", TODAY)
    assert reading.spec.quotes == (0.0002, 0.00045)
    assert "4.5" in reading.notes[0]
    assert not read_quotes("0 0", TODAY).notes


def test_a_header_sets_the_type_unless_one_is_given():
    assert read_quotes("Tenor\tPar\n1y\t2", TODAY).spec.type is QuoteType.PAR
    overridden = read_quotes("Tenor\tPar\n1y\t2", TODAY, QuoteType.SPOT)
    assert overridden.spec.type is QuoteType.SPOT
    assert any("heading says par" in note for note in overridden.notes)


@given(
    st.dictionaries(st.integers(1, 600), st.decimals(-5, 25, places=3), min_size=1, max_size=20),
    st.sampled_from(["=", " ", ": ", "\t"]),
    st.sampled_from([" ", ", ", "; ", "\n"]),
    st.sampled_from(".,"),
)
def test_any_written_curve_reads_back(rates, inner, outer, point):
    text = outer.join(f"{months}m{inner}{str(rate).replace('.', point)}" for months, rate in rates.items())
    assert points(text) == {round(months / 12, 6): float(rate) for months, rate in rates.items()}


def test_a_header_sets_the_compounding_and_swap_rates_get_a_hint():
    assert read_quotes("Tenor\tZero (continuous) 1y\t2", TODAY).spec.comp == "continuous"
    assert any("type:par" in note for note in read_quotes("Tenor\tSwap rate 1y\t2", TODAY).notes)
    assert "very high" in read_quotes("200 220", TODAY).notes[0]

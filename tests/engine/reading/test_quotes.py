from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, QuoteType
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import ReadOptions

TODAY = date(2026, 5, 14)


def read_quotes(text, today, kind=None):
    return read_curve_text(text, ReadOptions(today, type=kind))


def points(text):
    spec = read_quotes(text, TODAY).spec
    return {round(t.years, 6): round(quote * 100, 10) for t, quote in zip(spec.tenors, spec.quotes, strict=True)}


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
    assert any("as par rates" in note for note in read_quotes("Tenor\tSwap rate 1y\t2", TODAY).notes)
    assert "very high" in read_quotes("200 220", TODAY).notes[0]


@pytest.mark.parametrize(("text", "limit"), [("2 " * 201, "200 years"), ("2" * 6001, "6,000")], ids=["years", "text"])
def test_the_limits(text, limit):
    with pytest.raises(InputError, match=limit):
        read_quotes(text, TODAY)


def test_what_is_not_used_is_listed():
    reading = read_quotes("Morning all! Acme Term Last Chg 2y 3.39 +1 5y 3.55 -2 cheers", TODAY)
    assert reading.notes == ("Passed over: `Chg`.",)
    assert reading.leftovers[:2] == (("Acme",), ("Morning", "all", "cheers"))


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        ("Tenor Bid Ask\n2y 3.38 3.40\n5y 3.54 3.56", ()),
        ("2y bid 3.38 ask 3.40, 5y bid 3.54 ask 3.56", ()),
        ("USD rates in percent: 2y 3.39 5y 3.55", ()),
        ("2y 3.39 5y 3.55. Volume", ("Volume",)),
        ("2y 3.39 5y 3.55, margin", ("margin",)),
    ],
)
def test_a_word_is_used_only_if_it_headed_or_repeated_what_was_read(text, unread):
    assert read_quotes(text, TODAY).leftovers.unread == unread


def test_a_slashed_list_of_counts_takes_its_unit_from_the_option():
    reading = read_curve_text("1/3/6/12 3.71/3.66/3.58/3.47", ReadOptions(TODAY, tenors="months"))
    assert [tenor.months for tenor in reading.spec.tenors] == [1, 3, 6, 12]


def test_slashed_lists_of_different_lengths_are_refused():
    with pytest.raises(InputError, match=r"4 tenors.*3 values"):
        read_quotes("2/5/10/30 3.39/3.55/3.87", TODAY)

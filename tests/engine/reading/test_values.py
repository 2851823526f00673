from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError, Tenor, read_tenor
from engine.questions.references import Reference
from engine.reading.flows.read import read_cashflows
from engine.reading.phrases.point_list import read_points
from engine.reading.phrases.references import match_reference, match_two_references
from engine.reading.text import ScannedText
from engine.reading.values.dates import read_date
from engine.reading.values.numbers import read_amount, read_rate
from engine.reading.values.prices import in_thirty_seconds, read_price
from engine.reading.values.references import name_key, read_name

TODAY = date(2026, 5, 14)


@pytest.mark.parametrize("text", ["4.5", "4.5%", "4,5", "450bp", "450 bps", "+4.50 %", "4,5%"])
def test_one_rate_in_every_spelling(text):
    assert read_rate(text) == 0.045


@pytest.mark.parametrize(
    ("text", "years"),
    [("3", 3), ("3y", 3), ("3 years", 3), ("10 Yr", 10), ("18m", 1.5), ("1.5 Mo", 0.125), ("2W", 14 / 365),
     ("90d", 90 / 365), ("1y6m", 1.5), ("2,5", 2.5)],
)  # fmt: skip
def test_tenors(text, years):
    assert read_tenor(text).years == pytest.approx(years, abs=1e-15)


@given(st.integers(0, 2300), st.integers(0, 360))
def test_a_tenor_reads_back_from_its_spelling(months, days):
    tenor = Tenor(float(months), float(days))
    assert read_tenor(tenor.spell()) == tenor


@pytest.mark.parametrize(
    ("text", "amount"),
    [("1,000,000", 1e6), ("1.000.000,50", 1000000.5), ("250k", 250e3), ("10mm", 1e7), ("1.5bn", 1.5e9), ("(500)", -500),
     ("1,500", 1500), ("1,5", 1.5), ("1.500", 1.5), ("$1,234.56", 1234.56), ("1'000", 1000), ("-€2k", -2000)],
)  # fmt: skip
def test_amounts(text, amount):
    assert read_amount(text) == amount


@pytest.mark.parametrize(
    "text", ["2034-11-15", "15 Nov 2034", "15-Nov-34", "Nov 15, 2034", "15/11/2034", "11/15/34", "15.11.2034"]
)
def test_dates(text):
    assert read_date(text, TODAY) == date(2034, 11, 15)


@pytest.mark.parametrize(("text", "price"), [("99-16", 99.5), ("99-16+", 99.515625), ("99-162", 99.5078125)])
def test_thirty_seconds_in_and_out(text, price):
    assert (read_price(text), in_thirty_seconds(price)) == (price, text)


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (read_amount, "10m", "10mm"),
        (read_amount, "1,00,0", "not an amount"),
        (read_tenor, "5y5y", "not a tenor"),
        (read_tenor, "-3", "negative"),
        (read_price, "99-32", "does not exist"),
        (read_name, "1eur", "start with a letter"),
        (read_name, "eur-25bp", "shifted"),
        (lambda text: read_date(text, TODAY), "07/12/2040", "2040-07-12"),
        (lambda text: read_date(text, TODAY), "2026-02-30", "does not exist"),
        (lambda text: read_points(text, TODAY).queries, "1,5", "one tenor or two"),
        (lambda text: read_points(text, TODAY).queries, "6x3", "end after"),
        (lambda text: read_points(text, TODAY).leftovers.require_settled(), "5y banana", "banana"),
        (lambda text: match_reference(text, TODAY), "eur +25", "needs a unit"),
    ],
)
def test_refusals_name_their_cause(read, text, cause):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert cause in str(refusal.value)


def test_references():
    assert match_reference("eur@2 −25 bp", TODAY) == Reference("eur", version=2, shift=-0.0025)
    assert match_reference("Кривая@2026-06-30", TODAY) == Reference("Кривая", on=date(2026, 6, 30))
    assert match_reference("1y=2", TODAY) is None
    assert match_two_references(ScannedText("eur +25bp vs usd@1"), TODAY) == (
        Reference("eur", shift=0.0025),
        Reference("usd", 1),
    )
    assert name_key("STRASSE") == name_key("straße")


def test_thousands_marks_in_doubt():
    assert read_rate("1,000bp") == 0.1
    assert "decimal point" in read_cashflows("1.250 980", TODAY).notes[0]

"""Files whose headings, titles and extra columns change what the numbers mean."""

from datetime import date

import pytest

from tests.engine.reading.helpers import points, read, refusal, workbook

SHORT = {0.25: 2.0, 0.5: 2.2, 1: 2.8}


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        ("Term,Base,Up 100bp\n3M,1,2\n6M,1,2.2\n1Y,1,2.8", {"column": "Up"}),
        ("Tenor,EUR,Tenor,USD\n1Y,9,3M,2\n2Y,9,6M,2.2\n5Y,9,1Y,2.8\n7Y,9,,", {"column": "USD"}),
        ("Tenor,USD,Tenor,EUR\n3M,2,1Y,9\n6M,2.2,2Y,9\n1Y,2.8,5Y,9\n,,7Y,9", {"column": "USD"}),
        ("Pillar,Years,Zero\n1,0.25,2\n2,0.5,2.2\n3,1,2.8", {}),
        ("No,Instrument,Rate\n1,EURIBOR 3M,2\n2,EURIBOR 6M,2.2\n3,EUR Swap 1Y,2.8", {}),
        ("EURIBOR 3M,EURIBOR 6M,Swap 1Y\n2,2.2,2.8", {}),
        ("Term,Unit,Rate\n3,MO,2\n6,MO,2.2\n1,YR,2.8", {}),
        ("tenor,rate\n,-\n3M,2\n6M,2.2\n1Y,2.8", {}),
        ("Term,Rate\n(months),(p.a.)\n3,2\n6,2.2\n12,2.8", {}),
        ("Term (M),Rate\n3,2\n6,2.2\n12,2.8", {}),
        ("Quarter,Rate\n1,2\n2,2.2\n4,2.8", {}),
        ("Maturity in months\nDate,3,6,12\n2026-04-30,2,2.2,2.8", {}),
        ("Year,Spot\n0,0\n0.25,2\n0.5,2.2\n1,2.8", {}),
        (
            "date,ccy,tenor,rate\n"
            + "".join(f"2026-04-29,USD,{t},{r}\n2026-04-30,EUR,{t},9\n" for t, r in SHORT.items()),
            {"column": "USD"},
        ),
        ("Date,Ccy,3M,6M,1Y\n2026-04-30,EUR,9,9,9\n2026-04-29,USD,2,2.2,2.8", {"column": "USD"}),
        ("observation_date,GS3M,GS6M,GS1\n2026-04-01,2,2.2,2.8", {}),
    ],
)
def test_tenors_and_rates_are_paired_as_a_reader_would(text, choices):
    assert points(text, **choices) == SHORT


def test_a_number_format_can_give_the_tenor_its_unit():
    assert points(workbook([[3.0, "2"], [6.0, "2.2"], [12.0, "2.8"]], number_format='0"M"')) == SHORT


def test_maturity_dates_count_from_the_date_given():
    text = "Pillar,Maturity,Zero\n1,2027-05-14,2\n2,2028-05-13,3"
    assert "`date`" in refusal(text.replace("2027", "2025"))
    assert "Dates count from 2026-05-14" in " ".join(read(text).notes)
    assert points(text, date=date(2026, 5, 14)) == {1: 2, 2: 3}


def test_a_labelled_date_dates_the_curve():
    text = "Valuation date,2026-03-31\n\nTenor,Rate\n1Y,2\n2Y,3"
    assert read(text).spec.date == date(2026, 3, 31)
    overruled = read(text, date=date(2025, 12, 31))
    assert overruled.spec.date == date(2025, 12, 31)
    assert "is dated 2026-03-31" in overruled.notes[0]


@pytest.mark.parametrize(
    ("heading", "basis"),
    [
        ("Zero rate (continuous)", "spot continuous"),
        ("Discount", "df annual"),
        ("Discount rate", "spot annual"),
        ("Taux par an", "spot annual"),
    ],
)
def test_the_rates_own_heading_sets_their_basis(heading, basis):
    spec = read(f"Term,{heading}\n1,0.97\n2,0.94").spec
    assert f"{spec.type} {spec.comp}" == basis


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("Forward rates\nTenor,EUR\n1Y,2\n2Y,3", "as forward rates"),
        ("Compounding,Continuous\nTenor,Rate\n1Y,2\n2Y,3", "as continuous compounding"),
        ("Tenor,Type,Rate\n1Y,Par,2\n2Y,Par,3", "as par rates"),
        ("Tenor,Swap rate\n1Y,2\n2Y,3", "as par rates"),
        ("Tenor,Spot (%)\n1Y,0.021\n2Y,0.022", "write `4.5`"),
        ("Term,Rate\n1,2\n2,3", "read as years"),
    ],
)
def test_what_else_the_file_suggests_gets_a_note(text, advice):
    assert any(advice in note for note in read(text).notes)


def test_a_bare_tenor_out_of_line_with_its_neighbours_is_refused():
    assert "Row 3" in refusal("1M,2\n3M,2\n6,2\n9,2\n1Y,2")

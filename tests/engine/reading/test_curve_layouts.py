"""Tables of curves in awkward layouts, and the roles that a user gives their columns."""

from datetime import date

import pytest

from engine.errors import InputError
from engine.reading.curves.read import read_curve_file
from engine.reading.doubt import ReadOptions

TODAY = date(2026, 5, 14)


def read(text, **options):
    return read_curve_file(text.encode(), ReadOptions(TODAY, **options))


def points(reading):
    return {
        str(tenor): round(quote * 100, 6) for tenor, quote in zip(reading.spec.tenors, reading.spec.quotes, strict=True)
    }


def refusal(text, **options):
    with pytest.raises(InputError) as raised:
        read(text, **options)
    return raised.value


@pytest.mark.parametrize("columns", ["tenor=Aika", "tenor=c"])
def test_a_taught_column_holds_the_tenors(columns):
    reading = read("Nro,Korko,Aika\n1,2.1,2\n2,2.3,5\n3,2.6,10\n", columns=columns, column="B")
    assert points(reading) == {"2Y": 2.1, "5Y": 2.3, "10Y": 2.6}
    assert reading.layout.headings == ("Nro", "Korko", "Aika")
    assert reading.layout.roles == reading.layout.taught == {"tenor": "Aika"}


def test_a_taught_column_holds_the_dates_of_a_history():
    text = "Pvm,Aika,Korko\n20260512,1,2.0\n20260512,5,2.5\n20260513,1,2.1\n20260513,5,2.6\n"
    reading = read(text, columns="tenor=Aika, date=Pvm")
    assert (points(reading), reading.spec.date) == ({"1Y": 2.1, "5Y": 2.6}, date(2026, 5, 13))


def test_a_file_tells_the_roles_that_it_was_read_with():
    assert read("Date,1Y,5Y\n2026-05-12,2,2.5\n2026-05-13,2.1,2.6\n").layout.roles == {"date": "Date"}
    assert read("Our curve\nTenor,Rate\n1Y,2.1\n5Y,2.6\n").layout.roles == {"tenor": "Tenor"}


def test_a_taught_column_without_tenors_is_refused():
    assert "`Name` holds no tenors" in str(refusal("Name,Tenor,Rate\na,1Y,2\nb,2Y,3\n", columns="tenor=Name"))

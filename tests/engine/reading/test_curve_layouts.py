"""Tables of curves in awkward layouts, and the roles that a user gives their columns."""

from datetime import date

import pytest

from engine.errors import InputError
from engine.reading.curves.read import read_curve_file, read_curve_text
from engine.reading.doubt import ReadOptions

TODAY = date(2026, 5, 14)
ROWS = "1Y,6.10\n2Y,6.25\n5Y,6.55\n"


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


@pytest.mark.parametrize(
    ("text", "kind", "comp"),
    [
        (f"Tenor,Swap rate % (quarterly)\n{ROWS}", "par", "quarterly"),
        (f"Swaps (Q/Q),Rate\n{ROWS}", "par", "quarterly"),
        (f"Tenor,Zero NACC\n{ROWS}", "spot", "continuous"),
        (",Swaps,Mid\n1y,18-May-27,3.1\n2y,18-May-28,3.3\n", "par", "annual"),
        ("Tenor,Swap end date,Zero rate\n1y,18-May-27,3.1\n2y,18-May-28,3.3\n", "spot", "annual"),
        (f"Monthly report\nTenor,Rate\n{ROWS}", "spot", "annual"),
        ("Monthly swap rates\nDate,1Y,5Y\n2026-03-31,2,2.5\n2026-04-30,2.1,2.6\n", "par", "annual"),
    ],
)
def test_a_heading_gives_its_conventions(text, kind, comp):
    reading = read(text)
    assert (reading.spec.type, reading.spec.comp) == (kind, comp)
    assert not any(note.startswith("Warning") for note in reading.notes)


@pytest.mark.parametrize(
    ("footer", "word", "options"),
    [
        ("All swaps settle monthly", "monthly", {"comp": "monthly"}),
        ("Quarterly ACT/365", "Quarterly", {"comp": "quarterly"}),
        ("All that is shown in the table above are par rates as they stood in London", "par", {"type": "par"}),
        ("All that is shown in the table above are SOFR swaps as they stood in London", "SOFR", {"market": "sofr"}),
        ("All that is shown in the table above is in bp and as it stood in London", "bp", {"unit": "bp"}),
        ("All that is shown in the table above are real yields as they stood in London", "real", None),
        ("ACT/360", "ACT/360", None),
    ],
)
def test_a_convention_that_is_not_applied_is_warned_of_and_offered(footer, word, options):
    reading = read(f"Tenor,Rate\n{ROWS}\n{footer}\n")
    assert any(note.startswith("Warning") and f"`{word}`" in note for note in reading.notes)
    assert options is None or options in [choice.options for choice in reading.choices]


def test_a_frequency_beside_a_typed_market_is_offered():
    reading = read_curve_text("sofr quarterly 1y=4 2y=4.1", ReadOptions(TODAY))
    assert reading.spec.market == "sofr"
    assert any(choice.label.startswith("Quarterly") for choice in reading.choices)


@pytest.mark.parametrize(
    ("title", "market"),
    [
        ("Kenya Treasury bond yields", None),
        ("Turkish Treasuries", None),
        ("Sri Lanka Treasury bonds (USD)", None),
        ("Central Bank of Nigeria\nTreasury yields", None),
        ("Treasury yields (GHS)", None),
        ("Treasury yields", "ust"),
        ("Indicative median Treasury yields", "ust"),
        ("Bank of Ghana\nUS Treasury yields", "ust"),
        ("For Chad: U.S. Treasury yields", "ust"),
    ],
)
def test_only_one_treasury_has_a_market(title, market):
    assert read(f"{title}\nTenor,Yield\n{ROWS}").spec.market == market


@pytest.mark.parametrize("row", ["2026-05-14,FX,SP,941.5", "2026-05-14,ICP,,5", "2026-05-1x,ICP,1Y,5"])
def test_a_fault_in_another_curve_leaves_the_named_one_readable(row):
    text = f"Date,Name,Tenor,Rate\n2026-05-14,SOFR,1Y,3.7\n2026-05-14,SOFR,2Y,3.8\n{row}\n"
    assert points(read(text, column="SOFR")) == {"1Y": 3.7, "2Y": 3.8}


def test_a_fault_in_the_named_curve_is_refused():
    text = "Name,Tenor,Rate\nSOFR,1Y,3.7\nSOFR,2Y,3.8\nSOFR,5X,3.9\nICP,1Y,5\nICP,2Y,5.1\n"
    assert "`5X` is not a tenor" in str(refusal(text, column="SOFR"))


@pytest.mark.parametrize("heading", ["Curve", "Nimi"])
def test_a_named_curve_has_only_its_own_rows(heading):
    text = f"{heading},Tenor,Rate\nAAA,1Y,3.7\nAAA,2Y,3.8\nBBB,5Y,5\nBBB,7Y,5.1\n"
    assert points(read(text, column="AAA")) == {"1Y": 3.7, "2Y": 3.8}
    assert points(read(text, column="BBB")) == {"5Y": 5, "7Y": 5.1}


@pytest.mark.parametrize(("heading", "kind"), [("SOFR", "spot"), ("SOFR swap", "par")])
def test_rates_by_days_are_swaps_only_if_they_are_called_so(heading, kind):
    assert read(f"Days,{heading}\n30,3.6\n365,3.7\n1826,3.8\n").spec.type == kind


def test_deposit_codes_are_simple_rates_unless_swaps_follow():
    text = "RIC,Last\nEUROND=,1.93\nEURSWD=,1.95\nEUR6MD=,2.05\n"
    assert (points(read(text)), read(text).spec.comp) == ({"1D": 1.93, "1W": 1.95, "6M": 2.05}, "simple")
    assert read(f"{text}EURAB6E2Y=,2.3\n").spec.market == "euribor6m"


def test_each_block_is_a_choice():
    text = "Deposits,Rate\n1M,2\n3M,2.05\nFutures,Price\n6M,97.9\n9M,97.8\nSwaps,Rate\n2Y,2.3\n5Y,2.6\n"
    curves = [list(points(read(text, **choice.options))) for choice in refusal(text).choices]
    assert curves == [["1M", "3M", "2Y", "5Y"], ["1M", "3M"], ["2Y", "5Y"]]


def test_a_column_is_chosen_within_a_block():
    text = "Deposits,Rate\n1M,2\n3M,2.05\n\nSwaps,Ours,Theirs\n2Y,2.3,2.8\n5Y,2.6,2.9\n"
    choice = refusal(text, column="swaps").choices[1]
    assert choice.options == {"column": "Swaps > Theirs"}
    assert points(read(text, **choice.options)) == {"2Y": 2.8, "5Y": 2.9}


def test_years_beside_their_dates_are_the_tenors():
    text = ",Swaps,Mid\n1,2027-05-18,2.2\n2,2028-05-18,2.3\n5,2031-05-19,2.6\n"
    assert points(read(text)) == {"1Y": 2.2, "2Y": 2.3, "5Y": 2.6}


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("1 2.04 2 2.13 3 5 2.43 10 2.77", ["1y=2.04 2y=2.13 5y=2.43 10y=2.77"]),
        ("1 2.04 2 2.13 3 2.2 5 2.43 10", ["1y=2.04 2y=2.13 3y=2.2 5y=2.43"]),
        ("1 2.04 2.13 3 2.2 5 2.43 10 2.77", []),
    ],
)
def test_numbered_rows_with_a_blank_cell_are_no_list(text, offered):
    with pytest.raises(InputError, match="years with their rates") as raised:
        read_curve_text(text, ReadOptions(TODAY))
    assert [choice.text for choice in raised.value.choices] == offered


@pytest.mark.parametrize(
    "text", ["Korko,Aika\n2.1,2\n2.3,5\n2.6,10\n", "Nimi,Korko,Aika\na,2.1,2\nb,2.3,5\nc,2.6,10\n"]
)
def test_the_column_of_tenors_is_asked_for(text):
    choice = refusal(text).choices[0]
    assert choice.options == {"columns": "tenor=Aika"}
    assert points(read(text, **choice.options)) == {"2Y": 2.1, "5Y": 2.3, "10Y": 2.6}


@pytest.mark.parametrize(
    "text",
    [
        "Dear Sir,\nThank you for your letter of 12 May 2026, which we received.\nWe will reply in 5 days, or so\n",
        "This is a memo about rates.\nThey rose by 0.25 in the last 2 years, and may rise again.\n",
    ],
)
def test_prose_is_no_table(text):
    assert str(refusal(text)).startswith("No table was found")


def test_a_taught_column_may_hold_futures():
    text = "A,B,C,Sopimus,Hinta\nx,y,z,SFRH7,96.2\nx,y,z,2Y,3.5\n"
    reading = read(text, columns="tenor=Sopimus", market="sofr")
    assert (len(reading.spec.tenors), reading.layout.roles) == (2, {"tenor": "Sopimus"})


def test_neither_grouped_days_nor_the_case_of_a_name_changes_a_curve():
    plain = read("Curve;Days;Rate\nSOFR;30;3.6\nSOFR;365;3.7\nSOFR;1826;3.8\nSOFR;3652;3.9\n")
    varied = read("Curve;Days;Rate\nSOFR;30;3.6\nsofr;365;3.7\nSOFR;1,826;3.8\nSOFR;3,652;3.9\n")
    assert varied.spelt == plain.spelt


def test_a_markets_blocks_are_one_curve():
    reading = read("SOFR\nDeposits,Quote\n1M,3.6\nFutures,Quote\nSFRU6,96.3\nSwaps,Quote\n2Y,3.5\n5Y,3.6\n")
    assert (reading.spec.market, len(reading.spec.tenors)) == ("sofr", 4)

"""Tables of cash flows: which columns are money, where the times are, and what the words around them say."""

from datetime import date

import pytest

from engine import InputError
from engine.notes import is_warning
from engine.reading.doubt import ReadOptions
from engine.reading.flows import FlowFile
from engine.reading.tables import OtherKindError, RoleQuestion

TODAY = date(2026, 5, 14)
REPORT = """TradeId,Type,LegNo,PayDate,Amount,Coupon,AccrualStartDate,AccrualEndDate,Notional,Maturity
SW1,Swap,0,2027-05-18,170000,0.034,2026-05-18,2027-05-17,5000000,2028-05-18
SW1,Swap,0,2028-05-18,171000,0.034,2027-05-18,2028-05-17,5000000,2028-05-18
SW1,Swap,1,2027-05-18,-185000,0.034,2026-05-18,2027-05-17,5000000,2028-05-18"""


def flows(text, column="all", **read_options):
    return FlowFile(text.encode()).read(ReadOptions(TODAY, column=column, **read_options))


def table(**columns):
    """Return a CSV of these columns, after one of years."""
    rows = zip(*columns.values(), strict=True)
    lines = [",".join(map(str, (year, *row))) for year, row in enumerate(rows, 1)]
    return "\n".join([",".join(["Year", *columns]), *lines])


def years(read):
    return [tenor.years for tenor in read.tenors]


def warnings(read):
    return " ".join(filter(is_warning, read.notes))


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("lx", (100000, 99000, 97812)),
        ("NO_POLS_IF", (1192.3, 1184.1, 1176.4)),
        ("ClaimCount", (12, 14, 9)),
        ("Year fraction", (1.0139, 1.0167, 0.5028)),
        ("px", (0.993, 0.992, 0.991)),
        ("DISCOUNTS", (0.97087, 0.9426, 0.91514)),
        ("Policy No", (45001, 45002, 45003)),
        ("Contract ref", (77120, 10455, 98001)),
        ("Coupon", (0.034, 0.034, 0.034)),
        ("Clean price", (99.5, 101.25, 98.1)),
        ("Uplift", ("2%", "3%", "2%")),
    ],
)
def test_what_is_no_money_is_left_out_and_named(heading, cells):
    read = flows(table(**{heading: cells}, Benefit=(900, 850, 790)))
    assert (read.amounts, years(read)) == ((900, 850, 790), [1, 2, 3])
    assert heading in " ".join(read.all_notes("amounts"))
    assert not warnings(read)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Survival benefit", (50, 60, 20)),
        ("Policy fees", (0.5, 0.4, 0.3)),
        ("Coupon", (5000, 5000, 5000)),
        ("Index-linked annuities", (5000, 5100, 5300)),
        ("Motor", (31, 28, 35)),
    ],
)
def test_money_is_added_whatever_else_its_heading_says(heading, cells):
    read = flows(table(**{heading: cells}, Benefit=(900, 850, 790)))
    assert sum(read.amounts) == pytest.approx(2540 + sum(cells))
    assert not warnings(read)


@pytest.mark.parametrize(
    ("heading", "cells", "is_added"),
    [
        ("Kerroin", (0.97, 0.94, 0.91), False),
        ("Osuus", (0.011, 0.013, 0.012), False),
        ("Trade", (1001, 1001, 1002), False),
        ("Nominal", (5000000, 5000000, 2000000), False),
        ("Sum assured", (5000000, 4800000, 4500000), False),
        ("Paid to date", (900, 1750, 2540), False),
        ("Deaths", (310, 330, 340), True),
        ("Kanta", (100000, 99000, 97812), True),
    ],
)
def test_a_doubt_is_warned_of_with_the_other_reading(heading, cells, is_added):
    read = flows(table(**{heading: cells}, Benefit=(900, 850, 790)))
    totals = [sum(reading.amounts) for reading in (read, read.choices[0].reading)]
    assert totals == pytest.approx([2540 + sum(cells), 2540] if is_added else [2540, 2540 + sum(cells)])
    assert heading in warnings(read)


@pytest.mark.parametrize("step", [100, 100.1, 0.7, 33.33])
def test_even_steps_beside_a_level_payment_are_no_balance(step):
    text = table(Rent=[round(step * count, 2) for count in (1, 2, 3, 4)], Fees=[step] * 4)
    assert sum(flows(text).amounts) == pytest.approx(14 * step)


def test_an_unknown_column_beside_the_plain_amounts_is_warned_of():
    assert "Pääoma" in warnings(flows(table(Pääoma=(5000, 5000, 2000), Amount=(170, 171, 30))))


def test_small_claims_are_no_times():
    assert flows("Claims,Expenses\n100,5\n90,6\n80,8").amounts == (105, 96, 88)


def test_a_balance_is_named_and_offered():
    read = flows(table(Rent=(100, 250, 70, 90), Kertymä=(100, 350, 420, 510)))
    assert read.amounts == (100, 250, 70, 90)
    assert "Kertymä" in warnings(read)
    assert read.choices[0].reading.amounts == (200, 600, 490, 600)


def test_a_column_that_parts_from_the_others_sum_later_is_no_total():
    first, second = [100 + 7 * (row % 5) for row in range(49)], [40 + row % 3 for row in range(49)]
    third = [a + b + (row > 30) * 500 for row, (a, b) in enumerate(zip(first, second, strict=True))]
    assert sum(flows(table(Motor=first, Home=second, Marine=third)).amounts) == sum(first + second + third)


@pytest.mark.parametrize(
    "text",
    [
        "id,Maturity Date,couprt,bid,ask\n1.204,20270215,4.125,100.25,100.28\n2.203,20280515,3.75,99.5,99.53",
        "Maturity,Bid,Ask\n2027-02-15,100.25,100.28\n2028-05-15,99.5,99.53",
    ],
)
def test_quotes_of_bonds_are_refused_as_that(text):
    with pytest.raises(OtherKindError, match="list of bonds"):
        flows(text)


@pytest.mark.parametrize("count", [200, 201, 450])
def test_many_products_keep_their_total(count):
    rows = [f"P{product},{year},{100 + product}" for product in range(count) for year in (1, 2)]
    read = flows("\n".join(["Product,Year,Claims", *rows]), by_part=True)
    assert sum(sum(part.values()) for part in read.parts.values()) == sum(read.amounts)
    assert (len(read.parts), read.passed_over) == (200, ())
    assert (f"the other {count - 199} together" in warnings(read)) == (count > 200)


def test_many_scenarios_are_not_added():
    rows = [f"S{run},{year},{100 + run}" for run in range(40) for year in (1, 2)]
    with pytest.raises(InputError, match="Which"):
        flows("\n".join(["Scenario,Year,Claims", *rows]))


@pytest.mark.parametrize("stem", ["Values", "CF_", "t", "Amount ", "Year"])
@pytest.mark.parametrize("rows", [["G1"], ["G1", "G2", "G3", "G4"], ["1", "2", "3", "4"]])
def test_numbered_headings_start_at_their_number(stem, rows):
    lines = [f"{name},{1000 + 37 * at**2},800,{600 - at}" for at, name in enumerate(rows)]
    assert years(flows("\n".join([f"id,{stem}0,{stem}1,{stem}2", *lines]))) == [0, 1, 2]


def test_numbered_headings_beside_times_are_products():
    assert flows("Year,CF0,CF1\n1,100,200\n2,110,220").amounts == (300, 330)


@pytest.mark.parametrize("column", ["Amount", "all"])
def test_a_report_of_payments_is_cash_flows(column):
    read = flows(REPORT, column)
    assert sum(read.amounts) == 156000
    assert set(read.days) == {date(2027, 5, 18), date(2028, 5, 18)}


def test_swaps_with_their_next_payment_stay_swaps():
    text = "Id,Side,Notional,Maturity,Next payment date,Next payment\nA,Pay,5000000,2031-05-18,2027-05-18,170000"
    with pytest.raises(OtherKindError, match="list of swaps"):
        flows(text)


@pytest.mark.parametrize(
    "text",
    [
        table(Premiums=(500, 400), Claims=(900, 700)),
        table(Premiums=(-500, -400), Claims=(900, 700)),
        table(Premiums=(500, 400), Claims=(-900, -700)),
        table(PREM_INC=(500, 400), DEATH_OUTGO=(890, 690), **{"Reinsurance premiums": (10, 10)}),
        table(Premiums=(500, 400), Claims=(900, 700), Net=(-400, -300)),
        table(Premiums=(500, 400), Claims=(900, 700), Net=(400, 300)),
        table(Premiums=(500, 400), Claims=(900, 700), Profit=(-400, -300)),
        table(**{"Premiums less claims": (-400, -300)}),
        "Year,Type,Amount\n1,Premium,500\n1,Claims,900\n2,Premium,400\n2,Claims,700",
    ],
)
@pytest.mark.parametrize("options", [{"column": None}, {"column": "all"}, {"column": "all", "by_part": True}])
def test_a_best_estimate_is_outgo_less_premiums(text, options):
    assert sum(flows(text, is_best_estimate=True, **options).amounts) == 700


def test_a_sum_that_is_spelt_out_keeps_its_signs():
    text = table(Premiums=(500, 400), Claims=(900, 700))
    assert flows(text, "Premiums + Claims", is_best_estimate=True).amounts == (1400, 1100)
    assert flows(text).amounts == (1400, 1100)


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("Rivi,Jakso,Maksu\n1,2,100\n2,3,200\n3,4,300", ["Rivi", "Jakso"]),
        ("Policy term,Year,Amount\n10,1,100\n15,2,200\n20,3,200", ["Year", "Policy term"]),
        ("Booked,Settled,Amount\n2027-01-01,2027-03-01,100\n2028-01-01,2028-03-01,200", ["Booked", "Settled"]),
        ("Nimi,Aika,Summa\naa,7,1000\nbb,2,2000\ncc,2,3000", ["Aika"]),
    ],
)
def test_times_in_doubt_are_asked_about(text, headings):
    with pytest.raises(RoleQuestion) as raised:
        flows(text)
    assert [choice.options["columns"] for choice in raised.value.choices] == [f"time={name}" for name in headings]
    for name in headings:
        assert flows(text, text.split("\n")[0].split(",")[-1], columns=f"time={name}").layout.roles["time"] == name


def test_taught_products_and_currencies():
    text = "Tuote,Aika,Val,Summa\n10,1,euro,100\n10,2,euro,200\n20,1,euro,300\n20,2,euro,400"
    read = flows(text, by_part=True, columns="time=Aika, product=Tuote, currency=Val")
    assert read.parts == {"10": {1: 100, 2: 200}, "20": {1: 300, 2: 400}}
    assert (read.currency, read.layout.roles) == ("EUR", {"time": "Aika", "product": "Tuote", "currency": "Val"})


@pytest.mark.parametrize("words", ["in thousands", "£m", "EUR 000s", "mid-year", "in advance", "monthly"])
@pytest.mark.parametrize("layout", ["Claims, {}\nYear;Claims\n1;10\n2;20", "Year;Claims ({})\n1;10\n2;20"])
def test_a_stated_convention_is_warned_of(words, layout):
    assert words.split()[-1] in warnings(flows(layout.format(words)))


def test_a_stated_convention_that_is_applied_needs_no_warning():
    assert not warnings(flows("Year,Claims (mid-year)\n1,10\n2,20", first=0.5))
    assert years(flows("Period,Claims\n6,10\n12,20\nPeriods are months")) == [0.5, 1]

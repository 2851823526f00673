"""Cash flows know which currencies are named for them."""

import pytest

from engine import InputError
from engine.reading.doubt import ReadOptions
from engine.reading.flows import FlowFile, read_flows_text
from tests.engine.reading.helpers import TODAY, workbook

TWO_COLUMNS = "Year,Claims (GBP),Claims (EUR)\n1,100,50\n2,110,70\n3,90,20\n"
BY_ROW = "Year,Ccy,Amount\n1,GBP,100\n2,GBP,110\n1,EUR,50\n2,EUR,70\n"


@pytest.mark.parametrize(
    ("text", "currency"),
    [
        ("100 100 100", None),
        ("£100 £100 £1,100", "GBP"),
        ("1y=€5m 2y=€6m", "EUR"),
        ("1y 100 EUR, 2y 200 EUR", "EUR"),
        ("1y 100€ 2y 200€", "EUR"),
        ("gbp 1y=100 2y=200", "GBP"),
        ("sterling liabilities: 100 200 300", "GBP"),
        ("1y=100 2y=200 in pounds", "GBP"),
        ("£500 a month for 3 years", "GBP"),
        ("Year\tClaims (£m)\n1\t100\n2\t200", "GBP"),
        ("Year\tEURm\n1\t100\n2\t200", "EUR"),
        ("$100 $200", None),
        ("1y=100 2y=200 dollars", None),
        ("pay a $100 fee in 2y", None),
        ("USD 1y=$100 2y=$200", "USD"),
        ("US$100 US$200", "USD"),
        ("A$100 A$200", "AUD"),
        ("Canadian dollars: 1y=$100 2y=$200", "CAD"),
        ("Swiss Re claims: 1y=100 2y=200", None),
    ],
)
def test_the_currency_of_a_paste(text, currency):
    flows = read_flows_text(text, ReadOptions(TODAY))
    assert (flows.currency, flows.currencies) == (currency, (currency,) if currency else ())


@pytest.mark.parametrize(("column", "currencies"), [("Sterling", ("GBP",)), ("Euro", ("EUR",)), ("Other", ())])
def test_a_pasted_column_does_not_take_its_neighbours_currency(column, currencies):
    text = "Year\tSterling\tEuro\tOther\n1\t100\t50\t7\n2\t110\t70\t9"
    assert read_flows_text(text, ReadOptions(TODAY, column=column)).currencies == currencies


@pytest.mark.parametrize(
    ("data", "column", "currencies"),
    [
        ("Year,Amount\n1,100\n2,200\n", None, ()),
        ("Year,Amount\n1,£100\n2,£200\n", None, ("GBP",)),
        ("Year,Amount\n1,100 CHF\n2,200 CHF\n", None, ("CHF",)),
        ("1y £100 2y £200", None, ("GBP",)),
        ("Year,Amount\n1,$100\n2,$200\n", None, ()),
        ("Year,Amount\n1,£100\n2,$200\n", None, ("GBP", "USD")),
        ("Year,Amount_GBP\n1,100\n2,200\n", None, ("GBP",)),
        ("Jahr;Betrag TEUR\n1;100\n2;200\n", None, ("EUR",)),
        ("All amounts in CAD\nYear,Amount\n1,$100\n2,$200\n", None, ("CAD",)),
        ("Year,Currency,Amount\n1,gbp,100\n2,gbp,200\n", None, ("GBP",)),
        ("Year,Currency,Amount\n1,RON,100\n2,RON,200\n", None, ("RON",)),
        ("Year,Note,Amount\n1,Euro Disney,100\n2,Fees,200\n", None, ()),
        (TWO_COLUMNS, "Claims (GBP)", ("GBP",)),
        (TWO_COLUMNS, "Claims (GBP) + Claims (EUR)", ("EUR", "GBP")),
        (TWO_COLUMNS, "all", ("EUR", "GBP")),
        (f"Claims in GBP and EUR\n{TWO_COLUMNS}", "Claims (EUR)", ("EUR",)),
        ("Amounts in GBP\nYear,Euro bonds\n1,100\n2,200\n", None, ("EUR", "GBP")),
        (BY_ROW, "EUR", ("EUR",)),
        (f"Reported in GBP\n{BY_ROW}", "EUR", ("EUR",)),
    ],
)
def test_the_currencies_of_a_file(data, column, currencies):
    flows = FlowFile(data.encode()).read(ReadOptions(TODAY, column=column))
    assert flows.currencies == currencies
    assert flows.currency == (currencies[0] if len(currencies) == 1 else None)


def test_a_sheets_name_gives_its_currency():
    rows = [["Year", "Amount"], [1, 100], [2, 200]]
    file = FlowFile(workbook(rows, rows, names=["GBP", "EUR"]))
    assert file.read(ReadOptions(TODAY, sheet="EUR")).currency == "EUR"


def test_a_choice_keeps_the_currency():
    with pytest.raises(InputError) as question:
        read_flows_text("sterling: 1y=5m 2y=6m", ReadOptions(TODAY))
    assert {read_flows_text(choice.text, ReadOptions(TODAY)).currency for choice in question.value.choices} == {"GBP"}

from datetime import date

import pytest

from bot.commands import all_commands
from bot.requests.request import Upload
from tests.bot.store.samples import AUTHOR

MONTHS = range(1, 61)
CLAIMS = {month: 1000.5 - 7 * month for month in MONTHS}


def month_end(month):
    year, index = divmod(month, 12)
    return date.fromordinal(date(2027 + year, index + 1, 1).toordinal() - 1)


def worth(years, share=1.0):
    return sum(share * amount / 1.03 ** years(month) for month, amount in CLAIMS.items())


BY_MONTH, BY_DATE = worth(lambda m: m / 12), worth(lambda m: (month_end(m) - date(2026, 5, 14)).days / 365)


@pytest.fixture
def write(tmp_path):
    def written(heading, row):
        lines = (line for month in MONTHS for line in row(month, CLAIMS[month]).split("|"))
        (tmp_path / "flows.csv").write_text("\n".join([heading, *lines]))
        return "file:flows.csv curve:3"

    return written


@pytest.mark.parametrize(
    ("asked", "heading", "row", "expected"),
    [
        ("claims", "Month,Claims,Expenses", lambda m, c: f"{m},{c},{c / 4}", BY_MONTH),
        ("all", "Month,Claims,Expenses", lambda m, c: f"{m},{c},{c / 4}", BY_MONTH * 1.25),
        ("Claims - Premiums", "Month,Claims,Premiums", lambda m, c: f"{m},{c},{c / 4}", BY_MONTH * 0.75),
        ("all", "Month,Proj Year,Claims,Policies", lambda m, c: f"{m},{(m + 11) // 12},{c},{900 - m}", BY_MONTH),
        ("all frequency:monthly", "Period,Claims,Total", lambda m, c: f"{m},{c},{2 * c}", BY_MONTH * 2),
        ("Claims timing:mid", "Month,Claims", lambda m, c: f"{m},{c}", worth(lambda m: (m - 0.5) / 12)),
        ("Claims frequency:monthly", "Claims", lambda m, c: f"{c}", BY_MONTH),
        ("all", "Year,Month,Claims", lambda m, c: f"{(m + 11) // 12},{(m - 1) % 12 + 1},{c}", BY_MONTH),
        ("all", "Year,Month,Claims", lambda m, c: f"{month_end(m):%Y,}{month_end(m).month},{c}", BY_DATE),
        ("all", "Period,Claims", lambda m, c: f"{month_end(m):%Y%m},{c}", BY_DATE),
        ("all", "Datum;Leistungen", lambda m, c: f"{month_end(m):%d.%m.%Y};{c}".replace(".5", ",5"), BY_DATE),
        ("Term", "Month,Product,Claims", lambda m, c: f"{m},Term,{c}|{m},Annuity,5", BY_MONTH),
        ("Claims [Base]", "Month,Scenario,Claims", lambda m, c: f"{m},Stress,5|{m},Base,{c}", BY_MONTH),
        ("Claims [EUR]", "Month,Claims [EUR],Claims [USD]", lambda m, c: f"{m},{c},5", BY_MONTH),
    ],
)
def test_layouts(ask, write, asked, heading, row, expected):
    assert ask(f"/pv {asked} {write(heading, row)}").values["present_value"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("heading", "row", "count"),
    [
        ("Month,Claims paid,Claims reported", lambda m, c: f"{m},{c},{c / 2}", 3),
        ("Period,Claims", lambda m, c: f"{m},{c}", 3),
        ("Month,Scenario,Claims", lambda m, c: f"{m},Stress,5|{m},Base,{c}", 3),
    ],
)
def test_a_choice_gives_the_same_answer_typed_and_without_the_file(session, service, ask, write, heading, row, count):
    offers = session.answer(f"/pv Claims {write(heading, row)}").choices
    typed = [ask(offer.line).values["present_value"] for offer in offers]
    tapped = [service.answer(all_commands()["pv"], o.options, AUTHOR, Upload(b"", flows=o.flows)) for o in offers]
    assert [reply.values["present_value"] for reply in tapped] == typed
    assert len(set(typed)) == count
    assert pytest.approx(BY_MONTH) in typed
    assert service.recall(service.record(tapped[0], AUTHOR)[1], AUTHOR).values == tapped[0].values


def test_an_error_cell_is_refused_and_unlike_signs_are_warned_of(ask, refusal, write):
    assert "Row 31" in refusal(f"/pv Claims {write('Month,Claims', lambda m, c: f'{m},{c}' if m != 30 else '30,#N/A')}")
    notes = ask(f"/pv all {write('Month,Claims,Premiums', lambda m, c: f'{m},{c},9')}").notes
    assert "`Claims - Premiums`" in notes[0]


def test_two_columns_of_one_file_give_the_scr_and_the_margin(ask, write):
    file = write("Month,Claims,Bonds", lambda m, c: f"{m},{c},{c * (m < 13)}")
    values = ask(f"/solvency scr Claims assets:Bonds {file}").values
    assert (values["liabilities"], values["binding"]) == (pytest.approx(BY_MONTH), "down")
    file = write("Month,BEL", lambda m, c: f"{m - 1},{c}")
    typed = " ".join(str(CLAIMS[month]) for month in MONTHS[::12])
    assert (
        ask(f"/solvency margin 90 driver:BEL {file}").values
        == ask(f"/solvency margin 90 driver:{typed} curve:3").values
    )


@pytest.mark.parametrize("flows", ["2027: 9.1m, 2028: 5.0m", "2027: 9.1m 2028: 5m", "9.1m 5.0m"])
def test_millions_are_never_months(session, ask, flows):
    first = session.answer(f"/pv {flows} curve:3").choices[0]
    assert [row["amount"] for row in ask(first.line).rows] == [9.1e6, 5e6]


def test_years_are_never_amounts(refusal):
    assert "look like years" in refusal("/pv 2027 9m 2028 5m 2029 3m curve:3")


def test_a_total_row_and_a_trailing_minus(ask, tmp_path):
    (tmp_path / "f.csv").write_text("Deal;Date;Total\nA;14.05.2027;1.000,00-\nA;14.05.2028;3.000,00\nTotal;;2.000,00")
    assert [row["amount"] for row in ask("/pv Total file:f.csv curve:3").rows] == [-1000, 3000]


def test_a_last_row_with_no_amount_is_named_as_a_gap(ask, tmp_path):
    (tmp_path / "f.csv").write_text("Date,Claims\n2027-03-31,100\n2028-03-31,200\n2029-03-31,n/a")
    notes = ask("/pv Claims file:f.csv curve:3").notes
    assert "No amount is given for `2029-03-31`." in notes
    assert not any(note.startswith("Warning") for note in notes)


@pytest.mark.parametrize("flows", ["1 200,50 1 150,25 980,00", "980 1 200 1 150"])
def test_spaces_that_may_group_thousands_are_asked_about(session, ask, flows):
    first = session.answer(f"/pv {flows} curve:3").choices[0]
    assert len(ask(first.line).rows) == 3


def test_a_scale_in_a_heading_is_no_amount(ask, tmp_path):
    (tmp_path / "f.csv").write_text("EUR 000,1,2,3,4,5,6\nClaims,60,50,40,30,20,10")
    amounts = [row["amount"] for row in ask("/pv Claims file:f.csv curve:3").rows]
    assert [amount / amounts[-1] for amount in amounts] == [6, 5, 4, 3, 2, 1]

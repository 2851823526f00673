"""Lines as people say them, each beside the clean line that it means."""

import pytest


@pytest.fixture
def feeds(mirror):
    return mirror.url


@pytest.mark.parametrize(
    ("line", "clean"),
    [
        ("/df 1.2mm due in 18 months at 4.25%", "/df rate:4.25 years:18m amount:1200000"),
        ("/df rate:3.1%+45bp years:6", "/df 3.55% 6y"),
        ("/curve low down 50bps", "/curve low -50bp"),
        ("/curve ust as of 30 Apr 2026", "/curve ust@2026-04-30"),
        ("/compare high minus low", "/compare low high"),
        ("/compare low minus 10bp", "/compare low -10bp"),
        ("/compare ust now vs end of April", "/compare ust ust@2026-04-30"),
        ("/compare ust vs last week", "/compare ust ust@-1w"),
        ("/history 10y ust since:Apr 2026", "/history 10y ust since:2026-04-01"),
        ("/history ust 10y since March", "/history 10y ust since:2026-03-01"),
        ("/history 10y between jan 2026 and feb 2026 on ust", "/history 10y ust since:2026-01-01 until:2026-02-28"),
        ("/history ust 10y from:2026-02-02 to:2026-03-03", "/history 10y ust since:2026-02-02 until:2026-03-03"),
        ("/history ust 2s10s over the last 2 months", "/history 2s10s ust since:2026-03-14"),
        ("/history ust 10y in 2026", "/history 10y ust since:2026-01-01"),
        ("/pv 50k x 3", "/pv 50000 50000 50000"),
        ("/pv 2 x 1,000 50,000 frequency:monthly", "/pv 1m=1000 2m=1000 3m=50000"),
        ("/solvency margin t0=500 t1=420 regime:2027", "/solvency margin 500 420 regime:eu-2027"),
        ("/solvency margin 90 driver:100% 50%", "/solvency margin 90 45"),
        ("/solvency curve 1=2.3 5=2.55 10=2.8 UFR 3.3, LLP 5", "/solvency curve 1=2.3 5=2.55 10=2.8 ufr:3.3 llp:5"),
        ("/bond T 4.125% due 11/15/2032 Price 101 Par 2,000,000", "/bond T 4.125 2032-11-15 price:101 face:2mm"),
    ],
)
def test_it_reads_as_the_clean_line(ask, line, clean):
    ask("/curve 3 4 5 name:high")
    ask("/curve 2 2.5 3 name:low")
    typed, meant = ask(f"{line} private:true"), ask(clean)
    assert (typed.values, list(typed.rows)) == (meant.values, list(meant.rows))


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

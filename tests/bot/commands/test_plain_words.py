"""Lines as people say them, each beside the clean line that it means."""

import pytest


def figures(reply):
    return [{name: value for name, value in row.items() if name != "query"} for row in reply.rows]


@pytest.fixture
def feeds(mirror):
    return mirror.url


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


STATEMENT = "Trade ID\tNotional\tPay/Rec\tFixed Rate\tStart\tEnd\tMTM\nIRS-20417\t15,000,000\tPay\t4.10%\t15/01/2027\t15/01/2032\t205,300"  # noqa: E501


@pytest.mark.parametrize("row", [STATEMENT, STATEMENT.replace("\n", " "), " ".join(STATEMENT.split())])
def test_a_statement_row_under_its_header(ask, row):
    ask("/curve 1y=3.5 10y=3.9 market:sofr")
    assert ask(f"/swap {row}").values == ask("/swap pay 4.1 15mm 2027-01-15 to 2032-01-15 mark:205,300").values


def test_a_margin_before_a_comma(ask):
    ask("/curve 1y=3.5 10y=3.9 market:sofr")
    assert ask("/swap pay 4.95% vs SOFR + 150bp, 10mm, 3y").values == ask("/swap pay 4.95 10mm 3y spread:150").values


def test_levels_before_their_tenor(ask):
    ask("/curve 2 2.5 3")
    rows = ask("/check pay 2.51 rec 2.53 in 2y; 3y 3.00").rows
    assert [row["mark"] for row in rows] == pytest.approx([2.52, 3.0])


@pytest.mark.parametrize("flows", ["1 200,50 1 150,25 980,00", "980 1 200 1 150"])
def test_spaces_that_may_group_thousands_are_asked_about(session, ask, flows):
    first = session.answer(f"/pv {flows} curve:3").choices[0]
    assert len(ask(first.line).rows) == 3


def test_a_choice_keeps_the_curve_that_the_question_named(session, ask):
    ask("/curve 3 4 5 name:high")
    ask("/curve 2 2.5 3")
    (choice,) = session.answer("/rate 2y high wibble").choices
    assert ask(choice.line).rows[0]["value"] == pytest.approx(4)


def test_a_name_with_spaces_is_offered_joined(session, ask):
    ask("/curve 2 2.5 3")
    assert ask(session.answer("/library save YE 2026 close").choices[0].line).saved_as == "YE-2026-close@1"


def test_the_day_of_a_review_is_not_the_curve_s(ask, tmp_path):
    (tmp_path / "c.csv").write_text("Tenor,Spot\n1Y,2.1\n2Y,2.2\nSource: Group Risk. Checked 12.05.2026")
    assert ask("/import file:c.csv").curve.spec.date is None


@pytest.mark.parametrize(
    ("line", "clean"),
    [
        ("/df rate:0.0285 years:12", "/df 2.85% 12y"),
        ("/rate ust 10y on 2026-03-02", "/rate 10y curve:ust@2026-03-02"),
        ("/solvency scr -100 -1000 assets:2y=1200", "/solvency scr 100 1000 assets:2y=1200"),
        ("/solvency scr Out assets:In file:f.csv", "/solvency scr 100 1000 assets:0 1200"),
        ("/solvency scr file:balance.csv", "/solvency scr 100 1000 assets:0 1200"),
        ("/rate 2y 5y 10y df", "/rate 2y df, 5y df, 10y df"),
        ("/rate 2,5 years", "/rate 2.5y"),
        ("/solvency margin 85.5 driver:1 200 950 700 420", "/solvency margin 85.5 driver:1200 950 700 420"),
        ("/rate 10y curve:usd +25", "/rate 10y curve:usd +25bp"),
        ("/compare usd second:1y 3.55 10y 3.95", "/compare usd usd +5bp"),
    ],
)
def test_the_first_choice_is_what_was_meant(session, ask, tmp_path, line, clean):
    (tmp_path / "f.csv").write_text("Year,Out,In\n1,-100,0\n2,-1000,1200")
    (tmp_path / "balance.csv").write_text("Year,Liabilities,Assets\n1,100,0\n2,1000,1200")
    ask("/curve 1y=3.5 10y=3.9 market:sofr name:usd")
    chosen, meant = ask(session.answer(line).choices[0].line), ask(clean)
    assert chosen.values == pytest.approx(meant.values)
    assert figures(chosen) == [pytest.approx(row) for row in figures(meant)]


def test_amortising_sizes_in_the_line(ask):
    ask("/curve 1y=3.5 10y=3.9 market:sofr")
    meant = ask("/swap pay 3.5 3y notional:20mm 15mm 5mm")
    assert ask("/swap pay 3.5 3y amortising 20mm 15mm 5mm").values == meant.values


def test_two_markets_are_also_compared_as_quoted(ask):
    ask("/curve 2y=3.4 10y=3.85 market:sofr name:swaps")
    ask("/curve 2y=3.5 10y=4.17 market:ust name:bonds")
    assert any("As quoted: 2Y +10.0, 10Y +32.0 bp." in note for note in ask("/compare swaps bonds").notes)


def test_a_mark_in_the_bank_s_favour_is_negative(ask):
    ask("/curve 1y=3.5 10y=3.9 market:sofr")
    swap = "/swap pay 4.5 10mm 5y mark:"
    assert ask(swap + "360,000 in the bank's favour").values == ask(swap + "-360,000").values


def test_a_semiannual_spread_is_offered_restated_for_an_annual_bond(ask):
    ask("/curve 1y=4 30y=4 market:ust")
    chosen = ask(ask("/bond Tesco 5.125% 22 May 2034 GBP G+100").choices[0].line)
    assert chosen.values["yield_pct"] == pytest.approx(100 * (1.025**2 - 1), abs=1e-3)
    assert "Sterling" in chosen.reading


def test_one_year_forwards_over_calendar_years_are_a_curve(ask, tmp_path):
    (tmp_path / "c.csv").write_text("Year,1y forward\n2027,2.0\n2028,2.4\n2029,2.8")
    assert len(ask("/import file:c.csv").curve.spec.tenors) == 3


def test_a_scale_in_a_heading_is_no_amount(ask, tmp_path):
    (tmp_path / "f.csv").write_text("EUR 000,1,2,3,4,5,6\nClaims,60,50,40,30,20,10")
    amounts = [row["amount"] for row in ask("/pv Claims file:f.csv curve:3").rows]
    assert [amount / amounts[-1] for amount in amounts] == [6, 5, 4, 3, 2, 1]


@pytest.mark.parametrize(("weights", "is_unused"), [("", True), ("weights:10=60 20=40", False)])
def test_quotes_past_the_smoothing_point_are_said_to_be_unused(ask, weights, is_unused):
    reply = ask(f"/solvency curve 1=2 5=2.3 10=2.5 20=2.7 ufr:3.3 method:fsp llp:10 {weights}")
    assert ("not used" in reply.reading) is is_unused


def test_a_longer_forward_in_a_year_is_not_taken_for_two_points(refusal):
    assert "start with year 15" in refusal("/rate 5y forward rate in year 15 curve:3")


def test_an_official_name_in_a_history_wins_over_a_typed_curve_of_its_market(ask):
    ask("/curve 2y=3.5 10y=4.17 market:ust")
    assert ask("/history 10y ust since:2026-04-01").title == "10Y on ust"


def test_text_after_unpin_leaves_the_pin_and_offers_the_plain_command(session, ask):
    ask("/curve 2 3 name:low")
    ask("/library pin low")
    refused = session.answer("/library unpin low")
    assert "nothing was done" in refused.message
    assert ask(refused.choices[0].line).title == "Pin removed"


def test_the_headline_of_a_comparison_stays_within_the_quotes(ask):
    reply = ask("/compare 1y=2 2y=2 30y=9 second:1y=2.1 2y=2.3")
    assert reply.headline.startswith("Largest quoted difference +30.0 bp, at 2Y")


def test_a_swap_s_tenor_in_german(ask):
    ask("/curve 1y=2.5 10y=2.9 market:estr")
    assert ask("/swap Payer 2,65% EUR 50 Mio 10J").values == ask("/swap pay 2.65 50mm 10y").values


def test_a_curve_named_for_a_year_end_is_still_a_name(ask):
    ask("/curve 2 3 name:YE2025")
    ask("/curve 3 4 name:now2")
    assert ask("/compare now2 vs YE2025").title == ask("/compare now2 YE2025").title == "now2@1 against YE2025@1"


def test_yesterday_in_chat_dates_nothing(ask):
    assert ask("/curve Yesterday I sent the wrong ones. 1y 3.2 2y 3.4").curve.spec.date is None


def test_a_tiny_notional_is_offered_in_millions(ask):
    ask("/curve 1y=3.5 10y=3.9 market:sofr")
    reply = ask("/swap client pays 3.80 in 100 bucks 5y")
    assert reply.notes[0].startswith("Warning: the notional is only 100")
    assert ask(reply.choices[0].line).values == ask("/swap pay 3.8 100mm 5y").values

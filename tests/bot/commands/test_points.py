import pytest

SOFR = "/curve 1m=3.71 1y=3.47 2y=3.39 3y=3.42 5y=3.55 7y=3.69 10y=3.87 20y=4.15 30y=4.12 market:sofr"


@pytest.fixture
def feeds(mirror):
    return mirror.url


@pytest.fixture(autouse=True)
def curves(ask):
    ask("/curve 1y=3.6 7y=3.86 10y=4.06 market:sonia name:sonia")
    ask(SOFR)


@pytest.mark.parametrize(
    ("question", "same_as"),
    [
        ("what is the 7y rate?", "7y"),
        ("where's 7y on the sonia curve", "7y curve:sonia"),
        ("5y in 2y, 2y fwd 5y, 5y rate 2y forward", "2y5y 2y5y 2y5y"),
        ("H7 5y, IMM Mar27 5y, 5y out of March, Mar27-Mar32", ", ".join(["2027-03-17 to 2032-03-17"] * 4)),
        ("2y vs 10y, 2/10, 2-5-10, 2s5s10s fly", "2s10s 2s10s 2s5s10s 2s5s10s"),
        ("ten year, USOSFR5, 5x5, discount factor for 3 years", "10y 5y 5y5y 3y df"),
    ],
)
def test_spellings_of_one_question(ask, question, same_as):
    assert [row["value"] for row in ask(f"/rate {question}").rows] == [r["value"] for r in ask(f"/rate {same_as}").rows]


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ("5y aud", "another currency"),
        ("5y HICP", "another product"),
        ("10y yesterday", "none like it was posted"),
        ("5y forward", "a start and a length"),
        ("5y starting 2020-01-01", "before the curve's date"),
        ("5y df semi", "does not go with"),
    ],
)
def test_a_word_that_changes_the_question_is_not_passed_over(refusal, question, cause):
    assert cause in refusal(f"/rate {question}")


def test_a_point_that_reads_two_ways_is_answered_with_the_other_beside_it(ask):
    months, years = ask("/rate 5x10"), ask("/rate 5y10y")
    assert "month 5 to month 10" in months.notes[0]
    assert years.headline in months.notes[1]
    assert [offer.line for offer in (*months.choices, *ask("/rate 5/10/30").choices)] == [
        "/rate 5y10y",
        "/rate 5s10s30s",
    ]


def test_a_check_leads_with_its_diagnosis(ask):
    reply = ask("/check 2y 3.42 3y 3.45 5y 3.58 7y 3.77 10y 3.90")
    assert reply.headline == "The run is 3.0 bp above the curve; net of that, only 7Y is off, by +5.0"
    assert [reply.values[key] for key in ("off", "cause", "outliers")] == [5, "shift", 1]
    assert [row["net_bp"] for row in reply.rows] == pytest.approx([0, 0, 0, 5, 0], abs=1e-6)


def test_a_hint_that_the_run_contradicts_stays_in_the_json(ask):
    reply = ask("/check 2y 3.39 5y 3.55 10y 3.924")
    assert "act/365" in reply.rows[2]["fits"]
    assert "365" not in str((reply.headline, reply.details, reply.notes))


def test_rival_quotes_show_the_best_sides_and_the_distance_that_was_judged(ask):
    reply = ask("/check Bank A 5y 3.535/555 Bank B 5y 3.555/575")
    assert reply.tables[0].rows == (
        ("Bank A", "3.535/555", "3.550", "inside"),
        ("Bank B", "3.555/575", "3.550", "+0.5 ok"),
    )
    assert reply.headline.startswith("5Y: best bid 3.555% (Bank B), best offer 3.555% (Bank A).")


def test_levels_before_their_tenor(ask):
    ask("/curve 2 2.5 3")
    rows = ask("/check pay 2.51 rec 2.53 in 2y; 3y 3.00").rows
    assert [row["mark"] for row in rows] == pytest.approx([2.52, 3.0])


def test_two_markets_are_also_compared_as_quoted(ask):
    ask("/curve 2y=3.4 10y=3.85 market:sofr name:swaps")
    ask("/curve 2y=3.5 10y=4.17 market:ust name:bonds")
    assert any("As quoted: 2Y +10.0, 10Y +32.0 bp." in note for note in ask("/compare swaps bonds").notes)


def test_a_longer_forward_in_a_year_is_not_taken_for_two_points(refusal):
    assert "start with year 15" in refusal("/rate 5y forward rate in year 15 curve:3")


def test_an_official_name_in_a_history_wins_over_a_typed_curve_of_its_market(ask):
    ask("/curve 2y=3.5 10y=4.17 market:ust")
    assert ask("/history 10y ust since:2026-04-01").title == "10Y on ust"


def test_the_headline_of_a_comparison_stays_within_the_quotes(ask):
    reply = ask("/compare 1y=2 2y=2 30y=9 second:1y=2.1 2y=2.3")
    assert reply.headline.startswith("Largest quoted difference +30.0 bp, at 2Y")

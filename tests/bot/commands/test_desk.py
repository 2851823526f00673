"""A trader's day: re-marking, changes, spreads, carry, curve trades and what a trade cost."""

from datetime import timedelta

import pytest

from bot.workers import jobs
from tests.bot.store.samples import AUTHOR, COLLEAGUE

QUOTES = "3m=3.66 1y=3.47 2y=3.39 3y=3.42 5y=3.55 7y=3.69 10y=3.87 15y=4.07 30y=4.12"


@pytest.fixture
def feeds(mirror):
    return mirror.url


@pytest.fixture(autouse=True)
def two_days(ask):
    ask(f"/curve {QUOTES.replace('3.87', '3.85')} market:sofr date:2026-05-13 name:usd")
    ask(f"/curve {QUOTES} market:sofr name:usd")


def quotes(reply):
    return {row["tenor"]: row["quote"] for row in reply.rows}


@pytest.mark.parametrize(
    "text", ["usd 10y=3.89", "usd 10y +2bp", "10y up 2bp", "sofr 10y +2bp", "usd@1 10y to 3.88/3.90", "usd tens +2bp"]
)
def test_a_point_is_re_marked_and_the_others_stay(ask, text):
    reply = ask(f"/curve {text}")
    assert (quotes(reply)["10Y"], quotes(reply)["2Y"], reply.values["market"]) == (3.89, 3.39, "sofr")
    assert "→ 3.890" in reply.headline


def test_one_tap_saves_points_that_were_re_marked_in_turn(ask):
    ask("/curve usd 10y +2bp 2y -1bp")
    saved = ask(ask("/curve 10y +1bp").choices[-1].line)
    assert (saved.saved_as, quotes(saved)["10Y"], quotes(saved)["2Y"]) == ("usd@3", 3.9, 3.38)


@pytest.mark.parametrize("text", ["10y 3.90", "sofr 10y=3.90"])
def test_a_lone_level_is_asked_about(session, ask, text):
    again, alone = (ask(f"{offer.line} private:true") for offer in session.answer(f"/curve {text}").choices)
    assert (len(again.rows), quotes(again)["10Y"], quotes(alone)) == (9, 3.9, {"10Y": 3.9})


def test_three_levels_after_a_markets_name_are_a_new_curve(ask):
    ask(f"/curve {QUOTES} market:sofr name:sofr")
    reply = ask("/curve sofr 1y 3.5 2y 3.4 5y 3.6")
    assert (len(reply.rows), len(ask(reply.choices[0].line).rows)) == (3, 9)


def test_new_quotes_keep_the_market_of_their_name_unless_they_say_otherwise(ask):
    assert ask("/curve 1y 3.5 2y 3.4 5y 3.6 name:usd").values["market"] == "sofr"
    assert "market" not in ask("/curve zero rates 1y 3.5 2y 3.4 5y 3.6 name:usd").values


@pytest.mark.parametrize(
    "asked", ["10y chg", "10y vs yesterday", "10y vs -1d", "10y against:usd@1", "10y change since 13 May"]
)
def test_the_change_on_the_day(ask, asked):
    (row,) = ask(f"/rate {asked}").rows
    assert (row["against"], row["diff_bp"]) == pytest.approx((3.85, 2))


def test_a_curve_with_no_name_is_set_against_the_one_posted_the_day_before(ask, clock):
    ask("/curve 2y=1 10y=2 market:estr")
    clock.now += timedelta(1)
    ask("/curve 2y=1 10y=2.03 market:estr")
    assert ask("/rate 2s10s chg").rows[0]["diff_bp"] == pytest.approx(3)


@pytest.mark.parametrize("asked", ["2y vs ust", "2y over treasuries", "2y swap spread"])
def test_a_spread_to_another_curve_is_as_quoted(ask, asked):
    assert ask(f"/rate {asked}").rows[0]["diff_bp"] == pytest.approx(339 - 350)


@pytest.mark.parametrize("asked", ["5y carry 6m", "6m carry on 5y", "5y 6m carry and roll", "5y rolldown horizon:6m"])
def test_a_horizon_in_words(ask, asked):
    assert ask(f"/rate {asked}").rows == ask("/rate 5y horizon:6m").rows


def test_a_swaps_carry_is_its_points_times_what_is_left_and_turns_with_its_side(ask):
    point, left = ask("/rate 5y carry 1y").rows[0], ask("/swap rec 100mm 1y4y").values["pv01"]
    paid = ask("/swap pay 100mm 5y carry 1y").values
    assert (paid["carry"], paid["roll"]) == pytest.approx(
        (-point["carry_bp"] * left, -point["roll_bp"] * left), rel=2e-3
    )


def test_a_bonds_forward_yield_is_the_published_one(ask):
    """BofA, Rates basics: spot vs forward, 2024."""
    values = ask("/bond T 4 1/31/29 4.15% repo 4.91 carry 1y settle:2024-02-12").values
    assert values["forward_yield_pct"] == pytest.approx(3.935, abs=0.002)


def test_a_curve_trade_dealt_through_mid_is_worth_that_times_its_dv01(ask):
    values = ask("/swap 2s10s flattener 50k dv01 at 49bp").values
    assert [leg["side"] for leg in values["legs"]] == ["pay", "receive"]
    assert values["npv"] == pytest.approx(50_000, rel=1e-3)


@pytest.mark.parametrize(
    ("said", "bp"),
    [("paid 100mm 10y at 3.885", 1.5), ("they paid 100mm 10y at 3.885", -1.5), ("rec 100mm 10y 3.86/3.88", 1)],
)
def test_what_a_trade_cost(ask, said, bp):
    assert ask(f"/check {said}").rows[0]["cost"] == pytest.approx(bp * ask("/swap pay 100mm 10y").values["pv01"])


def test_a_crossed_or_wide_market_is_flagged_and_several_quotes_are_each_judged(ask):
    reply = ask("/check Alder 10y 3.874/3.879 Birch 10y 3.866/3.871 Cedar 10y 3.80/3.95")
    assert reply.headline.startswith("10Y: best bid 3.874% (Alder), best offer 3.871% (Birch)")
    assert (reply.values["crossed"], sum("wide" in note for note in reply.notes)) == (1, 1)
    assert [row["verdict"] for row in ask("/check 10y 3.872 / 3.868 / 3.895").rows] == ["ok", "ok", "high"]


def test_a_bill_is_judged_by_the_yield_of_its_discount_rate(ask):
    row = ask("/check 1m bill 3.54 curve:ust").rows[0]
    bill = ask("/bill 2026-06-13 discount:3.54 settle:2026-05-13").values
    assert (row["mark_pct"], row["verdict"]) == (pytest.approx(bill["investment_pct"]), "ok")


@pytest.mark.parametrize(
    ("typed", "suspect"), [("7y=3.96", ["7Y"]), ("7y=3.69", []), ("7y=6.39", ["7Y"]), ("7y=3.39", ["7Y"])]
)
def test_a_quote_far_from_its_neighbours_is_named(ask, typed, suspect):
    assert ask(f"/curve {QUOTES.replace('7y=3.69', typed)} type:spot").values["suspect"] == suspect


@pytest.mark.parametrize("text", ["usd usd@1", "usd@1 usd", "usd vs yesterday", "yesterday"])
def test_two_dates_of_one_curve_are_told_from_old_to_new(ask, text):
    reply = ask(f"/compare {text}")
    assert reply.headline.startswith("2Y +0.0, 10Y +2.0, 2s10s +2.0 bp")
    assert [line.label for line in reply.chart.panels[0].series] == ["13 May", "14 May"]


@pytest.mark.parametrize(("name", "tapper"), [({"name": "usd"}, COLLEAGUE), ({}, AUTHOR)])
def test_a_post_of_another_market_offers_to_pin_the_old_one(service, name, tapper):
    service.confirm_curve(
        AUTHOR, jobs.answer(service, AUTHOR, "curve", {"rates": QUOTES, "market": "sofr"} | name).result_id
    )
    post = jobs.answer(service, AUTHOR, "curve", {"rates": "2 3"})
    service.confirm_curve(AUTHOR, post.result_id)
    assert "in place of" in post.text
    service.choose(post.result_id, 0, tapper, {})
    assert "3.870%" in jobs.answer(service, COLLEAGUE, "rate", {"query": "10y"}).text


def test_marks_that_fit_another_convention_are_still_said_to_be_off(ask):
    ask("/curve 1y=3.1 2y=3.3 3y=3.45 5y=3.7 7y=3.85 10y=4.05 type:par")
    run = " ".join(f"{row['query']} {row['value']:.3f}" for row in ask("/rate spot 5y, 7y, 10y").rows)
    reply = ask(f"/check {run.replace('spot ', '')}")
    assert reply.values["cause"] == "spot" and any("3 of 3 marks are off" in note for note in reply.notes)

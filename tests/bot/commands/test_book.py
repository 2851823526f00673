"""/book holds what /swap and /bond value, and shows nothing of a private book where others can see."""

from dataclasses import replace

import pytest

from bot.commands import all_commands
from bot.requests.line import find_command, split_options
from bot.store.asker import Asker
from bot.workers import jobs

SOFR = "/curve 1m=3.71 1y=3.47 2y=3.39 5y=3.55 10y=3.87 30y=4.12 market:sofr"
ANN = Asker("1", "ann", "server:9", "channel:5", can_manage=True, can_post=True)
HEADINGS = "Currency,Notional,Effective date,Maturity date,Client pays or receives fixed,Fixed rate\n"


@pytest.fixture(autouse=True)
def curves(ask):
    ask("/curve 1y=4.1 10y=4.72 market:sonia")
    ask(SOFR)


@pytest.mark.parametrize(
    "trade", ["pay 3.85 25mm 5y", "rec 10y 50k dv01", "2s10s steepener 50k", "pay 4.5 20mm 7y sonia"]
)
def test_a_book_of_one_trade_is_worth_what_swap_says(ask, trade):
    alone = ask(f"/swap {trade}").values
    ask("book it")
    shown = ask("my risk").values
    assert (shown["npv"], shown["dv01"]) == pytest.approx((alone["npv"], alone["dv01"]), abs=0.01)


def test_words_book_only_where_they_say_so(ask, refusal):
    assert ask("book rec 25mm 2y at 3.4").values["positions"] == 1
    assert refusal("I'll book a table for lunch")
    assert ask("my risk").values["positions"] == 1


def test_a_short_bond_offsets_a_long_one(ask):
    ask("/curve 1y=3.6 5y=3.9 10y=4.3 30y=4.8 market:ust")
    for side in ("long", "short"):
        ask(f"/book add {side} 5mm T 4 1/4 11/15/34 at 99-16")
    long, short = ask("/book show").rows
    assert long["npv"] == pytest.approx(-short["npv"])
    assert long["npv"] == pytest.approx(5e6 * 0.995, rel=0.025)


def test_a_loan_that_is_paying_monthly_is_no_swap(ask):
    assert "borrow USD 10mm at 5%" in ask("/book add borrow 10mm 3y at 5% paying monthly").details[0]


def test_a_statement_is_booked_without_a_second_upload(ask, tmp_path):
    (tmp_path / "s.csv").write_text(f"{HEADINGS}USD,1000000,2026-06-15,2030-06-17,Pay,4%\n")
    worth = ask("/swap file:s.csv").values["npv"]
    ask("add it to my book")
    assert ask("/book show").values["npv"] == pytest.approx(worth)


def test_a_floating_loan_with_no_margin_is_worth_nothing_before_it_is_drawn(ask):
    ask("/book add lend 10mm 3y at sofr lag:0")
    assert ask("/book show").values["npv"] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(
    ("position", "cause"),
    [
        ("loan 10mm 3y at 5%", "borrowed, or lent"),
        ("borrow 10mm 3y", "fixed rate, or its index"),
        ("T 4 2034-11-15 99", "size"),
    ],
)
def test_what_a_position_lacks_is_asked_for(refusal, position, cause):
    assert cause in refusal(f"/book add {position}")


def test_a_file_adds_its_good_rows_on_their_own_curves_and_is_undone_in_one_step(ask, tmp_path):
    rows = (f"{currency},1000000,2026-06-15,2030-06-17,Pay,4%\n" for currency in ("USD", "JPY", "GBP"))
    (tmp_path / "s.csv").write_text(HEADINGS + "".join(rows))
    first, second = (ask("/book add all file:s.csv") for _ in range(2))
    assert "Left out `Row 2`" in first.details[-1]
    assert (first.values["positions"], second.values["positions"]) == (2, 4)  # row numbers are no ids
    assert sorted(ask("/book show").values["by_currency"]) == ["GBP", "USD"]
    assert ask("/book undo").values["positions"] == 2


def test_words_ask_for_the_payments_until_a_periods_end(ask):
    ask("/book add borrow 12mm at 5% 2026-06-01 to 2028-06-01 monthly 30/360")
    assert ask("what do we pay next quarter?").rows[-1]["date"] == "2026-09-01"


@pytest.fixture
def say(service):
    def said(line, asker=ANN):
        command, rest = find_command(line, all_commands())
        answer = service.answer(command, split_options(command, rest), asker)
        return service.record(answer, asker)[0] if hasattr(answer, "headline") else answer

    said(SOFR)
    said("/book add pay 3.9 737mm 5y name:hedges")
    return said


def test_a_book_is_private_until_it_is_shared(say):
    overheard = replace(ANN, is_overheard=True)
    assert say("/book show hedges").private
    assert "737" not in repr(say("/ask show my book hedges", overheard).text)
    say("/book share hedges")
    assert not say("/book show hedges", replace(overheard, user_id="2")).private


def test_only_a_shared_book_is_posted_by_the_clock(service, say, clock):
    schedule = "/schedule add command:/book show hedges at:08:30"
    assert "must be shared" in say(schedule).message
    say("/book share hedges")
    say(schedule)
    assert "1 schedule of it stopped." in say("/book unshare hedges").notes
    assert "private" in jobs.scheduled(service, ANN, "/book show hedges", 1, clock(), {}).message

from datetime import date

import pytest

from engine import InputError
from engine.reading.phrases.runs.market import scope_of_run
from engine.reading.phrases.runs.run import read_run

TODAY = date(2026, 5, 14)


def test_every_number_that_is_not_a_mark_is_accounted_for():
    run = read_run("hi 09:30 5y 3.70 +1.5 10mm size 100", TODAY)
    assert run.loose_numbers == ("+1.5", "100")
    assert run.leftovers.aside == ("hi", "09:30", "+1.5", "10mm", "100")


@pytest.mark.parametrize("text", ["good morning", "see you at 10", "any view on the 10y?", "the meeting of 2026-05-14"])
def test_chat_holds_no_marks(text):
    assert not read_run(text, TODAY).has_marks


def test_the_limit_on_marks():
    assert len(read_run("5y 3.7 " * 200, TODAY).entries) == 200
    with pytest.raises(InputError, match="limit of 200"):
        read_run("5y 3.7 " * 201, TODAY)


def test_a_marks_text_ends_with_its_level_and_decimals_get_a_note():
    run = read_run("5y 0.0353 (+1.2) 10y 0.038 +2", TODAY)
    assert [entry.text for entry in run.entries] == ["5y 0.0353", "10y 0.038"]
    assert "write `4.5`" in run.notes[0]


def meanings(scope):
    return " ".join(qualifier.meaning for qualifier in scope.values())


@pytest.mark.parametrize(
    ("text", "market"),
    [
        ("EUR 6s: 2y 2.1 5y 2.3", "EUR euribor6m swaps"),
        ("sonia 2y 3.9 5y 3.8", "GBP sonia swaps"),
        ("2y sonia 3.9, 5y sonia 3.8", "GBP sonia swaps"),
        ("10y 3.9 sonia", "GBP sonia swaps"),
        ("2y 3.9 5y 3.8 all vs SOFR", "USD sofr swaps"),
        ("GBP\n2y 5y\n3.9 3.8", "GBP"),
        ("UST 2y 3.5 10y 4.2", "USD government bonds"),
        ("2y 3.9 5y 3.8", ""),
        ("2y 3.4, 5y 3.6, 10y sonia 3.9", ""),
        ("USD 2y 3.4 GBP 2y 3.9", ""),
        ("Tenor USD GBP\n2y 3.4 3.9\n5y 3.5 4.0", ""),
        ("EUR: 2y estr 2.1, 5y vs 6s 2.3", ""),
        ("sonia looks rich", ""),
    ],
)
def test_the_market_of_a_whole_run(text, market):
    assert meanings(scope_of_run(text)) == market


def test_a_run_gives_the_market_of_each_entry():
    run = read_run("1y 3.5; USD 2y 3.4; GBP sonia 2y 3.9", TODAY)
    assert list(map(meanings, run.scopes)) == ["", "USD", "GBP sonia swaps"]

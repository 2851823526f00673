from datetime import date

import pytest

from engine import InputError
from engine.quotes.quoted import QuotedCurve
from engine.reading.curves.read import read_curve_text
from engine.reading.doubt import ReadOptions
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


def test_another_days_level_is_listed_or_skipped_with_its_reason():
    assert read_run("10y 3.87 yesterday, today 3.95", TODAY).loose_numbers == ("3.87",)
    assert "`yesterday` puts this level on another day" in read_run("5y 4.76 yesterday", TODAY).entries[0].reason


def curve_of(text):
    return QuotedCurve(read_curve_text(text, ReadOptions(TODAY)).spec, TODAY)


def no_list(name, settle):
    raise InputError("It cannot be looked up.")


@pytest.mark.parametrize("find", [None, no_list])
def test_a_benchmark_that_cannot_be_looked_up_is_its_point(find):
    treasuries = curve_of("UST 2y 3.54 10y 4.22 30y 4.82")
    run = read_run("CT10 4.225, GT2 3.53/55, CT30 99-16", TODAY, treasuries, find)
    ten, two, priced = run.entries
    assert (ten.subject.label, ten.level.mid, two.subject.label) == ("10y", 0.04225, "2y")
    assert "`CT10` was read as the curve's 10-year point" in run.notes[0]
    assert priced.reason

    swaps = curve_of("SOFR 2y 3.39 10y 3.87")
    assert "another product" in read_run("CT10 4.225", TODAY, swaps, find).entries[0].reason


@pytest.mark.parametrize(
    ("text", "unread"),
    [
        ("Tenor Bid Ask Chg\n2y 3.38 3.40 +1\n5y 3.54 3.56 -1", ()),
        ("JPM vs SOFR: 2y 3.39, 2s10s spread 48bp", ()),
        ("5y 3.52 chg +1 size 50mm", ()),
        ("5y 3.52 high", ("high",)),
        ("5y 3.52 ytd", ("ytd",)),
        ("2y 3.39 5y 3.55, fly", ("fly",)),
        ("2y 3.39 5y 3.55, volume", ("volume",)),
    ],
)
def test_a_word_is_used_only_if_it_headed_or_repeated_what_was_read(text, unread):
    assert read_run(text, TODAY).leftovers.unread == unread


@pytest.mark.parametrize(
    "text",
    [
        "is 5y 3.52 too high",
        "rates are lower today: 5y 3.52, 7y 3.7",
        "5y 3.52 prior to the open",
        "5y 3.52 vs the curve",
    ],
)
def test_a_comment_beside_a_mark_is_not_asked_about(text):
    run = read_run(text, TODAY)
    assert not run.leftovers.doubt
    assert run.entries[0].level.mid == 0.0352
